package org.unsaddle.solver.internal.squares;

/** Minimises a quadratic model within a trust region. */
@FunctionalInterface
interface Subproblem {
  /**
   * The step p that minimises gᵀp + ½pᵀBp subject to Σ(p_j/length_j)² ≤ radius². An unknown of
   * length 0 does not move.
   */
  double[] solve(double[] gradient, double[] lengths, double radius);
}
