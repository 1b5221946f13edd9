package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.List;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.Score;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.ClassPredictions;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;

/** Predicts the class with the highest score. The point is not copied. */
final class SoftmaxPredictor extends AbstractPredictor {
  private static final String CLASSES = "classes";
  private static final String COLUMNS = "columns";

  private final double[] x;
  private final SoftmaxLayout layout;
  private final List<String> classes;

  SoftmaxPredictor(String model, double[] x, SoftmaxLayout layout, List<String> classes) {
    super(model);
    this.x = x;
    this.layout = layout;
    this.classes = classes;
  }

  /** Whether this is the state of a softmax fit, and not of one with two sides. */
  static boolean wrote(PredictorState state) {
    return state.texts() != null && state.texts().containsKey(CLASSES);
  }

  static Predictor restore(PredictorState state) {
    List<String> classes = state.list(CLASSES);
    int columns = state.count(COLUMNS);
    boolean intercept = state.flag(Settings.INTERCEPT);
    double[] x =
        state.array(PredictorState.POINT, classes.size() * (columns + (intercept ? 1L : 0)));
    return new SoftmaxPredictor(
        state.model(), x, new SoftmaxLayout(classes.size(), columns, intercept), classes);
  }

  @Override
  protected PredictorState state() {
    return PredictorState.of(model(), x)
        .withSetting(COLUMNS, layout.columns())
        .withSetting(Settings.INTERCEPT, layout.intercept())
        .withTexts(CLASSES, classes);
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
    RowReader reader = new RowReader(matrix(rows, layout.columns()));
    int count = classes.size();
    double[][] weights = new double[count][];
    Arrays.setAll(
        weights, c -> Arrays.copyOfRange(x, c * layout.columns(), (c + 1) * layout.columns()));
    double[][] probabilities = new double[rows.rows()][count];
    for (int i = 0; i < probabilities.length; i++) {
      double[] scores = probabilities[i];
      if (!rows.isSparse()) {
        reader.read(i);
      }
      for (int c = 0; c < count; c++) {
        scores[c] =
            rows.isSparse()
                ? product(reader, i, weights[c])
                : Vectors.dot(weights[c], reader.values());
        scores[c] += layout.intercept() ? x[layout.weights() + c] : 0;
      }
      Softmax.toProbabilities(scores, 0, count, 0);
    }
    return probabilities;
  }
}
