package org.unsaddle.io.internal;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.concurrent.atomic.AtomicLong;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.backend.SystemMemory;
import org.unsaddle.linalg.internal.disk.OpenFile;
import org.unsaddle.linalg.internal.disk.Scan;
import org.unsaddle.linalg.internal.memory.MemoryBudget;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.ValueType;

/** Makes rows of a file's values without copying them, after one reading that checks them. */
public final class InPlace {
  /** The file cache can have about this share of the free memory. */
  private static final double CACHED_SHARE = 0.9;

  private final Source source;
  private final OpenFile file;
  private final ValueType type;
  private final int threads;
  private final long[][] words;
  private final AtomicLong firstNotFinite = new AtomicLong(Long.MAX_VALUE);

  private InPlace(Source source, OpenFile file, ValueType type) {
    this.source = source;
    this.file = file;
    this.type = type;
    int cores = Runtime.getRuntime().availableProcessors();
    threads = source.settings().threads > 0 ? Math.min(cores, source.settings().threads) : cores;
    words = new long[threads][Scan.PIECE_BYTES / Long.BYTES];
  }

  /** Whether rows of so many bytes would leave a solve as much memory again. */
  public static boolean fitsInMemory(Source source, double bytes) {
    return bytes < MemoryCheck.NEGLIGIBLE
        || 2 * bytes <= MemoryBudget.forData(source.settings().backend);
  }

  /** The rows that fill a file, which they then own. It is closed if they are refused. */
  public static Rows rows(
      Source source, OpenFile file, int columns, ValueType type, double divisor) {
    boolean done = false;
    try {
      new InPlace(source, file, type).requireFinite(columns);
      boolean cached = file.bytes() <= CACHED_SHARE * SystemMemory.physical();
      Rows rows = RowsAccess.rows(RowMatrix.inPlace(file, columns, type, divisor, cached));
      done = true;
      return rows;
    } finally {
      if (!done) {
        file.close();
      }
    }
  }

  private void requireFinite(int columns) {
    file.scan(threads, this::accepts);
    long position = firstNotFinite.get();
    if (position != Long.MAX_VALUE) {
      ByteBuffer item = ByteBuffer.allocate(type.bytes()).order(ByteOrder.nativeOrder());
      file.read(position, item);
      long index = position / type.bytes();
      throw source.notFinite(index / columns, (int) (index % columns), columns, type.get(item, 0));
    }
  }

  private boolean accepts(long position, ByteBuffer piece, int worker) {
    if (worker == 0 && position % (16 * Scan.PIECE_BYTES) == 0) {
      source.settings().progress.accept((double) position / file.bytes());
    }
    if (type == ValueType.BYTE || isPlainlyFinite(piece, words[worker])) {
      return true;
    }
    for (int i = 0; i < piece.limit() / type.bytes(); i++) {
      if (!Double.isFinite(type.get(piece, i))) {
        firstNotFinite.accumulateAndGet(position + (long) i * type.bytes(), Math::min);
        return false;
      }
    }
    return true;
  }

  /** Only an exponent of all ones carries into the sign bit. The JIT vectorises this loop. */
  private boolean isPlainlyFinite(ByteBuffer piece, long[] bits) {
    if (piece.limit() != Scan.PIECE_BYTES) {
      return false;
    }
    boolean single = type == ValueType.FLOAT32;
    long exponents = single ? 0x7f8000007f800000L : 0x7ff0000000000000L;
    long ones = single ? 0x0080000000800000L : 0x0010000000000000L;
    piece.asLongBuffer().get(bits);
    long carries = 0;
    for (long word : bits) {
      carries |= (word & exponents) + ones;
    }
    return (carries & (exponents + ones)) == 0;
  }
}
