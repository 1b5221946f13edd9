package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Users' functions on which a certificate in raw units is false, or never comes. */
class FaultsTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Options DEFAULTS = Options.defaults();

  @Test
  void aTinyUnknownDoesNotHideTheGradientOfAnotherUnderAnyTerm() {
    Objective f = formula(2, x -> x[0].times(1e9).plus(-2).pow(2).plus(x[1].plus(-5).pow(2)));
    Proximal positive = Proximal.box(0, INFINITY);
    for (Proximal term :
        List.of(
            positive,
            Proximal.box(-INFINITY, INFINITY),
            Proximal.l1(1e-12),
            Functions.opaque(positive))) {
      for (Options options : List.of(DEFAULTS, DEFAULTS.withEps(1e-3))) {
        assertFalse(Unsaddle.certify(f.plus(term), at(2e-9, 1), options).isCertified());
        double[] x = solved(f.plus(term), at(1e-9, 1), options).x();
        assertEquals(2e-9, x[0], 1e-15);
        assertEquals(5, x[1], 1e-3);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theCentreOfASimplexIsNoMinimumOfAConcaveFunction(boolean own) {
    Proximal simplex = own ? Functions.opaque(Proximal.simplex(1)) : Proximal.simplex(1);
    Objective f = formula(4, x -> Dual.squares(List.of(x)).times(-1)).plus(simplex);
    double[] centre = at(0.25, 0.25, 0.25, 0.25);
    Result judged = Unsaddle.certify(f, centre);
    assertEquals(Status.SADDLE, judged.status(), judged.message());
    assertEquals(-2, judged.minCurvature().orElseThrow(), 1e-3);
    for (Options options : List.of(DEFAULTS, DEFAULTS.withEps(1e-8).withEpsH(1e-2))) {
      assertEquals(-1, solved(f, centre, options).value(), 1e-12);
    }
  }

  @ParameterizedTest
  @CsvSource({"20,false,0", "20,true,0", "20,true,-20", "3000,false,0", "3000,true,0"})
  void theCurvatureOfASphereCounts(int d, boolean own, double declared) {
    Proximal sphere = Proximal.sphere(1);
    Proximal term =
        !own
            ? sphere
            : new Proximal() {
              @Override
              public double value(double[] x) {
                return sphere.value(x);
              }

              @Override
              public void apply(double[] x, double step) {
                sphere.apply(x, step);
              }

              @Override
              public double curvature() {
                return declared;
              }
            };
    double[] curvatures = IntStream.range(0, d).mapToDouble(j -> Math.min(20, j + 1)).toArray();
    Objective f = Functions.quadratic(curvatures).plus(term);
    double[] start = new double[d];
    start[5] = 1;
    for (Options options : List.of(DEFAULTS, DEFAULTS.withEps(1e-7).withEpsH(1e-2))) {
      Result judged = Unsaddle.certify(f, start, options);
      assertEquals(Status.SADDLE, judged.status(), judged.message());
      // Turning towards the first axis has the curvature 1 − 6.
      assertEquals(-5, judged.minCurvature().orElseThrow(), d > 20 ? 2 : 1e-2);
      assertEquals(0.5, solved(f, start, options).value(), 1e-10);
    }
  }

  @Test
  void valuesInSinglePrecisionAreSolvedToTheirNoise() {
    Objective f = Objective.ofValues(1, x -> (float) (Math.pow(x[0] - 3, 2) + 1000));
    assertFalse(Unsaddle.certify(f, at(1)).isCertified());
    Result result = solved(f, at(1), DEFAULTS);
    assertEquals(3, result.x()[0], 0.02);
    assertFalse(result.message().contains("proven"), result.message());
  }

  @Test
  void valuesFindANarrowWellFarFromTheOrigin() {
    Objective f =
        Objective.ofValues(2, x -> Math.pow(x[1] - 1, 2) - Math.exp(-Math.pow(x[0] - 1e7, 2) / 18));
    assertArrayEquals(at(1e7, 1), solved(f, at(1e7 + 2, 0), DEFAULTS).x(), 1e-5);
  }

  @ParameterizedTest
  @CsvSource({
    "1.7e9,60,0,1",
    "0,1e-8,0,1",
    "0,1e-8,-10,1",
    "1.7e9,60,-10,1",
    "0,1e-13,0,1",
    "1.7e9,60,0,3000",
    "0,1e-8,0,3000"
  })
  void differencesDoNotStepOverANarrowBump(double centre, double width, double offset, int d) {
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double u = (x[0] - centre) / width;
              double bump = 10 * Math.exp(-u * u / 2);
              gradient[0] = u * (1 - bump) / width;
              double sum = u * u / 2 + bump + offset;
              for (int j = 1; j < d; j++) {
                gradient[j] = x[j];
                sum += x[j] * x[j] / 2;
              }
              return sum;
            });
    double[] top = Arrays.copyOf(at(centre), d);
    assertEquals(Status.SADDLE, Unsaddle.certify(f, top).status());
    assertEquals(
        Status.SADDLE,
        Unsaddle.certify(f, top, DEFAULTS.withEps(1).withEpsH(1e-3 / width / width)).status());
    assertEquals(1 + Math.log(10) + offset, solved(f, top, DEFAULTS).value(), 1e-9);
  }

  @Test
  void aStreamIsNotCertifiedBeforeItsRareSamplesHaveShown() {
    for (int seed = 0; seed < 40; seed++) {
      Result judged =
          Unsaddle.certify(rareOutliers(), at(0), DEFAULTS.withEps(0.05).withSeed(seed));
      assertFalse(judged.isCertified(), judged.message());
    }
  }

  @Tag("slow")
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void aStreamWithRareSamplesIsSolvedAndSaysHowRareASampleItCovers(int seed) {
    Result result = solved(rareOutliers(), at(0), DEFAULTS.withEps(0.05).withSeed(seed));
    assertEquals(0.5, result.x()[0], 0.05);
    assertTrue(result.message().contains("rarer than 1 in"), result.message());
  }

  private static Objective rareOutliers() {
    return Objective.stream(
        1,
        random -> random.nextInt(2000) == 0 ? 1000 : random.nextDouble(-0.05, 0.05),
        (x, s, gradient) -> {
          gradient[0] = x[0] - s;
          return gradient[0] * gradient[0] / 2;
        });
  }

  @ParameterizedTest
  @CsvSource({"20000,false", "3,true", "20000,true"})
  void aStiffUnknownDoesNotHideASaddle(int d, boolean boxed) {
    double[] c = IntStream.range(0, d).mapToDouble(j -> d == 3 ? 1e4 : 1 + j % 10).toArray();
    c[0] = d == 3 ? 1e4 : 1e7;
    c[d - 1] = -1;
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double sum = 0;
              for (int j = 0; j < d; j++) {
                gradient[j] = x[j] * (c[j] + x[j] * x[j]);
                sum += x[j] * x[j] * (c[j] / 2 + x[j] * x[j] / 4);
              }
              return sum;
            });
    double[] start = new double[d];
    Arrays.fill(start, 0, d - 1, 1);
    assertEquals(
        -0.25, solved(boxed ? f.plus(Proximal.box(-10, 10)) : f, start, DEFAULTS).value(), 1e-12);
  }

  @Test
  void softUnknownsAmongManyStiffOnesAreSolved() {
    int d = 100_000;
    double[] c =
        IntStream.range(0, d)
            .mapToDouble(j -> (j % 10 == 0 ? 1 : 1e10) * (1 + j % 7 / 7.0))
            .toArray();
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double sum = 1;
              for (int j = 0; j < d; j++) {
                gradient[j] = c[j] * (x[j] - 1);
                sum += gradient[j] * (x[j] - 1) / 2;
              }
              return sum;
            });
    assertEquals(1, solved(f, new double[d], DEFAULTS).value(), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "gose", "lbfgs"})
  void aShiftedValleyIsFollowedToItsEnd(String solver) {
    Objective f =
        Objective.of(
            2, (x, gradient) -> Functions.rosenbrock(at(x[0] - 1e6, x[1] - 1e6), gradient));
    assertArrayEquals(
        at(1e6 + 1, 1e6 + 1),
        solved(f, at(1e6 - 1.2, 1e6 + 1), DEFAULTS.withSolver(solver)).x(),
        1e-6);
  }

  @ParameterizedTest
  @CsvSource({"4,true", "1000,false"})
  void aLooseGradientToleranceDoesNotLoosenTheCurvature(int d, boolean boxed) {
    Objective.ValueAndGradient wood =
        Dual.of(
            x -> Dual.squares(ClassicFunctionsTest.inMoreUnknowns().get(4).residuals().apply(x)));
    Objective.ValueAndGradient copies =
        (x, gradient) -> {
          double sum = 0;
          double[] part = new double[4];
          for (int j = 0; j < d; j += 4) {
            sum += wood.evaluate(Arrays.copyOfRange(x, j, j + 4), part);
            System.arraycopy(part, 0, gradient, j, 4);
          }
          return sum;
        };
    double[] start = IntStream.range(0, d).mapToDouble(j -> j % 2 == 0 ? -3 : -1).toArray();
    double[] gradient = new double[d];
    copies.evaluate(start, gradient);
    Options options = DEFAULTS.withEps(1e-6 * Vectors.norm(gradient));
    Objective f =
        boxed ? Objective.of(d, copies).plus(Proximal.box(-10, 10)) : Objective.of(d, copies);
    assertEquals(0, solved(f, start, options).value(), 0.1);
    double[] saddle =
        IntStream.range(0, d)
            .mapToDouble(j -> at(-0.967974, 0.947139, -0.969516, 0.951248)[j % 4])
            .toArray();
    assertEquals(Status.SADDLE, Unsaddle.certify(f, saddle, options).status());
  }

  @Test
  void finiteStepsLeaveAFlatPoint() {
    Objective product = formula(3, x -> x[0].times(x[1]).times(x[2]).plus(-1).pow(2));
    assertEquals(Status.SADDLE, Unsaddle.certify(product, new double[3]).status());
    Result result = solved(product, new double[3], DEFAULTS);
    assertEquals(0, result.value(), 1e-20);
    assertTrue(result.message().contains("flat"), result.message());
    // A 2 × 2 × 2 tensor of rank one, as the product of three vectors.
    Objective tensor =
        formula(
            6,
            x ->
                Dual.sum(
                    8,
                    k ->
                        x[k & 1]
                            .times(x[2 + (k >> 1 & 1)])
                            .times(x[4 + (k >> 2)])
                            .plus(-Math.pow(2, Integer.bitCount(k)))
                            .pow(2)));
    assertEquals(0, solved(tensor, new double[6], DEFAULTS).value(), 1e-20);
    assertEquals(Status.UNBOUNDED, Unsaddle.minimize(formula(1, x -> x[0].pow(3)), at(0)).status());
  }

  @ParameterizedTest
  @CsvSource({"auto,false", "auto,true", "gd,false", "svrg,false", "spider-boost,false"})
  void aFunctionIsNeverCalledOutsideItsBounds(String solver, boolean valuesOnly) {
    Objective.ValueAndGradient inner =
        Dual.of(x -> x[0].pow(2.5).plus(x[0]).plus(x[1].plus(-1).pow(2)));
    Objective.ValueAndGradient guarded =
        (x, gradient) -> {
          assertTrue(
              Arrays.stream(x).allMatch(entry -> entry >= 0 && entry <= 10), Arrays.toString(x));
          return inner.evaluate(x, gradient);
        };
    Objective f =
        valuesOnly
            ? Objective.ofValues(2, x -> guarded.evaluate(x, new double[2]))
            : Objective.of(2, guarded);
    Objective boxed = f.plus(Proximal.box(0, 10));
    assertArrayEquals(at(0, 1), solved(boxed, at(20, 10), DEFAULTS.withSolver(solver)).x(), 1e-6);
    assertTrue(valuesOnly || Unsaddle.checkGradient(boxed, at(0.5, 10)).isCorrect());
    if (solver.equals("auto")) {
      assertArrayEquals(
          at(0, 1),
          solved(f.plus(Functions.opaque(Proximal.box(0, 10))), at(5, 10), DEFAULTS).x(),
          1e-6);
    }
  }

  @Test
  void aSteepWallAtABoundIsNotJumpedInto() {
    Result result =
        solved(
            formula(1, x -> x[0].plus(x[0].pow(-1))).plus(Proximal.box(1e-12, INFINITY)),
            at(1500),
            DEFAULTS);
    assertEquals(2, result.value(), 1e-14);
    assertTrue(result.counts().gradients() < 80, result.counts().toString());
  }

  @ParameterizedTest
  @CsvSource({"1e-3,false", "1e-12,false", "1e-3,true", "1e-12,true"})
  void aCurveIsFittedWithBoundsAndATinyUnknown(double rate, boolean valuesOnly) {
    Objective.ValueAndGradient fit =
        Dual.of(
            b ->
                Dual.sum(
                    12,
                    i ->
                        b[0].times(b[1].times(-i / 4.0 / rate).exp())
                            .plus(b[2])
                            .plus(-3 * Math.exp(-i / 4.0) - 0.5)
                            .pow(2)));
    Objective f =
        valuesOnly
            ? Objective.ofValues(3, x -> fit.evaluate(x, new double[3]))
            : Objective.of(3, fit);
    for (Objective each : List.of(f, f.plus(Proximal.box(0, 100)))) {
      double[] x = solved(each, at(1, 2 * rate, 1), DEFAULTS).x();
      assertArrayEquals(at(3, 1, 0.5), at(x[0], x[1] / rate, x[2]), 1e-6);
    }
  }

  /** NIST's data, starts and certified values. */
  @ParameterizedTest
  @CsvSource({"500,1e-4", "250,5e-4"})
  void valuesAloneSolveMisra1a(double volume, double rate) {
    double[] pressures =
        at(
            77.6, 114.9, 141.1, 190.8, 239.9, 289, 332.8, 378.4, 434.8, 477.3, 536.8, 593.1, 689.1,
            760);
    double[] volumes =
        at(
            10.07, 14.73, 17.94, 23.93, 29.61, 35.18, 40.02, 44.82, 50.76, 55.05, 61.01, 66.4,
            75.47, 81.78);
    Objective f =
        Objective.ofValues(
            2,
            b ->
                IntStream.range(0, volumes.length)
                    .mapToDouble(i -> b[0] * (1 - Math.exp(-b[1] * pressures[i])) - volumes[i])
                    .map(residual -> residual * residual)
                    .sum());
    double[] b = solved(f, at(volume, rate), DEFAULTS).x();
    assertArrayEquals(at(1, 1), at(b[0] / 238.94212918, b[1] / 5.5015643181e-4), 1e-6);
  }

  @Test
  void onlyFeasibleDirectionsCountAtABoundThatDoesNotPushBack() {
    for (Options options : List.of(DEFAULTS, DEFAULTS.withEps(1e-8).withEpsH(1e-3))) {
      Objective copositive =
          formula(2, x -> Dual.squares(List.of(x)).plus(x[0].times(x[1]).times(4)));
      assertArrayEquals(
          at(0, 0), solved(copositive.plus(Proximal.box(0, INFINITY)), at(0, 0), options).x());
      Objective corner =
          formula(
              3,
              x ->
                  x[0].pow(2)
                      .plus(x[1].pow(2))
                      .plus(x[0].times(x[1]).times(10))
                      .minus(x[2].pow(2)));
      assertEquals(
          -1, solved(corner.plus(Proximal.box(0, 1)), new double[3], options).value(), 1e-12);
    }
  }

  @Test
  void tooManySuchBoundsAreNotDecided() {
    // (Σx)² − ‖x‖²/2 is positive on x ≥ 0, and has negative curvature on every pair of unknowns.
    Objective f =
        formula(40, x -> Dual.sum(40, j -> x[j]).pow(2).minus(Dual.squares(List.of(x)).times(0.5)));
    Result result = Unsaddle.certify(f.plus(Proximal.box(0, 1)), new double[40]);
    assertEquals(Status.STALLED, result.status());
    assertTrue(result.message().contains("cannot be decided"), result.message());
  }

  @Test
  void valuesAloneCertifyACornerOfTheBox() {
    Objective f = Objective.ofValues(3, x -> x[0] - x[1] + Math.exp(x[2])).plus(Proximal.box(0, 1));
    assertArrayEquals(at(0, 1, 0), solved(f, at(0.5, 0.5, 0.5), DEFAULTS).x());
  }

  @Test
  void aDegenerateMinimumIsAcceptedPromptly() {
    double[] start = new double[10];
    Arrays.fill(start, 2);
    Result result =
        solved(formula(10, x -> Dual.sum(10, j -> x[j].plus(-j - 1).pow(4))), start, DEFAULTS);
    assertEquals(0, result.value(), 1e-40);
    assertTrue(result.counts().gradients() < 600, result.counts().toString());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e3, 1e6, 1e9})
  void aFastOscillationIsNoWrongGradient(double frequency) {
    Objective f =
        formula(
            3,
            x ->
                Dual.sum(3, j -> x[j].times(Math.pow(frequency, j / 2.0)).cos().plus(x[j].pow(2))));
    solved(f, at(0.3, 0.2, 0.1), DEFAULTS);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1000})
  void anInfiniteSlopeOnABoundIsSteppedAwayFrom(double offset) {
    Objective root = formula(1, x -> x[0].minus(x[0].pow(0.5).times(2)).plus(offset));
    assertFalse(Unsaddle.certify(root.plus(Proximal.box(0, 10)), at(0)).isCertified());
    assertEquals(1, solved(root.plus(Proximal.box(0, 10)), at(0), DEFAULTS).x()[0], 1e-6);
    assertTrue(Unsaddle.minimize(root, at(0)).message().contains("gradient is not finite"));
    Objective entropy =
        formula(4, x -> Dual.sum(4, j -> x[j].times(x[j].log()))).plus(Proximal.simplex(1));
    assertEquals(-Math.log(4), solved(entropy, at(1, 0, 0, 0), DEFAULTS).value(), 1e-12);
  }

  private static Objective formula(int dimension, Function<Dual[], Dual> formula) {
    return Objective.of(dimension, Dual.of(formula));
  }

  private static Result solved(Objective f, double[] start, Options options) {
    Result result = Unsaddle.minimize(f, start, options);
    assertTrue(result.isCertified(), result.message());
    assertTrue(result.gradientNorm() <= result.eps(), result.message());
    return result;
  }

  private static double[] at(double... x) {
    return x;
  }
}
