package org.unsaddle.linalg.internal.disk;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.linalg.internal.threads.Workers;

/** One reading of a file on several threads, which gives a checksum of its content. */
public final class Scan implements Task {
  /** Looks at the content, a piece at a time and from several threads. */
  @FunctionalInterface
  public interface Inspector {
    /** Returns false to end the scan, which still goes through all that lies before this piece. */
    boolean accepts(long position, ByteBuffer piece, int worker);
  }

  /** The size of every piece but the last. It stays in a core's cache. */
  public static final int PIECE_BYTES = 1 << 18;

  /** A thread reads so much in a row, which lets a disk read ahead. */
  private static final long STRETCH_BYTES = 1 << 24;

  private static final long ODD = 0x9E3779B97F4A7C15L;

  private final Handles handles;
  private final long start;
  private final long end;
  private final Inspector inspector;
  private final ByteBuffer[] buffers;
  private final long[] sums;
  private volatile long refused = Long.MAX_VALUE;

  Scan(Handles handles, long start, long end, int threads, Inspector inspector) {
    this.handles = handles;
    this.start = start;
    this.end = end;
    this.inspector = inspector;
    buffers = new ByteBuffer[threads];
    sums = new long[threads];
  }

  long checksum() throws IOException {
    try (Workers workers = new Workers(sums.length)) {
      workers.run((int) ((end - start + STRETCH_BYTES - 1) / STRETCH_BYTES), this);
    } catch (UncheckedIOException failure) {
      throw new IOException(failure.getMessage(), failure);
    }
    return Arrays.stream(sums).sum();
  }

  @Override
  public void run(int stretch, int worker) {
    if (buffers[worker] == null) {
      buffers[worker] = ByteBuffer.allocateDirect(PIECE_BYTES).order(ByteOrder.nativeOrder());
    }
    long from = start + stretch * STRETCH_BYTES;
    long to = Math.min(end, from + STRETCH_BYTES);
    CRC32C crc = new CRC32C();
    for (long at = from; at < to && at < refused; at += PIECE_BYTES) {
      ByteBuffer piece = buffers[worker].clear().limit((int) Math.min(PIECE_BYTES, to - at));
      try {
        handles.read(at, piece);
      } catch (IOException failure) {
        throw new UncheckedIOException(failure.getMessage(), failure);
      }
      crc.update(piece);
      if (!inspector.accepts(at, piece.rewind(), worker)) {
        refused = at;
      }
    }
    sums[worker] += crc.getValue() * (2L * stretch + 1) * ODD;
  }
}
