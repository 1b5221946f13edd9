package org.unsaddle.solver.internal.squares;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;

/**
 * An estimate S of Σ rᵢ∇²rᵢ, the part of the Hessian that Gauss-Newton leaves out, by the sized
 * update of Dennis, Gay and Welsch's NL2SOL. Without it, large residuals make convergence linear.
 */
final class SecantTerm {
  private final double[][] matrix;

  SecantTerm(int dimension) {
    matrix = new double[dimension][dimension];
  }

  /** A new array with Sv. */
  double[] times(double[] v) {
    return Arrays.stream(matrix).mapToDouble(row -> Vectors.dot(row, v)).toArray();
  }

  /**
   * Learns from a step.
   *
   * @param y the change of the gradient
   * @param target the change of the Jacobian, transposed, times the new residuals
   */
  void update(double[] step, double[] y, double[] target) {
    double curvature = Vectors.dot(y, step);
    if (!(curvature > 0)) {
      return;
    }
    double[] z = times(step);
    double ratio = Math.abs(Vectors.dot(step, target) / Vectors.dot(step, z));
    double size = ratio < 1 ? ratio : 1;
    Vectors.combine(1, target, -size, z, z);
    double[] unit = Arrays.stream(y).map(entry -> entry / curvature).toArray();
    double excess = Vectors.dot(z, step);
    for (int i = 0; i < z.length; i++) {
      for (int j = 0; j < z.length; j++) {
        matrix[i][j] =
            size * matrix[i][j] + z[i] * unit[j] + unit[i] * z[j] - excess * unit[i] * unit[j];
      }
    }
  }
}
