package org.unsaddle.io.internal;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * The framing of RFC 1952 around the JDK's inflater. GZIPInputStream ends in silence at a damaged
 * or slow second member, and Commons Compress takes over 0.1 s to start, longer than most files
 * take to read.
 */
final class GzipStream extends BlockStream {
  private static final int MAGIC_AND_DEFLATE = 0x088B1F;
  private static final int HAS_CHECKSUM = 2;
  private static final int HAS_EXTRA = 4;
  private static final int HAS_NAME = 8;
  private static final int HAS_COMMENT = 16;

  private final InputStream packed;
  private final ByteBuffer input = ByteBuffer.allocate(1 << 17).limit(0);
  private final Inflater inflater = new Inflater(true);
  private final CRC32 checksum = new CRC32();
  private boolean inMember;

  GzipStream(InputStream packed) {
    this.packed = packed;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = 0;
    while (count == 0 && length > 0) {
      if (!inMember && !startMember()) {
        return -1;
      }
      count = inflate(into, offset, length);
      checksum.update(into, offset, count);
      if (inflater.finished()) {
        endMember();
      } else if (count == 0 && !hasInput()) {
        throw new EOFException();
      }
    }
    return count;
  }

  private int inflate(byte[] into, int offset, int length) throws ZipException {
    try {
      inflater.setInput(input);
      return inflater.inflate(into, offset, length);
    } catch (DataFormatException e) {
      throw new ZipException(e.getMessage());
    }
  }

  private boolean startMember() throws IOException {
    // Tapes and block devices pad a file with zeros.
    boolean padded = false;
    while (hasInput() && input.get(input.position()) == 0) {
      input.get();
      padded = true;
    }
    if (!hasInput()) {
      return false;
    }
    if (padded || take(3) != MAGIC_AND_DEFLATE) {
      throw new ZipException("part of it is not gzip data");
    }
    int flags = take(1);
    skipBytes(6); // The time, the level and the system.
    skipBytes((flags & HAS_EXTRA) == 0 ? 0 : take(2));
    skipText((flags & HAS_NAME) != 0);
    skipText((flags & HAS_COMMENT) != 0);
    skipBytes((flags & HAS_CHECKSUM) == 0 ? 0 : 2);
    inflater.reset();
    checksum.reset();
    inMember = true;
    return true;
  }

  private void endMember() throws IOException {
    if (take(4) != (int) checksum.getValue() || take(4) != (int) inflater.getBytesWritten()) {
      throw new ZipException("its checksum is wrong");
    }
    inMember = false;
  }

  private void skipText(boolean present) throws IOException {
    boolean more = present;
    while (more) {
      more = take(1) != 0;
    }
  }

  private void skipBytes(int count) throws IOException {
    for (int i = 0; i < count; i++) {
      take(1);
    }
  }

  /** The next few bytes as a little-endian integer. */
  private int take(int bytes) throws IOException {
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      if (!hasInput()) {
        throw new EOFException();
      }
      value |= (input.get() & 0xFF) << 8 * i;
    }
    return value;
  }

  private boolean hasInput() throws IOException {
    if (!input.hasRemaining()) {
      input.clear().limit(packed.readNBytes(input.array(), 0, input.capacity()));
    }
    return input.hasRemaining();
  }

  @Override
  public void close() throws IOException {
    inflater.end();
    packed.close();
  }
}
