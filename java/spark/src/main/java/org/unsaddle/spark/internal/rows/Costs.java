package org.unsaddle.spark.internal.rows;

import org.unsaddle.problem.internal.Traits;

/**
 * What rounds cost, in the nominal nanoseconds of {@link Traits}. They follow from the sizes alone,
 * with every partition on a core of its own, so that a seed fixes a run on any cluster.
 *
 * @param blocked the cost of a multiply-add in a matrix product
 */
public record Costs(Census census, double blocked) {
  /** The largest order of a matrix that a round may carry: its triangle takes 16 MB. */
  public static final int LARGEST_FORMED = 2048;

  /** Scheduling one stage and waiting for its slowest task. */
  private static final double STAGE = 3e7;

  /** Serializing, sending and adding one number. */
  private static final double NUMBER = 20;

  /** A round that computes nothing and returns so many numbers from each partition. */
  public double trip(long length) {
    int stages = 1 + TreeSum.levels(census.partitions(), length);
    return stages * (STAGE + NUMBER * length * Math.min(census.partitions(), TreeSum.FAN_IN));
  }

  /** The work of multiplying by the rows and by their transpose. */
  public double pass() {
    double entry = census.isSparse() ? Traits.SCATTERED : Traits.STREAMED;
    return 2 * entry * census.entries() / census.partitions();
  }

  /** The work of a Gram matrix of all rows. */
  public double gram() {
    double total =
        census.isSparse()
            ? census.squaredLengths() * Traits.SCATTERED
            : blocked * census.entries() * census.columns();
    return total / 2 / census.partitions() + pass();
  }
}
