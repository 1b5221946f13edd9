package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Rows;
import org.unsaddle.formula.Expr;
import org.unsaddle.formula.Formula;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Sums of squares, given in each of their forms, against closed forms and published minima. */
class LeastSquaresTest {
  private static final Objective.ResidualFunction ROSENBROCK =
      (x, r) -> {
        r[0] = 10 * (x[1] - x[0] * x[0]);
        r[1] = 1 - x[0];
      };

  private static final double[] TIMES = IntStream.range(0, 30).mapToDouble(i -> i / 5.0).toArray();

  /** From Moré, Garbow and Hillstrom, "Testing unconstrained optimization software". */
  private record Published(
      String name,
      int count,
      Objective.ResidualFunction residuals,
      double squares,
      double... start) {}

  private static List<Published> published() {
    return List.of(
        new Published("Rosenbrock", 2, ROSENBROCK, 0, -1.2, 1),
        new Published(
            "Freudenstein and Roth",
            2,
            (x, r) -> {
              r[0] = -13 + x[0] + ((5 - x[1]) * x[1] - 2) * x[1];
              r[1] = -29 + x[0] + ((x[1] + 1) * x[1] - 14) * x[1];
            },
            48.9842,
            0.5,
            -2),
        new Published(
            "Powell, badly scaled",
            2,
            (x, r) -> {
              r[0] = 1e4 * x[0] * x[1] - 1;
              r[1] = Math.exp(-x[0]) + Math.exp(-x[1]) - 1.0001;
            },
            0,
            0,
            1),
        new Published(
            "Brown, badly scaled",
            3,
            (x, r) -> {
              r[0] = x[0] - 1e6;
              r[1] = x[1] - 2e-6;
              r[2] = x[0] * x[1] - 2;
            },
            0,
            1,
            1),
        new Published(
            "Jennrich and Sampson",
            10,
            (x, r) ->
                Arrays.setAll(
                    r, i -> 4 + 2 * i - Math.exp((i + 1) * x[0]) - Math.exp((i + 1) * x[1])),
            124.362,
            0.3,
            0.4),
        new Published(
            "Powell, singular",
            4,
            (x, r) -> {
              r[0] = x[0] + 10 * x[1];
              r[1] = Math.sqrt(5) * (x[2] - x[3]);
              r[2] = Math.pow(x[1] - 2 * x[2], 2);
              r[3] = Math.sqrt(10) * Math.pow(x[0] - x[3], 2);
            },
            0,
            3,
            -1,
            0,
            1),
        new Published(
            "Brown and Dennis", 20, LeastSquaresTest::brownDennis, 85822.2, 25, 5, -5, -1),
        new Published("Watson", 31, LeastSquaresTest::watson, 1.39976e-6, new double[9]));
  }

  private static void brownDennis(double[] x, double[] r) {
    for (int i = 0; i < r.length; i++) {
      double t = (i + 1) / 5.0;
      r[i] =
          Math.pow(x[0] + t * x[1] - Math.exp(t), 2)
              + Math.pow(x[2] + x[3] * Math.sin(t) - Math.cos(t), 2);
    }
  }

  private static void watson(double[] x, double[] r) {
    for (int i = 0; i < 29; i++) {
      double t = (i + 1) / 29.0;
      double sum = 0;
      for (int j = 0; j < x.length; j++) {
        r[i] += j * x[j] * Math.pow(t, j - 1);
        sum += x[j] * Math.pow(t, j);
      }
      r[i] -= sum * sum + 1;
    }
    r[29] = x[0];
    r[30] = x[1] - x[0] * x[0] - 1;
  }

  @Test
  void reachesPublishedMinimaFromResidualsAloneAndCountsEveryCall() {
    for (Published problem : published()) {
      AtomicLong calls = new AtomicLong();
      Objective f =
          Objective.leastSquares(
              problem.start().length,
              problem.count(),
              (x, r) -> {
                calls.incrementAndGet();
                problem.residuals().evaluate(x, r);
              });
      Result result = Unsaddle.minimize(f, problem.start());
      String story = problem.name() + ", " + calls + " calls: " + result.message();
      assertTrue(result.isCertified() && calls.get() < 2000, story);
      assertEquals(problem.squares(), 2 * result.value(), 1e-5 * problem.squares() + 1e-20, story);
      assertEquals(calls.get(), result.counts().values(), story);
    }
  }

