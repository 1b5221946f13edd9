package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** Planted signals, recovered and certified. */
class RecoveryTest {
  private static final Options TIGHT = Options.defaults().withEps(1e-8);

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void phaseFromZeroAndFromItsOwnStart() {
    phase(40);
  }

  @Test
  @Tag("slow")
  void phaseAtFullSize() {
    phase(500);
  }

  @Test
  void senseFromZeroAndFromItsOwnStart() {
    int side = 30;
    double[] truth = Samples.outer(Samples.normal(random, side * 3, 1 / Math.sqrt(side)), side);
    double[][] a = Samples.rows(random, 6 * side * 3, side * side, 1);
    Model model = Models.sense(measured(a, row -> Samples.dot(row, truth))).withRank(3);
    for (double[] start : List.of(new double[side * 3], model.start(0))) {
      assertEquals(0, Vectors.distance(truth, Samples.outer(solve(model, start), side)), 1e-5);
    }
  }

  @Test
  void tukeyFromZeroUnderGrossOutliers() {
    double[] truth = Samples.normal(random, 50, 1 / Math.sqrt(50));
    Model model =
        Models.regress(withOutliers(truth, 0, 30))
            .withLoss(Loss.TUKEY)
            .withScale(3)
            .withIntercept(false);
    assertEquals(0, Vectors.distance(truth, solve(model, new double[50])), 1e-5);
  }

  @Test
  void tukeyFromItsOwnStartWhereZeroIsOnThePlateau() {
    double[] truth = Samples.normal(random, 20, 100);
    Model model = Models.regress(withOutliers(truth, 5000, 1e6)).withLoss(Loss.TUKEY);
    double[] x = solve(model, model.start(0));
    assertArrayEquals(truth, Arrays.copyOf(x, 20), 1e-5);
    assertEquals(5000, x[20], 1e-5);
  }

  @Test
  void aCustomLossFindsTheSameMinimumAsItsBuiltInTwin() {
    Dataset data = withOutliers(Samples.normal(random, 8, 0.3), 0.5, 30);
    ScalarLoss cauchy =
        ScalarLoss.of(
            (m, y) -> Math.log1p((m - y) * (m - y)) / 2,
            (m, y) -> (m - y) / (1 + (m - y) * (m - y)),
            (m, y) -> (1 - (m - y) * (m - y)) / Math.pow(1 + (m - y) * (m - y), 2));
    assertArrayEquals(
        solve(Models.regress(data).withLoss(Loss.CAUCHY), new double[9]),
        solve(Models.linear(data, cauchy), new double[9]),
        1e-6);
  }

  @Test
  void completeFillsInALowRankMatrixFromZero() {
    double[][] u = Samples.rows(random, 40, 2, 1);
    double[][] v = Samples.rows(random, 50, 2, 1);
    Ratings.Builder seen = Ratings.builder();
    Ratings.Builder hidden = Ratings.builder();
    for (int at = 0; at < 2000; at++) {
      (random.nextBoolean() ? seen : hidden)
          .add("u" + at / 50, "i" + at % 50, 3 + Samples.dot(u[at / 50], v[at % 50]));
    }
    Model model = Models.complete(seen.build()).withRank(2).withL2(1e-6);
    assertEquals(
        0,
        model.predictor(solve(model, new double[model.dimension()])).score(hidden.build()).value(),
        1e-3);
  }

  private void phase(int d) {
    double[] truth = Samples.normal(random, d, 1 / Math.sqrt(d));
    Model model =
        Models.phase(
            measured(
                Samples.rows(random, 12 * d, d, 1), row -> Math.pow(Samples.dot(row, truth), 2)));
    for (double[] start : List.of(new double[d], model.start(0))) {
      double[] x = solve(model, start);
      Vectors.scale(Math.signum(Vectors.dot(x, truth)), x);
      assertEquals(0, Vectors.distance(truth, x), 1e-5);
    }
  }

  /** Three rows in ten are off by at least {@code size}, all to one side. */
  private Dataset withOutliers(double[] truth, double intercept, double size) {
    return measured(
        Samples.rows(random, 2000, truth.length, 1),
        row ->
            Samples.dot(row, truth)
                + intercept
                + (random.nextDouble() < 0.3 ? size * (1 + random.nextDouble()) : 0));
  }

  private static Dataset measured(double[][] a, ToDoubleFunction<double[]> label) {
    return Dataset.of(Rows.of(a), Labels.of(Arrays.stream(a).mapToDouble(label).toArray()));
  }

  private static double[] solve(Model model, double[] start) {
    Result result = Unsaddle.minimize(model, start, TIGHT);
    assertTrue(result.isCertified(), result.message());
    return result.x();
  }
}
