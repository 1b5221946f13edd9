package org.unsaddle.spark.internal.model;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.model.internal.linear.LinearLoss;

/** A model's name and options, in a form that can be sent to an executor. */
record ModelSpec(String name, Map<String, String> options) implements Serializable {
  static ModelSpec of(Model model) {
    return new ModelSpec(model.name(), Map.copyOf(model.options()));
  }

  boolean isPca() {
    return name.equals("pca");
  }

  boolean isClassifier() {
    return name.equals("classify");
  }

  boolean isSoftmax() {
    return isClassifier() && !options.containsKey(Settings.POSITIVE);
  }

  boolean isConvex() {
    return !isPca() && LinearLoss.of(loss()).isConvex();
  }

  Loss loss() {
    return Loss.named(option(Settings.LOSS));
  }

  double l2() {
    return Double.parseDouble(option(Settings.L2));
  }

  double scale() {
    return isClassifier() ? 1 : Double.parseDouble(option(Settings.SCALE));
  }

  boolean intercept() {
    return Boolean.parseBoolean(option(Settings.INTERCEPT));
  }

  int rank() {
    return Integer.parseInt(option(Settings.RANK));
  }

  /** The model on a sample, for its starts and warnings. A classifier has two sides. */
  Model on(Dataset sample) {
    if (isPca()) {
      return ModelTable.named(name).on(sample).withL2(l2()).withRank(rank());
    }
    Model model;
    if (isClassifier()) {
      // Neither looks at the classes, and a sample may lack one.
      int[] both = IntStream.range(0, sample.rows().rows()).map(i -> i % 2).toArray();
      model = ModelTable.named(name).on(Dataset.of(sample.rows(), Labels.of(both)));
    } else {
      model = ModelTable.named(name).on(sample).withScale(scale());
    }
    return model.withL2(l2()).withLoss(loss()).withIntercept(intercept());
  }

  private String option(String option) {
    return Objects.requireNonNull(options.get(option), option);
  }
}
