package org.unsaddle.linalg.internal.memory;

import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * Bytes on the heap, off it, or in a caller's buffer. Our own off-heap bytes are freed on close or
 * when this object is unreachable, so whoever uses the buffer must keep this object reachable.
 */
public final class Memory implements AutoCloseable {
  private final Buffer buffer;
  private final @Nullable OffHeap owned;

  private Memory(Buffer buffer) {
    this.buffer = buffer;
    owned = null;
  }

  private Memory(int size) {
    owned = new OffHeap(this, size);
    buffer = owned.bytes();
  }

  /** Returns zeros. Off the heap they start on a cache line. */
  public static Memory allocate(int size, boolean offHeap) {
    return offHeap ? new Memory(size) : borrow(ByteBuffer.allocate(size));
  }

  /** Takes a buffer of bytes, floats or doubles whose position is 0. */
  public static Memory borrow(Buffer buffer) {
    return new Memory(
        buffer instanceof ByteBuffer bytes ? bytes.order(ByteOrder.nativeOrder()) : buffer);
  }

  public Buffer buffer() {
    return buffer;
  }

  public ByteBuffer bytes() {
    return (ByteBuffer) buffer;
  }

  /** Returns this memory if it is off the heap, and else a copy that is. */
  public Memory offHeap() {
    if (buffer.isDirect()) {
      return this;
    }
    Memory copy = new Memory(buffer.capacity());
    copy.bytes().put(0, bytes(), 0, buffer.capacity());
    return copy;
  }

  public long address() {
    return owned == null ? OffHeap.addressOf(buffer) : owned.address();
  }

  @Override
  public void close() {

    if (owned != null) {
      owned.free();
    }
  }
}
