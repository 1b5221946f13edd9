package org.unsaddle;

import java.util.List;
import org.unsaddle.curvature.Eigenpair;
import org.unsaddle.curvature.internal.eigen.Request;
import org.unsaddle.curvature.internal.eigen.SmallestEigenpair;
import org.unsaddle.curvature.internal.finder.Finders;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.solver.Covariance;
import org.unsaddle.solver.DerivativeCheck;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.solver.Spectrum;
import org.unsaddle.solver.internal.HessianSpectrum;
import org.unsaddle.solver.internal.Solve;
import org.unsaddle.solver.internal.Solvers;
import org.unsaddle.solver.internal.TaylorCheck;
import org.unsaddle.solver.internal.squares.Covariances;

/**
 * Finds local minima and certifies them: the gradient is small, and there is no negative curvature.
 *
 * <pre>{@code
 * Objective f = Objective.of(2, (x, gradient) -> {
 *   gradient[0] = x[0];
 *   gradient[1] = x[1] * x[1] * x[1] - x[1];
 *   return x[0] * x[0] / 2 - x[1] * x[1] / 2 + Math.pow(x[1], 4) / 4;
 * });
 * Result result = Unsaddle.minimize(f, new double[] {1, 0});  // (0, ±1), not the saddle (0, 0)
 * }</pre>
 *
 * <p>Bad arguments throw {@link IllegalArgumentException} before any work. A run that falls short
 * returns its best point and says why. Independent calls may run at once.
 */
public final class Unsaddle {
  private Unsaddle() {}

  /** Minimizes {@code objective} from {@code start}, with the default options. */
  public static Result minimize(Objective objective, double[] start) {
    return minimize(objective, start, Options.defaults());
  }

  /**
   * Minimizes {@code objective} from {@code start}, which is left as it is. To go on from an
   * earlier result, pass its {@link Result#x()}.
   *
   * @throws SolveException if the objective or the listener throws
   */
  public static Result minimize(Objective objective, double[] start, Options options) {
    return Solve.minimize(objective, start, options);
  }

  /** Judges whether {@code point}, from any tool, is a local minimum, by the default tolerances. */
  public static Result certify(Objective objective, double[] point) {
    return certify(objective, point, Options.defaults());
  }

  /**
   * Judges whether {@code point}, from any tool, is a local minimum.
   *
   * @throws SolveException if the objective or the listener throws
   */
  public static Result certify(Objective objective, double[] point, Options options) {
    return Solve.certify(objective, point, options);
  }

  /** Checks the gradient of {@code objective} against its values, around {@code point}. */
  public static DerivativeCheck checkGradient(Objective objective, double[] point) {
    return Solve.inspect(
        objective, point, Options.defaults(), run -> new TaylorCheck(run, point).gradient());
  }

  /** Checks the Hessian product of {@code objective} against its gradient, around {@code point}. */
  public static DerivativeCheck checkHessian(Objective objective, double[] point) {
    return Solve.inspect(
        objective, point, Options.defaults(), run -> new TaylorCheck(run, point).hessian());
  }

  /** Returns the extreme eigenvalues of the Hessian at {@code point}, without any proximal term. */
  public static Spectrum spectrum(Objective objective, double[] point) {
    return spectrum(objective, point, Options.defaults());
  }

  /**
   * As {@link #spectrum(Objective, double[])}, on the back end, threads and seed of the options.
   */
  public static Spectrum spectrum(Objective objective, double[] point, Options options) {
    return Solve.inspect(objective, point, options, run -> HessianSpectrum.at(run, point));
  }

  /**
   * Returns the standard error of each unknown at the minimum {@code point}; see {@link
   * #covariance(Objective, double[])}.
   *
   * @throws IllegalArgumentException if the covariance is singular. The message names the direction
   */
  public static double[] standardErrors(Objective objective, double[] point) {
    Covariance covariance = covariance(objective, point);
    if (!covariance.singularDirections().isEmpty()) {
      throw new IllegalArgumentException(
          covariance.message() + " Unsaddle.covariance gives the errors of the others.");
    }
    return covariance.standardErrors();
  }

