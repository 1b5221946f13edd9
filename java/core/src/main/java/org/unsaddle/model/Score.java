package org.unsaddle.model;

/** How well a {@link Predictor} does on a data set; do not implement this interface. */
public interface Score {
  /** Returns {@code accuracy}, a fraction of 1, or {@code rmse}, the root mean squared error. */
  String metric();

  /** Returns the value of the metric. */
  double value();

  /** Returns the number of rows measured. */
  int size();
}
