package org.unsaddle.linalg.internal.memory;

import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.backend.Libraries;
import org.unsaddle.linalg.internal.backend.OpenBlasLibrary;
import org.unsaddle.linalg.internal.backend.Selection;
import org.unsaddle.linalg.internal.backend.SystemMemory;

/** How much memory is left, for refusing a job before allocating for it. */
public final class MemoryBudget {
  private MemoryBudget() {}

  /** Returns the bytes that the Java heap can still give. Uncollected garbage counts as used. */
  public static long heap() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  /** Returns the bytes left for rows and matrices on this back end. */
  public static long forData(Backend backend) {
    if (Selection.storesOffHeap(backend)) {
      // Under a limit, OpenBLAS takes its share before the data can.
      boolean limited = SystemMemory.mappable() != SystemMemory.UNKNOWN;
      long kept =
          limited && Libraries.OPENBLAS.failure() == null ? OpenBlasLibrary.laterBytes() : 0;
      long mappable = limited ? Math.max(0, SystemMemory.mappable() - kept) : SystemMemory.UNKNOWN;
      return Math.min(SystemMemory.physical(), mappable);
    }
    long committed = Runtime.getRuntime().freeMemory();
    long system = Math.min(SystemMemory.physical(), SystemMemory.writable());
    return Math.min(heap() - committed, system) + committed;
  }
}
