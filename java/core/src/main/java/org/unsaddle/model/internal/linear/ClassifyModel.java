package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Dataset;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.Classes;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Likelihood;
import org.unsaddle.problem.internal.Oracle;

/** Two sides split by a hyperplane or, for more classes and no sides, softmax regression. */
public final class ClassifyModel extends LinearModel {
  public static final ModelKind KIND =
      new ModelKind(
          "classify",
          Input.LABELLED_ROWS,
          List.of(Settings.LOSS, Settings.POSITIVE, Settings.L2, Settings.INTERCEPT),
          defaults(),
          (data, defaults) -> new ClassifyModel((Dataset) data, defaults),
          ClassifyModel::restore);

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

  private static Predictor restore(PredictorState state) {
    return SoftmaxPredictor.wrote(state)
        ? SoftmaxPredictor.restore(state)
        : ClassPredictor.restore(state);
  }

  @Override
  protected Model with(Settings changed) {
    return new ClassifyModel(data, changed);
  }

  @Override
  public int dimension() {
    if (isSoftmax()) {
      return layout().dimension();
    }
    rowSigns();
    return super.dimension();
  }

  @Override
  public Oracle open(Engine engine) {
    if (isSoftmax()) {
      int[] labels = data.labels().classIndices();
      return shifted(
          engine, 0, on -> new SoftmaxOracle(engine, on, layout(), labels, settings.l2()));
    }
    return shifted(engine, 0, on -> oracle(engine, on, 1, rowSigns()));
  }

  @Override
  protected Settings resolvedSettings() {
    if (isSoftmax()) {
      return settings;
    }
    List<String> classes = data.labels().classes();
    List<String> positive =
        Classes.withSign(classes, Classes.signs(classes, settings.positive()), 1);
    return settings.with(Settings.POSITIVE, positive.toArray(new String[0]));
  }

  @Override
  public Likelihood likelihood() {
    return settings.loss() == Loss.LOGISTIC ? Likelihood.MEAN : Likelihood.NONE;
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    List<String> classes = data.labels().classes();
    if (isSoftmax()) {
      return new SoftmaxPredictor(name(), x, layout(), classes);
    }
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

  private boolean isSoftmax() {
    return settings.positive().isEmpty()
        && settings.loss() == Loss.LOGISTIC
        && data.labels().classes().size() > 2;
  }

  private SoftmaxLayout layout() {
    List<String> classes = data.labels().classes();
    if (classes.size() > Classes.PLAUSIBLE) {
      Classes.refuseMeasurements(name(), data.labels());
      if (2L * classes.size() > rows.rows()) {
        throw new IllegalArgumentException(
            "The "
                + rows.rows()
                + " rows have "
                + classes.size()
                + " different labels ("
                + Classes.list(classes)
                + "), which is too many for classes. Check that they come from the right column,"
                + " or use regress for measurements.");
      }
    }
    unknowns((long) classes.size() * super.dimension(), Matrix.MAX_ENTRIES);
    return new SoftmaxLayout(classes.size(), rows.columns(), settings.intercept());
  }

  /** Whether every row is on its own side, by a margin that no useful penalty would allow. */
  private boolean separates(double[] x) {
    if (isSoftmax()) {
      Predictions fitted = predictorAt(x).predict(data.rows());
      int[] labels = data.labels().classIndices();
      return IntStream.range(0, labels.length)
          .allMatch(i -> 1 - fitted.probabilities(i)[labels[i]] < Math.exp(-DECISIVE_MARGIN));
    }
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
