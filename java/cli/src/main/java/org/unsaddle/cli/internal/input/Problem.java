package org.unsaddle.cli.internal.input;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.Schema;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.problem.Objective;

/** A model on data that has been read. Closing it frees the data. */
public interface Problem extends AutoCloseable {
  /** The whole objective, with any L1 term. Work that it first does here counts as solving. */
  Objective objective();

  /** Every option of the model by the name of its flag, with the defaults resolved. */
  Map<String, String> options();

  /** The model's name and options, which tell its objective from all others on the same data. */
  String description();

  /** The model, without any L1 term. */
  Model model();

  /** The weight of the L1 term; 0 for none. */
  double l1();

  /** Goes on with another penalty: {@code changed} is the model with another l2. */
  void repenalise(Model changed, double l1);

  /** The rows and labels, if they are in this process. */
  default Optional<Dataset> dataset() {
    return Optional.empty();
  }

  /** The ratings, if the data is that. */
  default Optional<Ratings> ratings() {
    return Optional.empty();
  }

  /** The start that suits the model. */
  double[] start(long seed);

  /** A random start. */
  double[] randomStart(long seed);

  /** The number of rows or ratings. */
  long rows();

  /** A hash of the data. The first call may cost a pass over it. */
  long fingerprint();

  /** How the rows were read; ratings have no schema. */
  Optional<Schema> schema();

  /** The fitted model at {@code x}. */
  Predictor predictor(double[] x);

  /** What the user should know about the fit at {@code x}. */
  default List<String> warnings(double[] x) {
    return List.of();
  }

  /** Adds keys to the JSON result. Each plain one is also a row of the summary. */
  default void describe(JsonObject result) {}

  @Override
  void close();
}
