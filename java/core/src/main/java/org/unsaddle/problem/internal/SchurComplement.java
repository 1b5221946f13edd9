package org.unsaddle.problem.internal;

import org.unsaddle.problem.SymmetricOperator;

/**
 * What is left of a matrix N = H + share·M when one of two groups of unknowns is eliminated, where
 * N is positive definite on each group. It is scaled by N's part on the remaining group, so its
 * eigenvalues are at most 1. It is positive definite exactly when N is.
 */
public interface SchurComplement extends SymmetricOperator, AutoCloseable {
  /** The z over all unknowns whose zᵀNz is this operator's quadratic form at v. */
  double[] lift(double[] v);

  @Override
  void close();
}
