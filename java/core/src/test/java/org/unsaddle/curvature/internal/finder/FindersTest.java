package org.unsaddle.curvature.internal.finder;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Parameters;
import org.unsaddle.solver.internal.Solve;

/** What every finder must do, on quadratics whose spectrum is known. */
class FindersTest {
  private static final int D = 60;
  private static final double EPS_H = 0.02;

  static List<String> names() {
    return Finders.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void findsAPlantedEigenvalueAtAnyScale(String name) {
    for (double scale : new double[] {1e-100, 1e-12, 1, 1e12, 1e100}) {
      for (int seed = 0; seed < 4; seed++) {
        double[] spectrum = spectrum(-1.5 * EPS_H, scale);
        assertFinds(name, diagonal(spectrum), spectrum, options(name, scale * EPS_H, seed));
        assertNull(find(diagonal(spectrum(0, scale)), options(name, scale * EPS_H, seed)));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void findsTheMeanCurvatureOfAFiniteSum(String name) {
    for (int seed = 0; seed < 3; seed++) {
      double[] spectrum = spectrum(-2 * EPS_H, 1);
      assertFinds(name, noisySum(spectrum, 0.5, 2000), spectrum, options(name, EPS_H, seed));
      assertNull(find(noisySum(spectrum(0, 1), 0.5, 2000), options(name, EPS_H, seed)));
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void termsOfAHundredDoNotHideAMeanOfATenth(String name) {
    for (int seed = 0; seed < 5; seed++) {
      double[] negative = {-0.1, 1};
      assertFinds(name, noisySum(negative, 100, 1000), negative, options(name, 0.05, seed));
      assertNull(find(noisySum(new double[] {0.1, 1}, 100, 1000), options(name, 0.05, seed)));
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void searchesAStream(String name) {
    for (int seed = 0; seed < 3; seed++) {
      double[] negative = {-0.3, 0, 0.5, 1};
      Direction direction = find(stream(negative), options(name, 0.2, seed));
      assertNotNull(direction);
      assertTrue(quotient(negative, direction.vector()) < -0.08);
      assertNull(find(stream(new double[] {0, 0, 0.5, 1}), options(name, 0.2, seed)));
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void takesTheTheoremsNumbers(String name) {
    Options options = options(name, 0.25, 1).withParameters(Parameters.PAPER);
    double[] negative = {-0.5, 0, 0.5, 1};
    double[] flat = {0, 0.1, 0.5, 1};
    assertFinds(name, diagonal(negative), negative, options);
    assertFinds(name, noisySum(negative, 0.5, 200), negative, options);
    assertNull(find(diagonal(flat), options));
    assertNull(find(noisySum(flat, 0.5, 200), options));
  }

  @ParameterizedTest
  @MethodSource("names")
  void endsWhenTheHessianOrTheToleranceIsZero(String name) {
    assertNull(find(diagonal(new double[5]), options(name, 0, 1)));
    assertNull(find(diagonal(new double[5]), options(name, 1, 1)));
    assertNull(find(noisySum(new double[5], 0, 100), options(name, 0, 1)));
    assertNull(find(diagonal(new double[] {1, 1, 1}), options(name, 0, 1)));
    assertNull(find(diagonal(new double[] {0, 1, 2}), options(name, 0, 1)));
    double[] negative = {-0.01, 1, 2};
    assertFinds(name, diagonal(negative), negative, options(name, 0, 1));
    assertFinds(name, diagonal(new double[] {-3}), new double[] {-3}, options(name, 1, 1));
  }

  @ParameterizedTest
  @MethodSource("names")
  void findsNothingInProductsThatAreNotFinite(String name) {
    for (double bad : new double[] {Double.NaN, Double.NEGATIVE_INFINITY}) {
      double[] spectrum = {-1, bad, 1};
      assertNull(find(diagonal(spectrum), options(name, 0.1, 1)));
      assertNull(find(noisySum(spectrum, 1, 1000), options(name, 0.1, 1)));
      assertNull(find(stream(spectrum), options(name, 0.1, 1)));
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void judgesAWideSpectrumByTheAbsoluteTolerance(String name) {
    double[] spectrum = new double[100];
    Arrays.setAll(spectrum, j -> j < 50 ? 0 : 1e-8 * Math.pow(1e11, (j - 50) / 49.0));
    assertNull(find(diagonal(spectrum), options(name, 0.1, 1)));
    spectrum[0] = -0.2;
    assertFinds(name, diagonal(spectrum), spectrum, options(name, 0.1, 1));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.25, 0.5})
  void shiftInvertSurvivesAShiftOnOrPastAnEigenvalue(double shift) {
    double[] spectrum = spectrum(-0.5, 1);
    Options options = options("shift-invert", EPS_H, 1).withParameter("finder-shift", shift);
    assertFinds("shift-invert", diagonal(spectrum), spectrum, options);
    assertFinds("shift-invert", noisySum(spectrum, 0.5, 2000), spectrum, options);
  }

  @Test
  void natashaFullServesAsTheSolverOfShiftInvert() {
    Options katyusha = options("shift-invert", EPS_H, 1);
    Options natasha = katyusha.withParameter("finder-solver", 2);
    double[] spectrum = spectrum(-0.5, 1);
    Objective f = noisySum(spectrum, 0.5, 2000);
    assertFinds("shift-invert", f, spectrum, natasha);
    assertFinds("shift-invert", f, spectrum, natasha.withParameters(Parameters.PAPER));
    assertFalse(Arrays.equals(find(f, katyusha).vector(), find(f, natasha).vector()));
    assertNull(find(noisySum(spectrum(0.1, 1), 0.5, 2000), natasha));
  }

  @ParameterizedTest
  @ValueSource(strings = {"neon", "neon-plus", "neon2"})
  void neonsNeverAskForAProduct(String name) {
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              gradient[0] = x[0];
              gradient[1] = x[1] * x[1] * x[1] - x[1];
              return x[0] * x[0] / 2 - x[1] * x[1] / 2 + Math.pow(x[1], 4) / 4;
            },
            (x, v, out) -> {
              throw new AssertionError("a Hessian product was asked for");
            });
    assertFinds(name, f, new double[] {1, -1}, options(name, 0.1, 1));
  }

  @Test
  void recurrencesApplyTheirPolynomials() {
    double lambda = -0.3;
    Recurrence power = Recurrence.power(new double[] {1}, 0.5);
    Recurrence chebyshev = Recurrence.chebyshev(new double[] {1}, 2, 0.1);
    Recurrence momentum = Recurrence.momentum(new double[] {1}, 0.5, 0.9);
    double u = 1;
    double y = 1;
    for (int t = 0; t < 7; t++) {
      for (Recurrence recurrence : List.of(power, chebyshev, momentum)) {
        recurrence.advance(new double[] {lambda * recurrence.vector()[0]});
      }
      double next = u - 0.5 * lambda * u;
      u = next + 0.9 * (next - y);
      y = next;
    }
    double angle = Math.log(1.1 + Math.sqrt(1.1 * 1.1 - 1));
    assertEquals(7 * Math.log(1.15), power.logSize(), 1e-12);
    assertEquals(Math.log(Math.sinh(8 * angle) / Math.sinh(angle)), chebyshev.logSize(), 1e-12);
    assertEquals(Math.log(u), momentum.logSize(), 1e-12);
  }

  private static void assertFinds(String name, Objective f, double[] spectrum, Options options) {
    Direction direction = find(f, options);
    assertNotNull(direction, name);
    double truth = quotient(spectrum, direction.vector());
    assertEquals(1, Vectors.norm(direction.vector()), 1e-12);
    assertEquals(truth, direction.curvature(), 1e-6 * Vectors.maxAbs(spectrum));
    assertTrue(truth < 0 && truth <= -options.epsH().orElse(0) / 2);
  }

  private static @Nullable Direction find(Objective f, Options options) {
    double[] x = new double[f.dimension()];
    double epsH = options.epsH().orElse(0);
    return Solve.inspect(f, x, options, run -> run.findNegativeCurvature(run.oracle(), x, epsH));
  }

  private static Options options(String name, double epsH, long seed) {
    return (epsH > 0 ? Options.defaults().withEpsH(epsH) : Options.defaults())
        .withCurvature(name)
        .withSeed(seed)
        .withBackend(Backend.JAVA)
        .withThreads(1);
  }

  private static double quotient(double[] spectrum, double[] v) {
    return IntStream.range(0, v.length).mapToDouble(j -> spectrum[j] * v[j] * v[j]).sum();
  }

  private static double[] spectrum(double lowest, double scale) {
    return IntStream.range(0, D).mapToDouble(j -> scale * (j == 7 ? lowest : j / 60.0)).toArray();
  }

  private static double apply(double[] spectrum, double offset, double[] v, double[] out) {
    Arrays.setAll(out, j -> (spectrum[j] + (j % 2 == 0 ? offset : -offset)) * v[j]);
    return Vectors.dot(v, out) / 2;
  }

  private static Objective diagonal(double[] spectrum) {
    return Objective.of(
        spectrum.length,
        (x, gradient) -> apply(spectrum, 0, x, gradient),
        (x, v, out) -> apply(spectrum, 0, v, out));
  }

  /**
   * Each term's eigenvalues are off by {@code noise}, upwards in one half and down in the other.
   */
  private static Objective noisySum(double[] spectrum, double noise, int terms) {
    ToDoubleFunction<int[]> offset =
        batch -> noise * Arrays.stream(batch).map(i -> i % 2 * 2 - 1).sum() / batch.length;
    return Objective.finiteSum(
        spectrum.length,
        terms,
        (x, batch, gradient) -> apply(spectrum, offset.applyAsDouble(batch), x, gradient),
        (x, batch, v, out) -> apply(spectrum, offset.applyAsDouble(batch), v, out));
  }

  private static Objective stream(double[] spectrum) {
    return Objective.stream(
        spectrum.length,
        RandomGenerator::nextGaussian,
        (x, offset, gradient) -> apply(spectrum, offset, x, gradient));
  }
}
