package org.unsaddle.model.internal.mlp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.Score;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.ClassPredictions;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;

/** Predicts the most probable class. */
final class MlpPredictor extends AbstractPredictor {
  static final String MODEL = "mlp";
  private static final String CLASSES = "classes";
  private static final String COLUMNS = "columns";

  private final double[] x;
  private final LayerSizes shape;
  private final Activation activation;
  private final List<String> classes;

  MlpPredictor(double[] x, LayerSizes shape, Activation activation, List<String> classes) {
    super(MODEL);
    this.x = x;
    this.shape = shape;
    this.activation = activation;
    this.classes = classes;
  }

  static Predictor restore(PredictorState state) {
    String widths = state.setting(Settings.HIDDEN);
    PredictorState.require(
        widths.matches("[1-9]\\d{0,8}(,[1-9]\\d{0,8})*+"), "the hidden widths are not counts");
    int[] hidden = Arrays.stream(widths.split(",")).mapToInt(Integer::parseInt).toArray();
    List<String> classes = state.list(CLASSES);
    LayerSizes shape = new LayerSizes(state.count(COLUMNS), hidden, classes.size());
    return new MlpPredictor(
        state.array(PredictorState.POINT, shape.unknowns()),
        shape,
        Activation.named(state.setting(Settings.ACTIVATION)),
        classes);
  }

  @Override
  protected PredictorState state() {
    String hidden =
        IntStream.range(0, shape.last())
            .mapToObj(layer -> Integer.toString(shape.outputs(layer)))
            .collect(Collectors.joining(","));
    return PredictorState.of(model(), x)
        .withTexts(CLASSES, classes)
        .withSetting(COLUMNS, shape.inputs(0))
        .withSetting(Settings.HIDDEN, hidden)
        .withSetting(Settings.ACTIVATION, activation.label());
  }

  @Override
  public Predictions predict(Rows rows) {
    return ClassPredictions.likeliest(classes, probabilities(rows));
  }

  @Override
  public Score score(Dataset test) {
    return ClassPredictions.likeliest(classes, probabilities(test.rows())).accuracy(test.labels());
  }

  private double[][] probabilities(Rows rows) {
    double[][] probabilities = new double[rows.rows()][classes.size()];
    try (Engine engine = Engine.open(Backend.JAVA, 0)) {
      Network network = new Network(engine, matrix(rows, shape.inputs(0)), shape, activation);
      LayerWeights point = new LayerWeights(network);
      point.load(x);
      int height = network.blockRows();
      int parts = Math.min(engine.threads(), 1 + probabilities.length / height);
      engine.parallel(
          parts,
          (part, worker) -> {
            Propagation pass = new Propagation(network);
            for (long first = (long) part * height;
                first < probabilities.length;
                first += (long) parts * height) {
              pass.input.select(
                  null, (int) first, (int) Math.min(height, probabilities.length - first));
              pass.forward(point, pass.scratch, null);
              copy(pass.scratch, (int) first, probabilities);
            }
          });
    }
    return probabilities;
  }

  private void copy(Signals signals, int first, double[][] probabilities) {
    double[] p = signals.values[shape.last()];
    for (int at = 0; at < signals.size(shape.last()); at += classes.size()) {
      System.arraycopy(p, at, probabilities[first + at / classes.size()], 0, classes.size());
    }
  }
}
