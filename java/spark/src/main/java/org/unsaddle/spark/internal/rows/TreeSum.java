package org.unsaddle.spark.internal.rows;

import java.util.Iterator;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.FlatMapFunction;
import scala.Tuple2;

/**
 * Adds one result from each partition by a tree whose shape and order follow from the sizes alone.
 * Spark's treeAggregate adds in order of arrival, which changes the last bits from run to run.
 */
final class TreeSum {
  static final int FAN_IN = 32;

  /** The driver takes this many numbers at once, or else one vector. */
  private static final long DRIVER_NUMBERS = 1 << 22;

  private TreeSum() {}

  /** The number of shuffles before the driver can take what is left. */
  static int levels(int partitions, long length) {
    int levels = 0;
    for (int left = partitions; left > 1 && left * length > DRIVER_NUMBERS; levels++) {
      left = groups(left);
    }
    return levels;
  }

  /** Runs one job. Each partition holds one result, of this length. */
  static Partial sum(JavaRDD<Partial> leaves, int length) {
    JavaRDD<Partial> level = leaves;
    int levels = levels(leaves.getNumPartitions(), length);
    for (int i = 0; i < levels; i++) {
      level =
          level
              .mapToPair(part -> new Tuple2<>(TaskContext.getPartitionId(), part))
              .repartitionAndSortWithinPartitions(new Neighbours(groups(level.getNumPartitions())))
              .values()
              .mapPartitions(new SumInOrder());
    }
    try {
      return Partial.sum(Jobs.collect(level).iterator());
    } finally {
      if (levels > 0) {
        Jobs.dropShuffles(level);
      }
    }
  }

  private record SumInOrder() implements FlatMapFunction<Iterator<Partial>, Partial> {
    @Override
    public Iterator<Partial> call(Iterator<Partial> parts) {
      return List.of(Partial.sum(parts)).iterator();
    }
  }

  private static int groups(int count) {
    return (count + FAN_IN - 1) / FAN_IN;
  }

  private static final class Neighbours extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int groups;

    Neighbours(int groups) {
      this.groups = groups;
    }

    @Override
    public int numPartitions() {
      return groups;
    }

    @Override
    public int getPartition(Object key) {
      return (Integer) key / FAN_IN;
    }
  }
}
