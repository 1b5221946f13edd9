package org.unsaddle.linalg.internal.dense;

import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.backend.OpenBlasLibrary;
import org.unsaddle.linalg.internal.memory.Memory;

/** The right to call OpenBLAS, with reusable pointers and scratch space for the arguments. */
final class OpenBlasCall implements AutoCloseable {
  private static final Semaphore PERMITS = new Semaphore(OpenBlasLibrary.simultaneousCalls());
  private static final int KEPT_ENTRIES = 1 << 15;
  private static final int MAX_POINTERS = 6;
  private static final ArrayDeque<OpenBlasCall> IDLE = new ArrayDeque<>();

  private final Doubles[] pointers = new Doubles[MAX_POINTERS];

  /** Keeps the operands from being collected, and so freed, during the call. */
  private final @Nullable MatrixView[] operands = new MatrixView[MAX_POINTERS];

  private int used;
  private Memory scratch = Memory.allocate(0, true);
  private DoubleBuffer entries = scratch.bytes().asDoubleBuffer();

  private OpenBlasCall() {
    for (int i = 0; i < MAX_POINTERS; i++) {
      pointers[i] = new Doubles();
    }
  }

  static OpenBlasCall begin() {
    OpenBlasCall idle;
    synchronized (IDLE) {
      idle = IDLE.pollLast();
    }
    OpenBlasCall call = idle == null ? new OpenBlasCall() : idle;
    PERMITS.acquireUninterruptibly();
    return call;
  }

  DoublePointer at(MatrixView matrix) {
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
    PERMITS.release();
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
