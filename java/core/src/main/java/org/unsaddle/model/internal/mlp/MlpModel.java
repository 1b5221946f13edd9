package org.unsaddle.model.internal.mlp;

import java.util.List;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractModel;
import org.unsaddle.model.internal.Classes;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.problem.internal.Oracle;

/** A fully connected network that tells any number of classes apart. */
public final class MlpModel extends AbstractModel {
  public static final ModelKind KIND =
      new ModelKind(
          MlpPredictor.MODEL,
          Input.LABELLED_ROWS,
          List.of(Settings.HIDDEN, Settings.ACTIVATION, Settings.L2),
          Settings.ofL2(1e-4)
              .with(Settings.HIDDEN, new int[] {64})
              .with(Settings.ACTIVATION, Activation.TANH),
          (data, defaults) -> on((Dataset) data, defaults),
          MlpPredictor::restore);

  private final RowMatrix rows;
  private final List<String> classes;
  private final int[] labels;
  private final LayerSizes shape;

  private MlpModel(RowMatrix rows, List<String> classes, int[] labels, Settings settings) {
    super(KIND, settings);
    this.rows = rows;
    this.classes = classes;
    this.labels = labels;
    shape = new LayerSizes(unknowns(rows.columns()), settings.hidden(), classes.size());
  }

  private static Model on(Dataset data, Settings defaults) {
    List<String> classes = data.labels().classes();
    Classes.requireSeveral(classes);
    Classes.refuseMeasurements(KIND.name(), data.labels());
    return new MlpModel(
        RowsAccess.matrix(data.rows()), classes, data.labels().classIndices(), defaults);
  }

  @Override
  protected Model with(Settings changed) {
    return new MlpModel(rows, classes, labels, changed);
  }

  @Override
  public int dimension() {
    return unknowns(shape.unknowns(), LayerWeights.MOST);
  }

  @Override
  public Oracle open(Engine engine) {
    dimension();
    return new MlpOracle(
        new Network(engine, rows, shape, settings.activation()), labels, settings.l2());
  }

  @Override
  public double[] randomStart(long seed) {
    dimension();
    return ZeroWeights.random(rows, shape, seed);
  }

  @Override
  protected List<String> warningsAt(double[] x) {
    return new ZeroWeights(rows, shape).holdAt(x)
        ? List.of(
            "The weights are all but zero, so the network ignores its input. Start from random weights, or lower l2.")
        : List.of();
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    return new MlpPredictor(x, shape, settings.activation(), classes);
  }
}
