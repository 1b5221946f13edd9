package org.unsaddle.linalg.internal.rows;

import java.util.List;
import java.util.Objects;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.backend.Selection;
import org.unsaddle.linalg.internal.memory.Memory;

/** Takes dense rows of unsigned bytes, such as images, at the speed of a copy. */
public final class ByteRowBuilder implements AutoCloseable {

  private static final int FIRST_BLOCK_BYTES = 1 << 12;

  private final boolean offHeap;
  private final int columns;
  private final double divisor;
  private final BlockList stored = new BlockList();
  private int rows;
  private int capacity;

  /** Starts rows whose entries each stand for byte / divisor. */
  public ByteRowBuilder(Backend backend, int columns, double divisor) {
    this.columns = RowMatrix.requireWidth(columns);
    this.divisor = requireDivisor(divisor);
    offHeap = Selection.storesOffHeap(backend);
  }

  /** Adds {@code count} whole rows that start at {@code bytes[start]}. */
  public ByteRowBuilder add(byte[] bytes, int start, int count) {
    List<Block> blocks = stored.open();
    Objects.checkFromIndexSize(start, (long) count * columns, bytes.length);
    if (count < 0 || count > Integer.MAX_VALUE - BlockList.BLOCK_BYTES - rows) {
      throw new IllegalArgumentException("Cannot add " + count + " rows to " + rows + ".");
    }
    for (int done = 0; done < count; ) {
      if (rows == capacity) {
        addBlock(count - done);
      }
      Block block = blocks.get(blocks.size() - 1);
      int taken = Math.min(count - done, capacity - rows);
      block.bytes.put(
          (rows - block.firstRow) * columns, bytes, start + done * columns, taken * columns);
      rows += taken;
      done += taken;
    }
    return this;
  }

  private void addBlock(int wanted) {
    int width = Math.max(1, columns);
    int growth = Math.max(Math.max(wanted, rows / 4), FIRST_BLOCK_BYTES / width);
    int size = Math.max(1, Math.min(growth, BlockList.BLOCK_BYTES / width));
    stored
        .open()
        .add(new Block(rows, size, size * columns, Memory.allocate(size * columns, offHeap), null));
    capacity += size;
  }

  /** Returns the rows. */
  public RowMatrix build() {
    List<Block> blocks = stored.open();
    if (rows < capacity) {
      Block last = blocks.remove(blocks.size() - 1);
      int used = rows - last.firstRow;
      blocks.add(new Block(last.firstRow, used, used * columns, last.values, null));
    }
    return stored.build(columns, false, ValueType.BYTE, divisor);
  }

  /** Frees the rows unless they were built. */
  @Override
  public void close() {
    stored.close();
  }

  private static double requireDivisor(double divisor) {
    if (!(divisor > 0 && Double.isFinite(divisor))) {
      throw new IllegalArgumentException("The divisor must be positive, not " + divisor + ".");
    }
    return divisor;
  }
}
