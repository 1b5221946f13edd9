package org.unsaddle.curvature;

import org.unsaddle.linalg.Backend;

/**
 * The smallest eigenvalue of a symmetric matrix A with its eigenvector, or the best that a search
 * reached. Of several pairs, the j-th stands for the j-th smallest eigenvalue, and all share one
 * verdict, message and count of products. Do not implement this interface: it may grow.
 */
public interface Eigenpair {
  /**
   * Returns vᵀAv for {@link #vector()}, which is never below the eigenvalue that it stands for. It
   * is NaN if the search ended before it had measured v.
   */
  double eigenvalue();

  /** Returns a copy of the unit vector v. Its entry of largest magnitude is positive. */
  double[] vector();

  /** Returns ‖Av − λv‖, measured with a product of its own. */
  double residual();

  /**
   * Returns whether, for a tolerance of 10⁻⁷·|λ| + 10⁻¹²·‖A‖, the residual is within it and no
   * eigenvalue lies more than that below {@link #eigenvalue()}, but those of earlier pairs.
   */
  boolean isConverged();

  /**
   * Returns how often a converged answer may miss a lower eigenvalue: 0 when a factorisation or the
   * entries themselves rule that out.
   */
  double failureProbability();

  /** Returns the number of products with A. A solve with a factor of it counts as one. */
  long products();

  /** Returns the name of the curvature finder that ran. */
  String method();

  /** Returns a sentence on how the search ended. */
  String message();

  /** Returns the back end that ran. */
  Backend backend();

  /** Returns the time taken. */
  double seconds();
}
