package org.unsaddle.linalg.internal.backend;

import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Pointer;
import org.unsaddle.linalg.internal.jni.BLAS;

/**
 * Starts our OpenBLAS. It maps a buffer for each simultaneous call, and ends the process if it
 * cannot, so under a limit on memory fewer calls may run at once.
 */
public final class OpenBlasLibrary {
  private static final long BUFFER_BYTES = 128L << 20;

  /** Half of the buffers that it has a table for. */
  private static final int MOST_CALLS = 64;

  private static volatile int calls = 1;

  private OpenBlasLibrary() {}

  /** Returns how many calls may run at once. */
  public static int simultaneousCalls() {
    return calls;
  }

  /** Returns the most that it may map after it has loaded. */
  public static long laterBytes() {
    return (calls - 1) * BUFFER_BYTES;
  }

  /** Throws unless the first buffer fits, and as much again for the library's code and the JVM. */
  static void reserve() {
    long room = SystemMemory.mappable();
    if (room < 2 * BUFFER_BYTES) {
      throw new IllegalStateException(
          "OpenBLAS needs 256 MB, and ulimit -v or -d leaves " + (room >> 20) + " MB");
    }
    calls = (int) Math.min(MOST_CALLS, 1 + room / 8 / BUFFER_BYTES);
  }

  /** Calls each routine on a 1 × 1 matrix, which links it, and maps the first buffer. */
  static void start() {
    BLAS.LAPACKE_set_nancheck(1);
    Pointer[] blocks = new Pointer[5];
    for (int i = 0; i < blocks.length; i++) {
      blocks[i] = Pointer.calloc(1, Double.BYTES);
    }
    DoublePointer a = new DoublePointer(blocks[0]).put(1);
    DoublePointer x = new DoublePointer(blocks[1]);
    DoublePointer y = new DoublePointer(blocks[2]);
    IntPointer found = new IntPointer(blocks[3]);
    IntPointer failed = new IntPointer(blocks[4]);
    int order = BLAS.BY_COLUMNS;
    int plain = BLAS.PLAIN;
    BLAS.cblas_dgemm(order, plain, plain, 1, 1, 1, 1, a, 1, a, 1, 0, x, 1);
    BLAS.cblas_dsyrk(order, BLAS.LOWER, plain, 1, 1, 1, a, 1, 0, x, 1);
    BLAS.cblas_dgemv(order, plain, 1, 1, 1, a, 1, a, 1, 0, x, 1);
    BLAS.cblas_dsymv(order, BLAS.LOWER, 1, 1, a, 1, a, 1, 0, x, 1);
    BLAS.cblas_dtrsv(order, BLAS.LOWER, plain, BLAS.NON_UNIT, 1, a, 1, x, 1);
    BLAS.cblas_dtrsm(order, BLAS.RIGHT, BLAS.LOWER, plain, BLAS.NON_UNIT, 1, 1, 1, a, 1, x, 1);
    BLAS.LAPACKE_dpotrf_work(order, BLAS.UPPER, 1, a, 1);
    BLAS.LAPACKE_dsyevd(order, BLAS.VECTORS, BLAS.UPPER, 1, a, 1, x);
    BLAS.LAPACKE_dsyevx(
        order,
        BLAS.VECTORS,
        BLAS.BY_INDEX,
        BLAS.UPPER,
        1,
        a,
        1,
        0,
        0,
        1,
        1,
        0,
        found,
        x,
        y,
        1,
        failed);
    for (Pointer block : blocks) {
      Pointer.free(block);
    }
  }
}
