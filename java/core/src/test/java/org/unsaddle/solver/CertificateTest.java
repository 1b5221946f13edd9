package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.curvature.internal.Finding;
import org.unsaddle.curvature.internal.LanczosCheck;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;

/** The certificate against spectra that are known by construction. */
class CertificateTest {
  private static final double EPS_H = 1e-2;
  private static final Options GIVEN = Options.defaults().withEps(1e-9).withEpsH(EPS_H);

  @ParameterizedTest
  @CsvSource({"40,0", "1500,1e-6"})
  void findsAPlantedEigenvalueAndRaisesNoFalseAlarm(int dimension, double failureProbability) {
    for (int seed = 0; seed < 200; seed++) {
      Options options = GIVEN.withSeed(seed);
      Result planted =
          Unsaddle.certify(rotated(dimension, -2 * EPS_H, seed), new double[dimension], options);
      assertEquals(Status.SADDLE, planted.status(), "seed " + seed);
      assertTrue(planted.minCurvature().orElseThrow() >= -2.000001 * EPS_H);
      assertTrue(planted.minCurvature().orElseThrow() <= -EPS_H / 2);
      Result clean = Unsaddle.certify(rotated(dimension, 0, seed), new double[dimension], options);
      assertEquals(Status.CERTIFIED, clean.status(), "seed " + seed);
      assertEquals(failureProbability, clean.failureProbability(), "the path that ran");
    }
  }

  @Test
  void aSmallResidualDoesNotEndTheSearch() {
    double[] curvatures = new double[100_000];
    Arrays.setAll(curvatures, j -> j % 2);
    curvatures[0] = -0.1;
    for (int seed = 0; seed < 5; seed++) {
      Result result =
          Unsaddle.certify(
              Functions.quadratic(curvatures), new double[curvatures.length], GIVEN.withSeed(seed));
      assertEquals(-0.1, result.minCurvature().orElseThrow(), 1e-6);
    }
  }

  @Test
  void missesNoMoreOftenThanItsStatedProbability() {
    int trials = 400;
    double probability = 0.2;
    double[] curvatures = new double[300];
    Arrays.setAll(curvatures, j -> j == 0 ? -1.001 * EPS_H : j / 300.0);
    Hessian hessian = Hessian.of(300, (v, out) -> Arrays.setAll(out, j -> curvatures[j] * v[j]));
    try (Engine engine = Engine.open(Backend.JAVA, 1)) {
      LanczosCheck check = new LanczosCheck(engine, new SplittableRandom(1), probability);
      long misses =
          IntStream.range(0, trials)
              .filter(i -> check.run(hessian, EPS_H, EPS_H).direction() == null)
              .count();
      assertTrue(misses > 0 && misses <= probability * trials, misses + " misses");
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {-2 * EPS_H, 0})
  void aPreconditionerChangesTheCostAndNotTheAnswer(double lowest) {
    int d = 2000;
    double[] curvatures = new double[d];
    Arrays.setAll(curvatures, j -> j == 0 ? lowest : Math.pow(10, 6.0 * j / d));
    AtomicInteger products = new AtomicInteger();
    Hessian hessian =
        Hessian.of(
            d,
            (v, out) -> {
              products.incrementAndGet();
              Arrays.setAll(out, j -> curvatures[j] * v[j]);
            });
    Preconditioner rough =
        new Preconditioner() {
          @Override
          public void solveLower(double[] v) {
            Arrays.setAll(v, j -> v[j] / Math.sqrt((1 + j % 3) * (0.1 + Math.abs(curvatures[j]))));
          }

          @Override
          public void solveUpper(double[] v) {
            solveLower(v);
          }
        };
    try (Engine engine = Engine.open(Backend.JAVA, 1)) {
      for (int seed = 0; seed < 200; seed++) {
        Finding finding =
            new LanczosCheck(engine, new SplittableRandom(seed), 1e-6)
                .runPreconditioned(hessian, rough, EPS_H);
        assertEquals(
            lowest < 0 ? Finding.Outcome.NEGATIVE : Finding.Outcome.CLEAR, finding.outcome());
      }
    }
    assertTrue(products.get() < 200 * 60, products + " products");
  }

  @Test
  void aSpentBudgetIsNoCertificate() {
    Result result =
        Unsaddle.certify(rotated(1500, 0, 1), new double[1500], GIVEN.withMaxEvaluations(20));
    assertEquals(Status.BUDGET, result.status());
  }

  @Test
  void theErrorOfDifferencesCountsAgainstTheTolerance() {
    // Gradients in single precision cannot resolve a curvature of 1e-9 along the flat direction.
    Objective coarse =
        Objective.of(
            2,
            (x, gradient) -> {
              double sum = (float) (x[0] + x[1]) - 3;
              Arrays.fill(gradient, sum);
              return sum * sum / 2;
            });
    Result result = Unsaddle.certify(coarse, new double[] {1, 2}, GIVEN.withEpsH(1e-9));
    assertEquals(Status.STALLED, result.status(), result.message());
  }

  /**
   * A quadratic with eigenvalues {@code lowest}, some zeros and the rest up to 1, in a random
   * basis.
   */
  private static Objective rotated(int dimension, double lowest, long seed) {
    double[] mirror = new double[dimension];
    Vectors.randomUnit(new SplittableRandom(~seed), mirror);
    Objective.HessianProduct product =
        (x, v, out) -> {
          Vectors.combine(1, v, -2 * Vectors.dot(mirror, v), mirror, out);
          for (int j = 0; j < dimension; j++) {
            out[j] *= j == 0 ? lowest : Math.max(0, j - 5.0) / dimension;
          }
          Vectors.axpy(-2 * Vectors.dot(mirror, out), mirror, out);
        };
    return Objective.of(
        dimension,
        (x, gradient) -> {
          product.multiply(x, x, gradient);
          return Vectors.dot(x, gradient) / 2;
        },
        product);
  }
}
