package org.unsaddle.solver.internal.stochastic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assertions.fail;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.internal.Solvers;

/**
 * Every point and batch at which a run evaluated a tiny finite sum. A test follows a paper's
 * pseudocode, and asks here for the samples that the run drew at each point that the pseudocode
 * reaches; a run that was never there fails.
 */
final class Transcript {
  static final int TERMS = 12;

  private static final double SAME_POINT = 1e-9;
  private static final int EVALUATIONS = 20_000;

  private record Call(double[] x, int[] batch) {}

  private final double[][] rows;
  private final List<Call> calls = new ArrayList<>();
  private int cursor;

  /** Runs from {@code start}, on as many columns as it has, with an L1 weight that may be 0. */
  Transcript(double[] start, Options options, double l1) {
    rows =
        Arrays.stream(Problems.rows(TERMS, 3))
            .map(row -> Arrays.copyOf(row, start.length))
            .toArray(double[][]::new);
    Objective.BatchValueAndGradient function = Problems.leadingComponent(rows, 1);
    Objective f =
        Objective.finiteSum(
            start.length,
            TERMS,
            (x, batch, gradient) -> {
              calls.add(new Call(x.clone(), batch.clone()));
              return function.evaluate(x, batch, gradient);
            },
            this::hessianProduct);
    Unsaddle.minimize(
        l1 > 0 ? f.plus(Proximal.l1(l1)) : f, start, options.withMaxEvaluations(EVALUATIONS));
  }

  /** The batch of the next evaluation of {@code size} terms at x. */
  int[] sampleAt(double[] x, int size) {
    for (int k = cursor; k < calls.size(); k++) {
      if (calls.get(k).batch().length == size && isAt(k, x)) {
        cursor = k + 1;
        return calls.get(k).batch();
      }
    }
    return fail("no evaluation of " + size + " terms at " + Arrays.toString(x));
  }

  /** The sampled gradient at x. */
  double[] gradientAt(double[] x, int size) {
    return gradient(x, size == TERMS ? all() : sampleAt(x, size));
  }

  /** ∇f_I(x) − ∇f_I(y), which the run must have taken on one I. */
  double[] differenceAt(double[] x, double[] y, int size) {
    int[] sample = sampleAt(x, size);
    assertTrue(isAt(cursor, y), "the second point of a difference");
    assertArrayEquals(sample, calls.get(cursor++).batch());
    return plus(gradient(x, sample), -1, gradient(y, sample));
  }

  /** The size of the next evaluation at x. */
  int nextSizeAt(double[] x) {
    int k = IntStream.range(cursor, calls.size()).filter(i -> isAt(i, x)).findFirst().orElse(-1);
    assertTrue(k >= 0, "no evaluation at " + Arrays.toString(x));
    return calls.get(k).batch().length;
  }

  /** Whether the run evaluated at x at any time. */
  boolean visited(double[] x) {
    return IntStream.range(0, calls.size()).anyMatch(k -> isAt(k, x));
  }

  /** The point of the evaluation {@code offset} after the one last matched. */
  double[] point(int offset) {
    return calls.get(cursor - 1 + offset).x();
  }

  double[] gradient(double[] x, int[] batch) {
    double[] gradient = new double[x.length];
    Problems.leadingComponent(rows, 1).evaluate(x, batch, gradient);
    return gradient;
  }

  double value(double[] x, int[] batch) {
    return Problems.leadingComponent(rows, 1).evaluate(x, batch, new double[x.length]);
  }

  static int[] all() {
    return IntStream.range(0, TERMS).toArray();
  }

  /** x + factor·y. */
  static double[] plus(double[] x, double factor, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(j -> x[j] + factor * y[j]).toArray();
  }

  /** Options for {@code solver} with the given names and values, in turn, fixed. */
  static Options fixing(String solver, Parameters source, Object... namesAndValues) {
    Options options = Problems.options(solver).withParameters(source).withEps(1e-9).withEpsH(1e3);
    for (String constant : List.of("L", "rho", "gap")) {
      boolean known = Solvers.named(solver).parameters().contains(constant);
      options = known ? options.withParameter(constant, 20) : options;
    }
    for (int i = 0; i < namesAndValues.length; i += 2) {
      double value = ((Number) namesAndValues[i + 1]).doubleValue();
      options = options.withParameter((String) namesAndValues[i], value);
    }
    return Solvers.named(solver).finder() == null ? options : options.withCurvature("lanczos");
  }

  private boolean isAt(int call, double[] x) {
    return Vectors.distance(calls.get(call).x(), x) <= SAME_POINT;
  }

  private void hessianProduct(double[] x, int[] batch, double[] v, double[] out) {
    Vectors.combine(Vectors.dot(x, x), v, 2 * Vectors.dot(x, v), x, out);
    for (int i : batch) {
      Vectors.axpy(-Vectors.dot(rows[i], v) / batch.length, rows[i], out);
    }
  }
}
