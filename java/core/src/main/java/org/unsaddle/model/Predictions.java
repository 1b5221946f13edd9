package org.unsaddle.model;

import java.util.List;

/** One prediction for each row, from a {@link Predictor}; do not implement this interface. */
public interface Predictions {
  /** Returns the number of rows. */
  int size();

  /** Returns how many numbers each row has: the rank for {@code pca}, else 1. */
  int columns();

  /** Returns whether the predictions are classes. */
  boolean hasLabels();

  /**
   * Returns a row's class, spelt as in the training data. A side of {@code classify} with several
   * labels has them joined by {@code |}.
   *
   * @throws IllegalStateException unless {@link #hasLabels()}
   */
  String label(int row);

  /**
   * Returns a row's first number: the predicted value, the margin for {@code classify} with two
   * sides, or else the probability of the predicted class.
   */
  double value(int row);

  /** Returns one of a row's numbers. */
  double value(int row, int column);

  /**
   * Returns the classes that a row may have, ascending; for {@code classify} with two sides, the
   * negative and then the positive one. It is empty unless {@link #hasLabels()}.
   */
  default List<String> classes() {
    return List.of();
  }

  /**
   * Returns a row's probability of each of the {@link #classes()}.
   *
   * @throws IllegalStateException unless {@link #hasLabels()}
   */
  default double[] probabilities(int row) {
    throw new IllegalStateException("These predictions are numbers; read them with value.");
  }

  /** Returns a row's label, or else its numbers joined by commas. */
  String text(int row);
}
