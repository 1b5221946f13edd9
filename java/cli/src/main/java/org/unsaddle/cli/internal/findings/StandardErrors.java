package org.unsaddle.cli.internal.findings;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.unsaddle.cli.internal.input.Spread;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.model.Predictions;

/**
 * The classical standard errors of least squares and of logistic regression, in the file's units.
 * They come from the inverse of the information matrix, which is formed on centred columns and
 * scaled to a unit diagonal, so that times and ids cost no digits.
 *
 * @param values for each column and then the intercept, NaN where the data does not determine it;
 *     empty if none is valid
 * @param remark why some or all are missing; else empty
 */
record StandardErrors(double[] values, String remark) {
  /** Rows times squared columns: beyond this they would cost more than most fits. */
  private static final double MOST_WORK = 1e10;

  private static final int MOST_COLUMNS = 1000;
  private static final int PANEL = 256;

  /** An eigenvalue below this share of the largest is rounding, and so a dependence of columns. */
  private static final double SINGULAR = 1e-13;

  /** A coefficient with more than this share along such a direction is not determined. */
  private static final double UNDETERMINED = 1e-6;

  static StandardErrors none(String reason) {
    return new StandardErrors(new double[0], reason);
  }

  /** The error of a column, or of the intercept if j is their number; NaN if it has none. */
  double of(int j) {
    return j < values.length ? values[j] : Double.NaN;
  }

  /** The errors at the unpenalised minimum of a squared or logistic loss. */
  static StandardErrors at(
      Engine engine,
      Dataset data,
      Predictions fitted,
      Map<String, String> options,
      Features features,
      Spread spread) {
    boolean intercept = Boolean.parseBoolean(options.get("intercept"));
    BitSet baselines = new BitSet();
    if (intercept) {
      features.completeLevels().forEach(levels -> baselines.set(levels.first()));
    }
    int d = features.count();
    if (d > MOST_COLUMNS || (double) fitted.size() * d * d > MOST_WORK) {
      return none("they would cost too much on data of this size");
    }
    int[] free =
        IntStream.range(0, d + (intercept ? 1 : 0)).filter(j -> !baselines.get(j)).toArray();
    double[] origin = intercept ? spread.means() : new double[d];
    Information information = Information.of(engine, data, fitted, free, origin);
    if (information.rank() >= fitted.size()) {
      return none("there are too few rows");
    }
    double noise = fitted.hasLabels() ? 1 : noise(data, fitted, information.rank());
    double[] errors = new double[d + 1];
    Arrays.fill(errors, Double.NaN);
    for (int k = 0; k < free.length; k++) {
      double[] slopes = new double[free.length];
      if (free[k] < d) {
        slopes[k] = 1 / features.scale(free[k]);
      } else {
        Arrays.setAll(
            slopes,
            i ->
                free[i] == d
                    ? 1
                    : -origin[free[i]] - features.centre(free[i]) / features.scale(free[i]));
      }
      errors[free[k]] = noise * information.deviation(slopes);
    }
    String remark =
        "some columns are constant or combinations of others, so the data does not determine their coefficients";
    return new StandardErrors(errors, information.rank() < free.length ? remark : "");
  }

  private static double noise(Dataset data, Predictions fitted, int rank) {
    double[] residuals = data.labels().values();
    Arrays.setAll(residuals, i -> residuals[i] - fitted.value(i));
    return Vectors.norm(residuals) / Math.sqrt(residuals.length - rank);
  }

  /** The matrix, divided on both sides by {@code scales}, as eigenvalues and vectors. */
  private record Information(double[] scales, double[] values, double[][] vectors) {
    static Information of(
        Engine engine, Dataset data, Predictions fitted, int[] free, double[] origin) {
      int p = free.length;
      RowReader reader = new RowReader(RowsAccess.matrix(data.rows()));
      double[] row = new double[origin.length];
      double[] entries = new double[p];
      try (Matrix matrix = engine.matrix(p, p);
          Matrix panel = engine.matrix(PANEL, p)) {
        for (int i = 0; i < fitted.size(); i++) {
          reader.readDense(i, row);
          // The root of p(1 − p) at the margin.
          double root = fitted.hasLabels() ? 0.5 / Math.cosh(fitted.value(i) / 2) : 1;
          for (int k = 0; k < p; k++) {
            entries[k] = root * (free[k] < row.length ? row[free[k]] - origin[free[k]] : 1);
          }
          panel.writeRow(i % PANEL, entries, 0);
          if ((i + 1) % PANEL == 0 || i + 1 == fitted.size()) {
            matrix.syrk(1, panel.rowRange(0, i % PANEL + 1), true, i < PANEL ? 0 : 1);
          }
        }
        double[] scales = new double[p];
        Arrays.setAll(scales, k -> matrix.get(k, k) > 0 ? Math.sqrt(matrix.get(k, k)) : 1);
        for (int k = 0; k < p; k++) {
          for (int l = 0; l <= k; l++) {
            matrix.set(k, l, matrix.get(k, l) / scales[k] / scales[l]);
          }
          // At zero, a constant column's direction would mix with those of near copies.
          matrix.set(k, k, matrix.get(k, k) > 0 ? 1 : -1);
        }
        double[] values = matrix.eigen();
        double[][] vectors = new double[p][p];
        for (int k = 0; k < p; k++) {
          matrix.readRow(k, vectors[k], 0);
        }
        return new Information(scales, values, vectors);
      }
    }

    int rank() {
      return (int)
          Arrays.stream(values)
              .filter(value -> value > SINGULAR * values[values.length - 1])
              .count();
    }

    /** The deviation of a linear function of the unknowns under unit noise, or NaN. */
    double deviation(double[] slopes) {
      int[] used = IntStream.range(0, slopes.length).filter(k -> slopes[k] != 0).toArray();
      double length =
          Math.sqrt(Arrays.stream(used).mapToDouble(k -> Math.pow(slopes[k] / scales[k], 2)).sum());
      int nullity = values.length - rank();
      double variance = 0;
      for (int v = 0; v < values.length; v++) {
        double along = 0;
        for (int k : used) {
          along += vectors[v][k] * slopes[k] / scales[k];
        }
        if (v >= nullity) {
          variance += along * along / values[v];
        } else if (!(Math.abs(along) <= UNDETERMINED * length)) {
          return Double.NaN;
        }
      }
      return Math.sqrt(variance);
    }
  }
}
