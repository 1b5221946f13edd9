package org.unsaddle.solver.internal.squares;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Jacobian;

/**
 * Steihaug's truncated conjugate gradients on JᵀJ, which is never formed. The lengths are their
 * preconditioner.
 */
final class IterativeSubproblem implements Subproblem {
  /**
   * They stop when k times the gain of step k is below this share of the whole gain: Nash and
   * Sofer's rule. Products with a stored Jacobian cost no evaluations, so those go on for longer.
   */
  private static final double FORCING = 0.1;

  private static final double STORED_FORCING = 1e-6;
  private static final int MOST_ITERATIONS = 2000;

  private final Jacobian jacobian;
  private final Runnable checkBudgets;

  IterativeSubproblem(Jacobian jacobian, Runnable checkBudgets) {
    this.jacobian = jacobian;
    this.checkBudgets = checkBudgets;
  }

  @Override
  public double[] solve(double[] gradient, double[] lengths, double radius) {
    int d = lengths.length;
    double[] residual = new double[d];
    Arrays.setAll(residual, j -> lengths[j] == 0 ? 0 : -gradient[j] * lengths[j]);
    double[] direction = residual.clone();
    double[] step = new double[d];
    double[] work = new double[d];
    double[] image = new double[jacobian.rows()];
    double forcing = jacobian.isStored() ? STORED_FORCING : FORCING;
    double rest = Vectors.dot(residual, residual);
    double total = 0;
    for (int k = 1; k <= MOST_ITERATIONS && rest > 0; k++) {
      checkBudgets.run();
      Arrays.setAll(work, j -> direction[j] * lengths[j]);
      jacobian.multiply(work, image);
      double length = rest / Vectors.dot(image, image);
      double toEdge = toEdge(step, direction, radius);
      if (!(length < toEdge)) {
        Vectors.axpy(Double.isFinite(toEdge) ? toEdge : 0, direction, step);
        break;
      }
      Vectors.axpy(length, direction, step);
      total += length * rest;
      if (k * length * rest <= forcing * total) {
        break;
      }
      jacobian.multiplyTransposed(image, work);
      Arrays.setAll(
          residual, j -> lengths[j] == 0 ? 0 : residual[j] - length * work[j] * lengths[j]);
      double before = rest;
      rest = Vectors.dot(residual, residual);
      Vectors.combine(1, residual, rest / before, direction, direction);
    }
    Arrays.setAll(step, j -> step[j] * lengths[j]);
    return step;
  }

  private static double toEdge(double[] step, double[] direction, double radius) {
    double norm = Vectors.norm(direction);
    double along = Vectors.dot(step, direction) / norm / radius;
    double inside = Math.max(0, 1 - Math.pow(Vectors.norm(step) / radius, 2));
    return (Math.sqrt(along * along + inside) - along) * radius / norm;
  }
}
