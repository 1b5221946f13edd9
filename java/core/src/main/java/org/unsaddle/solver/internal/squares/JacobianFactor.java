package org.unsaddle.solver.internal.squares;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Jacobian;

/**
 * The triangle R of J = QR, and the singular values that follow from it. Unlike JᵀJ, it keeps the
 * digits of an ill-conditioned fit.
 */
final class JacobianFactor {
  /** A singular value counts as known if it is this many times its error. */
  private static final double KNOWN = 4;

  /** A singular value with its unit right vector, and whether its error leaves it above 0. */
  record Singular(double value, double[] vector, boolean known) {}

  private final double[][] triangle;
  private final double[] errors;

  /** Factors by modified Gram-Schmidt, whose R is as accurate as Householder's. */
  JacobianFactor(Jacobian jacobian) {
    int d = jacobian.columns();
    triangle = new double[d][d];
    errors = new double[d];
    double[][] basis = new double[d][];
    for (int j = 0; j < d; j++) {
      double[] column = jacobian.column(j);
      errors[j] = jacobian.error(j) + (8 + d) * Math.ulp(Vectors.norm(column));
      for (int i = 0; i < j; i++) {
        triangle[i][j] = Vectors.dot(basis[i], column);
        Vectors.axpy(-triangle[i][j], basis[i], column);
      }
      triangle[j][j] = Vectors.normalize(column);
      basis[j] = column;
    }
  }

  /** The singular values of J with each column multiplied by its length, largest first. */
  List<Singular> singular(double[] lengths) {
    int d = lengths.length;
    // Rotating the rows of R keeps RᵀR, and once they are orthogonal each is σ times its vector.
    double[][] rows = new double[d][d];
    for (int i = 0; i < d; i++) {
      for (int j = i; j < d; j++) {
        rows[i][j] = lengths[j] == 0 ? 0 : triangle[i][j] * lengths[j];
      }
    }
    SmallMatrices.rotateToOrthogonal(rows);
    double[] values = Arrays.stream(rows).mapToDouble(Vectors::norm).toArray();
    SmallMatrices.orthonormalise(rows);
    List<Singular> singular = new ArrayList<>();
    for (int k = 0; k < d; k++) {
      double error = 0;
      for (int j = 0; j < d; j++) {
        error += lengths[j] == 0 ? 0 : Math.abs(rows[k][j]) * lengths[j] * errors[j];
      }
      singular.add(new Singular(values[k], rows[k], error > 0 && values[k] > KNOWN * error));
    }
    return singular;
  }
}
