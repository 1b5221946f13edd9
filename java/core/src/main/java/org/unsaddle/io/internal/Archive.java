package org.unsaddle.io.internal;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.unsaddle.io.InputException;

/** The content of all the streams of a gzip or bzip2 file: whole, or an error. */
final class Archive extends BlockStream {
  private final Source source;
  private final String kind;
  private final InputStream content;
  private long produced;

  Archive(Source source, InputStream packed, byte[] head) {
    this.source = source;
    this.kind = isGzip(head) ? "gzip" : "bzip2";

    try {
      content = isGzip(head) ? new GzipStream(packed) : Bzip2.open(packed);
    } catch (IOException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw damaged(e);
    }
  }

  static boolean isSupported(byte[] head) {
    return isGzip(head) || FormatDetector.startsWith(head, "BZh") && isBzip2Block(head);
  }

  private static boolean isGzip(byte[] head) {
    return FormatDetector.startsWith(head, "\u001f\u008b");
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
    if (produced > source.allowedSize(source.consumed())) {
      throw source.error(
          "the "
              + kind
              + " archive expands past the limit of "
              + source.expansionLimit()
              + " times its size: "
              + Words.bytes(source.consumed())
              + " gave "
              + Words.bytes(produced)
              + "; if that is right, decompress it first");
    }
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
    return source.error("the " + kind + " archive is cut off or damaged (" + detail + ")");
  }

  /** Keeps the library's classes from loading until they are needed. */
  private static final class Bzip2 {
    static InputStream open(InputStream packed) throws IOException {
      return new BZip2CompressorInputStream(new BufferedInputStream(packed, 1 << 16), true);
    }
  }
}