  /** The residuals of a·exp(−b·t) + c against 3·exp(−0.7t) + 1 and a ripple, in every form. */
  private static List<Objective> decays(Consumer<double[]> observer) {
    double[] y =
        Arrays.stream(TIMES).map(t -> 3 * Math.exp(-0.7 * t) + 1 + Math.sin(9 * t) / 50).toArray();
    int m = y.length;
    Objective.ResidualsAndJacobian both =
        (x, r, jacobian) -> {
          observer.accept(x);
          for (int i = 0; i < m; i++) {
            double decay = Math.exp(-x[1] * TIMES[i]);
            r[i] = x[0] * decay + x[2] - y[i];
            jacobian[3 * i] = decay;
            jacobian[3 * i + 1] = -x[0] * TIMES[i] * decay;
            jacobian[3 * i + 2] = 1;
          }
        };
    Objective.ResidualFunction alone = (x, r) -> both.evaluate(x, r, new double[3 * m]);
    Function<Boolean, Objective.JacobianProduct> product =
        transposed ->
            (x, v, out) -> {
              double[] jacobian = new double[3 * m];
              both.evaluate(x, new double[m], jacobian);
              for (int k = 0; k < jacobian.length; k++) {
                out[transposed ? k % 3 : k / 3] += jacobian[k] * v[transposed ? k / 3 : k % 3];
              }
            };
    Expr a = Expr.unknown(1, 1);
    Expr b = Expr.unknown(1, 1);
    Expr c = Expr.unknown(1, 1);
    Expr curve = Expr.data(Rows.of(TIMES, m, 1)).mul(b).neg().exp().mul(a).add(c);
    return List.of(
        Objective.leastSquares(3, m, both),
        Objective.leastSquares(3, m, alone),
        Objective.leastSquares(3, m, alone, product.apply(false), product.apply(true)),
        Formula.leastSquares(curve.sub(Expr.data(Rows.of(y, m, 1))), a, b, c));
  }

  @Test
  void everyFormFindsThePointThatAFirstOrderSolverCertifies() {
    List<Objective> forms = decays(x -> {});
    Result plain =
        Unsaddle.minimize(
            forms.get(0), new double[] {1, 1, 0}, Options.defaults().withSolver("lbfgs"));
    double[] errors = Unsaddle.standardErrors(forms.get(0), plain.x());
    for (Objective f : forms) {
      for (double[] start :
          new double[][] {{1, 1, 0}, {0, 1, 0}, {1e-9, 0.1, 1e-12}, {50, 4, -9}}) {
        Result result = Unsaddle.minimize(f, start);
        assertTrue(result.isCertified(), result.message());
        assertArrayEquals(plain.x(), result.x(), 1e-7);
      }
      assertArrayEquals(errors, Unsaddle.standardErrors(f, plain.x()), 1e-10);
      Result given =
          Unsaddle.minimize(
              f, new double[] {1, 1, 0}, Options.defaults().withEps(1e-7).withEpsH(1e-5));
      assertTrue(given.isCertified() && given.gradientNorm() <= 1e-7, given.message());
    }
  }

  @Test
  void neverLeavesTheBoundsAndLandsOnThem() {
    double[] lower = {0, 0.9, 0};
    double[] upper = {2.5, 5, 9};
    Consumer<double[]> inside =
        x -> IntStream.range(0, 3).forEach(j -> assertTrue(x[j] >= lower[j] && x[j] <= upper[j]));
    // With a and b on their bounds, c is the mean of what they leave.
    double c =
        Arrays.stream(TIMES)
            .map(t -> 3 * Math.exp(-0.7 * t) + 1 + Math.sin(9 * t) / 50 - 2.5 * Math.exp(-0.9 * t))
            .average()
            .orElseThrow();
    for (Objective f : decays(inside)) {
      for (double[] start : new double[][] {{1, 3, 0}, lower, upper}) {
        Result result = Unsaddle.minimize(f.plus(Proximal.box(lower, upper)), start);
        assertTrue(result.isCertified(), result.message());
        assertArrayEquals(new double[] {2.5, 0.9}, Arrays.copyOf(result.x(), 2));
        assertEquals(c, result.x()[2], 1e-8);
      }
    }
  }

  @Test
  void judgesTheTrueHessianWhereGaussNewtonSeesAMinimum() {
    // At 0, JᵀJ is the identity. The last residual's curvature makes the Hessian [[1, −2], [−2,
    // 1]].
    Objective f =
        Objective.leastSquares(
            2,
            3,
            (x, r) -> {
              r[0] = x[0];
              r[1] = x[1];
              r[2] = x[0] * x[1] - 2;
            });
    Result judged = Unsaddle.certify(f, new double[2]);
    assertEquals(Status.SADDLE, judged.status(), judged.message());
    assertEquals(-1, Unsaddle.spectrum(f, new double[2]).smallest(), 1e-6);
    Result solved = Unsaddle.minimize(f, new double[2]);
    assertTrue(solved.isCertified(), solved.message());
    assertEquals(1.5, solved.value(), 1e-12);
  }

