package org.unsaddle.solver;

/** A value at which descents ended, in a run with restarts. */
public interface Minimum {
  /** Returns the objective there. */
  double value();

  /** Returns how many descents ended at that value, to within their accuracy. */
  int count();
}
