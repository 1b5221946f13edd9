package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;

/** Checks of derivatives, and the Hessian's extreme eigenvalues. */
class DiagnosticsTest {
  private static final double[] POINT = {0.3, -0.7};

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.01, -1})
  void theTaylorSlopeTellsARightGradientFromAWrongOne(double factor) {
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              double value = Functions.rosenbrock(x, gradient);
              gradient[1] *= factor;
              return value;
            });
    DerivativeCheck check = Unsaddle.checkGradient(f, POINT);
    assertEquals(factor == 1, check.isCorrect(), check.message());
    assertEquals(factor == 1 ? 2 : 1, check.slope(), 0.1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.01, -1})
  void theTaylorSlopeTellsARightHessianProductFromAWrongOne(double factor) {
    Objective f =
        Objective.of(
            2,
            Functions.well(1),
            (x, v, out) -> {
              out[0] = v[0];
              out[1] = factor * (3 * x[1] * x[1] - 1) * v[1];
            });
    DerivativeCheck check = Unsaddle.checkHessian(f, POINT);
    assertEquals(factor == 1, check.isCorrect(), check.message());
    assertEquals(factor == 1 ? 3 : 2, check.slope(), 0.1);
  }

  @Test
  void anExactModelPassesAndANonFiniteOneFails() {
    assertTrue(Unsaddle.checkHessian(Functions.quadratic(1, -2), POINT).isCorrect());
    assertTrue(
        Unsaddle.checkGradient(Functions.scalar(x -> 3 * x, x -> 3), new double[1]).isCorrect());
    assertFalse(
        Unsaddle.checkGradient(Functions.scalar(x -> Double.NaN, x -> 3), new double[1])
            .isCorrect());
  }

  @ParameterizedTest
  @ValueSource(ints = {20, 5000})
  void findsBothEndsOfTheSpectrum(int dimension) {
    Spectrum spectrum =
        Unsaddle.spectrum(Objective.of(dimension, Functions.well(1)), new double[dimension]);
    assertEquals(-1, spectrum.smallest(), 1e-6);
    assertEquals(10, spectrum.largest(), 1e-6);
    assertTrue(spectrum.error() < 1e-5);
  }
}
