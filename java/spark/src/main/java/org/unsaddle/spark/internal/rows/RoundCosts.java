package org.unsaddle.spark.internal.rows;

import org.unsaddle.problem.internal.Traits;

/**
 * What rounds cost, in the nominal nanoseconds of {@link Traits}. They follow from the sizes alone,
 * with every partition on a core of its own, so that a seed fixes a run on any cluster.
 *
 * @param blocked the cost of a multiply-add in a matrix product
 */
public record RoundCosts(DataSizes sizes, double blocked) {
  /** The largest order of a matrix that a round may carry: its triangle takes 16 MB. */
  public static final int LARGEST_FORMED = 2048;

  /** Scheduling one stage and waiting for its slowest task. */
  private static final double STAGE = 3e7;

  /** Serializing, sending and adding one number. */
  private static final double NUMBER = 20;

  /** A round that computes nothing and returns so many numbers from each partition. */
  public double trip(long length) {
    int stages = 1 + TreeSum.levels(sizes.partitions(), length);
    return stages * (STAGE + NUMBER * length * Math.min(sizes.partitions(), TreeSum.FAN_IN));
  }

  /** The work of multiplying by the rows and by their transpose. */
  public double pass() {
    double entry = sizes.isSparse() ? Traits.SCATTERED : Traits.STREAMED;
    return 2 * entry * sizes.entries() / sizes.partitions();
  }

  /** The work of a Gram matrix of all rows. */
  public double gram() {
    double total =
        sizes.isSparse()
            ? sizes.squaredLengths() * Traits.SCATTERED
            : blocked * sizes.entries() * sizes.columns();
    return total / 2 / sizes.partitions() + pass();
  }
}
