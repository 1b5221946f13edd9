package org.unsaddle.model.internal.linear;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Rows;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.Score;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.ClassPredictions;
import org.unsaddle.model.internal.Classes;
import org.unsaddle.model.internal.Measure;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;

/** Predicts the positive side where the margin is above zero. */
final class ClassPredictor extends AbstractPredictor {
  private static final String NEGATIVE = "negative";

  private final LinearPredictor linear;
  private final List<String> negative;
  private final List<String> positive;

  ClassPredictor(LinearPredictor linear, List<String> negative, List<String> positive) {
    super(linear.model());
    this.linear = linear;
    this.negative = negative;
    this.positive = positive;
  }

  static Predictor restore(PredictorState state) {
    return new ClassPredictor(
        LinearPredictor.restore(state), state.list(NEGATIVE), state.list(Settings.POSITIVE));
  }

  @Override
  protected PredictorState state() {
    return linear.state().withTexts(NEGATIVE, negative).withTexts(Settings.POSITIVE, positive);
  }

  @Override
  public Predictions predict(Rows rows) {
    double[] margins = linear.margins(rows);
    int[] sides = new int[margins.length];
    Arrays.setAll(sides, i -> margins[i] > 0 ? 1 : 0);
    double[][] probabilities = new double[margins.length][];
    Arrays.setAll(probabilities, i -> new double[] {logistic(-margins[i]), logistic(margins[i])});
    List<String> classes = List.of(String.join("|", negative), String.join("|", positive));
    return new ClassPredictions(classes, probabilities, sides, margins);
  }

  private static double logistic(double margin) {
    return 1 / (1 + Math.exp(-margin));
  }

  @Override
  public Score score(Dataset test) {
    List<String> known = Stream.concat(negative.stream(), positive.stream()).toList();
    List<String> classes = test.labels().classes();
    int[] positions = Classes.positions(known, classes);
    for (int k = 0; k < positions.length; k++) {
      // Against "all the rest", a new label is one of the rest. Between two labels it is a mistake.
      if (positions[k] < 0 && known.size() == 2) {
        throw new IllegalArgumentException(
            "The test label '"
                + classes.get(k)
                + "' is not one of the training labels ("
                + Classes.list(known)
                + ").");
      }
    }
    double[] margins = linear.margins(test.rows());
    int[] truth = test.labels().classIndices();
    int right = 0;
    for (int i = 0; i < truth.length; i++) {
      right += margins[i] > 0 == positions[truth[i]] >= negative.size() ? 1 : 0;
    }
    return Measure.accuracy(right, truth.length);
  }
}
