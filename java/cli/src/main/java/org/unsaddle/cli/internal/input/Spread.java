package org.unsaddle.cli.internal.input;

import java.util.Arrays;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.rows.RowReader;

/** The mean and the standard deviation of each column, with divisor n. */
public record Spread(double[] means, double[] deviations) {
  /** One pass. Dense rows are measured from the first, so that times far from zero keep digits. */
  public static Spread of(Rows rows) {
    double[] origin = rows.isSparse() ? new double[rows.columns()] : rows.row(0);
    double[] sums = new double[origin.length];
    double[] squares = new double[origin.length];
    RowReader reader = new RowReader(RowsAccess.matrix(rows));
    for (int i = 0; i < rows.rows(); i++) {
      int count = reader.read(i);
      if (rows.isSparse()) {
        addSparse(reader.columns(), reader.values(), count, sums, squares);
      } else {
        addDense(reader.values(), origin, sums, squares);
      }
    }
    for (int j = 0; j < origin.length; j++) {
      double shift = sums[j] / rows.rows();
      squares[j] = Math.sqrt(Math.max(0, squares[j] / rows.rows() - shift * shift));
      sums[j] = origin[j] + shift;
    }
    return new Spread(sums, squares);
  }

  /** The standard deviation of some values. */
  public static double deviation(double[] values) {
    double mean = Arrays.stream(values).sum() / values.length;
    return Math.sqrt(Arrays.stream(values).map(y -> (y - mean) * (y - mean)).sum() / values.length);
  }

  private static void addDense(double[] row, double[] origin, double[] sums, double[] squares) {
    for (int j = 0; j < origin.length; j++) {
      double value = row[j] - origin[j];
      sums[j] += value;
      squares[j] += value * value;
    }
  }

  private static void addSparse(
      int[] columns, double[] values, int count, double[] sums, double[] squares) {
    for (int k = 0; k < count; k++) {
      sums[columns[k]] += values[k];
      squares[columns[k]] += values[k] * values[k];
    }
  }
}
