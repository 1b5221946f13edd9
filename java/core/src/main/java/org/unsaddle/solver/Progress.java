package org.unsaddle.solver;

/** What a listener is told: the best iterate so far. It may be kept, and read from any thread. */
public interface Progress extends TracePoint {
  /** Returns a copy of the iterate. */
  double[] x();

  /** Returns the work so far. */
  Counts counts();

  /** Returns whether the run is checking a point rather than descending. */
  boolean isCertifying();
}
