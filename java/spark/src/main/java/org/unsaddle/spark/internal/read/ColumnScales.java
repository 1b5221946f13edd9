package org.unsaddle.spark.internal.read;

import java.util.function.Consumer;
import org.unsaddle.io.internal.Scaling;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.spark.internal.rows.DataSizes;
import org.unsaddle.spark.internal.rows.Part;
import org.unsaddle.spark.internal.rows.Shards;
import org.unsaddle.spark.internal.rows.Summand;

/** Learns a standardisation in two rounds: the means, then the spread about them. */
final class ColumnScales {
  /** A spread below this share of the first estimate's error is the rounding of a constant. */
  private static final double ROUNDING = 1e-6;

  private ColumnScales() {}

  static Scaling learn(Shards shards, Backend backend, Consumer<String> warnings) {
    DataSizes sizes = shards.sizes();
    int d = sizes.columns();
    double n = sizes.rows();
    double[] means = shards.means().clone();
    double[] sums = shards.sum(backend, Batch.ALL, new Spread(d), means);
    double[] deviations = new double[d];
    for (int j = 0; j < d; j++) {
      double zeros = n - sums[2 * d + j];
      double error = (sums[j] - zeros * means[j]) / n;
      double variance = (sums[d + j] + zeros * means[j] * means[j]) / n - error * error;
      if (!Double.isFinite(variance)) {
        throw new IllegalArgumentException(
            "Column " + (j + 1) + " overflows when it is standardised.");
      }
      means[j] += error;
      deviations[j] = variance > ROUNDING * error * error ? Math.sqrt(variance) : 1;
    }
    return Scaling.of(means, deviations, sizes.rows(), sizes.entries(), warnings);
  }

  /**
   * Over each column's stored entries: the distances from its mean, their squares, their number.
   */
  private record Spread(int columns) implements Summand {
    @Override
    public int length() {
      return 3 * columns;
    }

    @Override
    public double[] sum(Part part, double[][] vectors) {
      double[] sums = new double[length()];
      RowReader reader = new RowReader(part.kernels().rows());
      for (int i = 0; i < part.count(); i++) {
        for (int k = reader.read(i) - 1; k >= 0; k--) {
          int j = reader.columns()[k];
          double distance = reader.values()[k] - vectors[0][j];
          sums[j] += distance;
          sums[columns + j] += distance * distance;
          sums[2 * columns + j]++;
        }
      }
      return sums;
    }
  }
}
