package org.unsaddle.bench.calls;

import java.util.Arrays;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunctionGradient;
import org.hipparchus.optim.nonlinear.scalar.gradient.NonLinearConjugateGradientOptimizer;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** The minimizers that run in the JVM, each with a count of its calls. */
final class Entrants {
  private static final int MOST_CALLS = 20_000;

  /** The calls until the gradient was first small, and until a certificate; 0 for never. */
  record Calls(long toGradient, long toCertificate, double value) {}

  private final Problem problem;
  private final double eps;
  private long calls;
  private long toGradient;

  private Entrants(Problem problem) {
    this.problem = problem;
    eps = problem.eps();
  }

  /** The default solver, with the problem's ε if that is {@code given}. */
  static Calls unsaddle(Problem problem, boolean given) {
    Entrants counter = new Entrants(problem);
    Objective f = Objective.of(problem.start().length, counter::evaluate);
    Options options = Options.defaults().withMaxEvaluations(MOST_CALLS);
    Result result =
        Unsaddle.minimize(
            problem.isBounded() ? f.plus(Proximal.box(problem.lower(), problem.upper())) : f,
            problem.start(),
            given ? options.withEps(counter.eps) : options);
    return new Calls(counter.toGradient, result.isCertified() ? counter.calls : 0, result.value());
  }

  /** Polak-Ribière conjugate gradients. A value and a gradient at one point count as one call. */
  static long hipparchus(Problem problem) {
    Entrants counter = new Entrants(problem);
    double[] last = new double[problem.start().length];
    Arrays.fill(last, Double.NaN);
    double[] gradient = new double[last.length];
    double[] value = new double[1];
    ObjectiveFunction values =
        new ObjectiveFunction(
            x -> {
              if (!Arrays.equals(x, last)) {
                System.arraycopy(x, 0, last, 0, x.length);
                value[0] = counter.evaluate(x, gradient);
              }
              return value[0];
            });
    try {
      new NonLinearConjugateGradientOptimizer(
              NonLinearConjugateGradientOptimizer.Formula.POLAK_RIBIERE,
              (iteration, before, after) -> counter.toGradient > 0)
          .optimize(
              values,
              new ObjectiveFunctionGradient(
                  x -> {
                    values.getObjectiveFunction().value(x);
                    return gradient.clone();
                  }),
              GoalType.MINIMIZE,
              new InitialGuess(problem.start()),
              new MaxEval(MOST_CALLS));
    } catch (MathRuntimeException spent) {
      return counter.toGradient;
    }
    return counter.toGradient;
  }

  private double evaluate(double[] x, double[] gradient) {
    calls++;
    double value = problem.function().evaluate(x, gradient);
    if (toGradient == 0 && problem.norm(x, gradient) <= eps) {
      toGradient = calls;
    }
    return value;
  }
}
