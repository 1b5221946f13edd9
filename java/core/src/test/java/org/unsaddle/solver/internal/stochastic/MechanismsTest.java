package org.unsaddle.solver.internal.stochastic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.claims.RobustRegression;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.Result;

/** Under adaptive parameters the metric, and each paper's own mechanism, change the run. */
class MechanismsTest {
  private static final int TERMS = 2000;
  private static final RobustRegression REGRESSION = new RobustRegression(TERMS, 4, 0.9);

  static Stream<String> inMetric() {
    return Problems.named(spec -> spec.parameters().contains("metric"));
  }

  /** The columns' scales span 1e4, so plain steps would need some 1e8 of them. */
  @ParameterizedTest
  @MethodSource("inMetric")
  void theMetricUndoesTheUnits(String solver) {
    double[] scales = {1, 100, 0.01, 10};
    double[] answer = {2, -0.03, 50, 0.1};
    double[][] rows = Problems.rows(TERMS, 4);
    for (double[] row : rows) {
      Arrays.setAll(row, j -> row[j] * scales[j]);
    }
    Objective f =
        Objective.finiteSum(
            4,
            TERMS,
            (x, batch, gradient) -> {
              double sum = 0;
              for (int i : batch) {
                double r = Vectors.dot(rows[i], x) - Vectors.dot(rows[i], answer);
                Vectors.axpy(r / batch.length, rows[i], gradient);
                sum += r * r / 2;
              }
              return sum / batch.length;
            });
    Options options = options(solver).withMaxEvaluations(400L * TERMS);
    Result result = Unsaddle.minimize(f, new double[4], options);
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(answer, result.x(), 0.03);
    assertEquals(solver + " in the metric", result.method());
  }

  /** Some epochs run far up the valley's wall, where the curvature says nothing about its floor. */
  @Test
  void anEpochThatRunsAwayDoesNotSpoilTheMetric() {
    for (int seed = 0; seed < 10; seed++) {
      Options options = Problems.options("scsg").withSeed(seed);
      Result result = Unsaddle.minimize(Problems.rosenbrock(), new double[] {-1.2, 1}, options);
      assertTrue(result.isCertified(), result.message());
    }
  }

  @Test
  void theSwitchAFixedStepAndPaperParametersKeepThePlainMethod() {
    Options options = options("svrg").withMaxEvaluations(20L * TERMS);
    for (Options plain :
        List.of(
            options.withParameter("metric", 1),
            options.withParameter("step", 0.1),
            options.withParameters(Parameters.PAPER))) {
      assertEquals("svrg", solve(plain).method());
    }
    assertEquals("svrg in the metric", solve(options.withParameter("mini-batch", 9)).method());
    Options contradictory = options.withParameter("metric", 2).withParameter("step", 0.1);
    assertThrows(IllegalArgumentException.class, () -> solve(contradictory));
  }

  @ParameterizedTest
  @ValueSource(strings = {"natasha1", "natasha1-full", "natasha1.5", "natasha2"})
  void theRetractionActsWhereTheProblemIsNotConvex(String solver) {
    for (int metric = 1; metric <= 2; metric++) {
      Options options = options(solver).withParameter("metric", metric);
      Result with = solve(options);
      Result without = solve(options.withParameter("retraction", 1e-30));
      assertEquals(without.value(), with.value(), 1e-9);
      assertFalse(Arrays.equals(values(with), values(without)));
      assertEquals(0, with.parameters().get("sigma"), "at the minimum");
    }
  }

  @Test
  void natasha2sBallHoldsAnEpochBack() {
    // From beside a saddle the gradient grows, and the searches are set to find nothing.
    Objective f = Problems.finiteSum(Problems.rows(TERMS, 1), 1);
    double[] start = {1e-3, 0, 0, 0};
    Options options = options("natasha2").withEpsH(1e3).withParameter("retraction", 1e-30);
    Result held = Unsaddle.minimize(f, start, options.withParameter("metric", 1));
    Result free = Unsaddle.minimize(f, start, options.withParameter("radius", 1e30));
    assertTrue(held.trace().get(2).value() > free.trace().get(2).value());
  }

  @Test
  void natashaFullTakesItsSubEpochsFromBothSidesOfTheTerms() {
    Options options =
        options("natasha1-full")
            .withParameters(Parameters.PAPER)
            .withMaxEvaluations(3L * TERMS)
            .withParameter("L", 1)
            .withParameter("sigma", 0.1)
            .withParameter("upper-smoothness", 0.1);
    // p = ∛(σ²n/(24ℓ₁ℓ₂)) and α = 4p/(σn).
    Result both = solve(options.withParameter("lower-smoothness", 0.1));
    assertEquals(4, both.parameters().get("sub-epochs"));
    assertEquals(4 * 4 / (0.1 * TERMS), both.parameters().get("step"), 1e-12);
    assertEquals(2, solve(options).parameters().get("sub-epochs"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gose-finite-sum", "natasha2", "neon-scsg", "spider-sfo-plus"})
  void aSearchOnSamplesLeavesASaddleBeforeTheCertificateIsAsked(String solver) {
    double[][] rows = Problems.rows(TERMS, 1);
    boolean[] asked = {false};
    Options options =
        options(solver).withListener(now -> asked[0] |= now.isCertifying() && now.escapes() == 0);
    Result result = Unsaddle.minimize(Problems.finiteSum(rows, 1), new double[4], options);
    assertEquals(Problems.minimum(rows), result.value(), 1e-9);
    assertTrue(result.counts().curvatureSearches() > 1 && !asked[0]);
  }

  private static double[] values(Result result) {
    return result.trace().stream().mapToDouble(point -> point.value()).toArray();
  }

  private static Options options(String solver) {
    return Problems.options(solver).withEps(1e-6).withEpsH(1e-3);
  }

  private static Result solve(Options options) {
    return Unsaddle.minimize(REGRESSION.objective(), REGRESSION.start(), options);
  }
}
