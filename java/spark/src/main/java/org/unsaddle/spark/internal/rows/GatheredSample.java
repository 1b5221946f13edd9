package org.unsaddle.spark.internal.rows;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowReader;
import scala.Tuple2;

/**
 * Brings a bounded sample of the rows together on one executor, for work that is no sum.
 *
 * @param sample null for all rows
 */
record GatheredSample(DataSizes sizes, @Nullable PartitionBatch sample) implements Serializable {
  /** Runs one job. */
  <T> T apply(JavaRDD<Shard> shards, Function<Dataset, T> work) {
    JavaRDD<T> result =
        shards
            .mapToPair(shard -> new Tuple2<>(TaskContext.getPartitionId(), take(shard)))
            .repartitionAndSortWithinPartitions(new HashPartitioner(1))
            .values()
            .mapPartitions(parts -> List.of(work.call(join(parts))).iterator());
    try {
      return Jobs.collect(result).get(0);
    } finally {
      Jobs.dropShuffles(result);
    }
  }

  private Shard take(Shard shard) {
    int[] chosen = sample == null ? null : sample.draw(TaskContext.getPartitionId());
    int count = chosen == null ? shard.summary().rows() : chosen.length;
    return ShardBuilder.pack(
        Backend.JAVA,
        builder -> {
          RowReader reader = new RowReader(shard.rows(sizes.columns(), sizes.base()));
          for (int k = 0; k < count; k++) {
            int row = chosen == null ? k : chosen[k];
            int entries = reader.read(row);
            builder.add(reader.columns(), reader.values(), entries);
            if (shard.labels().size() > 0) {
              builder.label(shard.labels().text(row));
            }
          }
        });
  }

  private Dataset join(Iterator<Shard> parts) {
    int d = sizes.columns();
    RowBuilder rows =
        sizes.isSparse() ? RowBuilder.sparse(Backend.JAVA) : RowBuilder.dense(Backend.JAVA, d);
    Labels.Builder labels = Labels.builder();
    double[] dense = new double[sizes.isSparse() ? 0 : d];
    while (parts.hasNext()) {
      Shard part = parts.next();
      RowReader reader = new RowReader(part.rows(d, 0));
      for (int i = 0; i < part.summary().rows(); i++) {
        if (sizes.isSparse()) {
          int entries = reader.read(i);
          rows.add(reader.columns(), reader.values(), 0, entries);
        } else {
          reader.readDense(i, dense);
          rows.add(dense);
        }
        labels.add(part.labels().size() > 0 ? part.labels().text(i) : "0");
      }
    }
    Rows joined = RowsAccess.rows(rows.build(d));
    return Dataset.of(joined, labels.build());
  }
}
