package org.unsaddle.solver.internal.stochastic;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.solver.internal.Solvers;

/** The theorems' formulas, their announcement, and numbers that the user fixes. */
class PaperParametersTest {
  private static final double[][] ROWS = Problems.rows(64, 1);

  /** Worked out by hand for n = 64, L = 10, σ = 5, ρ = 4, V = 0.5, ε = 0.5 and ε_H = 2. */
  @ParameterizedTest
  @CsvSource({
    "gd, step=0.1",
    "svrg, mini-batch=16 epoch-length=4 step=0.0333333",
    "scsg, batch=32 mini-batch=1 step=0.00165354",
    "sgd, mini-batch=1 step=0.025",
    "gose, alpha=2.82843 escape-step=0.25",
    "gose-finite-sum, mini-batch=1 step=0.00625 escape-step=0.25",
    "natasha1, sub-epochs=1 epoch-length=64 step=0.0125",
    "natasha1.5, batch=32 sub-epochs=1 epoch-length=32 step=0.025",
    "repeat-svrg, epoch-length=64 step=0.003125",
    "natasha2, sigma=7.07107 radius=0.5 escape-step=0.5",
    "neon-sgd, batch=32 step=0.1 escape-step=0.25",
    "spider-sfo, mini-batch=8 epoch-length=8 step=0.1 accuracy=0.5",
    "spider-sfo-plus, block-length=10",
    "spider-szo, mini-batch=136 epoch-length=1",
    "spider-boost, mini-batch=8 epoch-length=8 step=0.05"
  })
  void theFormulasGiveTheseValues(String solver, String expected) {
    Options options = paper(solver).withEps(0.5).withEpsH(2);
    for (var constant : Map.of("L", 10.0, "sigma", 5.0, "rho", 4.0, "variance", 0.5).entrySet()) {
      String name = constant.getKey();
      if (Solvers.named(solver).parameters().contains(name) && !expected.contains(name + "=")) {
        options = options.withParameter(name, constant.getValue());
      }
    }
    Map<String, Double> used = firstValues(options);
    for (String pair : expected.split(" ")) {
      double value = Double.parseDouble(pair.split("=")[1]);
      assertEquals(value, used.get(pair.split("=")[0]), 1e-5 * value, pair);
    }
  }

  /** Equation (3.3) with σ = 2, ε = 0.5 and n₀ = 2. */
  @Test
  void spiderHasAnOnlineMode() {
    Options options =
        paper("spider-sfo").withEps(0.5).withParameter("L", 10).withParameter("variance", 4);
    Map<String, Double> used = firstValues(options.withParameter("mode", 2).withParameter("n0", 2));
    assertEquals(32, used.get("batch"));
    assertEquals(4, used.get("mini-batch"));
    assertEquals(8, used.get("epoch-length"));
    assertEquals(0.05, used.get("step"));
  }

  @ParameterizedTest
  @MethodSource("org.unsaddle.solver.internal.stochastic.Problems#drivers")
  void theValuesComeFirstAndThenTheyRun(String solver) {
    List<String> notes = new ArrayList<>();
    Options options = paper(solver).withEps(0.5).withEpsH(1).withNotes(notes::add);
    options = Solvers.named(solver).finder() == null ? options : options.withCurvature("lanczos");
    Result result = Unsaddle.minimize(Problems.finiteSum(ROWS, 1), Problems.start(), options);
    assertTrue(result.isCertified(), result.message());
    assertEquals(Problems.minimum(ROWS), result.value(), 0.1);
    assertTrue(notes.get(0).matches("Paper parameters.* L = \\d.*"), notes.get(0));
    assertTrue(notes.get(1).matches(".*about [\\d.e+]+ evaluations\\."), notes.get(1));
  }

  @ParameterizedTest
  @MethodSource("org.unsaddle.solver.internal.stochastic.Problems#drivers")
  void absurdWorkIsAnnouncedBeforeItStarts(String solver) {
    List<String> notes = new ArrayList<>();
    Options options =
        paper(solver).withEps(1e-9).withNotes(notes::add).withCancellation(() -> notes.size() > 1);
    Result result = Unsaddle.minimize(Problems.finiteSum(ROWS, 1), Problems.start(), options);
    assertTrue(notes.get(1).contains("absurd"), notes.get(1));
    assertArrayEquals(Problems.start(), result.x());
  }

  @Test
  void aFixedStepThatDivergesIsReportedAndNotChanged() {
    List<String> notes = new ArrayList<>();
    Options options = Problems.options("svrg").withParameter("step", 50).withNotes(notes::add);
    Result result = Unsaddle.minimize(Problems.finiteSum(ROWS, 1), Problems.start(), options);
    assertEquals(Status.STALLED, result.status());
    assertEquals(50, result.parameters().get("step"));
    assertTrue(notes.get(0).contains("fixed step diverges"));
  }

  @ParameterizedTest
  @CsvSource({
    "spider-sfo,option,3",
    "spider-sfo,mode,1.5",
    "adam,beta1,1",
    "natasha1,epoch-length,1"
  })
  void aSenselessValueIsRefusedByName(String solver, String name, double value) {
    Options options = Problems.options(solver).withParameter(name, value);
    Exception refusal =
        assertThrows(
            IllegalArgumentException.class,
            () -> Unsaddle.minimize(Problems.finiteSum(ROWS, 1), Problems.start(), options));
    assertTrue(refusal.getMessage().contains(name), refusal.getMessage());
  }

  /** Whatever a driver reports, a user may fix. */
  @ParameterizedTest
  @MethodSource("org.unsaddle.solver.internal.stochastic.Problems#drivers")
  void theTableListsEveryParameter(String solver) {
    for (Parameters source : Parameters.values()) {
      Options options = Problems.options(solver).withParameters(source).withEps(0.5).withEpsH(1);
      Result result =
          Unsaddle.minimize(
              Problems.finiteSum(ROWS, 1), Problems.start(), options.withMaxEvaluations(200_000));
      Set<String> known = Solvers.named(solver).parameters();
      for (String name : result.parameters().keySet()) {
        assertTrue(name.startsWith("finder-") || known.contains(name), name);
      }
    }
  }

  private static Options paper(String solver) {
    return Problems.options(solver).withParameters(Parameters.PAPER);
  }

  /** The values at the announcement, after which the run is cancelled. */
  private static Map<String, Double> firstValues(Options options) {
    List<String> notes = new ArrayList<>();
    Options brief = options.withNotes(notes::add).withCancellation(() -> !notes.isEmpty());
    return Unsaddle.minimize(Problems.finiteSum(ROWS, 1), Problems.start(), brief).parameters();
  }
}
