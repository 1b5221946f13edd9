package org.unsaddle.model;

import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;

/**
 * A fitted model, from {@link Model#predictor}; do not implement this interface. It is immutable,
 * holds no training data and loads no native code. Data of the wrong kind or width throws {@link
 * IllegalArgumentException}.
 */
public interface Predictor {
  /** Returns the name of the model. */
  String model();

  /** Predicts a label, a value or the principal component scores of each row. */
  Predictions predict(Rows rows);

  /** Predicts the rating of each (user, item) pair. An id not seen in training contributes zero. */
  Predictions predict(Ratings pairs);

  /** Measures the predictions against the labels or, for {@code pca}, the reconstructed rows. */
  Score score(Dataset test);

  /** Measures the predictions against the ratings. */
  Score score(Ratings test);
}
