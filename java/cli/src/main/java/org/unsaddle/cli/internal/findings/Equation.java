package org.unsaddle.cli.internal.findings;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Spread;

/** A prediction, a class's score or a component's, as a linear function of the file's values. */
final class Equation {
  final String label;
  final double[] coefficients;

  private final Features features;
  private final @Nullable Spread spread;
  private double intercept;

  /** From weights and an offset on the rows as they were read. */
  Equation(
      String label, double[] weights, double offset, Features features, @Nullable Spread spread) {
    this.label = label;
    this.features = features;
    this.spread = spread;
    coefficients = new double[weights.length];
    intercept = offset;
    for (int j = 0; j < weights.length; j++) {
      coefficients[j] = weights[j] / features.scale(j) + 0.0;
      intercept -= coefficients[j] * features.centre(j);
    }
  }

  double intercept() {
    return intercept;
  }

  /**
   * Moves the first level of each text column into the intercept. Without a penalty only the
   * differences between levels are determined, and this changes no prediction.
   */
  void useFirstLevelsAsBaseline() {
    for (Features.Levels levels : features.completeLevels()) {
      double baseline = coefficients[levels.first()];
      intercept += baseline;
      for (int j = levels.first(); j < levels.end(); j++) {
        coefficients[j] -= baseline;
      }
    }
  }

  /** The coefficient of the column as it was read. */
  double weight(int j) {
    return coefficients[j] * features.scale(j);
  }

  /** The change that one standard deviation of a column makes, or NaN if that is unknown. */
  double effect(int j) {
    return weight(j)
        * (spread != null ? spread.deviations()[j] : features.isStandardised() ? 1 : Double.NaN);
  }

  long nonZeros() {
    return Arrays.stream(coefficients).filter(value -> value != 0).count();
  }

  /** The columns with the largest effects, which no choice of units changes, or else weights. */
  List<Integer> largest(int most, boolean byEffect) {
    Comparator<Integer> rising =
        Comparator.<Integer>comparingDouble(
                j -> Math.abs(byEffect && spread != null ? effect(j) : weight(j)))
            .thenComparing(Comparator.reverseOrder());
    PriorityQueue<Integer> kept = new PriorityQueue<>(rising);
    for (int j = 0; j < coefficients.length; j++) {
      if (coefficients[j] != 0 && (kept.size() < most || rising.compare(j, kept.element()) > 0)) {
        kept.add(j);
        if (kept.size() > most) {
          kept.remove();
        }
      }
    }
    return kept.stream().sorted(rising.reversed()).toList();
  }
}
