package org.unsaddle.spark.internal.cli;

import com.google.gson.JsonObject;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.unsaddle.cli.internal.input.ModelProblem;
import org.unsaddle.cli.internal.options.ProblemOptions;
import org.unsaddle.io.Schema;
import org.unsaddle.io.internal.IoAccess;
import org.unsaddle.spark.internal.model.DistributedModel;
import org.unsaddle.spark.internal.read.FileRows;
import org.unsaddle.spark.internal.rows.Shards;

/** A model on rows that the executors hold. Closing it also ends the connection. */
final class SparkProblem extends ModelProblem {
  private final Connection connection;
  private final Shards shards;
  private final Schema schema;

  SparkProblem(Connection connection, FileRows rows, ProblemOptions options) {
    super(
        () -> options.modelOptions().apply(DistributedModel.of(options.modelName(), rows.shards())),
        options.modelOptions().l1());
    this.connection = connection;
    shards = rows.shards();
    schema = IoAccess.get().schema(rows.layout());
  }

  @Override
  public long rows() {
    return shards.sizes().rows();
  }

  @Override
  public long fingerprint() {
    return shards.sizes().fingerprint();
  }

  @Override
  public Optional<Schema> schema() {
    return Optional.of(schema);
  }

  /** They take a round, whose failure must not cost the user the result. */
  @Override
  public List<String> warnings(double[] x) {
    try {
      return super.warnings(x);
    } catch (UncheckedIOException failure) {
      return List.of("The fit was not inspected for warnings. " + failure.getMessage());
    }
  }

  @Override
  public void describe(JsonObject result) {
    result.addProperty("rounds", shards.rounds());
    result.addProperty("partitions", shards.sizes().partitions());
    JsonObject executors = new JsonObject();
    shards.executors().forEach((id, backend) -> executors.addProperty(id, backend.label()));
    result.add("executors", executors);
  }

  @Override
  public void close() {
    try (connection) {
      shards.close();
    }
  }
}
