package org.unsaddle.solver.internal.stochastic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.solver.internal.SolverSpec;

/** With no tuning and no budget, every driver ends by itself, and says what is so. */
class RobustnessTest {
  private static final String DRIVERS = "org.unsaddle.solver.internal.stochastic.Problems#drivers";
  private static final double[][] ROWS = Problems.rows(100, 1);
  private static final double MINIMUM = Problems.minimum(ROWS);

  static Stream<String> online() {
    return Problems.named(spec -> spec.kinds().contains(Kind.STREAM));
  }

  static Stream<String> proximal() {
    return Problems.named(spec -> spec.has(SolverSpec.Feature.PROXIMAL));
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void findsTheSameMinimumAtAnyScale(String solver) {
    long seed = 0;
    for (double scale : new double[] {1, 1e-12, 1e12}) {
      Options options = Problems.options(solver).withSeed(seed++);
      Result result = Unsaddle.minimize(Problems.finiteSum(ROWS, scale), Problems.start(), options);
      assertCertified(MINIMUM * scale, 1e-8, result);
    }
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void leavesAnExactSaddleOrSaysSo(String solver) {
    Result result = solve(Problems.finiteSum(ROWS, 1), new double[Problems.DIMENSION], solver);
    if (Problems.escapes(solver)) {
      assertCertified(MINIMUM, 1e-8, result);
      assertTrue(result.counts().escapes() > 0);
    } else {
      assertEquals(Status.SADDLE, result.status(), result.message());
    }
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void copesWithOneHugeRow(String solver) {
    double[][] rows = Problems.rows(100, 2);
    Vectors.scale(1000, rows[7]);
    Result result = solve(Problems.finiteSum(rows, 1), Problems.start(), solver);
    assertCertified(Problems.minimum(rows), 1e-8, result);
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void stallsAtTheLimitOfRounding(String solver) {
    for (double eps : new double[] {0, 1e-30}) {
      Options options = Problems.options(solver).withEps(eps);
      Result result = Unsaddle.minimize(Problems.finiteSum(ROWS, 1), Problems.start(), options);
      assertEquals(Status.STALLED, result.status(), result.message());
      assertTrue(
          result.gradientNorm() < (solver.equals("spider-szo") ? 1e-7 : 1e-12), result.message());
    }
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void solvesSingleFunctions(String solver) {
    Result valley = solve(Problems.rosenbrock(), new double[] {-1.2, 1}, solver);
    assertTrue(valley.isCertified(), valley.message());
    assertArrayEquals(new double[] {1, 1}, valley.x(), 1e-3);

    Result well = solve(Problems.doubleWell(), new double[] {1, 0}, solver);
    assertEquals(Problems.escapes(solver) ? Status.CERTIFIED : Status.SADDLE, well.status());

    assertCertified(3, 0, solve(Problems.scalar(x -> 3.0, x -> 0.0), new double[] {1}, solver));
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void shortensAStepThatLeavesTheDomain(String solver) {
    Objective barrier = Problems.scalar(x -> 100 * x - Math.log(x), x -> 100 - 1 / x);
    assertCertified(1 + Math.log(100), 1e-8, solve(barrier, new double[] {1}, solver));

    Objective wall = Problems.scalar(x -> x < 1 ? Double.NaN : x, x -> 1.0);
    Result blocked = solve(wall, new double[] {1}, solver);
    assertEquals(Status.NON_FINITE, blocked.status(), blocked.message());
    assertEquals(1, blocked.value());
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void noticesThatThereIsNoMinimum(String solver) {
    double[] start = {1};
    assertEquals(
        Status.UNBOUNDED, solve(Problems.scalar(x -> x, x -> 1.0), start, solver).status());
    assertEquals(
        Status.UNBOUNDED, solve(Problems.scalar(x -> -x * x, x -> -2 * x), start, solver).status());
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void stallsOnAWrongGradient(String solver) {
    Objective wrong =
        Objective.of(
            2,
            (x, g) -> {
              g[0] = 2 * x[0];
              g[1] = -2 * x[1];
              return x[0] * x[0] + x[1] * x[1];
            });
    Result result = solve(wrong, new double[] {1, 1}, solver);
    assertEquals(Status.STALLED, result.status(), result.message());
  }

  @ParameterizedTest
  @MethodSource(DRIVERS)
  void aSeedFixesTheRun(String solver) {
    Result first = solve(Problems.finiteSum(ROWS, 1), Problems.start(), solver);
    Result second = solve(Problems.finiteSum(ROWS, 1), Problems.start(), solver);
    assertArrayEquals(first.x(), second.x());
  }

  @ParameterizedTest
  @MethodSource("online")
  void solvesAStream(String solver) {
    double[] start = Problems.escapes(solver) ? new double[Problems.DIMENSION] : Problems.start();
    Options options = Problems.options(solver).withEps(0.4).withEpsH(0.5);
    Result result = Unsaddle.minimize(Problems.stream(), start, options);
    assertTrue(result.isCertified(), result.message());
    assertEquals(2, Math.abs(result.x()[0]), 0.06);
  }

  /** The minimiser of ‖x − a‖²/2 + w‖x‖₁, averaged over a, is the soft threshold of the mean. */
  @ParameterizedTest
  @MethodSource("proximal")
  void takesProximalSteps(String solver) {
    double[] mean = {3, -2, 0.2, 0};
    Objective distance =
        Objective.finiteSum(
            4,
            2 * ROWS.length,
            (x, batch, gradient) -> {
              double sum = 0;
              for (int i : batch) {
                for (int j = 0; j < 4; j++) {
                  double residual = x[j] - mean[j] + (i % 2 == 0 ? 1 : -1) * ROWS[i / 2][j];
                  sum += residual * residual / 2;
                  gradient[j] += residual / batch.length;
                }
              }
              return sum / batch.length;
            });
    Result lasso = solve(distance.plus(Proximal.l1(0.5)), Problems.start(), solver);
    assertTrue(lasso.isCertified(), lasso.message());
    assertArrayEquals(new double[] {2.5, -1.5, 0, 0}, lasso.x(), 1e-4);

    Result boxed = solve(distance.plus(Proximal.box(-1, 0.7)), Problems.start(), solver);
    assertTrue(boxed.isCertified(), boxed.message());
    assertArrayEquals(new double[] {0.7, -1, 0.2, 0}, boxed.x(), 1e-4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gose", "gose-finite-sum"})
  void goseSearchesOnceOnAConvexProblem(String solver) {
    Objective steepThenFlat = Problems.scalar(Math::cosh, Math::sinh);
    for (double start : new double[] {0, 0.5, 3, 12, 30}) {
      Result result = solve(steepThenFlat, new double[] {start}, solver);
      assertCertified(1, 1e-8, result);
      assertEquals(1, result.counts().curvatureSearches(), "from " + start);
    }
  }

  @Test
  void spiderSzoSolvesTwentyVariablesFromValues() {
    Objective chain =
        Objective.ofValues(
            20,
            x -> {
              double sum = 0;
              for (int j = 0; j < x.length; j++) {
                sum += Math.pow(x[j] * x[j] - 1, 2) + Math.pow(x[j] - x[(j + 1) % x.length], 2);
              }
              return sum;
            });
    double[] start = new SplittableRandom(1).doubles(20, 0.2, 2).toArray();
    Result result = solve(chain, start, "spider-szo");
    assertTrue(result.isCertified(), result.message());
    assertTrue(Arrays.stream(result.x()).allMatch(entry -> Math.abs(entry - 1) < 1e-5));
    assertEquals(0, result.counts().gradients());
  }

  private static Result solve(Objective f, double[] start, String solver) {
    return Unsaddle.minimize(f, start, Problems.options(solver));
  }

  private static void assertCertified(double minimum, double relative, Result result) {
    assertTrue(result.isCertified(), result.message());
    assertEquals(minimum, result.value(), relative * Math.abs(minimum));
  }
}
