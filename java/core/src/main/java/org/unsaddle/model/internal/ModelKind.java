package org.unsaddle.model.internal;

import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;

/**
 * One model, before it has data.
 *
 * @param options the names of its options, in the order in which they are described
 * @param defaults the options before the data is seen, which may still lower a rank or set an l2
 * @param factory takes a Dataset or Ratings, as {@code input} says, and the defaults
 * @param restorer rebuilds a predictor from its state
 */
public record ModelKind(
    String name,
    Input input,
    List<String> options,
    Settings defaults,
    BiFunction<Object, Settings, Model> factory,
    Function<PredictorState, Predictor> restorer) {
  /** The model on rows, with default options. */
  public Model on(Dataset data) {
    if (input == Input.RATINGS) {
      throw new IllegalArgumentException(name + " needs (user, item, rating) triples, not rows.");
    }
    if (data.rows().rows() == 0) {
      throw new IllegalArgumentException("The data has no rows.");
    }
    if (input == Input.LABELLED_ROWS && !data.hasLabels()) {
      throw new IllegalArgumentException(name + " needs a label for each row; the data has none.");
    }
    return factory.apply(data, defaults);
  }

  /** The model on ratings, with default options. */
  public Model on(Ratings ratings) {
    if (input != Input.RATINGS) {
      throw new IllegalArgumentException(name + " needs rows, not ratings.");
    }
    return factory.apply(Objects.requireNonNull(ratings, "ratings"), defaults);
  }
}
