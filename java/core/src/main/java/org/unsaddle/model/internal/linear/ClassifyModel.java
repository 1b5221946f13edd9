package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Dataset;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.Classes;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Oracle;

/** Two classes, split by a hyperplane. */
public final class ClassifyModel extends LinearModel {
  public static final ModelKind KIND =
      new ModelKind(
          "classify",
          Input.LABELLED_ROWS,
          List.of(Settings.LOSS, Settings.POSITIVE, Settings.L2, Settings.INTERCEPT),
          defaults(),
          (data, defaults) -> new ClassifyModel((Dataset) data, defaults),
          ClassPredictor::restore);

  private static final double DECISIVE_MARGIN = 10;

  private volatile double @Nullable [] rowSigns;

  private ClassifyModel(Dataset data, Settings settings) {
    super(KIND.name(), KIND.options(), data, settings);
    requireLoss(Loss.SIGMOID, Loss.LOGISTIC);
  }

  private static Settings defaults() {
    return Settings.ofL2(1e-4)
        .with(Settings.LOSS, Loss.LOGISTIC)
        .with(Settings.POSITIVE, new String[0])
        .with(Settings.INTERCEPT, true);
  }

  @Override
  protected Model with(Settings changed) {
    return new ClassifyModel(data, changed);
  }

  @Override
  public int dimension() {
    rowSigns();
    return super.dimension();
  }

  @Override
  public Oracle open(Engine engine) {
    return oracle(engine, 1, rowSigns());
  }

  @Override
  protected Settings resolvedSettings() {
    List<String> classes = data.labels().classes();
    List<String> positive =
        Classes.withSign(classes, Classes.signs(classes, settings.positive()), 1);
    return settings.with(Settings.POSITIVE, positive.toArray(new String[0]));
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    List<String> classes = data.labels().classes();
    double[] signs = Classes.signs(classes, settings.positive());
    return new ClassPredictor(
        new LinearPredictor(name(), x, settings.intercept()),
        Classes.withSign(classes, signs, -1),
        Classes.withSign(classes, signs, 1));
  }

  @Override
  protected List<String> warningsAt(double[] x) {
    if (settings.l2() == 0 && separates(x)) {
      return List.of(
          "The classes are separable, so without a penalty there is no minimum: larger weights always fit better. Set l2 above 0.");
    }
    if (settings.loss() != Loss.SIGMOID) {
      return List.of();
    }
    double[] margins = margins(x, Starts.spread(rows.rows(), INSPECTED_ROWS));
    long positive = Arrays.stream(margins).filter(margin -> margin > 0).count();
    if (positive > 0 && positive < margins.length) {
      return List.of();
    }
    return List.of(
        "The fit puts all "
            + margins.length
            + " rows that were checked in one class. The sigmoid"
            + " loss can give up on a rare class: lower l2, or start from a logistic fit.");
  }

  /** Whether every row is on its own side, by a margin that no useful penalty would allow. */
  private boolean separates(double[] x) {
    double[] signs = rowSigns();
    return IntStream.range(0, signs.length)
        .allMatch(i -> signs[i] * margins(x, new int[] {i})[0] > DECISIVE_MARGIN);
  }

  private double[] rowSigns() {
    double[] known = rowSigns;
    if (known == null) {
      double[] signs = Classes.signs(data.labels().classes(), settings.positive());
      int[] classes = data.labels().classIndices();
      known = new double[classes.length];
      for (int i = 0; i < known.length; i++) {
        known[i] = signs[classes[i]];
      }
      rowSigns = known;
    }
    return known;
  }
}
