package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Traits;

/** One batch of a problem, seen as a single function. */
public final class SampleView implements Oracle {
  private final Oracle whole;
  private Batch sample;

  /** The mean of the terms of {@code whole} in {@code sample}. */
  public SampleView(Oracle whole, Batch sample) {
    this.whole = whole;
    this.sample = sample;
  }

  /** Turns to another batch. */
  public void show(Batch other) {
    sample = other;
  }

  @Override
  public int dimension() {
    return whole.dimension();
  }

  @Override
  public Kind kind() {
    return Kind.DETERMINISTIC;
  }

  @Override
  public long terms() {
    return 1;
  }

  @Override
  public Traits traits() {
    return whole.traits();
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    return whole.evaluate(sample, x, gradient);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return whole.value(sample, x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    whole.gradientDifference(sample, x, y, out);
  }

  @Override
  public boolean hasExactHessian() {
    return whole.hasExactHessian();
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    whole.hessianProduct(sample, x, v, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    return whole.hessianAt(sample, x);
  }
}
