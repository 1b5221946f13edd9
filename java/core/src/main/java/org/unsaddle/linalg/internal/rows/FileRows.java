package org.unsaddle.linalg.internal.rows;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.unsaddle.linalg.internal.disk.OpenFile;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * Dense rows that stay in a file, in native byte order.
 *
 * @param cached whether the system has room to keep the file in memory
 */
record FileRows(OpenFile file, int rows, int columns, int rowBytes, boolean cached) {
  /** About what a disk delivers for the price of a seek, and what Linux reads around a fault. */
  private static final int RUN_BYTES = 1 << 17;

  /** The number of neighbouring rows that a sample should use together. */
  int runLength() {
    return cached ? 1 : rowsInRun();
  }

  private int rowsInRun() {
    return Math.max(1, RUN_BYTES / rowBytes);
  }

  /** All the rows, mapped for C++ alone. */
  Block[] map() {
    List<Block> blocks = new ArrayList<>();
    for (int first = 0; first < rows; ) {
      int count = Math.min(rows - first, Integer.MAX_VALUE / rowBytes);
      Memory values = file.map((long) first * rowBytes, count * rowBytes);
      blocks.add(new Block(first, count, count * columns, values, null));
      first += count;
    }
    return blocks.toArray(new Block[0]);
  }

  /** One thread's copy of a few rows, which grows for as long as they are read in order. */
  final class Window {
    private ByteBuffer buffer = ByteBuffer.allocate(0);
    private int end = -1;
    private int count;
    private boolean unchecked;

    /** Reads this row and perhaps the next ones, over what was read before. */
    Block from(int row) {
      count = Math.min(rows - row, row == end ? Math.min(rowsInRun(), 2 * count) : 1);
      end = row + count;
      if (buffer.capacity() < count * rowBytes) {
        buffer = ByteBuffer.allocate(count * rowBytes);
      }
      unchecked = true;
      file.read((long) row * rowBytes, buffer.clear().limit(count * rowBytes));
      return new Block(row, count, count * columns, Memory.borrow(buffer), null);
    }

    /** Throws if the file had changed by the time of the last read. */
    void requireUnchanged() {
      if (unchecked) {
        file.requireSameStamp();
        unchecked = false;
      }
    }
  }
}
