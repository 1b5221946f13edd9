package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.unsaddle.data.Dataset;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.ShiftedRows;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Likelihood;
import org.unsaddle.problem.internal.Oracle;

/** Linear regression, plain or robust. */
public final class RegressModel extends LinearModel {
  public static final ModelKind KIND =
      new ModelKind(
          "regress",
          Input.LABELLED_ROWS,
          List.of(Settings.LOSS, Settings.SCALE, Settings.L2, Settings.INTERCEPT),
          Settings.ofL2(0)
              .with(Settings.LOSS, Loss.SQUARED)
              .with(Settings.SCALE, 1.0)
              .with(Settings.INTERCEPT, true),
          (data, defaults) -> on((Dataset) data, defaults),
          LinearPredictor::restore);

  private final double[] labels;

  private RegressModel(Dataset data, double[] labels, Settings settings) {
    super(KIND.name(), KIND.options(), data, settings);
    this.labels = labels;
    requireLoss(Loss.SQUARED, Loss.CAUCHY, Loss.TUKEY);
  }

  private static Model on(Dataset data, Settings defaults) {
    return new RegressModel(data, data.labels().values(), defaults);
  }

  @Override
  protected Model with(Settings changed) {
    return new RegressModel(data, labels, changed);
  }

  @Override
  public Oracle open(Engine engine) {
    double origin = mayShift() ? ShiftedRows.origin(labels) : 0;
    double[] moved = origin == 0 ? labels : Arrays.stream(labels).map(y -> y - origin).toArray();
    return shifted(engine, origin, on -> oracle(engine, on, settings.scale(), moved));
  }

  /** The robust losses are flat far from the fit, so they start from one that is already close. */
  @Override
  public double[] start(long seed) {
    double[] x = super.start(seed);
    if (settings.loss() != Loss.SQUARED) {
      try (Engine engine = Engine.open(Backend.JAVA, 1)) {
        double l2 = settings.l2() * settings.scale();
        Design design = Design.of(engine, rows, settings.intercept(), l2);
        new LeastDeviations(design, labels, settings.scale()).improve(x, seed);
      }
    }
    return x;
  }

  @Override
  public Likelihood likelihood() {
    return settings.loss() == Loss.SQUARED ? Likelihood.MEAN_SQUARES : Likelihood.NONE;
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    return new LinearPredictor(name(), x, settings.intercept());
  }

  @Override
  protected List<String> warningsAt(double[] x) {
    if (settings.loss() == Loss.SQUARED) {
      return List.of();
    }
    int[] sample = Starts.spread(rows.rows(), INSPECTED_ROWS);
    double[] errors = margins(x, sample);
    Arrays.setAll(errors, k -> Math.abs(errors[k] - labels[sample[k]]));
    Arrays.sort(errors);
    double median = errors[errors.length / 2];
    if (median <= settings.scale() * (settings.loss() == Loss.TUKEY ? 1 : 3)) {
      return List.of();
    }
    return List.of(
        String.format(
            Locale.ROOT,
            "Most rows count as outliers: the median residual is %.3g, and the scale is %.3g."
                + " Raise the scale to a few times the noise in the labels.",
            median,
            settings.scale()));
  }
}
