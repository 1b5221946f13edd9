package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.difference.DifferenceGradient;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * A problem seen through its values alone. A gradient is a central difference in each coordinate.
 */
public final class ValueDifferences implements Oracle {
  private final Oracle problem;
  private final SampleView view;
  private final DifferenceGradient differences;
  private final double[] other;

  /** Asks {@code problem} for nothing but values. */
  public ValueDifferences(Oracle problem) {
    this.problem = problem;
    view = new SampleView(problem, Batch.ALL);
    differences = new DifferenceGradient(view, ProximalTerm.none(problem.dimension()));
    other = new double[problem.dimension()];
  }

  @Override
  public int dimension() {
    return other.length;
  }

  @Override
  public Kind kind() {
    return problem.kind();
  }

  @Override
  public long terms() {
    return problem.terms();
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    view.show(batch);
    return differences.compute(x, gradient);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return problem.value(batch, x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    view.show(batch);
    differences.compute(x, out);
    differences.compute(y, other);
    Vectors.axpy(-1, other, out);
  }

  @Override
  public boolean hasExactHessian() {
    return false;
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    throw new IllegalStateException("values alone give no exact Hessian product");
  }
}
