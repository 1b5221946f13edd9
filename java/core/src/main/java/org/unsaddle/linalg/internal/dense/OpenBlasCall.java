package org.unsaddle.linalg.internal.dense;

import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.backend.OpenBlasThreads;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * The right to call OpenBLAS, with reusable pointers and scratch space for the arguments. While any
 * call is open OpenBLAS has one thread; when the last closes it gets the host's setting back.
 */
public final class OpenBlasCall implements AutoCloseable {
  /** The bundled build has 128 buffers, up to 64 of them for its own threads. */
  private static final Semaphore SEATS = new Semaphore(64);

  private static final int KEPT_ENTRIES = 1 << 15;
  private static final int MAX_POINTERS = 6;
  private static final OpenBlasThreads THREADS = new OpenBlasThreads();
  private static final ArrayDeque<OpenBlasCall> IDLE = new ArrayDeque<>();
  private static int open;
  private static int hostThreads;

  private final Doubles[] pointers = new Doubles[MAX_POINTERS];

  /** Keeps the operands from being collected, and so freed, during the call. */
  private final @Nullable Matrix[] operands = new Matrix[MAX_POINTERS];

  private int used;
  private Memory scratch = Memory.allocate(0, true);
  private DoubleBuffer entries = scratch.bytes().asDoubleBuffer();

  private OpenBlasCall() {
    for (int i = 0; i < MAX_POINTERS; i++) {
      pointers[i] = new Doubles();
    }
  }

  public static OpenBlasCall begin() {
    OpenBlasCall call = idle();
    SEATS.acquireUninterruptibly();
    synchronized (IDLE) {
      if (open++ == 0) {
        hostThreads = THREADS.get();
        if (hostThreads != 1) {
          THREADS.set(1);
        }
      }
    }
    return call;
  }

  private static OpenBlasCall idle() {
    OpenBlasCall call;
    synchronized (IDLE) {
      call = IDLE.pollLast();
    }
    return call == null ? new OpenBlasCall() : call;
  }

  DoublePointer at(Matrix matrix) {
    operands[used] = matrix;
    return pointers[used++].at(matrix.address());
  }

  /** Makes room for this many doubles of scratch. Call it before pointing into them. */
  void reserve(int count) {
    if (entries.capacity() < count) {
      replaceScratch(Math.max(count, Math.min(KEPT_ENTRIES, 2 * entries.capacity())));
    }
  }

  DoublePointer scratch(int index) {
    return pointers[used++].at(scratch.address() + (long) index * Double.BYTES);
  }

  IntPointer integers(int index) {
    return new Integers(scratch.address() + (long) index * Double.BYTES);
  }

  DoublePointer copyIn(double[] values, int count, int index) {
    entries.put(index, values, 0, count);
    return scratch(index);
  }

  void copyOut(int index, double[] values, int count) {
    entries.get(index, values, 0, count);
  }

  double get(int index) {
    return entries.get(index);
  }

  private void replaceScratch(int count) {
    Memory old = scratch;
    scratch = Memory.allocate(Math.multiplyExact(count, Double.BYTES), true);
    entries = scratch.bytes().asDoubleBuffer();
    old.close();
  }

  @Override
  public void close() {
    synchronized (IDLE) {
      // If the host chose another count meanwhile, that one stands.
      if (--open == 0 && hostThreads != 1 && THREADS.get() == 1) {
        THREADS.set(hostThreads);
      }
    }
    SEATS.release();
    used = 0;
    Arrays.fill(operands, null);
    if (entries.capacity() > KEPT_ENTRIES) {
      replaceScratch(0);
    }
    synchronized (IDLE) {
      IDLE.addLast(this);
    }
  }

  private static final class Doubles extends DoublePointer {
    Doubles at(long start) {
      address = start;
      return this;
    }
  }

  private static final class Integers extends IntPointer {
    Integers(long start) {
      address = start;
    }
  }
}
