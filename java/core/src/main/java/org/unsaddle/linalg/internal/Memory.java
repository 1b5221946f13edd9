package org.unsaddle.linalg.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Zeroed bytes on or off the heap. */
final class Memory implements AutoCloseable {
  private final ByteBuffer bytes;

  private Memory(ByteBuffer bytes) {
    this.bytes = bytes.order(ByteOrder.nativeOrder());
  }

  static Memory allocate(int size, boolean offHeap) {
    return new Memory(ByteBuffer.allocate(size));
  }

  static Memory borrow(ByteBuffer bytes) {
    return new Memory(bytes);
  }

  ByteBuffer bytes() {
    return bytes;
  }

  @Override
  public void close() {}
}
