package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The first {@code count} rows of a batch, null for all in order, with a weight for each. */
record WeightedRows(int @Nullable [] batch, double[] weights, int count) {
  /** Weights are binned by their exponent and one more bit. */
  private static final int BIN_SHIFT = 51;

  /** The number of the row at a position. */
  int row(int position) {
    return batch == null ? position : batch[position];
  }

  /** Drops the rows with low ≤ weight &lt; high. A weight of NaN is never dropped. */
  WeightedRows outside(double low, double high) {
    int[] rows = new int[Math.min(count, 1024)];
    double[] kept = new double[rows.length];
    int size = 0;
    for (int k = 0; k < count; k++) {
      double weight = weights[k];
      if (!(weight >= low && weight < high)) {
        if (size == rows.length) {
          rows = Arrays.copyOf(rows, (int) Math.min(count, 4L * size));
          kept = Arrays.copyOf(kept, rows.length);
        }
        rows[size] = row(k);
        kept[size++] = weight;
      }
    }
    return new WeightedRows(rows, kept, size);
  }

  /**
   * Keeps at most {@code most} rows, with weights whose expectation is unchanged: every heavy row
   * as it is, and of the light ones a systematic sample. Keeps none if a weight is not finite.
   *
   * @param phase drawn uniformly between 0 and 1
   */
  WeightedRows thinned(int most, double phase) {
    double total = 0;
    for (int k = 0; k < count; k++) {
      total += Math.abs(weights[k]);
    }
    double unit = total / most;
    int[] rows = new int[most];
    double[] kept = new double[most];
    int size = 0;
    double owed = phase * unit;
    for (int k = 0; k < count && size < most && unit > 0 && unit < Double.POSITIVE_INFINITY; k++) {
      double magnitude = Math.abs(weights[k]);
      owed += magnitude < unit ? magnitude : unit;
      if (owed >= unit) {
        owed -= unit;
        rows[size] = row(k);
        kept[size++] = Math.copySign(Math.max(magnitude, unit), weights[k]);
      }
    }
    return new WeightedRows(rows, kept, size);
  }

  /**
   * Among the finite weights of one sign, returns a positive magnitude such that the lighter ones
   * hold at most this share of the sum.
   */
  double lightestShare(int sign, double share) {
    double[] bins = new double[1 << (Long.SIZE - 1 - BIN_SHIFT)];
    double total = 0;
    for (int k = 0; k < count; k++) {
      double magnitude = sign * weights[k];
      if (magnitude > 0) {
        bins[(int) (Double.doubleToRawLongBits(magnitude) >>> BIN_SHIFT)] += magnitude;
        total += magnitude;
      }
    }
    int last = (int) (Double.doubleToRawLongBits(Math.min(total, Double.MAX_VALUE)) >>> BIN_SHIFT);
    int bin = 0;
    double dropped = bins[0];
    while (dropped < share * total && bin < last) {
      dropped += bins[++bin];
    }
    return Math.max(Double.MIN_VALUE, Double.longBitsToDouble((long) bin << BIN_SHIFT));
  }
}