  @Test
  void doesNotFollowRoundingAlongAValleyOfEqualFits() {
    double[] y = {2, 4, 5, 4, 5};
    Objective f =
        Objective.leastSquares(
            3, 5, (x, r) -> Arrays.setAll(r, i -> x[0] * i + x[1] + x[2] - y[i]));
    Result result = Unsaddle.minimize(f, new double[3]);
    assertTrue(result.isCertified() && result.message().contains("flat"), result.message());
    assertArrayEquals(new double[] {0.6, 1.4, 1.4}, result.x(), 1e-6);
  }

  @Test
  void findsStepsForANarrowPeakFarFromTheOriginAndForNoisyResiduals() {
    for (double origin : new double[] {0, 1.7e9}) {
      for (boolean rounded : new boolean[] {false, true}) {
        Objective f =
            Objective.leastSquares(
                3,
                TIMES.length,
                (x, r) -> {
                  for (int i = 0; i < r.length; i++) {
                    double peak =
                        x[0] * Math.exp(-Math.pow((TIMES[i] - (x[1] - origin)) / x[2], 2));
                    double truth = 2 * Math.exp(-Math.pow(TIMES[i] - 2.9, 2));
                    r[i] = (rounded ? (float) peak : peak) - truth - (i % 2 - 0.5) / 100;
                  }
                });
        Result result = Unsaddle.minimize(f, new double[] {1, origin + 2.3, 1.5});
        assertTrue(result.isCertified(), result.message());
        assertArrayEquals(new double[] {2, origin + 2.9, 1}, result.x(), 1e-4);
      }
    }
  }

  @Test
  void solvesALargeProblemWithoutItsJacobian() {
    // Broyden's tridiagonal equations, which have a root.
    int d = 20_000;
    Expr x = Expr.unknown(d, 1);
    Expr zero = Expr.constant(0);
    Expr before = Expr.joinRows(zero, x.sliceRows(0, d - 1));
    Expr after = Expr.joinRows(x.sliceRows(1, d), zero);
    Expr r = x.mul(-2).add(3).mul(x).sub(before).sub(after.mul(2)).add(1);
    double[] start = new double[d];
    Arrays.fill(start, -1);
    Result result = Unsaddle.minimize(Formula.leastSquares(r, x), start);
    assertTrue(result.isCertified() && result.value() < 1e-20, result.message());
    assertTrue(result.counts().gradients() < 1000, result.counts().toString());
  }

  @Test
  void takesOtherTermsAndBudgets() {
    Objective f = Objective.leastSquares(2, 2, ROSENBROCK);
    Result onCircle =
        Unsaddle.minimize(f.plus(Proximal.sphere(Math.sqrt(2))), new double[] {1, 0.5});
    assertTrue(onCircle.isCertified(), onCircle.message());
    assertArrayEquals(new double[] {1, 1}, onCircle.x(), 1e-6);
    Result cut =
        Unsaddle.minimize(f, new double[] {-1.2, 1}, Options.defaults().withMaxEvaluations(20));
    assertEquals(Status.BUDGET, cut.status());
    assertTrue(cut.counts().values() <= 20 && cut.value() < 12.1, cut.message());
    Result exhausted = Unsaddle.minimize(f, new double[] {-1.2, 1}, Options.defaults().withEps(0));
    assertArrayEquals(new double[] {1, 1}, exhausted.x(), 1e-14);
  }

  @Test
  void namesAWrongJacobianAndAStartOutsideTheDomain() {
    Objective wrong =
        Objective.leastSquares(
            1,
            2,
            (x, r, jacobian) -> {
              r[0] = x[0] - 1;
              r[1] = x[0] * x[0];
              jacobian[0] = 1;
              jacobian[1] = x[0];
            });
    Result result = Unsaddle.minimize(wrong, new double[] {3});
    assertFalse(result.isCertified(), result.message());
    assertTrue(result.message().contains("gradient does not match"), result.message());
    Objective logarithm = Objective.leastSquares(1, 1, (x, r) -> r[0] = Math.log(x[0]) + 9);
    assertEquals(Status.NON_FINITE, Unsaddle.minimize(logarithm, new double[] {-1}).status());
    assertEquals(Math.exp(-9), Unsaddle.minimize(logarithm, new double[] {5}).x()[0], 1e-15);
    assertThrows(IllegalArgumentException.class, () -> Objective.leastSquares(2, 0, ROSENBROCK));
  }
}
