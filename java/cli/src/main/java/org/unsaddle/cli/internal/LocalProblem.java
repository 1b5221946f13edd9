package org.unsaddle.cli.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.Schema;
import org.unsaddle.io.TrainingData;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.problem.Objective;
import org.unsaddle.problem.Proximal;

/** A model on data in this process. The model is built on first use, which is after loading. */
final class LocalProblem implements Problem {
  private final @Nullable TrainingData training;
  private final long rows;
  private final long fingerprint;
  private final Supplier<Model> builder;
  private final double l1;
  private @Nullable Model built;

  LocalProblem(TrainingData training, Supplier<Model> builder, double l1) {
    this.training = training;
    this.builder = builder;
    this.l1 = l1;
    rows = training.dataset().rows().rows();
    fingerprint = training.dataset().fingerprint();
  }

  LocalProblem(Ratings ratings, Supplier<Model> builder, double l1) {
    this.builder = builder;
    this.l1 = l1;
    training = null;
    rows = ratings.size();
    fingerprint = ratings.fingerprint();
  }

  private Model model() {
    if (built == null) {
      built = builder.get();
    }
    return built;
  }

  @Override
  public Objective objective() {
    return l1 == 0 ? model() : model().plus(Proximal.l1(l1));
  }

  @Override
  public Map<String, String> options() {
    Map<String, String> options = new LinkedHashMap<>(model().options());
    if (l1 != 0) {
      options.put("l1", Double.toString(l1));
    }
    return options;
  }

  @Override
  public String description() {
    return model().description() + (l1 == 0 ? "" : " l1=" + l1);
  }

  @Override
  public double[] start(long seed) {
    return model().start(seed);
  }

  @Override
  public double[] randomStart(long seed) {
    return model().randomStart(seed);
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public long fingerprint() {
    return fingerprint;
  }

  @Override
  public Optional<Schema> schema() {
    return Optional.ofNullable(training).map(TrainingData::schema);
  }

  @Override
  public Predictor predictor(double[] x) {
    return model().predictor(x);
  }

  @Override
  public List<String> warnings(double[] x) {
    return model().warnings(x);
  }

  @Override
  public void close() {
    if (training != null) {
      training.close();
    }
  }
}
