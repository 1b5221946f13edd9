package org.unsaddle.spark.internal.rows;

import java.io.Serializable;

/** What a round computes on each partition. */
public interface Summand extends Serializable {
  /** The length of the result. */
  int length();

  /** Returns a new array of sums over the part's rows. It must not change the shared vectors. */
  double[] sum(Part part, double[][] vectors);
}
