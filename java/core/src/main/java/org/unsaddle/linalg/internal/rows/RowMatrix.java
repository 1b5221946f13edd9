package org.unsaddle.linalg.internal.rows;

import java.lang.ref.Reference;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.disk.FilesInUse;
import org.unsaddle.linalg.internal.disk.OpenFile;
import org.unsaddle.linalg.internal.memory.Memory;

/**
 * Immutable rows of data, dense or sparse, usable from any thread and on any back end. They are
 * freed by {@link #close}, or when unreachable. {@code RowKernels} computes with them.
 */
public final class RowMatrix implements AutoCloseable {
  /** The most columns in a dense row, or entries in a sparse one. */
  public static final int MAX_ROW_ENTRIES = (1 << 28) - 16;

  private static final int CLOSED = Integer.MIN_VALUE;
  private static final int HEADER_BYTES = 48;
  private static final int BLOCK_BYTES = 32;

  private final int rows;
  private final int columns;
  private final boolean sparse;
  private final ValueType type;
  private final double divisor;
  private final long entries;
  private final @Nullable FileRows inFile;

  /** The number of passes under way, plus CLOSED. The last one out frees the memory. */
  private final AtomicInteger users = new AtomicInteger();

  private volatile Block[] blocks;
  private volatile @Nullable Memory table;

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
    inFile = null;
  }

  private RowMatrix(FileRows inFile, ValueType type, double divisor) {
    this.inFile = inFile;
    this.type = type;
    this.divisor = divisor;
    blocks = new Block[0];
    rows = inFile.rows();
    columns = inFile.columns();
    sparse = false;
    entries = (long) rows * columns;
  }

  /**
   * Uses a file's content as dense rows, without a copy, and closes the file with them.
   *
   * @param cached whether the system has room to keep the file in memory
   */
  public static RowMatrix inPlace(
      OpenFile file, int columns, ValueType type, double divisor, boolean cached) {
    int rowBytes = requireWidth(columns) * type.bytes();
    int rows = Math.toIntExact(file.bytes() / rowBytes);
    return new RowMatrix(new FileRows(file, rows, columns, rowBytes, cached), type, divisor);
  }

  /** Views a direct buffer's remaining entries as dense rows, without a copy. */
  public static RowMatrix wrap(DoubleBuffer buffer, int rows, int columns) {
    requireNative(buffer, buffer.order());
    return view(buffer.slice(), ValueType.FLOAT64, rows, columns);
  }

  /** Views a direct buffer's remaining entries as dense rows, without a copy. */
  public static RowMatrix wrap(FloatBuffer buffer, int rows, int columns) {
    requireNative(buffer, buffer.order());
    return view(buffer.slice(), ValueType.FLOAT32, rows, columns);
  }

  private static RowMatrix view(Buffer buffer, ValueType type, int rows, int columns) {
    int available = buffer.remaining();
    if (rows < 0 || (long) rows * requireWidth(columns) > available) {
      throw new IllegalArgumentException(
          "A buffer of " + available + " entries cannot hold " + rows + " x " + columns + ".");
    }
    Block block = new Block(0, rows, rows * columns, Memory.borrow(buffer), null);
    return new RowMatrix(List.of(block), columns, false, type, 1);
  }

  private static void requireNative(Buffer buffer, ByteOrder order) {
    if (!buffer.isDirect() || order != ByteOrder.nativeOrder()) {
      throw new IllegalArgumentException("The buffer must be direct, and in native byte order.");
    }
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

  /** Returns whether the rows stay in a file, and so take none of the process's own memory. */
  public boolean isInPlace() {
    return inFile != null;
  }

  /** Tells a solve of the file that it depends on, if there is one. */
  public void addTo(FilesInUse files) {
    if (inFile != null) {
      files.add(inFile.file(), inFile.runLength());
    }
  }

  FileRows.@Nullable Window newWindow() {
    return inFile == null ? null : inFile.new Window();
  }

  /** Keeps the memory from being freed until {@link #release}. */
  public void acquire() {
    int state;
    do {
      state = users.get();
      if (state < 0) {
        throw new IllegalStateException("The rows are closed.");
      }
    } while (!users.compareAndSet(state, state + 1));
  }

  /** Ends one {@link #acquire}, and throws if the rows' file has changed. */
  public void release() {
    try {
      if (inFile != null) {
        inFile.file().requireSameStamp();
      }
    } finally {
      releaseUnchecked();
    }
  }

  void releaseUnchecked() {
    if (users.decrementAndGet() == CLOSED) {
      free();
    }
    Reference.reachabilityFence(this);
  }

  Block blockOf(int row) {
    Block[] all = blocks;
    int low = 0;
    for (int span = all.length; span > 1; span -= span / 2) {
      low += all[low + span / 2].firstRow <= row ? span / 2 : 0;
    }
    return all[low];
  }

  /**
   * Returns the address of the rows' description for C++, which is valid while they are acquired.
   * Rows on the heap move off it first, for good: the portable loops read either.
   */
  public synchronized long table() {
    acquire();
    try {
      Memory described = table;
      if (described == null) {
        Block[] moved = inFile == null ? blocks.clone() : inFile.map();
        for (int b = 0; b < moved.length; b++) {
          moved[b] = moved[b].offHeap();
        }
        blocks = moved;
        described = describe(moved);
        table = described;
      }
      return described.address();
    } finally {
      releaseUnchecked();
    }
  }

  /** Lays out the structs of native/src/rows.h. */
  private Memory describe(Block[] blocks) {
    Memory table = Memory.allocate(HEADER_BYTES + blocks.length * BLOCK_BYTES, true);
    ByteBuffer fields = table.bytes();
    fields.putLong(columns).putLong(sparse ? 1 : 0).putLong(type.ordinal());
    fields.putDouble(divisor).putLong(blocks.length).putLong(table.address() + HEADER_BYTES);
    for (Block block : blocks) {
      fields.putLong(block.firstRow).putLong(block.rows).putLong(block.values.address());
      fields.putLong(block.structure == null ? 0 : block.structure.address());
    }
    return table;
  }

  private void free() {
    if (inFile != null) {
      inFile.file().close();
    }
    Memory described = table;
    if (described != null) {
      described.close();
    }
    Block[] all = blocks;
    blocks = new Block[0];
    for (Block block : all) {
      block.close();
    }
  }

  static int requireWidth(int columns) {
    if (columns < 0 || columns > MAX_ROW_ENTRIES) {
      throw new IllegalArgumentException(
          "A dense row cannot have " + columns + " columns; the limit is " + MAX_ROW_ENTRIES + ".");
    }
    return columns;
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
