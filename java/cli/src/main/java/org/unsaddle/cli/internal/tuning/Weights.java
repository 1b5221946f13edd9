package org.unsaddle.cli.internal.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.input.Spread;
import org.unsaddle.data.Dataset;
import org.unsaddle.model.internal.AbstractModel;

/**
 * The weights to try, falling as 5, 2, 1, 0.5 and so on: from one that silences the widest column
 * to one that leaves the narrowest all but free. Raw columns may differ by many powers of ten.
 */
final class Weights {
  private static final double WIDEST_RANGE = 1e40;

  private Weights() {}

  static List<Double> of(Problem problem, Penalty penalty) {
    if (problem.dataset().isEmpty()) {
      double usual =
          Double.parseDouble(
              AbstractModel.withDefaults(problem.model(), 1).options().getOrDefault("l2", "0"));
      return between(3 * usual, 1e-3 * usual);
    }
    Dataset data = problem.dataset().get();
    Map<String, String> options = problem.options();
    Spread spread = Spread.of(data.rows());
    boolean intercept = Boolean.parseBoolean(options.get("intercept"));
    double[] sizes = spread.deviations();
    Arrays.setAll(sizes, j -> intercept ? sizes[j] : Math.hypot(sizes[j], spread.means()[j]));
    DoubleSummaryStatistics range =
        Arrays.stream(sizes).filter(size -> size > 0).summaryStatistics();
    double scale = Double.parseDouble(options.getOrDefault("scale", "1"));
    if (penalty == Penalty.L2) {
      double widest = range.getMax() / scale;
      double narrowest = range.getMin() / scale;
      return between(100 * widest * widest, 1e-5 * narrowest * narrowest);
    }
    // At zero weights, no slope exceeds a column's size times that of the loss's derivative.
    double slope = 0.5 / scale;
    if ("squared".equals(options.get("loss"))) {
      double[] labels = data.labels().values();
      double offset = intercept ? 0 : Arrays.stream(labels).average().orElse(0);
      slope = Math.hypot(Spread.deviation(labels), offset) / (scale * scale);
    }
    return between(slope * range.getMax(), 1e-4 * slope * range.getMin());
  }

  private static List<Double> between(double top, double bottom) {
    if (!(top > 0 && bottom > 0 && Double.isFinite(top))) {
      throw new IllegalArgumentException(
          "--tune has nothing to choose: the columns or the labels do not vary.");
    }
    List<Double> weights = new ArrayList<>();
    for (int power = (int) Math.floor(Math.log10(top)) + 1; ; power--) {
      for (int digit : new int[] {5, 2, 1}) {
        double weight = Double.parseDouble(digit + "e" + power);
        if (weight < Math.max(bottom, top / WIDEST_RANGE)) {
          return weights;
        }
        if (weight < 2.5 * top) {
          weights.add(weight);
        }
      }
    }
  }
}
