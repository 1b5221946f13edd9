package org.unsaddle.model.internal.linear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WeightedRowsTest {
  private final SplittableRandom random = new SplittableRandom(1);

  /** Both signs, over many orders of magnitude. */
  private double[] weights(int count) {
    return random.doubles(count, -1, 1).map(u -> u * Math.exp(3 * random.nextGaussian())).toArray();
  }

  @Test
  void whatIsOutsideKeepsItsRowNumbersAndAnyNan() {
    double[] weights = weights(5000);
    weights[7] = Double.NaN;
    int[] batch = random.ints(weights.length, 0, 99).toArray();
    WeightedRows kept = new WeightedRows(batch, weights, 4990).outside(-0.1, 0.2);
    int[] places =
        IntStream.range(0, 4990)
            .filter(k -> k == 7 || weights[k] < -0.1 || weights[k] >= 0.2)
            .toArray();
    assertArrayEquals(
        Arrays.stream(places).map(k -> batch[k]).toArray(),
        Arrays.copyOf(kept.batch(), kept.count()));
    assertArrayEquals(
        Arrays.stream(places).mapToDouble(k -> weights[k]).toArray(),
        Arrays.copyOf(kept.weights(), kept.count()));
  }

  @Test
  void theLightestShareIsMetAndNearlyTight() {
    for (int trial = 0; trial < 50; trial++) {
      double[] weights = weights(500);
      int sign = trial % 2 == 0 ? 1 : -1;
      double share = random.nextDouble();
      double bound = new WeightedRows(null, weights, 500).lightestShare(sign, share);
      double allowed = share * sumBelow(weights, sign, Double.POSITIVE_INFINITY);
      assertTrue(sumBelow(weights, sign, bound) <= allowed);
      assertTrue(sumBelow(weights, sign, 2 * bound) >= allowed);
    }
  }

  @Test
  void thinningKeepsEachWeightOnAverage() {
    double[] weights = weights(300);
    double[] mean = new double[weights.length];
    int phases = 4000;
    for (int phase = 0; phase < phases; phase++) {
      WeightedRows kept = new WeightedRows(null, weights, 300).thinned(40, (phase + 0.5) / phases);
      for (int k = 0; k < kept.count(); k++) {
        mean[kept.batch()[k]] += kept.weights()[k] / phases;
      }
    }
    assertArrayEquals(weights, mean, Arrays.stream(weights).map(Math::abs).sum() / 40 / phases);
  }

  @Test
  void nothingIsSampledFromWeightsThatAreZeroOrNotFinite() {
    for (double weight : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertEquals(0, new WeightedRows(null, new double[] {0, weight}, 2).thinned(5, 0.5).count());
    }
  }

  private static double sumBelow(double[] weights, int sign, double bound) {
    return Arrays.stream(weights).map(w -> sign * w).filter(w -> w > 0 && w < bound).sum();
  }
}
