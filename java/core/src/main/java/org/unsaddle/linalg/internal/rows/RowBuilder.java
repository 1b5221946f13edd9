package org.unsaddle.linalg.internal.rows;

import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.backend.Selection;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * Takes rows one at a time, without knowing how many will come. Beside the result it holds one
 * block of about two megabytes. Close it if it may be abandoned; after {@link #build} that does
 * nothing.
 */
public final class RowBuilder implements AutoCloseable {
  private static final int BLOCK_ENTRIES = BlockList.BLOCK_BYTES / Double.BYTES;

  private final boolean sparse;
  private final boolean offHeap;
  private final Encoding encoding = new Encoding();
  private final BlockList stored = new BlockList();
  private ValueType storedType = ValueType.BYTE;
  private double storedDivisor = 1;
  private int width;
  private int rows;
  private long storedEntries;

  private double[] pendingValues = new double[0];
  private int[] pendingColumns = new int[0];
  private int[] pendingStarts = new int[16];
  private int pendingRows;
  private int pendingEntries;

  /**
   * Starts dense rows of numbers, stored in the narrowest type that holds them all exactly.
   *
   * @param backend where they will be used. JAVA builds on the heap and loads no native code; such
   *     rows move off the heap if the native kernels ever need them
   */
  public static RowBuilder dense(Backend backend, int columns) {
    return new RowBuilder(backend, false, RowMatrix.requireWidth(columns));
  }

  /** Starts sparse rows, stored in the narrowest type that holds them all exactly. */
  public static RowBuilder sparse(Backend backend) {
    return new RowBuilder(backend, true, 0);
  }

  private RowBuilder(Backend backend, boolean sparse, int width) {
    this.sparse = sparse;
    this.width = width;
    offHeap = Selection.storesOffHeap(backend);
  }

  /** Adds a dense row. */
  public RowBuilder add(double[] row) {
    if (row.length != width) {
      throw new IllegalArgumentException(
          "Row " + rows + " has " + row.length + " entries, expected " + width + ".");
    }
    return add(row, 0);
  }

  /** Adds the dense row that starts at {@code values[start]}. */
  public RowBuilder add(double[] values, int start) {
    if (sparse) {
      throw new IllegalStateException("Sparse rows need their columns.");
    }
    Objects.checkFromIndexSize(start, width, values.length);
    reserve(width);
    System.arraycopy(values, start, pendingValues, pendingEntries, width);
    return endRow(width);
  }

  /**
   * Adds the sparse row held by {@code count} entries of both arrays from {@code start} on. Columns
   * count from 0, and must ascend.
   */
  public RowBuilder add(int[] columns, double[] values, int start, int count) {
    if (!sparse) {
      throw new IllegalStateException("Dense rows take no columns.");
    }
    Objects.checkFromIndexSize(start, count, Math.min(columns.length, values.length));
    reserve(count);
    System.arraycopy(columns, start, pendingColumns, pendingEntries, count);
    System.arraycopy(values, start, pendingValues, pendingEntries, count);
    int last = -1;
    for (int j = pendingEntries; j < pendingEntries + count; j++) {
      int column = pendingColumns[j];
      if (column <= last || column == Integer.MAX_VALUE) {
        throw new IllegalArgumentException(
            "Column " + column + " of row " + rows + " is out of range, repeated or out of order.");
      }
      last = column;
    }
    width = Math.max(width, last + 1);
    return endRow(count);
  }

  /** Returns the number of rows so far. */
  public int rows() {
    return rows;
  }

  /** Returns about how much memory the rows so far take. */
  public long storedBytes() {
    long entries = storedEntries + pendingEntries;
    return entries * storedType.bytes() + (sparse ? (entries + rows) * Integer.BYTES : 0);
  }

  /** Returns the rows. Sparse ones are as wide as their last column needs. */
  public RowMatrix build() {
    return build(width, 0);
  }

  /** Returns sparse rows with this many columns. */
  public RowMatrix build(int columns) {
    return build(columns, 0);
  }

  /** Returns sparse rows with this many columns, after lowering every index by {@code base}. */
  public RowMatrix build(int columns, int base) {
    List<Block> blocks = stored.open();
    if (sparse ? base < 0 || columns < Math.max(0, width - base) : columns != width || base != 0) {
      throw new IllegalArgumentException(
          "The rows need " + (width - base) + " columns, not " + columns + ".");
    }
    flush();
    if (base != 0) {
      for (Block block : blocks) {
        lower(block, base);
      }
    }
    return stored.build(columns, sparse, storedType, storedDivisor);
  }

  private static void lower(Block block, int base) {
    IntBuffer structure = block.integers;
    for (int j = block.rows + 1; j <= block.rows + block.entries; j++) {
      int column = structure.get(j);
      if (column < base) {
        throw new IllegalArgumentException("Column " + column + " is below the base " + base + ".");
      }
      structure.put(j, column - base);
    }
  }

  private void reserve(int count) {
    stored.open();
    if (rows == Integer.MAX_VALUE - 8 || count > RowMatrix.MAX_ROW_ENTRIES) {
      throw new IllegalArgumentException("Row " + rows + " is past the limits on rows.");
    }
    if (pendingEntries + count > BLOCK_ENTRIES || pendingRows == BLOCK_ENTRIES) {
      flush();
    }
    if (pendingEntries + count > pendingValues.length) {
      int size =
          Math.max(pendingEntries + count, Math.min(4 * pendingValues.length, BLOCK_ENTRIES));
      pendingValues = Arrays.copyOf(pendingValues, size);
      pendingColumns = Arrays.copyOf(pendingColumns, sparse ? size : 0);
    }
    if (sparse && pendingRows + 2 > pendingStarts.length) {
      pendingStarts = Arrays.copyOf(pendingStarts, 2 * pendingStarts.length);
    }
  }

  private RowBuilder endRow(int count) {
    pendingEntries += count;
    pendingRows++;
    rows++;
    if (sparse) {
      pendingStarts[pendingRows] = pendingEntries;
    }
    return this;
  }

  private void flush() {
    if (pendingRows == 0) {
      return;
    }
    encoding.admit(pendingValues, 0, pendingEntries);
    if (encoding.type() != storedType || encoding.divisor() != storedDivisor) {
      widen();
    }
    Memory structure = null;
    if (sparse) {
      structure = Memory.allocate((pendingRows + 1 + pendingEntries) * Integer.BYTES, offHeap);
      IntBuffer integers = structure.bytes().asIntBuffer();
      integers.put(pendingStarts, 0, pendingRows + 1).put(pendingColumns, 0, pendingEntries);
    }
    Memory values = encode(pendingValues, pendingEntries);
    stored
        .open()
        .add(new Block(rows - pendingRows, pendingRows, pendingEntries, values, structure));
    storedEntries += pendingEntries;
    pendingRows = 0;
    pendingEntries = 0;
  }

  /** Stores the earlier blocks again, one at a time, now that a value needs a wider type. */
  private void widen() {
    List<Block> blocks = stored.open();
    double[] decoded = new double[0];
    for (int b = 0; b < blocks.size(); b++) {
      Block old = blocks.get(b);

      if (decoded.length < old.entries) {
        decoded = new double[Math.max(old.entries, BLOCK_ENTRIES)];
      }
      for (int j = 0; j < old.entries; j++) {
        decoded[j] = storedType.get(old.bytes, j) / storedDivisor;
      }
      Memory values = encode(decoded, old.entries);
      blocks.set(b, new Block(old.firstRow, old.rows, old.entries, values, old.structure));
      old.values.close();
    }
    storedType = encoding.type();
    storedDivisor = encoding.divisor();
  }

  private Memory encode(double[] values, int count) {
    Memory memory = Memory.allocate(count * encoding.type().bytes(), offHeap);
    encoding.encode(values, 0, count, memory.bytes(), 0);
    return memory;
  }

  @Override
  public void close() {
    stored.close();
  }
}
