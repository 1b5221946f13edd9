package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** The calls that a user's function gets, and the saddles that saving them must not hide. */
class CallsTest {
  @Test
  void aQuadraticTakesAboutAsManyCallsAsConjugateGradientsAndOneHessian() {
    int d = 12;
    double[] start = new double[d];
    Arrays.fill(start, 1);
    Objective f = Functions.quadratic(IntStream.rangeClosed(1, d).asDoubleStream().toArray());
    Result result = Unsaddle.minimize(f, start, Options.defaults().withEps(1e-8));
    assertCertifiedWithin(2 * d + 12, result);
    assertEquals(1, result.minCurvature().orElseThrow(), 0.01);
  }

  @Test
  void unknownsThatTheirBoundsHoldShareOneCall() {
    Objective f =
        Objective.of(
            300,
            (x, gradient) -> {
              Arrays.setAll(gradient, j -> x[j] - (j < 3 ? 0.5 : 2));
              return Vectors.dot(gradient, gradient) / 2;
            });
    double[] minimum = IntStream.range(0, 300).mapToDouble(j -> j < 3 ? 0.5 : 1).toArray();
    assertCertifiedWithin(20, Unsaddle.certify(f.plus(Proximal.box(0, 1)), minimum));
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 120, 300, 600, 700, 1000, 1001})
  void aWellConditionedProblemCostsLittleAtAnySize(int d) {
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double sum = 0;
              for (int j = 0; j + 1 < d; j++) {
                double squares = x[j] * x[j] + x[j + 1] * x[j + 1];
                sum += squares * squares - 4 * x[j] + 3;
                gradient[j] += 4 * squares * x[j] - 4;
                gradient[j + 1] += 4 * squares * x[j + 1];
              }
              return sum;
            });
    double[] start = new double[d];
    Arrays.fill(start, 2);
    assertCertifiedWithin(160, Unsaddle.minimize(f, start));
  }

  @Test
  void aMeanOfTheIteratesMeetsAGivenToleranceSooner() {
    int d = 2000;
    Objective f = Functions.quadratic(IntStream.rangeClosed(1, d).asDoubleStream().toArray());
    double[] start = IntStream.rangeClosed(1, d).mapToDouble(j -> Math.pow(j, -1.5)).toArray();
    Options options = Options.defaults().withEps(0.02);
    Result smoothed = Unsaddle.minimize(f, start, options);
    assertCertifiedWithin(
        Unsaddle.minimize(f, start, options.withSolver("lbfgs")).counts().gradients() * 9 / 10,
        smoothed);
    double squares =
        IntStream.range(0, d).mapToDouble(j -> Math.pow((j + 1) * smoothed.x()[j], 2)).sum();
    assertTrue(Math.sqrt(squares) <= 0.02);
  }

  @Test
  void noiseInTheValuesDoesNotProlongTheDescent() {
    Objective f =
        Objective.of(
            2,
            (x, gradient) ->
                Functions.rosenbrock(x, gradient) + 1e6 * (1 + x[0]) - 1e6 * x[0] - 999_999);
    Result result = Unsaddle.minimize(f, new double[] {-1.2, 1}, Options.defaults().withEps(1e-10));
    assertTrue(result.gradientNorm() <= 1e-10, result.message());
    assertCertifiedWithin(250, result);
  }

  /** Along u the curvature is negative, but a forward difference adds enough of u³ to hide that. */
  @ParameterizedTest
  @CsvSource({"1,1e-9", "2,1e-9", "6,1e-9", "6,1e-3", "130,1e-9", "130,1e-3"})
  void theErrorOfForwardDifferencesDoesNotHideASaddle(int d, double bend) {
    for (int seed = 0; seed < (d > 100 ? 2 : 20); seed++) {
      double[] axis = new SplittableRandom(seed).doubles(d, 0.5, 1).toArray();
      Vectors.normalize(axis);
      double cubic = 1e9 * bend * d;
      Objective f =
          Objective.of(
              d,
              (x, gradient) -> {
                double u = Vectors.dot(axis, x);
                Vectors.combine(1, x, -u, axis, gradient);
                double across = Vectors.dot(gradient, gradient) / 2;
                Vectors.axpy(cubic * u * u - bend * u, axis, gradient);
                return across + cubic * u * u * u / 3 - bend * u * u / 2;
              });
      Options given = Options.defaults().withEps(1).withEpsH(bend / 4);
      assertFalse(Unsaddle.certify(f, new double[d], given).isCertified(), "seed " + seed);
      assertFalse(Unsaddle.certify(f, new double[d]).isCertified(), "seed " + seed);
    }
  }

  @ParameterizedTest
  @CsvSource({"5,1e-12,0", "5,1e-20,0", "5,1e-10,1e14", "200,1e-12,0", "200,1e-20,0"})
  void aNarrowBumpAlongOneUnknownIsSeen(int d, double width, double offset) {
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double u = x[0] / width;
              double bump = 10 * Math.exp(-u * u / 2);
              Arrays.setAll(gradient, j -> j == 0 ? u * (1 - bump) / width : x[j]);
              return (Vectors.dot(x, x) + u * u) / 2 + bump + offset;
            });
    Options given = Options.defaults().withEps(1).withEpsH(1e-3 / width / width);
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[d], given).status());
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[d]).status());
  }

  private static void assertCertifiedWithin(long calls, Result result) {
    assertTrue(result.isCertified(), result.message());
    assertTrue(result.counts().gradients() <= calls, result.counts().toString());
  }
}
