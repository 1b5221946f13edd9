package org.unsaddle.linalg.internal.memory;

import java.lang.ref.Cleaner;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;
import org.unsaddle.linalg.internal.backend.Libraries;
import org.unsaddle.linalg.internal.jni.PageBindings;

/**
 * One allocation from the C library, or in huge pages if it is large and our library is loaded.
 * JavaCPP's own allocators and the JDK's direct buffers both cap native memory by the size of the
 * heap; these do not.
 */
public final class OffHeap {
  private static final int ALIGNMENT = 64;
  private static final int LEAST_MAPPED = 3 << 19;
  private static final Cleaner CLEANER = Cleaner.create();

  /**
   * The collector cannot see this memory, so it is asked to run whenever the total has doubled past
   * this floor. The floor grows with the heap, as the cost of a collection does.
   */
  private static final long COLLECTION_FLOOR =
      Math.max(256L << 20, Runtime.getRuntime().maxMemory() / 2);

  private static long outstanding;
  private static long nextCollection = COLLECTION_FLOOR;

  private final long address;
  private final int size;
  private final Cleaner.Cleanable release;

  OffHeap(Object owner, int size) {
    if (needsCollection(size)) {
      System.gc();
    }
    this.size = size;
    long mapped = size >= LEAST_MAPPED && Libraries.KERNELS.isLoaded() ? PageBindings.map(size) : 0;
    if (mapped != 0) {
      address = mapped;
      release = CLEANER.register(owner, new Unmap(mapped, size));
      return;
    }
    Pointer start = Pointer.calloc((long) size + ALIGNMENT, 1);
    if (start == null || start.isNull()) {
      released(size);
      throw new OutOfMemoryError("Cannot allocate " + size + " more bytes outside the heap.");
    }
    address = (start.address() + ALIGNMENT - 1) & -ALIGNMENT;
    release = CLEANER.register(owner, new Release(start, size));
  }

  long address() {
    return address;
  }

  ByteBuffer bytes() {
    // JavaCPP reads a limit of 0 as unknown.
    ByteBuffer whole = new View(address, Math.max(1, size)).asByteBuffer();
    return whole.slice(0, size).order(ByteOrder.nativeOrder());
  }

  void free() {
    release.clean();
  }

  static long addressOf(Buffer direct) {
    return new Pointer(direct).address();
  }

  /** Returns the bytes allocated and not yet freed. */
  public static synchronized long outstanding() {
    return outstanding;
  }

  private static synchronized boolean needsCollection(int size) {
    outstanding += size;
    if (outstanding <= nextCollection) {
      return false;
    }
    nextCollection = 2 * outstanding;
    return true;
  }

  private static synchronized void released(int size) {
    outstanding -= size;
    nextCollection = Math.min(nextCollection, Math.max(COLLECTION_FLOOR, 2 * outstanding));
  }

  private record Release(Pointer start, int size) implements Runnable {
    @Override
    public void run() {
      Pointer.free(start);
      released(size);
    }
  }

  private record Unmap(long address, int size) implements Runnable {
    @Override
    public void run() {
      PageBindings.unmap(address, size);
      released(size);
    }
  }

  private static final class View extends BytePointer {
    View(long start, int size) {
      address = start;
      limit = size;
      capacity = size;
    }
  }
}
