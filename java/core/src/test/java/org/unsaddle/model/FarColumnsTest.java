package org.unsaddle.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.internal.linear.SoftmaxLayout;
import org.unsaddle.model.internal.linear.SoftmaxOracle;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.solver.Result;

/** Tables that hold one time twice, in two units, so that only the last digits tell them apart. */
class FarColumnsTest {
  private static final int ROWS = 64;

  /** Orthogonal columns of ±1. */
  private static double sign(int row, int bit) {
    return 1 - 2 * (row >> bit & 1);
  }

  private static Rows rows(IntFunction<double[]> row) {
    return Rows.of(IntStream.range(0, ROWS).mapToObj(row).toArray(double[][]::new));
  }

  private static Labels labels(IntToDoubleFunction label) {
    return Labels.of(IntStream.range(0, ROWS).mapToDouble(label).toArray());
  }

  private static Result certified(Objective f, double[] start) {
    Result result = Unsaddle.minimize(f, start);
    assertTrue(result.isCertified(), result.message());
    return result;
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01})
  void theMillisecondsBesideTheSecondsAreFitted(double l1) {
    Rows rows =
        rows(
            i ->
                new double[] {
                  1.7e12 + 4e6 * sign(i, 0) + 250 * sign(i, 1), 1.7e9 + 4e3 * sign(i, 0)
                });
    try (Dataset data = Dataset.of(rows, labels(i -> 1e9 + 2 * sign(i, 1) + sign(i, 2) / 2))) {
      Model model = Models.regress(data);
      // The fit p·s₀ + q·s₁ has the weights q/250 and p/4000 − 4q, so each is a soft threshold.
      double p = l1 / 4000;
      double cost = l1 * (4 + 1 / 250.0);
      double minimum = 0.125 - p * p / 2 + 2 * cost - cost * cost / 2;
      Objective f = l1 == 0 ? model : model.plus(Proximal.l1(l1));
      assertEquals(minimum, certified(f, model.start(0)).value(), 1e-8 * minimum);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void anIdsOriginChangesNoClassifier(int classes) {
    double[] minima = new double[2];
    for (int far = 0; far < 2; far++) {
      double origin = far * 1e12;
      Random random = new Random(1);
      Rows rows = rows(i -> new double[] {origin + i, random.nextGaussian()});
      try (Dataset data =
          Dataset.of(rows, labels(i -> (i + random.nextInt(ROWS)) * classes / 128))) {
        Model model = Models.classify(data);
        minima[far] = certified(model, model.start(0)).value();
      }
    }
    assertEquals(minima[0], minima[1], 1e-8);
  }

  @Test
  void aSmallComponentSurvivesBesideNanoseconds() {
    Random random = new Random(2);
    double[] times = random.longs(8, 0, 1L << 32).mapToDouble(t -> 256.0 * t).toArray();
    try (Rows rows =
        rows(
            i ->
                new double[] {
                  1.7e18 + times[i % 8], 1.5e18 + times[i % 8] + 256 * sign(i, 3), 30 * sign(i, 4)
                })) {
      Model model = Models.pca(rows).withRank(3);
      Result result = certified(model, model.start(0));
      double[] variances = ((PrincipalComponents) model.predictor(result.x())).variances();
      assertEquals(256 * 256 / 2, variances[1], 1);
      assertEquals(900, variances[2], 0.1);
      assertFalse(result.message().contains("Warning"), result.message());
    }
  }

  @Test
  void yearsOfNanosecondsLeaveTheOtherColumnsTheirVariances() {
    try (Rows rows =
        rows(
            i ->
                new double[] {
                  3 * sign(i, 1) + sign(i, 0), 1.7e18 + 3e16 * sign(i, 0), 7, sign(i, 2) / 100
                })) {
      Model model = Models.pca(rows).withRank(3);
      Result result = certified(model, model.start(0));
      double[] variances = ((PrincipalComponents) model.predictor(result.x())).variances();
      assertEquals(9, variances[1], 9e-3);
      assertEquals(1e-4, variances[2], 1e-7);
      assertFalse(result.message().contains("Warning"), result.message());
    }
  }

  @Test
  void aComponentThatRoundingHidesIsWarnedOf() {
    Random random = new Random(3);
    try (Rows rows =
        rows(
            i -> {
              double time = 1e17 * random.nextGaussian();
              return new double[] {time, time / 3, 1e-3 * random.nextGaussian()};
            })) {
      Model model = Models.pca(rows).withRank(3);
      String message = certified(model, model.start(0)).message();
      assertTrue(message.contains("from component 2 on"), message);
    }
  }

  @Test
  void theDerivativesAreThoseOfTheRowsAsGiven() {
    Random random = new Random(4);
    Rows rows = rows(i -> new double[] {3000 + random.nextDouble(), random.nextGaussian()});
    double[] x = random.doubles(9, -1e-3, 1e-3).toArray();
    double[] v = random.doubles(9).toArray();
    try (Dataset data = Dataset.of(rows, labels(i -> i % 3));
        Engine engine = Engine.open(Backend.JAVA, 1);
        Oracle shifted = OracleSource.of(Models.classify(data)).open(engine);
        Oracle plain =
            new SoftmaxOracle(
                engine,
                RowsAccess.matrix(rows),
                new SoftmaxLayout(3, 2, true),
                data.labels().classIndices(),
                1e-4);
        Hessian hessian = shifted.hessianAt(Batch.ALL, x);
        Matrix formed = hessian.form();
        Preconditioner preconditioner = shifted.preconditioner(x, 0, 0)) {
      double[] expected = new double[9];
      double[] actual = new double[9];
      assertEquals(
          plain.evaluate(Batch.ALL, x, expected), shifted.evaluate(Batch.ALL, x, actual), 1e-13);
      assertArrayEquals(expected, actual, 1e-9);
      plain.hessianProduct(Batch.ALL, x, v, expected);
      hessian.multiply(v, actual);
      assertArrayEquals(expected, actual, 1e-7);
      formed.symmetricMultiply(v, actual);
      assertArrayEquals(expected, actual, 1e-7);

      double[] lower = Arrays.copyOf(v, 9);
      double[] upper = Arrays.copyOf(x, 9);
      preconditioner.solveLower(lower);
      preconditioner.solveUpper(upper);
      assertEquals(1, Vectors.dot(lower, x) / Vectors.dot(upper, v), 1e-9);
    }
  }
}
