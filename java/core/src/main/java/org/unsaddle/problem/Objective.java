package org.unsaddle.problem;

import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.unsaddle.problem.internal.Composite;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.UserObjectives;

/**
 * A smooth function to minimize. Get one from a factory here or from a built-in model; do not
 * implement this interface.
 *
 * <p>A solve calls your functions from the thread that started it, one call at a time. They get a
 * private copy of the point, which they may overwrite, and output arrays filled with zeros. The
 * arrays are reused, so copy what you keep. Outside the function's domain, return NaN or infinity:
 * the solver shortens its step.
 */
public interface Objective {
  /** Returns the number of unknowns. */
  int dimension();

  /** A function with its gradient. Hessian products are differences of gradients. */
  static Objective of(int dimension, ValueAndGradient function) {
    return UserObjectives.of(dimension, function, null);
  }

  /** A function with its gradient and its exact Hessian product. */
  static Objective of(int dimension, ValueAndGradient function, HessianProduct hessian) {
    return UserObjectives.of(dimension, function, Objects.requireNonNull(hessian, "hessian"));
  }

  /** The mean of {@code terms} functions, which solvers may evaluate a batch at a time. */
  static Objective finiteSum(int dimension, int terms, BatchValueAndGradient function) {
    return UserObjectives.finiteSum(dimension, terms, function, null);
  }

  /** The mean of {@code terms} functions, with its exact Hessian product. */
  static Objective finiteSum(
      int dimension, int terms, BatchValueAndGradient function, BatchHessianProduct hessian) {
    return UserObjectives.finiteSum(
        dimension, terms, function, Objects.requireNonNull(hessian, "hessian"));
  }

  /**
   * The expected loss over a stream of independent samples. Its certificate is statistical.
   *
   * @param draw returns a new sample, taking all its randomness from the generator that it is given
   * @param loss the loss on one sample
   * @param <S> the type of a sample
   */
  static <S> Objective stream(
      int dimension, Function<RandomGenerator, S> draw, SampleLoss<S> loss) {
    return UserObjectives.stream(dimension, draw, loss);
  }

  /** A function known by its values alone. A gradient costs two values per unknown. */
  static Objective ofValues(int dimension, ToDoubleFunction<double[]> function) {
    return UserObjectives.ofValues(dimension, function);
  }

  /**
   * Half the sum of the squares of {@code count} residuals. Their Jacobian comes from differences,
   * at one or two calls per unknown.
   */
  static Objective leastSquares(int dimension, int count, ResidualFunction function) {
    return UserObjectives.leastSquares(dimension, count, function);
  }

  /** Half the sum of the squares of {@code count} residuals, with their Jacobian. */
  static Objective leastSquares(int dimension, int count, ResidualsAndJacobian function) {
    return UserObjectives.leastSquares(dimension, count, function);
  }

  /**
   * Half the sum of the squares of {@code count} residuals, whose Jacobian J is too large to write
   * out.
   *
   * @param product writes Jv, which has an entry for each residual
   * @param transposedProduct writes Jᵀv, which has an entry for each unknown
   */
  static Objective leastSquares(
      int dimension,
      int count,
      ResidualFunction function,
      JacobianProduct product,
      JacobianProduct transposedProduct) {
    return UserObjectives.leastSquares(dimension, count, function, product, transposedProduct);
  }

  /**
   * Returns this function plus a term that need not be smooth, such as an L1 penalty or a box. On a
   * built-in model the term leaves the intercept alone.
   */
  default Objective plus(Proximal term) {
    return new Composite(OracleSource.of(this), Objects.requireNonNull(term, "term"));
  }

  /** A function and its gradient. */
  @FunctionalInterface
  interface ValueAndGradient {
    /** Writes the gradient at {@code x} into {@code gradient} and returns the value. */
    double evaluate(double[] x, double[] gradient);
  }

  /** The Hessian of a function, applied to a vector. */
  @FunctionalInterface
  interface HessianProduct {
    /** Writes the Hessian at {@code x} times {@code v} into {@code out}. */
    void multiply(double[] x, double[] v, double[] out);
  }

  /** The terms of a finite sum. */
  @FunctionalInterface
  interface BatchValueAndGradient {
    /**
     * Writes the <em>mean</em> gradient of the terms in {@code batch} into {@code gradient} and
     * returns their <em>mean</em> value. Indices start at 0 and may repeat.
     */
    double evaluate(double[] x, int[] batch, double[] gradient);
  }

  /** The Hessians of the terms of a finite sum, applied to a vector. */
  @FunctionalInterface
  interface BatchHessianProduct {
    /** Writes the mean Hessian of the terms in {@code batch} times {@code v} into {@code out}. */
    void multiply(double[] x, int[] batch, double[] v, double[] out);
  }

  /**
   * The loss on one sample of a stream.
   *
   * @param <S> the type of a sample
   */
  @FunctionalInterface
  interface SampleLoss<S> {
    /** Writes the gradient at {@code x} into {@code gradient} and returns the loss. */
    double evaluate(double[] x, S sample, double[] gradient);
  }

  /** The residuals of a least-squares problem. */
  @FunctionalInterface
  interface ResidualFunction {
    /** Writes the residuals at {@code x} into {@code residuals}. */
    void evaluate(double[] x, double[] residuals);
  }

  /** The residuals of a least-squares problem, and their derivatives. */
  @FunctionalInterface
  interface ResidualsAndJacobian {
    /**
     * Writes the residuals at {@code x}, and the derivative of residual i in unknown j into {@code
     * jacobian[i * x.length + j]}.
     */
    void evaluate(double[] x, double[] residuals, double[] jacobian);
  }

  /** The Jacobian of residuals, or its transpose, applied to a vector. */
  @FunctionalInterface
  interface JacobianProduct {
    /** Writes the matrix at {@code x} times {@code v} into {@code out}. */
    void multiply(double[] x, double[] v, double[] out);
  }
}
