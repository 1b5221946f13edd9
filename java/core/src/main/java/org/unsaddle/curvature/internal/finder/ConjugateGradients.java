package org.unsaddle.curvature.internal.finder;

import java.util.function.BooleanSupplier;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/** Solves (H + shift·I)z = w by conjugate gradients, and notices if the matrix is indefinite. */
public final class ConjugateGradients {
  /** Exact arithmetic needs one step a dimension; inexact products may never reach the target. */
  private static final long STEPS_A_DIMENSION = 50;

  private static final long SPARE_STEPS = 1000;

  private ConjugateGradients() {}

  /**
   * Improves {@code z} until the residual's norm is at most {@code target}, or until {@code stop}.
   * Returns that norm, or NaN on meeting a direction in which the shifted matrix's curvature is at
   * most {@code floor}; {@code z} is then that direction.
   */
  public static double solve(
      SymmetricOperator hessian,
      double shift,
      double floor,
      double[] w,
      double[] z,
      double target,
      BooleanSupplier stop) {
    double[] product = new double[w.length];
    double[] residual = w.clone();
    if (Vectors.maxAbs(z) != 0) {
      hessian.multiply(z, product);
      Vectors.axpy(shift, z, product);
      Vectors.axpy(-1, product, residual);
    }
    double[] p = residual.clone();
    double squares = Vectors.dot(residual, residual);
    long limit = SPARE_STEPS + STEPS_A_DIMENSION * w.length;
    for (long step = 0; step < limit && squares > target * target && !stop.getAsBoolean(); step++) {
      hessian.multiply(p, product);
      Vectors.axpy(shift, p, product);
      double curvature = Vectors.dot(p, product);
      if (!(curvature > floor * Vectors.dot(p, p) && Double.isFinite(curvature))) {
        Vectors.copy(p, z);
        return Double.NaN;
      }
      Vectors.axpy(squares / curvature, p, z);
      Vectors.axpy(-squares / curvature, product, residual);
      double before = squares;
      squares = Vectors.dot(residual, residual);
      Vectors.combine(1, residual, squares / before, p, p);
    }
    return Math.sqrt(squares);
  }
}
