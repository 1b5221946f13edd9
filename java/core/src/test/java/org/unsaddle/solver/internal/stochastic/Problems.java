package org.unsaddle.solver.internal.stochastic;

import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.internal.SolverSpec;
import org.unsaddle.solver.internal.Solvers;

/** Small problems with known answers, in the forms that the drivers take. */
final class Problems {
  /** The standard deviations of the coordinates of a sample. */
  private static final double[] SPREAD = {2, 1.2, 0.7, 0.4};

  static final int DIMENSION = SPREAD.length;

  private Problems() {}

  /** Every solver of this package. */
  static Stream<String> drivers() {
    return named(spec -> true);
  }

  /** The solvers of this package that pass {@code test}. */
  static Stream<String> named(Predicate<SolverSpec> test) {
    return Solvers.names(test).stream().filter(name -> !Set.of("auto", "lbfgs").contains(name));
  }

  /** Whether a solver leaves a saddle, by a search or by noise. */
  static boolean escapes(String solver) {
    return Solvers.named(solver).finder() != null
        || Set.of("perturbed-gd", "noisy-sgd").contains(solver);
  }

  static Options options(String solver) {
    return Options.defaults().withSolver(solver).withBackend(Backend.JAVA).withThreads(1);
  }

  static double[] sample(RandomGenerator random) {
    return Arrays.stream(SPREAD).map(spread -> spread * random.nextGaussian()).toArray();
  }

  static double[][] rows(int count, long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    return Stream.generate(() -> sample(random)).limit(count).toArray(double[][]::new);
  }

  /** ‖x‖⁴/4 − (aᵀx)²/2, whose mean has a saddle at 0 and the minimum −λ₁²/4. Adds its gradient. */
  static double component(double[] x, double[] a, double[] gradient) {
    double squares = Vectors.dot(x, x);
    double score = Vectors.dot(a, x);
    for (int j = 0; j < x.length; j++) {
      gradient[j] += squares * x[j] - score * a[j];
    }
    return squares * squares / 4 - score * score / 2;
  }

  /** The mean of {@link #component} over {@code rows}, times {@code scale}. */
  static Objective.BatchValueAndGradient leadingComponent(double[][] rows, double scale) {
    return (x, batch, gradient) -> {
      double sum = 0;
      for (int i : batch) {
        sum += component(x, rows[i], gradient);
      }
      Vectors.scale(scale / batch.length, gradient);
      return scale * sum / batch.length;
    };
  }

  static Objective finiteSum(double[][] rows, double scale) {
    return Objective.finiteSum(DIMENSION, rows.length, leadingComponent(rows, scale));
  }

  /** Its minimum is −4, at ±2e₁. */
  static Objective stream() {
    return Objective.stream(DIMENSION, Problems::sample, Problems::component);
  }

  /** −λ₁²/4, by the power method on the second moments. */
  static double minimum(double[][] rows) {
    double[] v = {1, 1, 1, 1};
    double lambda = 0;
    for (int k = 0; k < 500; k++) {
      double[] product = new double[DIMENSION];
      for (double[] a : rows) {
        Vectors.axpy(Vectors.dot(a, v) / rows.length, a, product);
      }
      lambda = Vectors.normalize(product);
      v = product;
    }
    return -lambda * lambda / 4;
  }

  static double[] start() {
    return new double[] {0.3, -0.5, 0.4, 0.2};
  }

  static Objective rosenbrock() {
    return Objective.of(
        2,
        (x, g) -> {
          double valley = x[1] - x[0] * x[0];
          g[0] = -400 * x[0] * valley - 2 * (1 - x[0]);
          g[1] = 200 * valley;
          return 100 * valley * valley + (1 - x[0]) * (1 - x[0]);
        });
  }

  /** A function of one variable with its derivative. */
  static Objective scalar(UnaryOperator<Double> f, UnaryOperator<Double> derivative) {
    return Objective.of(
        1,
        (x, g) -> {
          g[0] = derivative.apply(x[0]);
          return f.apply(x[0]);
        });
  }

  /** x²/2 − y²/2 + y⁴/4: a saddle at 0, minima at (0, ±1). */
  static Objective doubleWell() {
    return Objective.of(
        2,
        (x, g) -> {
          g[0] = x[0];
          g[1] = x[1] * x[1] * x[1] - x[1];
          return x[0] * x[0] / 2 - x[1] * x[1] / 2 + Math.pow(x[1], 4) / 4;
        });
  }
}
