package org.unsaddle.model.internal.mlp;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;

class ActivationsTest {
  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void agreeWithTheStrictFunctionsToAFewUnitsInTheLastPlace(Engines.Choice choice) {
    SplittableRandom random = new SplittableRandom(1);
    try (Engine engine = choice.open(1)) {
      for (int width : new int[] {1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 1001}) {
        double[] x = random.doubles(width + 2, -1e-9, 1e-9).toArray();
        double[] sums =
            random
                .doubles(5L * width, -1, 1)
                .map(z -> z * Math.pow(10, random.nextInt(-9, 3)))
                .toArray();
        double[] tanh = sums.clone();
        double[] softplus = sums.clone();
        double[] tanhSlopes = new double[sums.length];
        double[] softplusSlopes = new double[sums.length];
        Activations.TANH.apply(engine, 5, width, x, 2, tanh, tanhSlopes);
        Activations.SOFTPLUS.apply(engine, 5, width, x, 2, softplus, softplusSlopes);
        for (int j = 0; j < sums.length; j++) {
          double z = sums[j] + x[2 + j % width];
          assertEquals(StrictMath.tanh(z), tanh[j], 6 * Math.ulp(tanh[j]));
          assertEquals(StrictMath.pow(StrictMath.cosh(z), -2), tanhSlopes[j], 6 * Math.ulp(1.0));
          assertEquals(StrictMath.log1p(StrictMath.exp(z)), softplus[j], 6 * Math.ulp(softplus[j]));
          assertEquals(
              1 / (1 + StrictMath.exp(-z)), softplusSlopes[j], 6 * Math.ulp(softplusSlopes[j]));
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void saturateWithoutOverflowAndPassNanOn(Engines.Choice choice) {
    double[] tanh = {1e300, -1e300, Double.NaN, 0};
    double[] softplus = tanh.clone();
    double[] slopes = new double[4];
    try (Engine engine = choice.open(1)) {
      Activations.TANH.apply(engine, 1, 4, new double[4], 0, tanh, slopes);
      assertArrayEquals(new double[] {1, -1, Double.NaN, 0}, tanh, 0);
      assertArrayEquals(new double[] {0, 0, Double.NaN, 1}, slopes, 0);
      Activations.SOFTPLUS.apply(engine, 1, 4, new double[4], 0, softplus, slopes);
      assertArrayEquals(new double[] {1e300, 0, Double.NaN, Math.log(2)}, softplus, 1e-15);
      assertArrayEquals(new double[] {1, 0, Double.NaN, 0.5}, slopes, 0);
    }
  }
}
