package org.unsaddle.problem.internal;

import org.unsaddle.linalg.internal.Vectors;

/** What the oracles over user code share: a private copy of the point, and derived operations. */
abstract class UserOracle implements Oracle {
  private final Kind kind;
  private final long terms;
  private final double[] pointCopy;
  private double[] spareGradient = new double[0];

  UserOracle(Kind kind, int dimension, long terms) {
    this.kind = kind;
    this.terms = terms;
    this.pointCopy = new double[dimension];
  }

  @Override
  public final int dimension() {
    return pointCopy.length;
  }

  @Override
  public final Kind kind() {
    return kind;
  }

  @Override
  public final long terms() {
    return terms;
  }

  @Override
  public double value(Batch batch, double[] x) {
    return evaluate(batch, x, spareGradient());
  }

  @Override
  public final void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    evaluate(batch, x, out);
    evaluate(batch, y, spareGradient());
    Vectors.axpy(-1, spareGradient, out);
  }

  @Override
  public boolean hasExactHessian() {
    return false;
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    throw new IllegalStateException("this problem has no exact Hessian product");
  }

  /** A copy of x that user code may scribble on. */
  final double[] disposable(double[] x) {
    Vectors.copy(x, pointCopy);
    return pointCopy;
  }

  final double[] spareGradient() {
    if (spareGradient.length == 0) {
      spareGradient = new double[dimension()];
    }
    return spareGradient;
  }
}
