package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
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
