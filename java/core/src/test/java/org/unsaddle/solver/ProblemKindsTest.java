package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Streams, functions without a gradient, and proximal terms. */
class ProblemKindsTest {
  @Test
  void aStreamLeavesItsSaddleAndSaysThatTheCertificateIsStatistical() {
    // ¼‖x‖⁴ − ½(aᵀx)² with a ~ N(0, diag(4, 1)) is lowest at (±2, 0).
    Objective f =
        Objective.stream(
            2,
            random -> new double[] {2 * random.nextGaussian(), random.nextGaussian()},
            (x, a, gradient) -> {
              double squares = Vectors.dot(x, x);
              double score = Vectors.dot(a, x);
              Vectors.combine(squares, x, -score, a, gradient);
              return squares * squares / 4 - score * score / 2;
            });
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[2]).status());
    Result result = Unsaddle.minimize(f, new double[2]);
    assertTrue(result.isCertified(), result.message());
    assertTrue(result.message().contains("statistical"), result.message());
    assertTrue(result.failureProbability() > 0);
    double[] x = result.x();
    double squares = Vectors.dot(x, x);
    assertTrue(
        Math.hypot((squares - 4) * x[0], (squares - 1) * x[1]) <= result.eps(),
        "the true gradient");
    assertEquals(2, Math.abs(x[0]), 0.05);
  }

  @Test
  void aStreamIsJudgedByItsMeanCurvature() {
    Objective f =
        Objective.stream(
            1,
            random -> random.nextBoolean() ? 9.9 : -10.1,
            (x, curvature, gradient) -> {
              gradient[0] = curvature * x[0];
              return curvature * x[0] * x[0] / 2;
            });
    Result result = Unsaddle.certify(f, new double[1], Options.defaults().withEpsH(0.05));
    assertEquals(Status.SADDLE, result.status(), result.message());
    assertEquals(-0.1, result.minCurvature().orElseThrow(), 0.05);
  }

  @Test
  void aToleranceThatNoSampleCanResolveIsGivenUpAtOnce() {
    Objective f =
        Objective.stream(
            1,
            RandomGenerator::nextGaussian,
            (x, a, gradient) -> {
              gradient[0] = x[0] - a;
              return gradient[0] * gradient[0] / 2;
            });
    Result result = Unsaddle.certify(f, new double[1], Options.defaults().withEps(1e-9));
    assertEquals(Status.STALLED, result.status(), result.message());
    assertTrue(result.counts().gradients() < 100_000);
  }

  @Test
  void valuesAloneSufficeAndAreCountedAsValues() {
    Objective f = Objective.ofValues(5, x -> Functions.well(1).evaluate(x, new double[5]));
    Result result = Unsaddle.minimize(f, new double[] {1, 1, 1, 1, 0});
    assertTrue(result.isCertified(), result.message());
    assertEquals(-0.25, result.value(), 1e-10);
    assertEquals(0, result.counts().gradients());
    Result valley =
        Unsaddle.minimize(
            Objective.ofValues(2, x -> Functions.rosenbrock(x, new double[2])), new double[2]);
    assertTrue(valley.isCertified(), valley.message());
    assertArrayEquals(new double[] {1, 1}, valley.x(), 1e-5);
  }

  @Test
  void valuesThatRoundingHasFlattenedAreNotCertified() {
    assertFalse(
        Unsaddle.certify(Objective.ofValues(1, x -> 1e18 + x[0]), new double[1]).isCertified());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.5})
  void anElasticNetMeetsItsOptimalityConditionsWithExactZeros(double l2) {
    double l1 = 0.3;
    double[][] rows = Functions.gaussianRows(60, 40, 1);
    double[] truth = Arrays.copyOf(new double[] {3, -2, 1, 0.05}, 40);
    Objective f = Functions.regression(rows, truth).plus(Proximal.elasticNet(l1, l2));
    Result result = Unsaddle.minimize(f, new double[40], Options.defaults().withEps(1e-9));
    assertTrue(result.isCertified(), result.message());
    assertTrue(result.message().contains("gradient mapping"));
    double[] x = result.x();
    double[] gradient = new double[40];
    for (double[] row : rows) {
      Vectors.axpy((Vectors.dot(row, x) - Vectors.dot(row, truth)) / rows.length, row, gradient);
    }
    for (int j = 0; j < 40; j++) {
      assertEquals(-l1 * Math.signum(x[j]) - l2 * x[j], gradient[j], x[j] == 0 ? l1 : 1e-8);
    }
    assertTrue(Arrays.stream(x).filter(entry -> entry == 0).count() > 20);
  }

  @Test
  void aBoxHoldsNegativeCurvatureOnlyWhereItPushesBack() {
    Objective f =
        Functions.quadratic(1, -1).plus(Proximal.box(new double[] {0.5, 0}, new double[] {2, 3}));
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[] {0.5, 0}).status());
    Result result = Unsaddle.minimize(f, new double[] {9, 0});
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(new double[] {0.5, 3}, result.x());
  }

  @Test
  void aBoxOnRosenbrockGivesTheKnownConstrainedMinimum() {
    Objective f = Objective.of(2, Functions::rosenbrock).plus(Proximal.box(-2, 0.5));
    Result result = Unsaddle.minimize(f, new double[] {-1.2, 1});
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(new double[] {0.5, 0.25}, result.x(), 1e-6);
  }

  @Test
  void aUsersOwnTermWorks() {
    Proximal euclideanNorm =
        new Proximal() {
          @Override
          public double value(double[] x) {
            return Vectors.norm(x);
          }

          @Override
          public void apply(double[] x, double step) {
            Vectors.scale(Math.max(0, 1 - step / Vectors.norm(x)), x);
          }
        };
    Objective f = Functions.regression(new double[][] {{1, 1}, {1, -1}}, new double[] {3, 4});
    Result result = Unsaddle.minimize(f.plus(euclideanNorm), new double[2]);
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(new double[] {2.4, 3.2}, result.x(), 1e-4);
  }
}
