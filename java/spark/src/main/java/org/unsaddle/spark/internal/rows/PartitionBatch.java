package org.unsaddle.spark.internal.rows;

import java.io.Serializable;
import java.util.SplittableRandom;
import org.unsaddle.data.internal.Fingerprint;

/**
 * A batch that each partition draws for itself, from the seed and its own number, so that a retried
 * task draws the same rows. Each row is equally likely, and the shares add up to the size.
 *
 * @param starts the first row of each partition, and then the number of rows
 */
record PartitionBatch(long seed, long size, long[] starts) implements Serializable {
  /** The rows of one partition, with replacement. */
  int[] draw(int partition) {
    int share = Math.toIntExact(drawnBefore(partition + 1) - drawnBefore(partition));
    if (share == 0) {
      return new int[0];
    }
    int rows = (int) (starts[partition + 1] - starts[partition]);
    long own = new Fingerprint().add(seed).add((long) partition).value();
    return new SplittableRandom(own).ints(share, 0, rows).toArray();
  }

  private long drawnBefore(int partition) {
    double fraction = (double) starts[partition] / starts[starts.length - 1];
    double offset = new SplittableRandom(seed).nextDouble();
    return Math.min(size, (long) (size * fraction + offset));
  }
}
