package org.unsaddle.linalg.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.unsaddle.linalg.Backend;

/**
 * Immutable rows of data, dense or sparse, usable from any thread and on any back end. They are
 * freed by {@link #close}, or when unreachable. {@link Engine#kernels} computes with them.
 */
public final class RowMatrix implements AutoCloseable {
  /** The most columns in a dense row, or entries in a sparse one. */
  public static final int MAX_ROW_ENTRIES = (1 << 28) - 16;

  private static final int CLOSED = Integer.MIN_VALUE;

  private final int rows;
  private final int columns;
  private final boolean sparse;
  private final ValueType type;
  private final double divisor;
  private final long entries;

  /** The number of passes under way, plus CLOSED. The last one out frees the memory. */
  private final AtomicInteger users = new AtomicInteger();

  private volatile Block[] blocks;

  RowMatrix(List<Block> blocks, int columns, boolean sparse, ValueType type, double divisor) {
    this.blocks = blocks.toArray(new Block[0]);
    this.columns = columns;
    this.sparse = sparse;
    this.type = type;
    this.divisor = divisor;
    int rowCount = 0;
    long entryCount = 0;
    for (Block block : blocks) {
      rowCount += block.rows;
      entryCount += block.entries;
    }
    rows = rowCount;
    entries = entryCount;
  }

  /**
   * Starts dense rows of numbers, stored in the narrowest type that holds them all exactly.
   *
   * @param backend where they will be used. JAVA builds on the heap and loads no native code; such
   *     rows move off the heap if the native kernels ever need them
   */
  public static RowBuilder dense(Backend backend, int columns) {
    return new RowBuilder(backend, false, requireWidth(columns));
  }

  /** Starts sparse rows, stored in the narrowest type that holds them all exactly. */
  public static RowBuilder sparse(Backend backend) {
    return new RowBuilder(backend, true, 0);
  }

  /** Starts dense rows of unsigned bytes, each standing for byte / divisor. */
  public static ByteRowBuilder bytes(Backend backend, int columns, double divisor) {
    return new ByteRowBuilder(backend, requireWidth(columns), requireDivisor(divisor));
  }

  /**
   * Views a buffer's remaining bytes, in native byte order, as dense rows, without a copy.
   *
   * @param divisor for bytes; 1 for the other types
   */
  public static RowMatrix wrap(
      ByteBuffer buffer, ValueType type, double divisor, int rows, int columns) {
    long rowBytes = (long) requireWidth(columns) * type.bytes();
    if (rows < 0 || rows * rowBytes > buffer.remaining()) {
      throw new IllegalArgumentException(
          "A buffer of "
              + buffer.remaining()
              + " bytes cannot hold "
              + rows
              + " x "
              + columns
              + " entries.");
    }
    if (type != ValueType.BYTE && (buffer.order() != ByteOrder.nativeOrder() || divisor != 1)) {
      throw new IllegalArgumentException("The buffer must be in native byte order, and unscaled.");
    }
    if (buffer.isDirect() && buffer.alignmentOffset(buffer.position(), type.bytes()) != 0) {
      throw new IllegalArgumentException("The buffer's position must be aligned to its entries.");
    }
    List<Block> blocks = new ArrayList<>();
    if (rows > 0) {
      Memory memory = Memory.borrow(buffer.slice(buffer.position(), (int) (rows * rowBytes)));
      blocks.add(new Block(0, rows, rows * columns, memory, null));
    }
    return new RowMatrix(blocks, columns, false, type, requireDivisor(divisor));
  }

  /** Returns the number of rows. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public int columns() {
    return columns;
  }

  /** Returns whether only the non-zeros are stored. */
  public boolean isSparse() {
    return sparse;
  }

  /** Returns how entries are stored. */
  public ValueType type() {
    return type;
  }

  /** Returns what stored bytes are divided by; 1 for the other types. */
  public double divisor() {
    return divisor;
  }

  /** Returns the number of stored entries: the non-zeros if sparse, else rows times columns. */
  public long entries() {
    return entries;
  }

  /** Returns the memory that the rows take. */
  public long storedBytes() {
    return entries * type.bytes() + (sparse ? (entries + rows) * Integer.BYTES : 0);
  }

  /** Returns a reader of single rows, for one thread. */
  public RowReader reader() {
    return new RowReader(this);
  }

  /** Writes one row out in full. For many rows, a {@link #reader} is quicker. */
  public void readRow(int row, double[] into) {
    reader().readDense(row, into);
  }

  /** Keeps the memory from being freed until {@link #release}. */
  void acquire() {
    int state;
    do {
      state = users.get();
      if (state < 0) {
        throw new IllegalStateException("The rows are closed.");
      }
    } while (!users.compareAndSet(state, state + 1));
  }

  void release() {
    if (users.decrementAndGet() == CLOSED) {
      free();
    }
  }

  Block blockOf(int row) {
    Block[] all = blocks;
    int low = 0;
    for (int span = all.length; span > 1; span -= span / 2) {
      low += all[low + span / 2].firstRow <= row ? span / 2 : 0;
    }
    return all[low];
  }

  private void free() {
    Block[] all = blocks;
    blocks = new Block[0];
    for (Block block : all) {
      block.close();
    }
  }

  private static int requireWidth(int columns) {
    if (columns < 0 || columns > MAX_ROW_ENTRIES) {
      throw new IllegalArgumentException(
          "A dense row cannot have " + columns + " columns; the limit is " + MAX_ROW_ENTRIES + ".");
    }
    return columns;
  }

  private static double requireDivisor(double divisor) {
    if (!(divisor > 0 && Double.isFinite(divisor))) {
      throw new IllegalArgumentException("The divisor must be positive, not " + divisor + ".");
    }
    return divisor;
  }

  /** Frees the rows, once the passes under way have ended. Any later use throws. */
  @Override
  public void close() {
    int state;
    do {
      state = users.get();
    } while (state >= 0 && !users.compareAndSet(state, state + CLOSED));
    if (state == 0) {
      free();
    }
  }
}
