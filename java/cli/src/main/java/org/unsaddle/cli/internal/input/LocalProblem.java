package org.unsaddle.cli.internal.input;

import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.Schema;
import org.unsaddle.io.TrainingData;
import org.unsaddle.model.Model;

/** A model on data in this process. */
public final class LocalProblem extends ModelProblem {
  private final @Nullable TrainingData training;
  private final @Nullable Ratings ratings;
  private final long rows;
  private final LongSupplier hash;
  private @Nullable Long fingerprint;

  public LocalProblem(TrainingData training, Supplier<Model> builder, double l1) {
    super(builder, l1);
    this.training = training;
    ratings = null;
    rows = training.dataset().rows().rows();
    hash = training.dataset()::fingerprint;
  }

  public LocalProblem(Ratings ratings, Supplier<Model> builder, double l1) {
    super(builder, l1);
    training = null;
    this.ratings = ratings;
    rows = ratings.size();
    hash = ratings::fingerprint;
  }

  @Override
  public long rows() {
    return rows;
  }

  @Override
  public long fingerprint() {
    if (fingerprint == null) {
      fingerprint = hash.getAsLong();
    }
    return fingerprint;
  }

  @Override
  public Optional<Schema> schema() {
    return Optional.ofNullable(training).map(TrainingData::schema);
  }

  @Override
  public Optional<Dataset> dataset() {
    return Optional.ofNullable(training).map(TrainingData::dataset);
  }

  @Override
  public Optional<Ratings> ratings() {
    return Optional.ofNullable(ratings);
  }

  @Override
  public void close() {
    if (training != null) {
      training.close();
    }
  }
}
