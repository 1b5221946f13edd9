package org.unsaddle.problem.internal;

import java.util.function.BiConsumer;
import java.util.function.Function;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;

/** A user's residuals: alone, with their Jacobian, or with its products. */
final class UserResiduals extends UserOracle implements Residuals {
  private final int count;
  private final boolean withJacobian;
  private final Function<double[], Linearization> function;

  private UserResiduals(
      Kind kind,
      int dimension,
      int count,
      boolean withJacobian,
      Function<double[], Linearization> function) {
    super(kind, dimension, 1);
    this.count = count;
    this.withJacobian = withJacobian;
    this.function = function;
  }

  static Oracle alone(int dimension, int count, Objective.ResidualFunction function) {
    Function<Accuracy, Jacobian> none =
        accuracy -> {
          throw new IllegalStateException("this problem has no Jacobian");
        };
    return new UserResiduals(
        Kind.VALUES_ONLY,
        dimension,
        count,
        false,
        x -> new Linearization(evaluate(function, x, count), none));
  }

  static Oracle withJacobian(int dimension, int count, Objective.ResidualsAndJacobian function) {
    return new UserResiduals(
        Kind.DETERMINISTIC,
        dimension,
        count,
        true,
        x -> {
          double[] residuals = new double[count];
          double[] byRows = new double[count * dimension];
          function.evaluate(x.clone(), residuals, byRows);
          Jacobian jacobian = StoredJacobian.ofRows(byRows, count, dimension);
          return new Linearization(residuals.clone(), accuracy -> jacobian);
        });
  }

  static Oracle withProducts(
      int dimension,
      int count,
      Objective.ResidualFunction function,
      Objective.JacobianProduct product,
      Objective.JacobianProduct transposedProduct) {
    return new UserResiduals(
        Kind.DETERMINISTIC,
        dimension,
        count,
        false,
        x -> {
          Jacobian jacobian =
              Jacobian.of(count, dimension, fixedAt(x, product), fixedAt(x, transposedProduct));
          return new Linearization(evaluate(function, x, count), accuracy -> jacobian);
        });
  }

  /** User code that keeps its output array must not hold one of the solver's. */
  private static double[] evaluate(Objective.ResidualFunction function, double[] x, int count) {
    double[] residuals = new double[count];
    function.evaluate(x.clone(), residuals);
    return residuals.clone();
  }

  private static BiConsumer<double[], double[]> fixedAt(
      double[] x, Objective.JacobianProduct product) {
    return (v, out) -> {
      double[] theirs = new double[out.length];
      product.multiply(x.clone(), v.clone(), theirs);
      Vectors.copy(theirs, out);
    };
  }

  @Override
  public Residuals residuals() {
    return this;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public boolean comeWithJacobian() {
    return withJacobian;
  }

  @Override
  public Linearization at(double[] x) {
    return function.apply(x);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return at(x).value();
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    Linearization here = at(x);
    here.jacobian(Accuracy.FINE).multiplyTransposed(here.residuals(), gradient);
    return here.value();
  }
}
