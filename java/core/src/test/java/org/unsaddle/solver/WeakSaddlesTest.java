package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.formula.Expr;
import org.unsaddle.formula.Formula;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Points that are no minima, though the curvature hardly says so, or noise hides it. */
class WeakSaddlesTest {
  /** Pendulums on stiff springs, all upside down: the lowest curvature is −1 beside 4·stiffness. */
  @ParameterizedTest
  @CsvSource({"800,1e5,false", "700,1e6,true"})
  void stiffCouplingsDoNotHideTheModeThatFalls(int d, double stiffness, boolean boxed) {
    Objective chain = chain(d, stiffness, Math::cos, x -> -Math.sin(x));
    Objective f = boxed ? chain.plus(Proximal.box(-4, 4)) : chain;
    double[] x = new double[d];
    Result top = Unsaddle.certify(f, x);
    assertEquals(Status.SADDLE, top.status(), top.message());
    assertTrue(top.minCurvature().orElseThrow() < 0, top.message());
    Arrays.fill(x, Math.PI);
    Result bottom = Unsaddle.certify(f, x);
    assertTrue(bottom.isCertified(), bottom.message());
    assertFalse(bottom.message().contains("Warning"), bottom.message());
  }

  @Test
  void aFlatModeOfManyUnknownsIsTriedWithFiniteSteps() {
    double[] zero = new double[800];
    Result cubic = Unsaddle.certify(chain(800, 1, x -> x * x * x, x -> 3 * x * x), zero);
    assertEquals(Status.SADDLE, cubic.status(), cubic.message());
    Result level = Unsaddle.certify(chain(800, 1, x -> 0, x -> 0), zero);
    assertTrue(level.isCertified() && level.message().contains("flat"), level.message());
  }

  @Tag("slow")
  @Test
  void aSignThatLanczosCannotReachIsWarnedOf() {
    Result result =
        Unsaddle.certify(chain(100_000, 1e9, x -> -x * x / 2, x -> -x), new double[100_000]);
    assertTrue(result.epsH() > 1, result.message());
    assertTrue(result.message().contains("weak saddle is not ruled out"), result.message());
  }

  /** Peano's surface rises along every line through 0, and falls along y = 3x²/2. */
  @Test
  void aValleyThatBendsIsFollowed() {
    Expr x = Expr.unknown(1, 1);
    Expr y = Expr.unknown(1, 1);
    Expr z = Expr.unknown(1, 1);
    Expr peano = y.sub(x.square()).mul(y.sub(x.square().mul(2))).add(x.pow(6));
    for (double offset : new double[] {0, 1}) {
      Objective f = Formula.of(peano.add(offset), x, y);
      for (Objective each : List.of(f, f.plus(Proximal.box(0, 5)))) {
        assertEquals(Status.SADDLE, Unsaddle.certify(each, new double[2]).status());
        assertSolved(offset - 1.0 / 432, each, new double[2]);
      }
    }
    for (Proximal surface :
        List.of(Proximal.sphere(1), Proximal.linear(new double[][] {{1, 1, 1}}, at(1)))) {
      Objective f = Formula.of(peano.add(z.mul(0)), x, y, z).plus(surface);
      assertEquals(Status.SADDLE, Unsaddle.certify(f, at(0, 0, 1)).status());
    }
  }

  @ParameterizedTest
  @CsvSource({"4,-0.5,SADDLE", "6,1,CERTIFIED"})
  void theFloorOfABendingValleyDecides(int power, double factor, Status status) {
    Objective f =
        formula(
            2,
            x ->
                x[1].minus(x[0].pow(2))
                    .pow(2)
                    .plus(x[0].pow(power).times(factor))
                    .minus(x[0].pow(8))
                    .plus(1));
    assertEquals(status, Unsaddle.certify(f, new double[2]).status());
  }

  @Test
  void flatUnknownsDoNotHideASaddleOnAConstraint() {
    double[][] ones = new double[1][32];
    Arrays.fill(ones[0], 1);
    Objective f =
        formula(
            32,
            x -> Dual.sum(30, j -> x[j].pow(4)).minus(x[30].pow(2).times(0.01)).plus(x[31].pow(2)));
    Result result = Unsaddle.certify(f.plus(Proximal.linear(ones, at(0))), new double[32]);
    assertEquals(Status.SADDLE, result.status(), result.message());
    assertTrue(result.minCurvature().orElseThrow() < -0.005, result.message());
  }

  /** Spins that turn once around a ring are a local minimum from five on, and all can rotate. */
  @ParameterizedTest
  @CsvSource({"4,SADDLE", "5,CERTIFIED", "9,CERTIFIED"})
  void aLevelValleyIsNotLeftForALowerOne(int d, Status status) {
    Objective.ValueAndGradient ring =
        Dual.of(x -> Dual.sum(d, j -> x[j].minus(x[(j + 1) % d]).cos().times(-1)));
    double[] twisted = new double[d];
    Arrays.setAll(twisted, j -> 2 * Math.PI * j / d);
    for (Objective f :
        List.of(
            Objective.of(d, ring), Objective.ofValues(d, x -> ring.evaluate(x, new double[d])))) {
      Result result = Unsaddle.certify(f, twisted);
      assertEquals(status, result.status(), result.message());
    }
  }

