package org.unsaddle.solver;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** Curve fits at points where a step of some unknown changes nothing. */
class IdleUnknownsTest {
  private static final int POINTS = 12;

  @ParameterizedTest
  @CsvSource({"1,true", "1,false", "1e-9,true", "1e-9,false"})
  void aRateWithoutAnAmplitudeIsNotMovedUntilItOverflows(double unit, boolean residuals) {
    Objective.ResidualFunction decay =
        (p, r) -> {
          for (int i = 0; i < POINTS; i++) {
            r[i] = p[0] * Math.exp(-p[1] / unit * i / 4) - 2 * Math.exp(-0.7 * i / 4);
          }
        };
    Objective f = residuals ? Objective.leastSquares(2, POINTS, decay) : values(decay);
    Result result = Unsaddle.minimize(f, new double[2]);
    assertTrue(result.isCertified(), result.message());
    assertEquals(0.7, result.x()[1] / unit, 1e-6);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e-3, 1, 1e3, 1e6})
  void twoFactorsAtZeroAreASaddleForValuesAlone(double unit) {
    Objective f =
        values(
            (p, r) -> {
              for (int i = 0; i < POINTS; i++) {
                r[i] = p[0] / unit * Math.sin(p[1] * i / 4) - 2 * Math.sin(0.3 * i / 4);
              }
            });
    Result result = Unsaddle.certify(f, new double[2]);
    assertEquals(Status.SADDLE, result.status(), result.message());
  }

  /** The customary step takes the peak so far from the data that no slope is left. */
  @Test
  void aPeakInNanometresHasCurvature() {
    Objective f =
        Objective.of(
            2,
            Dual.of(
                p ->
                    Dual.sum(
                        POINTS,
                        i ->
                            p[1].times(1e9)
                                .plus(5.5 - i)
                                .pow(2)
                                .times(-0.1)
                                .exp()
                                .times(p[0].times(1e-9))
                                .plus(-2 * Math.exp(-0.1 * (5.5 - i) * (5.5 - i)))
                                .pow(2))));
    assertFalse(Unsaddle.certify(f, new double[] {1e9, 0}).isCertified());
    Spectrum spectrum = Unsaddle.spectrum(f, new double[] {2e9, 0});
    // At a perfect fit, the curvature of the centre is twice the sum of the squared slopes.
    double expected = 0;
    for (int i = 0; i < POINTS; i++) {
      expected += 2 * Math.pow(0.4e9 * (5.5 - i) * Math.exp(-0.1 * (5.5 - i) * (5.5 - i)), 2);
    }
    assertEquals(expected, spectrum.largest(), 1e-3 * expected);
  }

  @Test
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void aNewtonStepThatOverflowsWithinBoundsEnds() {
    Objective f =
        Objective.of(
            2,
            (x, gradient) -> {
              gradient[0] = 1e10 + 1e-305 * x[0];
              gradient[1] = 2 * x[1];
              return 1e10 * x[0] + x[1] * x[1];
            },
            (x, v, out) -> {
              out[0] = 1e-305 * v[0];
              out[1] = 2 * v[1];
            });
    Result result = Unsaddle.certify(f.plus(Proximal.box(-1, 1)), new double[] {0, 0.5});
    assertFalse(result.isCertified(), result.message());
  }

  private static Objective values(Objective.ResidualFunction function) {
    return Objective.ofValues(
        2,
        p -> {
          double[] r = new double[POINTS];
          function.evaluate(p, r);
          double sum = 0;
          for (double residual : r) {
            sum += residual * residual / 2;
          }
          return sum;
        });
  }
}
