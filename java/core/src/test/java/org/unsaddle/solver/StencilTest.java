package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Hessians whose columns share differences, and what a wrong guess at their pattern would hide. */
class StencilTest {
  /** An unknown that is far from the columns which are read for the guess. */
  private static final int ASIDE = 7;

  @ParameterizedTest
  @ValueSource(ints = {60, 700, 3000})
  void aChainWithAHubTakesAFewCallsAtAnySize(int d) {
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double sum = chain(x, gradient, 0.01);
              for (int j = 1; j < d; j++) {
                sum += spring(x, gradient, 0, j, 1.0 / d);
              }
              return sum;
            });
    assertCertifiedWithin(30, Unsaddle.certify(f, new double[d]));
  }

  @Test
  void aPeriodicGridUnderBoundsTakesAFewCalls() {
    int side = 30;
    int d = side * side;
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double sum = 0;
              for (int j = 0; j < d; j++) {
                sum += spring(x, gradient, j, j / side * side + (j + 1) % side, 1);
                sum += spring(x, gradient, j, (j + side) % d, 1);
                double load = j > 100 && j < 200 ? 50 : -0.01;
                sum += load * x[j];
                gradient[j] += load;
              }
              return sum;
            });
    Objective bounded = f.plus(Proximal.box(0, 100));
    Result fit = Unsaddle.minimize(bounded, new double[d]);
    assertCertifiedWithin(90, Unsaddle.certify(bounded, fit.x()));
  }

  @Test
  void theLowestCurvatureIsThatOfTheClosedForm() {
    Objective f = Objective.of(80, (x, gradient) -> chain(x, gradient, 1e-4));
    assertEquals(1e-4, Unsaddle.certify(f, new double[80]).minCurvature().orElseThrow(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {100, 300, 1000})
  void aSingularChainHasNoCostlySize(int d) {
    Objective cosine =
        Objective.of(
            d,
            (x, gradient) -> {
              double sum = 0;
              for (int j = 0; j + 1 < d; j++) {
                double angle = x[j] * x[j] - x[j + 1] / 2;
                sum += Math.cos(angle);
                gradient[j] -= 2 * x[j] * Math.sin(angle);
                gradient[j + 1] += Math.sin(angle) / 2;
              }
              return sum;
            });
    double[] start = new double[d];
    Arrays.fill(start, 1);
    Result result = Unsaddle.minimize(cosine, start);
    assertEquals(1 - d, result.value(), 1e-9);
    assertCertifiedWithin(250, result);
  }

  /** A product of two distant unknowns lowers the curvature along (1, …, 1) below 0. */
  @ParameterizedTest
  @CsvSource({"60,0,1e-4", "60,1e-6,1e-4", "60,0.5,3", "800,0.5,3", "800,1e-3,0.5"})
  void aCouplingOutsideTheStencilIsNotLost(int d, double ground, double coupling) {
    // Each distance falls into another group.
    for (int far = ASIDE + 9; far < ASIDE + 12; far++) {
      int other = far;
      Objective f =
          Objective.of(
              d,
              (x, gradient) -> {
                double sum = chain(x, gradient, ground) - coupling * x[ASIDE] * x[other];
                gradient[ASIDE] -= coupling * x[other];
                gradient[other] -= coupling * x[ASIDE];
                return sum;
              });
      assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[d]).status(), "at " + far);
      Options given = Options.defaults().withEps(1).withEpsH(coupling / d / 10);
      assertFalse(Unsaddle.certify(f, new double[d], given).isCertified(), "at " + far);
    }
  }

  /** The bump's curvature is −9 times the walls', and only steps within its width see it. */
  @ParameterizedTest
  @CsvSource({
    "60,1e-7,0",
    "60,1e-12,0",
    "60,1e-12,-10",
    "60,1e-20,0",
    "60,1e-10,1e13",
    "800,1e-12,0",
    "800,1e-12,-10",
    "800,1e-20,0"
  })
  void aNarrowBumpIsSeenAmongItsGroup(int d, double width, double offset) {
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double u = x[ASIDE] / width;
              double bump = 10 * Math.exp(-u * u / 2);
              double sum = chain(x, gradient, 1);
              gradient[ASIDE] += u * (1 - bump) / width;
              return sum + u * u / 2 + (bump + offset);
            });
    assertEquals(Status.SADDLE, Unsaddle.certify(f, new double[d]).status());
  }

  /** Two unknowns are tied stiffly, and the bump lies along their soft sum. */
  @ParameterizedTest
  @ValueSource(ints = {60, 800})
  void aNarrowBumpIsSeenBesideAStiffCoupling(int d) {
    double width = 1e-11;
    Objective f =
        Objective.of(
            d,
            (x, gradient) -> {
              double u = (x[ASIDE] + x[ASIDE + 1]) / width;
              double bump = 10 * Math.exp(-u * u / 2);
              double sum = chain(x, gradient, 1);
              sum += spring(x, gradient, ASIDE, ASIDE + 1, 1e3 / width / width);
              gradient[ASIDE] += u * (1 - bump) / width;
              gradient[ASIDE + 1] += u * (1 - bump) / width;
              return sum + u * u / 2 + bump;
            });
    assertFalse(Unsaddle.certify(f, new double[d]).isCertified());
  }

  /** Unit springs between neighbours, and one of stiffness {@code ground} from each to 0. */
  private static double chain(double[] x, double[] gradient, double ground) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      gradient[j] += ground * x[j];
      sum += ground * x[j] * x[j] / 2 + (j > 0 ? spring(x, gradient, j - 1, j, 1) : 0);
    }
    return sum;
  }

  private static double spring(double[] x, double[] gradient, int i, int j, double stiffness) {
    double stretch = x[i] - x[j];
    gradient[i] += stiffness * stretch;
    gradient[j] -= stiffness * stretch;
    return stiffness * stretch * stretch / 2;
  }

  private static void assertCertifiedWithin(long calls, Result result) {
    assertTrue(result.isCertified(), result.message());
    assertTrue(
        result.counts().gradients() + result.counts().values() <= calls,
        result.counts().toString());
  }
}
