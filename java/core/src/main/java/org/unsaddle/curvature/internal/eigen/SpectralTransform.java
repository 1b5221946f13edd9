package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.problem.SymmetricOperator;

/** A function f(A) whose largest eigenvalues belong, in order, to the smallest of A. */
interface SpectralTransform extends SymmetricOperator {
  /** f at this point, or NaN if f is not larger everywhere below it. */
  double image(double eigenvalue);

  /** The inverse of {@link #image}, or NaN for a value that belongs to no wanted eigenvalue. */
  double eigenvalue(double image);

  /** The residual under f(A) that keeps the one under A within {@code tolerance}. */
  double residual(double image, double tolerance);

  /** The multiply-adds of one product. */
  double cost();

  /** A new vector that is at least as near an eigenvector of A as this Ritz vector of f(A). */
  default double[] purified(double[] vector) {
    return vector.clone();
  }
}
