package org.unsaddle.model.internal;

import org.unsaddle.model.Predictions;
import org.unsaddle.model.Score;

/** A score. */
public record Measure(String metric, double value, int size) implements Score {
  /** Refuses the mean of nothing. */
  public Measure {
    if (size == 0) {
      throw new IllegalArgumentException("The test data has no rows.");
    }
  }

  /** The fraction of rows that are right. */
  public static Score accuracy(int right, int size) {
    return new Measure("accuracy", (double) right / size, size);
  }

  /** The root of a mean squared error over {@code size} rows. */
  public static Score rmse(double meanSquare, int size) {
    return new Measure("rmse", Math.sqrt(meanSquare), size);
  }

  /** The root mean squared error of the predictions. */
  public static Score rmse(Predictions predictions, double[] truth) {
    double sum = 0;
    for (int i = 0; i < truth.length; i++) {
      double error = predictions.value(i) - truth[i];
      sum += error * error;
    }
    return rmse(sum / truth.length, truth.length);
  }

  @Override
  public String toString() {
    return metric + " " + value;
  }
}
