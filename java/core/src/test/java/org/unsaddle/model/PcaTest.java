package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;

/** PCA from its default start, on rows whose covariance has known eigenvalues. */
class PcaTest {
  private static final Options ONE_THREAD = Options.defaults().withThreads(1);
  private static final double[] POWER_LAW =
      IntStream.rangeClosed(1, 200).mapToDouble(j -> 1.0 / j).toArray();

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void aPowerLawTakesFewPassesAndOnlyTwoGradients(Backend backend) {
    Result result = assertFits(POWER_LAW, 12, 0, ONE_THREAD.withBackend(backend));
    assertEquals(2 * 400, result.counts().gradients());
    assertTrue(result.counts().hessianProducts() < 120 * 400, result.counts().toString());
  }

  @Test
  void theThreadsChangeNoBit() {
    assertArrayEquals(
        assertFits(POWER_LAW, 12, 0, ONE_THREAD).x(),
        assertFits(POWER_LAW, 12, 0, ONE_THREAD.withThreads(3)).x());
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 6, 8})
  void repeatedVariancesAreAllFound(int rank) {
    double[] variances = POWER_LAW.clone();
    Arrays.fill(variances, 0, 4, 1);
    Arrays.fill(variances, 4, 7, 0.2);
    assertFits(variances, rank, 0, ONE_THREAD);
  }

  @Test
  void aPenaltyAboveSomeVariancesLeavesTheirColumnsEmpty() {
    assertFits(POWER_LAW, 6, 0.3, ONE_THREAD);
  }

  @Test
  void aRankAboveThatOfTheRowsLeavesTheRestEmpty() {
    assertFits(Arrays.copyOf(new double[] {5, 2, 1}, 60), 6, 0, ONE_THREAD);
  }

  @Test
  void variancesThatSpanTenOrdersOfMagnitudeAreEachRight() {
    double[] variances = Arrays.copyOf(POWER_LAW, 80);
    variances[0] = 1e10;
    variances[1] = 1e5;
    assertFits(variances, 5, 0, ONE_THREAD);
  }

  /** The error is far below what the objective resolves, and U's columns hide the components. */
  @Test
  void aSmallComponentThatIsSlightlyTooLongIsNotCertified() {
    double[] variances = Arrays.copyOf(new double[] {5000, 1, 0.5}, 60);
    Model model = Models.pca(rows(variances)).withRank(2);
    double[] best = Unsaddle.minimize(model, model.start(1), ONE_THREAD).x();
    for (double stretch : new double[] {1, 1.0005}) {
      double[] x = new double[best.length];
      for (int at = 0; at < x.length; at += 2) {
        x[at] = 0.6 * best[at] + 0.8 * stretch * best[at + 1];
        x[at + 1] = 0.8 * best[at] - 0.6 * stretch * best[at + 1];
      }
      assertEquals(
          stretch == 1 ? Status.CERTIFIED : Status.NOT_STATIONARY,
          Unsaddle.certify(model, x, ONE_THREAD).status());
    }
  }

  @Test
  void zeroAndNamedSolversRunTheOptimizer() {
    Model model = Models.pca(rows(POWER_LAW)).withRank(3);
    Result fromZero = Unsaddle.minimize(model, new double[model.dimension()], ONE_THREAD);
    Result named = Unsaddle.minimize(model, model.start(0), ONE_THREAD.withSolver("lbfgs"));
    for (Result result : new Result[] {fromZero, named}) {
      assertEquals(Status.CERTIFIED, result.status(), result.message());
      assertEquals(-(1 + 1.0 / 4 + 1.0 / 9) / 4, result.value(), 1e-10);
      assertTrue(result.counts().gradients() > 10 * 400);
    }
    assertNotEquals(0, fromZero.counts().escapes());
  }

  @Test
  void aSpentBudgetKeepsTheComponentsSoFar() {
    double[] flat = IntStream.range(0, 200).mapToDouble(j -> 2 - j * j / 4e4).toArray();
    Model model = Models.pca(rows(flat)).withRank(2);
    Result result =
        Unsaddle.minimize(model, model.start(0), ONE_THREAD.withMaxEvaluations(40 * 400));
    assertEquals(Status.BUDGET, result.status());
    assertEquals(-2, result.value(), 0.05);
  }

  private static Result assertFits(double[] variances, int rank, double l2, Options options) {
    Model model = Models.pca(rows(variances)).withRank(rank).withL2(l2);
    Result result = Unsaddle.minimize(model, model.start(1), options);
    assertEquals(Status.CERTIFIED, result.status(), result.message());
    double[] found = ((PrincipalComponents) model.predictor(result.x())).variances();
    for (int c = 0; c < rank; c++) {
      double expected = Math.max(variances[c], l2);
      assertEquals(expected, found[c], 1e-5 * expected + 1e-12, "variance " + c);
    }
    return result;
  }

  /** Two rows along each axis, on either side of a mean of ones, under a random reflection. */
  private static Rows rows(double[] variances) {
    int d = variances.length;
    RandomGenerator random = new SplittableRandom(d);
    double[] normal = new double[d];
    Vectors.randomUnit(random, normal);
    double[][] rows = new double[2 * d][d];
    for (int i = 0; i < rows.length; i++) {
      double length = (i % 2 == 0 ? 1 : -1) * Math.sqrt(d * variances[i / 2]);
      Arrays.fill(rows[i], 1);
      rows[i][i / 2] += length;
      Vectors.axpy(-2 * length * normal[i / 2], normal, rows[i]);
    }
    return Rows.of(rows);
  }
}
