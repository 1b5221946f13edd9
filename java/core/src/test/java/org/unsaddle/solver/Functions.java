package org.unsaddle.solver;

import java.util.Arrays;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Objectives with known minima, shared by the tests of the default solver. */
final class Functions {
  private Functions() {}

  /** A bowl with curvatures from 1 to 10 and a double well in its last coordinate, times scale. */
  static Objective.ValueAndGradient well(double scale) {
    return (x, gradient) -> {
      int last = x.length - 1;
      double y = x[last];
      double sum = y * y * y * y / 4 - y * y / 2;
      gradient[last] = scale * (y * y * y - y);
      for (int j = 0; j < last; j++) {
        double curvature = 1 + j % 10;
        sum += curvature * x[j] * x[j] / 2;
        gradient[j] = scale * curvature * x[j];
      }
      return scale * sum;
    };
  }

  /** Rosenbrock's valley in two unknowns, lowest at (1, 1). */
  static double rosenbrock(double[] x, double[] gradient) {
    double gap = x[1] - x[0] * x[0];
    gradient[0] = 2 * (x[0] - 1) - 400 * x[0] * gap;
    gradient[1] = 200 * gap;
    return (x[0] - 1) * (x[0] - 1) + 100 * gap * gap;
  }

  /** A function of one unknown. */
  static Objective scalar(DoubleUnaryOperator value, DoubleUnaryOperator slope) {
    return Objective.of(
        1,
        (x, gradient) -> {
          gradient[0] = slope.applyAsDouble(x[0]);
          return value.applyAsDouble(x[0]);
        });
  }

  /** Half of xᵀ·diag(curvatures)·x, with its exact Hessian product. */
  static Objective quadratic(double... curvatures) {
    return Objective.of(
        curvatures.length,
        (x, gradient) -> {
          Arrays.setAll(gradient, j -> curvatures[j] * x[j]);
          return Vectors.dot(x, gradient) / 2;
        },
        (x, v, out) -> Arrays.setAll(out, j -> curvatures[j] * v[j]));
  }

  /** Half the mean squared residual of rows · x = rows · truth, as a finite sum. */
  static Objective regression(double[][] rows, double[] truth) {
    return Objective.finiteSum(
        truth.length,
        rows.length,
        (x, batch, gradient) -> {
          double sum = 0;
          for (int i : batch) {
            double residual = Vectors.dot(rows[i], x) - Vectors.dot(rows[i], truth);
            sum += residual * residual / 2;
            Vectors.axpy(residual / batch.length, rows[i], gradient);
          }
          return sum / batch.length;
        });
  }

  static double[][] gaussianRows(int count, int dimension, long seed) {
    Random random = new Random(seed);
    double[][] rows = new double[count][dimension];
    for (double[] row : rows) {
      Arrays.setAll(row, j -> random.nextGaussian());
    }
    return rows;
  }

  /** A built-in term as a user would write it, so that only its value and its map are known. */
  static Proximal opaque(Proximal term) {
    return new Proximal() {
      @Override
      public double value(double[] x) {
        return term.value(x);
      }

      @Override
      public void apply(double[] x, double step) {
        term.apply(x, step);
      }
    };
  }
}
