package org.unsaddle.curvature.internal.eigen;

/** Cholesky factors of A − σI, for one σ at a time. */
interface ShiftedFactor {
  /** Factors A − shift·I. True proves that no eigenvalue is below the shift, up to rounding. */
  boolean factor(double shift);

  /** Multiplies x by the inverse of A − σI. The last factorisation must have succeeded. */
  void solve(double[] x);

  /** The cost of a factorisation, in the multiply-adds of a product with A. */
  double factorCost();

  /** The same for a solve. */
  double solveCost();
}
