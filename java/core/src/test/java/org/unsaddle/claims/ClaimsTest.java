package org.unsaddle.claims;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.solver.internal.Solve;

/** Each claim of docs/papers.md that holds, at a small size. */
class ClaimsTest {
  @Test
  void goseSearchesOnceOnAConvexProblem() {
    assertHolds(GoseClaims.oneSearchWhenConvex(2));
  }

  @Test
  void goseSearchesOnceForEachSaddleOfTheOctopus() {
    assertHolds(GoseClaims.octopus(2, 5, 20, 50));
  }

  @Test
  void gradientDescentSlowsExponentiallyOnTheOctopus() {
    double steps = 1;
    for (int d = 2; d <= 4; d++) {
      double[] start = new double[d];
      Arrays.fill(start, 0.5);
      double next = GoseClaims.descentSteps(start);
      assertTrue(next > 3 * steps && Double.isFinite(next), "d = " + d + ": " + next);
      steps = next;
    }
  }

  @Test
  void oneStepLeavesTheRegionOfSmallGradient() {
    assertHolds(GoseClaims.oneStepLeaves(20));
  }

  @Test
  void goseSearchesLessThanNatasha2() {
    assertHolds(GoseClaims.fewerSearches(1));
  }

  @Test
  void neonsCostIsNearLinearInTheDimension() {
    assertHolds(NeonClaims.nearLinearInDimension(3, 1e3, 1e4, 5e4));
  }

  @Test
  void neonPlusTakesTheSquareRootOfTheSteps() {
    assertHolds(NeonClaims.squareRootOfTheSteps(3, 10, 100, 1000));
  }

  @Test
  void natashaGrowsMoreSlowlyInSigma() {
    assertHolds(NatashaClaims.slowerGrowthInSigma(1, 1024, 8, 1));
  }

  @Test
  void natasha2LeavesASaddleOnline() {
    assertHolds(NatashaClaims.leavesSaddles(3));
  }

  @Test
  void natasha2GrowsMoreSlowlyThanSgd() {
    assertHolds(NatashaClaims.slowerGrowthThanSgd(1, 12, 24));
  }

  @Test
  void spidersErrorObeysLemmaTwo() {
    assertHolds(SpiderClaims.estimatorError(200, 10, 20));
  }

  @Test
  void spiderGrowsAsTheSquareRootOfTheTerms() {
    assertHolds(SpiderClaims.squareRootOfTerms(1, 256, 1024, 4096));
  }

  @Test
  void spiderGrowsAtMostCubicallyOnline() {
    assertHolds(SpiderClaims.onlineRate(3, 20, 40, 80));
  }

  @Test
  void theMetricSavesPasses() {
    assertHolds(MechanismClaims.metric(1, 4000, "gose-finite-sum", "natasha2"));
  }

  @Test
  void neonSgdsSamplesSavePasses() {
    assertHolds(MechanismClaims.neonSamples(1, 20_000, 2e-2));
  }

  @Test
  void theTestProblemsHaveTheGradientsThatTheyState() {
    RandomGenerator random = new SplittableRandom(1);
    List<Objective> problems =
        List.of(
            Octopus.of(4),
            new Washboard(8, 0.25, 5).objective(new Measure.Tally()),
            Ridge.objective(new Measure.Tally()));
    for (Objective f : problems) {
      for (int trial = 0; trial < 50; trial++) {
        assertGradient(f, random.doubles(f.dimension(), -8, 8).toArray());
      }
    }
    double[] gradient = new double[5];
    assertEquals(-3 * 139.8704, Octopus.evaluate(Octopus.saddle(5, 3), gradient), 1e-3);
    assertEquals(0, Vectors.norm(gradient));
  }

  private static void assertGradient(Objective f, double[] x) {
    double[] v = new double[x.length];
    double[] moved = new double[x.length];
    double error =
        Solve.inspect(
            f,
            x,
            Measure.options("sgd", 1, 1, 1),
            run -> {
              Batch batch = run.newBatch().draw(run.random(), 3);
              Vectors.randomUnit(run.random(), v);
              Vectors.combine(1, x, 1e-6, v, moved);
              double rise = run.oracle().value(batch, moved);
              Vectors.combine(1, x, -1e-6, v, moved);
              rise -= run.oracle().value(batch, moved);
              run.oracle().evaluate(batch, x, moved);
              return rise / 2e-6 - Vectors.dot(moved, v);
            });
    assertEquals(0, error, 1e-5);
  }

  private static void assertHolds(Claim claim) {
    assertTrue(claim.holds(), claim.result() + "\n" + claim.table());
  }
}
