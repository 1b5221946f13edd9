package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.Backend;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.internal.SolverSpec;
import org.unsaddle.solver.internal.Solvers;

/** The default verdict under changes of units and origin, of the unknowns and of f. */
class InvarianceTest {
  private static final List<KnownMinima.Problem> PROBLEMS = KnownMinima.all();
  private static final Options OPTIONS =
      Options.defaults().withBackend(Backend.JAVA).withThreads(1).withMaxEvaluations(200_000);

  private final Map<String, int[]> tally = new TreeMap<>();
  private final List<String> faults = new ArrayList<>();

  @Test
  void holdsOnAFewDrawsOfEachProblem() {
    assertTrue(PROBLEMS.size() >= 30);
    check(0, 6 * PROBLEMS.size());
  }

  @Test
  @Tag("slow")
  void holdsOnManyDraws() {
    check(
        Integer.getInteger("unsaddle.firstDraw", 1000), Integer.getInteger("unsaddle.draws", 5000));
  }

  private void check(int first, int draws) {
    for (int seed = first; seed < first + draws; seed++) {
      RandomGenerator random = new SplittableRandom(seed);
      KnownMinima.Problem problem = PROBLEMS.get(seed % PROBLEMS.size());
      InOtherUnits draw = new InOtherUnits(problem, random);
      Objective f = draw.objective(false);
      Result auto = run("auto", seed, draw, f, OPTIONS);
      if (auto.isCertified()) {
        count("certify agrees", seed, draw, Unsaddle.certify(f, auto.x(), OPTIONS));
      }
      run("auto, values only", seed, draw, draw.objective(true), OPTIONS);
      if (problem.term() == KnownMinima.Term.NONE) {
        Result boxed = run("auto, inactive bounds", seed, draw, f.plus(draw.wideBox()), OPTIONS);
        if (boxed.status() != auto.status()) {
          faults.add("bounds change the verdict of draw " + seed + ": " + draw + ": " + boxed);
        }
      }
      List<String> others =
          Solvers.names(
              spec ->
                  !spec.name().equals("auto")
                      && (problem.term() == KnownMinima.Term.NONE
                          || spec.has(SolverSpec.Feature.PROXIMAL)));
      run(
          "other solvers",
          seed,
          draw,
          f,
          OPTIONS.withSolver(others.get(random.nextInt(others.size()))).withMaxEvaluations(5000));
    }
    tally.forEach(
        (kind, counts) ->
            System.out.println(kind + ": " + counts[1] + " of " + counts[0] + " certified"));
    faults.forEach(System.out::println);
    assertEquals(0, faults.size(), "the faults printed above");
    for (String kind : List.of("auto", "certify agrees")) {
      assertTrue(tally.get(kind)[1] >= 0.98 * tally.get(kind)[0], kind);
    }
  }

  private Result run(String kind, int seed, InOtherUnits draw, Objective f, Options options) {
    return count(kind, seed, draw, Unsaddle.minimize(f, draw.start(), options));
  }

  private Result count(String kind, int seed, InOtherUnits draw, Result result) {
    int[] counts = tally.computeIfAbsent(kind, key -> new int[2]);
    counts[0]++;
    counts[1] += result.isCertified() ? 1 : 0;
    if (!result.isCertified() && kind.startsWith("auto")) {
      System.out.println("MISS " + kind + "|" + draw.name() + "| draw " + seed + ": " + result);
    }
    if (result.isCertified() && !(Math.abs(draw.excess(result.x())) <= 1e-6)) {
      faults.add(
          "FALSE "
              + kind
              + " "
              + result.solver()
              + ", draw "
              + seed
              + " is "
              + draw.excess(result.x())
              + " too high: "
              + draw
              + ": "
              + result);
    }
    return result;
  }
}
