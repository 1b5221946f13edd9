package org.unsaddle.linalg.internal;

import org.unsaddle.linalg.Backend;

/** How much memory is left, for refusing a job before allocating for it. */
public final class MemoryBudget {
  private MemoryBudget() {}

  /** Returns the bytes that the Java heap can still give. */
  public static long heap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  /** Returns the bytes left for rows and matrices on this back end. */
  public static long forData(Backend backend) {
    return heap();
  }
}