  /**
   * Returns the covariance of the estimate at the minimum {@code point}. For least squares it is
   * s²(JᵀJ)⁻¹, where s² is the sum of the squared residuals over their degrees of freedom. Any
   * other function is taken for a negative log-likelihood, and its Hessian is inverted. Each term
   * of a {@link Objective#finiteSum} or of a linear model is taken for that of one observation.
   *
   * @throws IllegalArgumentException for a stream, for a proximal term other than bounds, and for a
   *     model that has no likelihood
   */
  public static Covariance covariance(Objective objective, double[] point) {
    return covariance(objective, point, Options.defaults());
  }

  /** As {@link #covariance(Objective, double[])}, on the back end and threads of the options. */
  public static Covariance covariance(Objective objective, double[] point, Options options) {
    return Solve.inspect(objective, point, options, run -> Covariances.at(run, objective, point));
  }

  /** Finds the smallest eigenpair of a symmetric matrix, by the fastest method. */
  public static Eigenpair smallestEigenpair(Rows matrix) {
    return smallestEigenpair(matrix, Options.defaults());
  }

  /**
   * Finds the smallest eigenpair of a symmetric matrix. Of the options it takes the curvature
   * finder, seed, back end, threads, failure probability, budgets and cancellation; an evaluation
   * is one product.
   *
   * @throws IllegalArgumentException if the matrix is not square, finite and symmetric
   */
  public static Eigenpair smallestEigenpair(Rows matrix, Options options) {
    return smallestEigenpairs(matrix, 1, options).get(0);
  }

  /** Finds the smallest eigenpair of a symmetric operator, by Lanczos. */
  public static Eigenpair smallestEigenpair(SymmetricOperator operator) {
    return smallestEigenpair(operator, Options.defaults());
  }

  /**
   * Finds the smallest eigenpair of a symmetric operator, with the options that a matrix takes.
   *
   * @throws IllegalArgumentException if its products show that the operator is not symmetric
   */
  public static Eigenpair smallestEigenpair(SymmetricOperator operator, Options options) {
    return smallestEigenpairs(operator, 1, options).get(0);
  }

  /** Finds the {@code count} smallest eigenpairs of a symmetric matrix, by the fastest method. */
  public static List<Eigenpair> smallestEigenpairs(Rows matrix, int count) {
    return smallestEigenpairs(matrix, count, Options.defaults());
  }

  /**
   * Finds the {@code count} smallest eigenpairs of a symmetric matrix, in ascending order and with
   * orthonormal vectors. A repeated eigenvalue comes as often as it is repeated. The options are
   * those of {@link #smallestEigenpair(Rows, Options)}.
   *
   * @throws IllegalArgumentException if the matrix is not square, finite and symmetric, or has
   *     fewer rows than {@code count}, or if the options name a finder of one pair only
   */
  public static List<Eigenpair> smallestEigenpairs(Rows matrix, int count, Options options) {
    return SmallestEigenpair.of(RowsAccess.matrix(matrix), eigenRequest(count, options));
  }

  /** Finds the {@code count} smallest eigenpairs of a symmetric operator, by Lanczos. */
  public static List<Eigenpair> smallestEigenpairs(SymmetricOperator operator, int count) {
    return smallestEigenpairs(operator, count, Options.defaults());
  }

  /** As {@link #smallestEigenpairs(Rows, int, Options)}, for a symmetric operator. */
  public static List<Eigenpair> smallestEigenpairs(
      SymmetricOperator operator, int count, Options options) {
    return SmallestEigenpair.of(operator, eigenRequest(count, options));
  }

  private static Request eigenRequest(int count, Options options) {
    return new Request(
        count,
        options.curvature().orElse(null),
        options.seed(),
        options.backend(),
        options.threads(),
        options.failureProbability(),
        options.maxSeconds(),
        options.maxEvaluations(),
        options.cancellation());
  }

  /** Returns the names that {@link Options#withSolver} accepts. */
  public static List<String> solvers() {
    return Solvers.names(spec -> true);
  }

  /** Returns the names that {@link Options#withCurvature} accepts. */
  public static List<String> curvatureFinders() {
    return Finders.names();
  }
}
