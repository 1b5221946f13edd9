package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;

/** Badly scaled problems, on which a default tolerance could pass a point that is no minimum. */
class DefaultTolerancesTest {
  @ParameterizedTest
  @CsvSource({
    "3,2000,0",
    "3,1e8,0",
    "3,1e8,0.3",
    "40,1e6,0",
    "40,1e8,0.3",
    "5000,2000,0",
    "5000,1e8,0.3"
  })
  void oneSoftWellAmongManyStiffUnknownsIsSolved(int dimension, double stiffness, double soft) {
    Objective f =
        Objective.of(
            dimension,
            (x, gradient) -> {
              double sum = Math.pow(x[0], 4) / 4 - x[0] * x[0] / 2;
              gradient[0] = x[0] * x[0] * x[0] - x[0];
              for (int j = 1; j < dimension; j++) {
                gradient[j] = stiffness * (1 + j % 3) * x[j];
                sum += gradient[j] * x[j] / 2;
              }
              return sum;
            });
    double[] start = new double[dimension];
    start[0] = soft;
    assertFalse(Unsaddle.certify(f, start).isCertified());
    Arrays.fill(start, 1, dimension, 1);
    Result result = Unsaddle.minimize(f, start);
    assertTrue(result.isCertified(), result.message());
    assertEquals(-0.25, result.value(), 1e-6);
  }

  @Test
  void aSlopeBesideABowlIsUnboundedFromAFarStart() {
    Objective f =
        Objective.of(
            3,
            (x, gradient) -> {
              gradient[0] = x[0];
              gradient[1] = x[1];
              gradient[2] = 1e-3;
              return (x[0] * x[0] + x[1] * x[1]) / 2 + 1e-3 * x[2];
            });
    Result result = Unsaddle.minimize(f, new double[] {1, 1, 1e6});
    assertEquals(Status.UNBOUNDED, result.status(), result.message());
  }

  @Test
  void aWeakComponentBesideAStrongOneIsFound() {
    // Rows ±√(3λ)·e give the covariance diag(λ).
    double[] variances = {6e5, 0.3, 0.01};
    double[][] rows = new double[6][3];
    for (int i = 0; i < 6; i++) {
      rows[i][i / 2] = (1 - 2 * (i % 2)) * Math.sqrt(3 * variances[i / 2]);
    }
    Model pca = Models.pca(Rows.of(rows)).withRank(2);
    double strong = Math.sqrt(variances[0] / 2);
    double[] saddle = {strong, strong, 0, 0, 0, 0};
    Result judged = Unsaddle.certify(pca, saddle);
    assertEquals(Status.SADDLE, judged.status(), judged.message());
    assertEquals(-0.3, judged.minCurvature().orElseThrow(), 1e-6);
    Result result = Unsaddle.minimize(pca, saddle);
    assertTrue(result.isCertified(), result.message());
    assertEquals(Math.sqrt(0.3), Math.hypot(result.x()[2], result.x()[3]), 1e-3);
  }

  @Test
  void theBendBesideARingOfMinimaIsNoSaddle() {
    Objective ring =
        Objective.of(
            2,
            (x, gradient) -> {
              double excess = Vectors.dot(x, x) - 1;
              Vectors.axpy(excess, x, gradient);
              return 1 + excess * excess / 4;
            });
    double[] inside = {0.6 - 6e-7, 0.8 - 8e-7};
    Result strict = Unsaddle.certify(ring, inside);
    assertEquals(Status.NOT_STATIONARY, strict.status(), strict.message());
    assertTrue(strict.escapeDirection().isEmpty(), strict.message());
    assertEquals(1e-12, strict.predictedDecrease().orElseThrow(), 1e-14);
    Result result = Unsaddle.certify(ring, inside, Options.defaults().withEps(1e-5));
    assertTrue(result.isCertified(), result.message());
    assertEquals(-2e-6, result.minCurvature().orElseThrow(), 1e-7);
  }
}
