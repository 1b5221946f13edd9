package org.unsaddle.curvature.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;

class RitzTest {
  /** Entries span many orders, and some couplings are 0, as after an invariant subspace. */
  @Test
  void bothEndsAgreeWithLapackAtAnyScale() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 300; trial++) {
      int n = 1 + random.nextInt(40);
      double[] alphas = new double[n];
      double[] betas = new double[n];
      for (int i = 0; i < n; i++) {
        alphas[i] = trial % 3 == 0 ? 1 : entry(random, trial % 5 * 4);
        betas[i] = random.nextInt(8) == 0 ? 0 : entry(random, trial % 5 * 4);
      }
      check(alphas, betas);
    }
  }

  private static double entry(SplittableRandom random, int orders) {
    return random.nextGaussian() * Math.pow(10, -orders * random.nextDouble());
  }

  private static void check(double[] alphas, double[] betas) {
    int n = alphas.length;
    try (Engine engine = Engine.open(Backend.JAVA, 1)) {
      Matrix t = engine.matrix(n, n);
      for (int i = 0; i < n; i++) {
        t.set(i, i, alphas[i]);
        if (i > 0) {
          t.set(i, i - 1, betas[i - 1]);
        }
      }
      double[] values = t.copy().eigen();
      double tolerance = 1e-14 * Vectors.maxAbs(values);
      for (double scale : new double[] {0, 1e-280, 1, 1e280}) {
        double[] a = alphas.clone();
        double[] b = betas.clone();
        Vectors.scale(scale, a);
        Vectors.scale(scale, b);
        for (int sign : new int[] {1, -1}) {
          Ritz pair = Ritz.extreme(a, b, n, sign);
          double expected = values[sign == 1 ? 0 : n - 1];
          assertEquals(scale * expected, pair.value(), scale * tolerance);
          assertEquals(1, Vectors.norm(pair.weights()), 1e-14);
          double[] residual = new double[n];
          t.symmetricMultiply(pair.weights(), residual);
          Vectors.axpy(-expected, pair.weights(), residual);
          assertEquals(0, scale * Vectors.norm(residual), scale * tolerance);
        }
      }
    }
  }

  @Test
  void anEntryThatIsNotFiniteGivesNaN() {
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      assertEquals(Double.NaN, Ritz.extreme(new double[] {1, bad}, new double[2], 2, 1).value());
      assertEquals(Double.NaN, Ritz.extreme(new double[2], new double[] {bad, 0}, 2, -1).value());
    }
  }
}
