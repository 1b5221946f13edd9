package org.unsaddle.io.internal;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Numbers that are written once and then read back, for data that cannot be stored in the order or
 * form it arrives in. Past a few megabytes they go to a temporary file, so that memory never holds
 * the data twice.
 */
public final class Spool implements AutoCloseable {
  private static final int IN_MEMORY = 8 << 20;

  private final Source source;
  private ByteBuffer buffer = allocate(1 << 10);
  private @Nullable FileChannel file;
  private long filePosition;

  /** An empty spool, for the data of a source. */
  public Spool(Source source) {
    this.source = source;
  }

  /** Appends a number. */
  public void add(double value) {
    if (!buffer.hasRemaining()) {
      if (buffer.capacity() < IN_MEMORY) {
        buffer = allocate(2 * buffer.capacity()).put(buffer.flip());
      } else {
        spill();
      }
    }
    buffer.putDouble(value);
  }

  /** Appends numbers. */
  public void add(double[] values) {
    for (double value : values) {
      add(value);
    }
  }

  /** Ends the writing. */
  public void finish() {
    if (file != null) {
      spill();
    }
    buffer.flip();
  }

  /** Makes {@link #next} start again from the first number. */
  public void rewind() {
    filePosition = 0;
    if (file == null) {
      buffer.rewind();
    } else {
      buffer.limit(0);
    }
  }

  /** The next number, in the order written. */
  public double next() throws IOException {
    if (!buffer.hasRemaining() && file != null) {
      int length = (int) Math.min(IN_MEMORY, file.size() - filePosition);
      load(file, filePosition, length);
      filePosition += length;
    }
    return buffer.getDouble();
  }

  /** Copies at most a million numbers from any position. Rewind before using {@link #next}. */
  public void read(long position, double[] into, int offset, int count) throws IOException {
    if (file == null) {
      buffer.rewind().asDoubleBuffer().get((int) position, into, offset, count);
    } else {
      load(file, position * Double.BYTES, count * Double.BYTES);
      buffer.asDoubleBuffer().get(into, offset, count);
    }
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }

  private void load(FileChannel from, long position, int length) throws IOException {
    buffer.clear().limit(length);
    while (buffer.hasRemaining()) {
      if (from.read(buffer, position + buffer.position()) < 0) {
        throw new EOFException("its temporary copy has shrunk");
      }
    }
    buffer.flip();
  }

  private void spill() {
    try {
      if (file == null) {
        file =
            FileChannel.open(
                Files.createTempFile("unsaddle-", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
      }
      buffer.flip();
      while (buffer.hasRemaining()) {
        file.write(buffer);
      }
      buffer.clear();
    } catch (IOException e) {
      throw source.error(
          "reading it takes a temporary file in "
              + System.getProperty("java.io.tmpdir")
              + ", which cannot be written ("
              + e.getMessage()
              + "); -Djava.io.tmpdir names another folder");
    }
  }

  private static ByteBuffer allocate(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.nativeOrder());
  }
}
