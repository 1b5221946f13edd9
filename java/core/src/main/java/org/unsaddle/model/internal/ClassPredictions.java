package org.unsaddle.model.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.unsaddle.data.Labels;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Score;

/**
 * A class for each row, with the probabilities of all classes. The arrays are not copied.
 *
 * @param chosen each row's position among the classes
 * @param values each row's one number
 */
public record ClassPredictions(
    List<String> classes, double[][] probabilities, int[] chosen, double[] values)
    implements Predictions {
  /** Chooses each row's likeliest class, whose probability is then its number. */
  public static ClassPredictions likeliest(List<String> classes, double[][] probabilities) {
    int[] chosen = new int[probabilities.length];
    double[] values = new double[chosen.length];
    for (int i = 0; i < chosen.length; i++) {
      double[] p = probabilities[i];
      for (int c = 1; c < p.length; c++) {
        chosen[i] = p[c] > p[chosen[i]] ? c : chosen[i];
      }
      values[i] = p[chosen[i]];
    }
    return new ClassPredictions(classes, probabilities, chosen, values);
  }

  /** The share of rows that are right. A label that training never saw counts as a miss. */
  public Score accuracy(Labels truth) {
    int[] positions = Classes.positions(classes, truth.classes());
    if (positions.length > 0 && Arrays.stream(positions).allMatch(position -> position < 0)) {
      throw new IllegalArgumentException(
          "No test label ("
              + Classes.list(truth.classes())
              + ") is one of the training labels ("
              + Classes.list(classes)
              + ").");
    }
    int[] indices = truth.classIndices();
    int right = 0;
    for (int i = 0; i < indices.length; i++) {
      right += chosen[i] == positions[indices[i]] ? 1 : 0;
    }
    return Measure.accuracy(right, indices.length);
  }

  @Override
  public int size() {
    return chosen.length;
  }

  @Override
  public int columns() {
    return 1;
  }

  @Override
  public boolean hasLabels() {
    return true;
  }

  @Override
  public String label(int row) {
    return classes.get(chosen[row]);
  }

  @Override
  public double value(int row) {
    return values[row];
  }

  @Override
  public double value(int row, int column) {
    Objects.checkIndex(column, 1);
    return values[row];
  }

  @Override
  public double[] probabilities(int row) {
    return probabilities[row].clone();
  }

  @Override
  public String text(int row) {
    return label(row);
  }
}
