package org.unsaddle.model.internal.linear;

import java.util.List;
import org.unsaddle.data.Dataset;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.ScalarLoss;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.problem.internal.Likelihood;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Require;

/** A linear model with the user's loss. */
public final class CustomModel extends LinearModel {
  private final ScalarLoss loss;
  private final double[] labels;

  private CustomModel(Dataset data, ScalarLoss loss, double[] labels, Settings settings) {
    super("linear", List.of(Settings.L2, Settings.INTERCEPT), data, settings);
    this.loss = loss;
    this.labels = labels;
  }

  /** The model with default options. */
  public static Model on(Dataset data, ScalarLoss loss) {
    Require.atLeast("the number of rows", data.rows().rows(), 1);
    Settings defaults = Settings.ofL2(0).with(Settings.INTERCEPT, true);
    return new CustomModel(data, loss, data.labels().values(), defaults);
  }

  @Override
  protected Model with(Settings changed) {
    return new CustomModel(data, loss, labels, changed);
  }

  @Override
  public Oracle open(Engine engine) {
    Design design = Design.of(engine, rows, settings.intercept(), settings.l2());
    return new LinearOracle(
        design, new CustomTerms(design.kernels(), loss, labels, design.intercept()), null);
  }

  @Override
  public Likelihood likelihood() {
    return Likelihood.MEAN;
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    return new LinearPredictor(RegressModel.KIND.name(), x, settings.intercept());
  }
}
