package org.unsaddle.linalg.internal.rows;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * Consecutive whole rows. Blocks let a matrix grow without being copied, and pass 2^31 entries.
 *
 * <p>The structure of a sparse block is {@code rows + 1} offsets into its entries, then each
 * entry's column.
 */
final class Block implements AutoCloseable {
  final int firstRow;
  final int rows;
  final int entries;
  final Memory values;
  final @Nullable Memory structure;
  final ByteBuffer bytes;
  final FloatBuffer floats;
  final DoubleBuffer doubles;
  final IntBuffer integers;

  Block(int firstRow, int rows, int entries, Memory values, @Nullable Memory structure) {
    this.firstRow = firstRow;
    this.rows = rows;
    this.entries = entries;
    this.values = values;
    this.structure = structure;
    bytes = values.buffer() instanceof ByteBuffer own ? own : ByteBuffer.allocate(0);
    floats = values.buffer() instanceof FloatBuffer own ? own : bytes.asFloatBuffer();
    doubles = values.buffer() instanceof DoubleBuffer own ? own : bytes.asDoubleBuffer();
    integers = structure == null ? IntBuffer.allocate(0) : structure.bytes().asIntBuffer();
  }

  /** Returns the same rows off the heap, copied only if they are on it. */
  Block offHeap() {
    return new Block(
        firstRow, rows, entries, values.offHeap(), structure == null ? null : structure.offHeap());
  }

  boolean holds(int row) {
    return row >= firstRow && row - firstRow < rows;
  }

  @Override
  public void close() {
    values.close();
    if (structure != null) {
      structure.close();
    }
  }
}
