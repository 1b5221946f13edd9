package org.unsaddle.problem.internal;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.Objective;

/** Turns the user's lambdas into objectives. */
public final class UserObjectives {
  private UserObjectives() {}

  /** See {@link Objective#of}. */
  public static Objective of(
      int dimension,
      Objective.ValueAndGradient function,
      Objective.@Nullable HessianProduct hessian) {
    Objects.requireNonNull(function, "function");
    Objective.BatchValueAndGradient term = (x, batch, gradient) -> function.evaluate(x, gradient);
    Objective.BatchHessianProduct product =
        hessian == null ? null : (x, batch, v, out) -> hessian.multiply(x, v, out);
    return new Source(
        dimension, () -> new TermsOracle(Kind.DETERMINISTIC, dimension, 1, term, product));
  }

  /** See {@link Objective#finiteSum}. */
  public static Objective finiteSum(
      int dimension,
      int terms,
      Objective.BatchValueAndGradient function,
      Objective.@Nullable BatchHessianProduct hessian) {
    Objects.requireNonNull(function, "function");
    Require.atLeast("the number of terms", terms, 1);
    return new Source(
        dimension, () -> new TermsOracle(Kind.FINITE_SUM, dimension, terms, function, hessian));
  }

  /** See {@link Objective#stream}. */
  public static <S> Objective stream(
      int dimension, Function<RandomGenerator, S> draw, Objective.SampleLoss<S> loss) {
    Objects.requireNonNull(draw, "draw");
    Objects.requireNonNull(loss, "loss");
    return new Source(dimension, () -> new StreamOracle<>(dimension, draw, loss));
  }

  /** See {@link Objective#ofValues}. */
  public static Objective ofValues(int dimension, ToDoubleFunction<double[]> function) {
    Objects.requireNonNull(function, "function");
    return new Source(dimension, () -> new ValuesOracle(dimension, function));
  }

  /** See {@link Objective#leastSquares(int, int, Objective.ResidualFunction)}. */
  public static Objective leastSquares(
      int dimension, int count, Objective.ResidualFunction function) {
    requireResiduals(count, function);
    return new Source(dimension, () -> UserResiduals.alone(dimension, count, function));
  }

  /** See {@link Objective#leastSquares(int, int, Objective.ResidualsAndJacobian)}. */
  public static Objective leastSquares(
      int dimension, int count, Objective.ResidualsAndJacobian function) {
    requireResiduals(count, function);
    if ((long) dimension * count > Integer.MAX_VALUE - 16) {
      throw new IllegalArgumentException(
          "a Jacobian of " + count + " x " + dimension + " fits in no array; give its products");
    }
    return new Source(dimension, () -> UserResiduals.withJacobian(dimension, count, function));
  }

  /** Least squares with the products of the Jacobian. */
  public static Objective leastSquares(
      int dimension,
      int count,
      Objective.ResidualFunction function,
      Objective.JacobianProduct product,
      Objective.JacobianProduct transposedProduct) {
    requireResiduals(count, function);
    Objects.requireNonNull(product, "product");
    Objects.requireNonNull(transposedProduct, "transposedProduct");
    return new Source(
        dimension,
        () -> UserResiduals.withProducts(dimension, count, function, product, transposedProduct));
  }

  private static void requireResiduals(int count, Object function) {
    Objects.requireNonNull(function, "function");
    Require.atLeast("the number of residuals", count, 1);
  }

  private record Source(int dimension, Supplier<Oracle> oracles) implements OracleSource {
    Source {
      Require.atLeast("the dimension", dimension, 1);
    }

    @Override
    public Oracle open(Engine engine) {
      return oracles.get();
    }
  }
}