  @Test
  void aLongRingIsNotASaddleByItsRounding() {
    Objective ring =
        Objective.of(
            600,
            (x, gradient) -> {
              double sum = 0;
              for (int j = 0; j < 600; j++) {
                double turn = x[j] - x[(j + 1) % 600];
                sum -= Math.cos(turn);
                gradient[j] += Math.sin(turn);
                gradient[(j + 1) % 600] -= Math.sin(turn);
              }
              return sum;
            });
    double[] twisted = new double[600];
    Arrays.setAll(twisted, j -> 2 * Math.PI * j / 6);
    Result result = Unsaddle.certify(ring, twisted);
    assertTrue(result.isCertified(), result.message());
  }

  @Test
  void aTroughOfATiltedWashboardIsAMinimum() {
    Objective.ValueAndGradient board =
        Dual.of(
            x -> {
              Dual phase = x[0].plus(x[1].times(3.7)).minus(x[2].times(0.013));
              return phase.times(0.5).minus(phase.cos());
            });
    for (Objective f :
        List.of(
            Objective.of(3, board), Objective.ofValues(3, x -> board.evaluate(x, new double[3])))) {
      Result result = Unsaddle.certify(f, at(-Math.PI / 6, 0, 0));
      assertTrue(result.isCertified(), result.message());
    }
  }

  @Test
  void unknownsWithoutCurvatureAreMixedEvenly() {
    Objective umbilic = formula(2, x -> x[0].pow(2).times(x[1]).plus(x[1].pow(4)).plus(1));
    assertEquals(Status.SADDLE, Unsaddle.certify(umbilic, new double[2]).status());
  }

  @Test
  void aNarrowConeOfDescentIsFound() {
    Objective f =
        formula(2, x -> x[0].pow(4).plus(x[1].pow(4)).minus(x[0].times(x[1]).pow(2).times(2.1)));
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[2]).status());
  }

  @Test
  void anEdgeOfTheFeasibleConeCanBeFlat() {
    Objective f = formula(2, x -> x[0].times(x[1]).minus(x[1].pow(3))).plus(Proximal.box(0, 1));
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[2]).status());
    assertSolved(-1, f, new double[2]);
  }

  @Test
  void aWellAtTheEndOfAPlateauIsNotSteppedOver() {
    Objective f =
        Functions.scalar(
            x -> Math.pow(Math.tanh(x) + 0.5, 2),
            x -> 2 * (Math.tanh(x) + 0.5) / Math.pow(Math.cosh(x), 2));
    for (double start : new double[] {-400, -1000, 3000}) {
      assertSolved(0, f, at(start));
    }
  }

  @Test
  void aWallBesideAPlateauIsNotTakenForNoise() {
    Objective f =
        Objective.ofValues(2, x -> Math.pow(Math.exp(x[0]) - 2, 2) + Math.pow(x[1] - 1, 2));
    assertFalse(Unsaddle.certify(f, at(-60, 1 + 1e-9)).isCertified());
  }

  @Test
  void noisyValuesAreSolvedFromZeroAndAreNoWrongGradient() {
    Objective.ValueAndGradient smooth =
        Dual.of(x -> x[0].plus(-1).pow(2).plus(x[1].pow(2).plus(-1).pow(2)));
    Objective.ValueAndGradient noisy =
        (x, gradient) ->
            smooth.evaluate(x, gradient)
                + new SplittableRandom(Arrays.hashCode(x)).nextDouble(-1e-6, 1e-6);
    for (Objective f :
        List.of(
            Objective.of(2, noisy), Objective.ofValues(2, x -> noisy.evaluate(x, new double[2])))) {
      Result result = Unsaddle.minimize(f, new double[2]);
      assertTrue(result.isCertified(), result.message());
      assertEquals(0, result.value(), 1e-4);
    }
  }

  /** Springs between neighbours, and a potential on each unknown. */
  private static Objective chain(
      int d, double stiffness, DoubleUnaryOperator potential, DoubleUnaryOperator slope) {
    return Objective.of(
        d,
        (x, gradient) -> {
          double sum = 0;
          for (int j = 0; j < d; j++) {
            int left = Math.max(0, j - 1);
            double stretch = x[j] - x[left];
            sum += stiffness * stretch * stretch / 2 + potential.applyAsDouble(x[j]);
            gradient[j] += stiffness * stretch + slope.applyAsDouble(x[j]);
            gradient[left] -= stiffness * stretch;
          }
          return sum;
        });
  }

  private static Objective formula(int dimension, Function<Dual[], Dual> formula) {
    return Objective.of(dimension, Dual.of(formula));
  }

  private static void assertSolved(double minimum, Objective f, double[] start) {
    Result result = Unsaddle.minimize(f, start);
    assertTrue(result.isCertified(), result.message());
    assertEquals(minimum, result.value(), 1e-12, result.message());
  }

  private static double[] at(double... x) {
    return x;
  }
}
