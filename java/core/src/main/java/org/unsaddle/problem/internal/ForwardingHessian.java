package org.unsaddle.problem.internal;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Matrix;

/** A Hessian that is another one but for what a subclass changes. It closes that one. */
public abstract class ForwardingHessian implements Hessian {
  private final Hessian inner;

  protected ForwardingHessian(Hessian inner) {
    this.inner = inner;
  }

  @Override
  public int dimension() {
    return inner.dimension();
  }

  @Override
  public void multiply(double[] v, double[] out) {
    inner.multiply(v, out);
  }

  @Override
  public @Nullable Matrix form() {
    return inner.form();
  }

  @Override
  public double partCost(int size) {
    return inner.partCost(size);
  }

  @Override
  public @Nullable Matrix formPart(int[] unknowns) {
    return inner.formPart(unknowns);
  }

  @Override
  public @Nullable Matrix formLowerBound(double tolerance, boolean rough) {
    return inner.formLowerBound(tolerance, rough);
  }

  @Override
  public double floor() {
    return inner.floor();
  }

  @Override
  public double error() {
    return inner.error();
  }

  @Override
  public double error(int j) {
    return inner.error(j);
  }

  @Override
  public double @Nullable [] diagonal() {
    return inner.diagonal();
  }

  @Override
  public void close() {
    inner.close();
  }
}
