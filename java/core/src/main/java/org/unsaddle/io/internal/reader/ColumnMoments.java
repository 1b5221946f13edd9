package org.unsaddle.io.internal.reader;

import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * Column means and standard deviations by Welford's updates, which leave a constant column's spread
 * exactly zero. Values are measured in a power of two near the column's largest, so that squares
 * neither overflow nor vanish.
 */
final class ColumnMoments {
  private final double[] means;
  private final double[] deviations;

  ColumnMoments(RowMatrix matrix) {
    double[] units = units(matrix);
    int[] counts = new int[units.length];
    double[] squares = new double[units.length];
    means = new double[units.length];
    RowReader reader = new RowReader(matrix);
    for (int i = 0; i < matrix.rows(); i++) {
      for (int k = reader.read(i) - 1; k >= 0; k--) {
        int j = reader.columns()[k];
        double value = reader.values()[k] / units[j];
        double step = value - means[j];
        means[j] += step / ++counts[j];
        squares[j] += step * (value - means[j]);
      }
    }
    deviations = squares;
    for (int j = 0; j < units.length; j++) {
      // The zeros that are not stored join as one group.
      double share = (double) counts[j] / matrix.rows();
      double variance = squares[j] / matrix.rows() + share * (1 - share) * means[j] * means[j];
      double deviation = Math.sqrt(variance) * units[j];
      deviations[j] = deviation > 0 ? deviation : 1;
      means[j] = means[j] * share * units[j];
    }
  }

  double[] means() {
    return means;
  }

  /** With divisor n; 1 where the column is constant. */
  double[] deviations() {
    return deviations;
  }

  private static double[] units(RowMatrix matrix) {
    double[] units = new double[matrix.columns()];
    RowReader reader = new RowReader(matrix);
    for (int i = 0; i < matrix.rows(); i++) {
      for (int k = reader.read(i) - 1; k >= 0; k--) {
        int j = reader.columns()[k];
        units[j] = Math.max(units[j], Math.abs(reader.values()[k]));
      }
    }
    for (int j = 0; j < units.length; j++) {
      units[j] = Math.scalb(1.0, Math.getExponent(units[j]));
    }
    return units;
  }
}
