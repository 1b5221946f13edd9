package org.unsaddle.spark.internal.rows;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.model.internal.Classes;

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

  /** The position of each row's label among the {@code classes} of the whole data set. */
  public int[] positions(List<String> classes) {
    Labels labels = shard.labels();
    int[] places = Classes.positions(classes, labels.classes());
    return Arrays.stream(labels.classIndices()).map(own -> places[own]).toArray();
  }
}
