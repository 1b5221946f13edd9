package org.unsaddle.spark.internal.rows;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowKernels;

/**
 * One partition's share of a round, on its executor.
 *
 * @param batch the rows to sum over; null for all
 * @param count their number, which is positive
 */
public record Part(
    Shard shard, Engine engine, RowKernels kernels, int @Nullable [] batch, int count) {
  /** The labels as numbers, or as signs if some classes are {@code positive}. */
  public double[] targets(List<String> positive) {
    return shard.targets(positive);
  }
}
