package org.unsaddle.spark.internal.rows;

import java.io.Serializable;
import java.util.TreeMap;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowKernels;

/**
 * A round, as the executors receive it.
 *
 * @param inline the vectors, unless they are {@code shared}
 */
record RoundTask(
    Summand summand,
    double[][] inline,
    @Nullable Broadcast<double[][]> shared,
    @Nullable PartitionBatch sample,
    DataSizes sizes,
    Backend backend)
    implements Function<Shard, Partial>, Serializable {
  @Override
  @SuppressWarnings(
      "deprecation") // What replaces cpus() is missing from earlier releases of Spark 4.
  public Partial call(Shard shard) {
    TaskContext task = TaskContext.get();
    TreeMap<String, Backend> executor = new TreeMap<>();
    double[] values = new double[0];
    int[] batch = sample == null ? null : sample.draw(task.partitionId());
    int count = batch == null ? shard.summary().rows() : batch.length;
    if (count > 0 && shard.summary().rows() > 0) {
      try (Engine engine = Engine.open(backend, Math.max(1, task.cpus()))) {
        RowKernels kernels = new RowKernels(engine, shard.rows(sizes.columns(), sizes.base()));
        Part part = new Part(shard, engine, kernels, batch, count);
        values = summand.sum(part, shared == null ? inline : shared.value());
        executor.put(SparkEnv.get().executorId(), engine.backend());
      }
    }
    return new Partial(values, shard.summary().fingerprint(), executor);
  }
}
