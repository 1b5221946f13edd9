package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;

/** Functions on which optimizers stop in the wrong place, or not at all. */
class HardInputsTest {
  @ParameterizedTest
  @CsvSource({
    "1,1",
    "1,1e-14",
    "2,1",
    "2,1e-12",
    "2,1e12",
    "10,1e14",
    "100,1e-14",
    "1000,1e14",
    "30000,1e-14"
  })
  void leavesTheSaddleOfAWellAtAnyScale(int dimension, double scale) {
    Result result =
        Unsaddle.minimize(Objective.of(dimension, Functions.well(scale)), new double[dimension]);
    assertTrue(result.isCertified(), result.message());
    assertEquals(1, Math.abs(result.x()[dimension - 1]), 1e-5);
    assertEquals(-0.25, result.value() / scale, 1e-9);
    assertTrue(result.epsH() <= 1e-3 * 10 * scale);
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(doubles = {1e-14, 1, 1e14})
  void leavesTheSaddleOfAWellInAMillionUnknowns(double scale) {
    leavesTheSaddleOfAWellAtAnyScale(1_000_000, scale);
  }

  @Test
  void passesTheSaddleOnWhichLbfgsStops() {
    Objective f = Objective.of(2, Functions.well(1));
    double[] x = Unsaddle.minimize(f, new double[] {1, 0}).x();
    assertArrayEquals(new double[] {0, 1}, new double[] {x[0], Math.abs(x[1])}, 1e-8);
    Result stuck =
        Unsaddle.minimize(f, new double[] {1, 0}, Options.defaults().withSolver("lbfgs"));
    assertEquals(Status.SADDLE, stuck.status());
    assertEquals(-1, stuck.minCurvature().orElseThrow(), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(ints = {3, 2000})
  void leavesAMaximumForARingOfMinima(int dimension) {
    Objective f =
        Objective.of(
            dimension,
            (x, gradient) -> {
              double excess = Vectors.dot(x, x) - 1;
              Vectors.axpy(excess, x, gradient);
              return excess * excess / 4;
            });
    Result result = Unsaddle.minimize(f, new double[dimension]);
    assertTrue(result.isCertified(), result.message());
    assertEquals(1, Vectors.norm(result.x()), 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.1})
  void factorisesFromZerosAndFromEqualColumns(double entry) {
    // ‖UUᵀ − diag(3, 2, 1)‖² over 3 × 2 matrices is lowest, at 1, on the two leading axes.
    Objective f =
        Dual.leastSquares(
            6,
            u ->
                IntStream.range(0, 9)
                    .mapToObj(
                        k -> {
                          int i = k / 3;
                          int j = k % 3;
                          return u[2 * i]
                              .times(u[2 * j])
                              .plus(u[2 * i + 1].times(u[2 * j + 1]))
                              .plus(i == j ? i - 3 : 0);
                        })
                    .toList());
    double[] start = new double[6];
    Arrays.fill(start, entry);
    Result result = Unsaddle.minimize(f, start);
    assertTrue(result.isCertified(), result.message());
    assertEquals(1, result.value(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4, 5000})
  void certifiesAMinimumOrAConstantWithoutMoving(int dimension) {
    Objective bowl =
        Objective.of(
            dimension,
            (x, gradient) -> {
              Vectors.axpy(2, x, gradient);
              return Vectors.dot(x, x);
            });
    for (Objective f : List.of(bowl, Objective.of(dimension, (x, gradient) -> 7))) {
      Result result = Unsaddle.minimize(f, new double[dimension]);
      assertTrue(result.isCertified(), result.message());
      assertArrayEquals(new double[dimension], result.x());
      assertEquals(0, result.gradientNorm());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void certifiesAMinimumWhoseHessianVanishes(double start) {
    Result result =
        Unsaddle.minimize(
            Functions.scalar(x -> x * x * x * x, x -> 4 * x * x * x), new double[] {start});
    assertTrue(result.isCertified(), result.message());
    assertEquals(0, result.x()[0], 1e-5);
  }

  @Test
  void findsCurvatureThatTheGradientDoesNotPointAt() {
    Objective f =
        Objective.of(
            3,
            (x, gradient) -> {
              gradient[0] = 1;
              gradient[1] = -20 * x[1];
              gradient[2] = -1;
              return x[0] - x[2] - 10 * x[1] * x[1];
            });
    Result result = Unsaddle.certify(f, new double[3]);
    assertEquals(Status.NOT_STATIONARY, result.status());
    assertEquals(-20, result.minCurvature().orElseThrow(), 1e-6);
    assertEquals(
        Status.SADDLE, Unsaddle.certify(f, new double[3], Options.defaults().withEps(2)).status());
  }

  @ParameterizedTest
  @ValueSource(doubles = {Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY})
  void neverCertifiesWhatIsNotFinite(double bad) {
    double[] one = {1};
    Objective square = Functions.scalar(x -> x * x, x -> 2 * x);
    assertThrows(
        IllegalArgumentException.class, () -> Unsaddle.minimize(square, new double[] {bad}));
    for (Objective f :
        List.of(
            Functions.scalar(x -> bad, x -> 0),
            Functions.scalar(x -> 1, x -> bad),
            Functions.scalar(x -> x == 1 ? 1 : bad, x -> 2),
            Functions.scalar(x -> x * x, x -> x == 1 ? 2 : bad))) {
      Result result = Unsaddle.minimize(f, one);
      assertEquals(Status.NON_FINITE, result.status(), result.message());
      assertArrayEquals(one, result.x());
    }
    for (int dimension : new int[] {2, 5000}) {
      Objective f = Objective.of(dimension, (x, gradient) -> 0, (x, v, out) -> out[1] = bad);
      for (Options options :
          List.of(Options.defaults(), Options.defaults().withEps(1).withEpsH(1))) {
        assertEquals(
            Status.NON_FINITE, Unsaddle.minimize(f, new double[dimension], options).status());
      }
    }
  }

  @Test
  void saysNonFiniteWhenTheWayDownEndsAtAWallOfNaN() {
    Result result =
        Unsaddle.minimize(
            Functions.scalar(x -> x < 0.5 ? Double.NaN : x * x, x -> 2 * x), new double[] {3});
    assertEquals(Status.NON_FINITE, result.status(), result.message());
    assertEquals(0.5, result.x()[0], 1e-3);
  }

  @Test
  void shortensAStepThatLeavesTheDomain() {
    Result result =
        Unsaddle.minimize(
            Functions.scalar(x -> 100 * x - Math.log(x), x -> 100 - 1 / x), new double[] {1});
    assertTrue(result.isCertified(), result.message());
    assertEquals(0.01, result.x()[0], 1e-8);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1})
  void saysUnbounded(double start) {
    for (Objective f :
        List.of(
            Functions.scalar(x -> -x * x, x -> -2 * x),
            Functions.scalar(x -> x, x -> 1),
            Functions.scalar(x -> -Math.exp(x), x -> -Math.exp(x)),
            Functions.scalar(x -> -x * x * x * x, x -> -4 * x * x * x))) {
      Result result = Unsaddle.minimize(f, new double[] {start});
      assertEquals(Status.UNBOUNDED, result.status(), result.message());
      assertTrue(Double.isFinite(result.value()));
    }
  }

  @ParameterizedTest
  @CsvSource({"1,1,1", "1,1,0", "1,2,0.3", "-1,1,0.5", "-1,1,0"})
  void blamesAGradientWithOneSignWrong(double curvature, double first, double second) {
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              gradient[0] = 2 * x[0];
              gradient[1] = -2 * curvature * x[1];
              return x[0] * x[0] + curvature * x[1] * x[1];
            });
    for (String solver : List.of("auto", "lbfgs", "gose")) {
      Result result =
          Unsaddle.minimize(f, new double[] {first, second}, Options.defaults().withSolver(solver));
      assertEquals(Status.STALLED, result.status(), result.message());
      assertTrue(result.message().contains("does not match"), result.message());
      assertTrue(result.value() <= first * first + curvature * second * second);
    }
  }

  @Test
  void doesNotCertifyOnAWrongHessianProduct() {
    Objective f = Objective.of(2, Functions.well(1), (x, v, out) -> Vectors.copy(v, out));
    Result result = Unsaddle.minimize(f, new double[2]);
    assertEquals(Status.STALLED, result.status());
    assertTrue(result.message().contains("Hessian product does not match"), result.message());
  }

  @Test
  void blamesRoundingForAToleranceOutOfReach() {
    Objective f = Functions.scalar(x -> x * x * x / 3 - 2 * x, x -> x * x - 2);
    Result result = Unsaddle.minimize(f, new double[] {1}, Options.defaults().withEps(1e-30));
    assertEquals(Status.STALLED, result.status());
    assertTrue(result.message().contains("Rounding"), result.message());
    assertEquals(Math.sqrt(2), result.x()[0], 1e-14);
  }

  @Test
  void leavesASaddleEvenWithoutAGradientTolerance() {
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              gradient[0] = x[0] * x[0] - 2;
              gradient[1] = x[1] * x[1] * x[1] - x[1];
              return Math.pow(x[0], 3) / 3 - 2 * x[0] + Math.pow(x[1], 4) / 4 - x[1] * x[1] / 2;
            });
    assertEquals(
        1,
        Math.abs(Unsaddle.minimize(f, new double[] {1, 0}, Options.defaults().withEps(0)).x()[1]),
        1e-12);
  }

  @ParameterizedTest
  @CsvSource({"2,1e6,1", "20,1e6,1", "20,1e-6,1", "20,1,1000", "60,1e6,1"})
  void findsTheSameMinimiserWhenOneColumnOrRowIsScaled(int dimension, double column, double row) {
    double[][] rows = Functions.gaussianRows(3 * dimension, dimension, 1);
    double[] truth = Functions.gaussianRows(1, dimension, 2)[0];
    Vectors.scale(row, rows[0]);
    for (double[] entries : rows) {
      entries[0] *= column;
    }
    truth[0] /= column;
    Result result = Unsaddle.minimize(Functions.regression(rows, truth), new double[dimension]);
    assertTrue(result.isCertified(), result.message());
    double[] x = result.x();
    assertEquals(1, x[0] / truth[0], 1e-4);
    assertArrayEquals(
        Arrays.copyOfRange(truth, 1, dimension), Arrays.copyOfRange(x, 1, dimension), 1e-4);
  }

  @Test
  void findsASaddleThatOneStiffUnknownWouldHide() {
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              gradient[0] = 1e10 * x[0];
              gradient[1] = x[1] * x[1] * x[1] - x[1];
              return 1e10 * x[0] * x[0] / 2 + Math.pow(x[1], 4) / 4 - x[1] * x[1] / 2;
            });
    Result result = Unsaddle.minimize(f, new double[2]);
    assertTrue(result.isCertified(), result.message());
    assertEquals(-0.25, result.value(), 1e-9);
  }

  @Test
  void doesNotStopEarlyAfterAFarStart() {
    Result result =
        Unsaddle.minimize(Objective.of(2, Functions::rosenbrock), new double[] {-1200, 1000});
    assertTrue(result.isCertified(), result.message());
    assertArrayEquals(new double[] {1, 1}, result.x(), 1e-6);
  }
}
