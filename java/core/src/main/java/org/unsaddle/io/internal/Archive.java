package org.unsaddle.io.internal;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.ObjLongConsumer;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.unsaddle.io.InputException;

/** The content of all the streams of a gzip or bzip2 file: whole, or an error. */
final class Archive extends BlockStream {
  private final Diagnostics diagnostics;
  private final ObjLongConsumer<String> limit;
  private final String kind;
  private final InputStream content;
  private long produced;

  /** The {@code limit} is told the kind and the bytes produced so far, and may throw. */
  Archive(Diagnostics diagnostics, InputStream packed, byte[] head, ObjLongConsumer<String> limit) {
    this.diagnostics = diagnostics;
    this.limit = limit;
    this.kind = isGzip(head) ? "gzip" : "bzip2";

    try {
      content = isGzip(head) ? new GzipStream(packed) : Bzip2.open(packed);
    } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw damaged(e);
    }
  }

  static boolean isSupported(byte[] head) {
    return isGzip(head) || Magic.startsWith(head, "BZh") && isBzip2Block(head);
  }

  private static boolean isGzip(byte[] head) {
    return Magic.startsWith(head, "\u001f\u008b");
  }

  private static boolean isBzip2Block(byte[] head) {
    return head.length < 5 || head[4] == 0x31 || head[4] == 0x17;
  }

  @Override
  public int read(byte[] into, int offset, int length) {
    int count;
    try {
      count = content.read(into, offset, length);
    } catch (IOException | IndexOutOfBoundsException e) {
      throw damaged(e);
    }
    produced += Math.max(0, count);
    limit.accept(kind, produced);
    return count;
  }

  @Override
  public void close() throws IOException {
    content.close();
  }

  private InputException damaged(Exception e) {
    if (e instanceof InputException known) {
      return known;
    }
    String detail = e instanceof EOFException ? "it ends too early" : e.getMessage();
    return diagnostics.error(0, "the " + kind + " archive is cut off or damaged (" + detail + ")");
  }

  /** Keeps the library's classes from loading until they are needed. */
  private static final class Bzip2 {
    static InputStream open(InputStream packed) throws IOException {
      return new BZip2CompressorInputStream(new BufferedInputStream(packed, 1 << 16), true);
    }
  }
}
