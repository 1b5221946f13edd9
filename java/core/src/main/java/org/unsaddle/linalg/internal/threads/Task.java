package org.unsaddle.linalg.internal.threads;

/** One share of a parallel job. */
@FunctionalInterface
public interface Task {
  /**
   * Runs one share.
   *
   * @param task the share's number; results must depend on it alone
   * @param worker below the engine's thread count, and unique among running shares: use it to pick
   *     scratch space
   */
  void run(int task, int worker);
}
