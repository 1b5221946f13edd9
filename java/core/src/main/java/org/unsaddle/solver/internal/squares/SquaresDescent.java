package org.unsaddle.solver.internal.squares;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.solver.internal.run.Run;

/**
 * How {@code auto} descends a sum of squares. Levenberg-Marquardt first measures its steps against
 * the unknowns' sizes. If that ends on a plateau, or does not end, it runs again from the same
 * start with Moré's scaling, which fails on other problems, and the lower point is kept.
 */
public final class SquaresDescent {
  private boolean begun;

  /** A descent for one run. */
  public SquaresDescent() {}

  /**
   * Moves x down, if the run's problem is a sum of squares with at most bounds. Returns whether it
   * has converged; if not, a method that does not rely on the residuals should go on from x.
   */
  public boolean descend(Run run, double[] x) {
    Residuals residuals = run.oracle().residuals();
    ProximalTerm term = run.proximal();
    if (residuals == null || !term.isSeparable() || term.l1(0) + term.l2(0) > 0) {
      return false;
    }
    // Conjugate gradients need the columns' norms as their preconditioner.
    boolean bySizes = !begun && LevenbergMarquardt.factors(x.length, residuals.count());
    begun = true;
    LevenbergMarquardt.End end =
        LevenbergMarquardt.from(
            run, residuals, x, bySizes ? TrustShape.Measure.SIZES : TrustShape.Measure.COLUMNS);
    if (bySizes && (end.flat() || !end.converged())) {
      LevenbergMarquardt.End other =
          LevenbergMarquardt.from(run, residuals, x, TrustShape.Measure.COLUMNS);
      end = other.value() < end.value() ? other : end;
    }
    Vectors.copy(end.x(), x);
    return end.converged();
  }
}
