package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;

/** Saddles that the customary steps of differences pass over, or that shorter ones cannot see. */
class NarrowWellsTest {
  /** Functions with a maximum of 0 at u = 0, which look convex from afar. */
  enum Shape {
    QUARTIC(-1, -0.25, u -> u.pow(4).times(0.25).minus(u.pow(2).times(0.5))),
    BUMP(
        -9,
        Math.log(10) - 9,
        u -> u.pow(2).times(-0.5).exp().plus(-1).times(10).plus(u.pow(2).times(0.5))),
    // The lowest trough is at the root 2.852341894 of sin u = u/10.
    WASHBOARD(-0.9, -1.551664, u -> u.cos().plus(-1).plus(u.pow(2).times(0.05)));

    final double curvature;
    final double minimum;
    final UnaryOperator<Dual> formula;

    Shape(double curvature, double minimum, UnaryOperator<Dual> formula) {
      this.curvature = curvature;
      this.minimum = minimum;
      this.formula = formula;
    }

    double at(double u, double[] slope) {
      return Dual.of(x -> formula.apply(x[0])).evaluate(new double[] {u}, slope);
    }
  }

  /** The shape lies along the diagonal, so each unknown on its own feels mostly the stiffness. */
  @ParameterizedTest
  @CsvSource({
    "BUMP,8,1e6,0,1e-10",
    "BUMP,30,1e4,1.7e9,5",
    "BUMP,130,100,1.7e9,5",
    "WASHBOARD,1,1,0,1e-10",
    "WASHBOARD,8,100,1.7e9,5",
    "WASHBOARD,30,1e4,1e6,1e-3"
  })
  void gradientsFindASaddleBetweenStiffCouplings(
      Shape shape, int d, double stiffness, double centre, double width) {
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double[] u = Arrays.stream(x).map(entry -> (entry - centre) / width).toArray();
              double mean = Arrays.stream(u).sum() / d;
              double[] slope = new double[1];
              double sum = 1 + shape.at(mean * Math.sqrt(d), slope);
              for (int j = 0; j < d; j++) {
                sum += stiffness * (u[j] - mean) * (u[j] - mean) / 2;
                gradient[j] = (stiffness * (u[j] - mean) + slope[0] / Math.sqrt(d)) / width;
              }
              return sum;
            });
    assertEscapes(f, shape, 1, centre, width);
  }

  /** Σu²/2 − 2ab·exp(−(a² + b²)/2) is a parabola along every axis, and has curvature −1 at 0. */
  @ParameterizedTest
  @CsvSource({"2,0,0,1e-9", "2,1,1.7e9,5", "40,1,0,1e-9", "150,0,1.7e9,5"})
  void gradientsFindACouplingThatNoAxisShows(int d, double offset, double centre, double width) {
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double[] u = Arrays.stream(x).map(entry -> (entry - centre) / width).toArray();
              double a = u[0];
              double b = u[d / 2];
              double bump = 2 * Math.exp(-(a * a + b * b) / 2);
              Arrays.setAll(gradient, j -> u[j] / width);
              gradient[0] -= b * bump * (1 - a * a) / width;
              gradient[d / 2] -= a * bump * (1 - b * b) / width;
              return offset + Arrays.stream(u).map(entry -> entry * entry / 2).sum() - a * b * bump;
            });
    double[] top = new double[d];
    Arrays.fill(top, centre);
    Result judged = Unsaddle.certify(f, top);
    assertEquals(Status.SADDLE, judged.status(), judged.message());
    Result result = Unsaddle.minimize(f, top);
    assertTrue(result.isCertified(), result.message());
    // On a = b = √t it is t − 2t·exp(−t), which is least at t = 0.3149231.
    assertEquals(offset - 0.1447670, result.value(), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "QUARTIC,1,1e6,1e-3",
    "QUARTIC,10,1.7e9,5",
    "QUARTIC,1,0,1e-10",
    "BUMP,1e3,1.7e9,5",
    "WASHBOARD,100,1e6,1e-3"
  })
  void residualsAloneFindIt(Shape shape, double stiffness, double centre, double width) {
    Objective f =
        Objective.leastSquares(
            2,
            2,
            (x, residuals) -> {
              double along = ((x[0] - centre) + (x[1] - centre)) / width / Math.sqrt(2);
              residuals[0] = Math.sqrt(2 * (20 + shape.at(along, new double[1])));
              residuals[1] = stiffness * (x[0] - x[1]) / width;
            });
    assertEscapes(f, shape, 20, centre, width);
  }

  @ParameterizedTest
  @CsvSource({"BUMP,0,1", "BUMP,1,1e-3", "WASHBOARD,0,1", "WASHBOARD,1,1e-3", "WASHBOARD,3,1"})
  void valuesAloneSeeATermThatCancels(Shape shape, double centre, double width) {
    Objective f = Objective.ofValues(1, x -> shape.at((x[0] - centre) / width, new double[1]));
    assertEscapes(f, shape, 0, centre, width);
  }

  /** The maximum lies along the sum of two unknowns, which steps of equal length can cancel. */
  @ParameterizedTest
  @CsvSource({"1", "2", "3", "4"})
  void gradientsFindANarrowMaximumInTwoOfManyUnknowns(int partner) {
    double width = 1e-9;
    Objective f =
        Objective.of(
            1000,
            (x, gradient) -> {
              double along = (x[0] + x[partner]) / width;
              Arrays.setAll(gradient, j -> x[j] / width / width);
              gradient[0] -= Math.sin(along) / width;
              gradient[partner] -= Math.sin(along) / width;
              return Math.cos(along) + Arrays.stream(x).map(v -> v * v / width / width / 2).sum();
            });
    Result judged = Unsaddle.certify(f, new double[1000]);
    assertEquals(Status.SADDLE, judged.status(), judged.message());
  }

  /** Moré, Garbow and Hillstrom's trigonometric function, whose residuals cancel terms near 10. */
  @Test
  void termsThatAbsorbShortStepsAreNoWell() {
    int n = 10;
    Objective f =
        Objective.of(
            n,
            (x, gradient) -> {
              double cosines = Arrays.stream(x).map(Math::cos).sum();
              double[] r = new double[n];
              Arrays.setAll(r, i -> n - cosines + (i + 1) * (1 - Math.cos(x[i])) - Math.sin(x[i]));
              double sum = Arrays.stream(r).sum();
              Arrays.setAll(
                  gradient,
                  i -> 2 * ((sum + (i + 1) * r[i]) * Math.sin(x[i]) - r[i] * Math.cos(x[i])));
              return Arrays.stream(r).map(entry -> entry * entry).sum();
            });
    int zeros = 0;
    for (int seed = 0; seed < 20; seed++) {
      Result result = Unsaddle.minimize(f, new SplittableRandom(seed).doubles(n, 0, 0.2).toArray());
      assertTrue(result.isCertified(), result.message());
      zeros += result.value() < 1e-25 ? 1 : 0;
    }
    assertTrue(zeros > 0);
  }

  @ParameterizedTest
  @CsvSource({"BUMP,1e4,0,1", "BUMP,100,0,1e-10", "WASHBOARD,1e6,0,1", "WASHBOARD,100,1,1e-3"})
  void valuesAloneSeeItBesideAStiffTerm(
      Shape shape, double stiffness, double centre, double width) {
    Objective f =
        Objective.ofValues(
            2,
            x -> {
              double u = (x[0] - centre) / width;
              double v = (x[1] - centre) / width;
              double across = 0.8 * u - 0.6 * v;
              return shape.at(0.6 * u + 0.8 * v, new double[1]) + stiffness * across * across / 2;
            });
    assertEscapes(f, shape, 0, centre, width);
  }

  @Test
  void aGradientThatDifferencesCannotResolveIsNotCalledLarge() {
    Objective f = Objective.ofValues(1, x -> 1e6 + x[0] * x[0]);
    Result result = Unsaddle.certify(f, new double[1], Options.defaults().withEps(1e-12));
    assertEquals(Status.STALLED, result.status(), result.message());
    assertTrue(result.message().contains("known only to"), result.message());
  }

  @Test
  void aWaveFinerThanTheLastDigitOfXIsNotCertified() {
    Objective f = Objective.ofValues(2, x -> Math.cos(x[0]) + Math.cos(x[0] + x[1]));
    for (double far : new double[] {1e17, 3e18, 7e19}) {
      Result result = Unsaddle.certify(f, new double[] {far, 1});
      assertFalse(result.isCertified(), result.message());
    }
  }

  /** Along the diagonal, differences of u⁴ leave a curvature that random probes hardly see. */
  @ParameterizedTest
  @CsvSource({"1", "100", "1e4"})
  void anInflectionAmongManyStiffUnknownsIsNoMinimum(double stiffness) {
    int d = 130;
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double mean = Arrays.stream(x).sum() / d;
              double u = mean * Math.sqrt(d);
              double sum = u * u * u / 3 + u * u * u * u / 4;
              for (int j = 0; j < d; j++) {
                sum += stiffness * (x[j] - mean) * (x[j] - mean) / 2;
                gradient[j] = stiffness * (x[j] - mean) + u * u * (1 + u) / Math.sqrt(d);
              }
              return sum;
            });
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[d]).status());
    assertEquals(-1.0 / 12, Unsaddle.minimize(f, new double[d]).value(), 1e-12);
  }

  private static void assertEscapes(
      Objective f, Shape shape, double offset, double centre, double width) {
    double[] top = new double[f.dimension()];
    Arrays.fill(top, centre);
    Options given =
        Options.defaults().withEps(0.1 / width).withEpsH(-shape.curvature / 4 / width / width);
    for (Options options : List.of(Options.defaults(), given)) {
      Result judged = Unsaddle.certify(f, top, options);
      assertEquals(Status.SADDLE, judged.status(), judged.message());
    }
    Result result = Unsaddle.minimize(f, top);
    assertTrue(result.isCertified(), result.message());
    assertEquals(offset + shape.minimum, result.value(), 1e-4);
  }
}
