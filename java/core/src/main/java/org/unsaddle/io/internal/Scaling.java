package org.unsaddle.io.internal;

import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Standardises columns: (value - centre) / scale.
 *
 * @param centres the means, or none if sparse rows are to stay sparse
 * @param scales the standard deviations with divisor n; 1 for a constant column
 */
public record Scaling(double[] centres, double[] scales) {
  /** Sparse rows are centred, and so made dense, if they then take at most this many bytes... */
  private static final long DENSE_ALLOWANCE = 128L << 20;

  /** ...or if at least this share of their entries is stored anyway. */
  private static final double NEARLY_DENSE = 1.0 / 3;

  /** The scaling for rows with these moments and so many stored entries: centred if affordable. */
  public static Scaling of(
      double[] means, double[] deviations, long rows, long entries, Consumer<String> warnings) {
    double cells = (double) rows * means.length;
    if (Double.BYTES * cells <= DENSE_ALLOWANCE || entries >= NEARLY_DENSE * cells) {
      return new Scaling(means, deviations);
    }
    warnings.accept(
        "the columns are scaled but not centred, as dense rows would take "
            + Words.bytes(Double.BYTES * cells)
            + "; an intercept makes up for that");
    return new Scaling(new double[0], deviations);
  }

  boolean suits(int columns) {
    return scales.length == columns
        && (centres.length == 0 || centres.length == columns)
        && Arrays.stream(centres).allMatch(Double::isFinite)
        && Arrays.stream(scales).allMatch(scale -> scale > 0 && Double.isFinite(scale));
  }
}
