package org.unsaddle.io.internal;

import java.io.IOException;
import java.io.Reader;

/** A source's decoded text, whose beginning can be looked at before it is read. */
public final class Text extends Reader {
  private static final int HEAD = 1 << 17;
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final char DOS_END_OF_FILE = 0x1A;

  private final Diagnostics diagnostics;
  private final Decoder decoder;
  private final char[] ahead = new char[HEAD];
  private int position;
  private int limit;
  private long skipped;
  private boolean warned;

  Text(Diagnostics diagnostics, Decoder decoder, int linesToSkip) throws IOException {
    this.diagnostics = diagnostics;
    this.decoder = decoder;
    fill();
    for (int i = 0; i < limit; i++) {
      if (ahead[i] == 0) {
        throw diagnostics.error(
            new String(ahead, 0, i + 1).lines().count(),
            "there is a zero byte, so this is neither text nor a known binary format (IDX, .npy,"
                + " gzip, bzip2); if it is text, name its encoding with --encoding");
      }
    }
    while (position < limit && ahead[position] == BYTE_ORDER_MARK) {
      position++;
    }
    skipLines(linesToSkip);
  }

  /** Whether a character is white space or invisible, and so never part of a value's ends. */
  public static boolean isBlank(char c) {
    if (c < 0x80) {
      return c == ' ' || (c >= '\t' && c <= '\r') || c == DOS_END_OF_FILE;
    }
    return Character.isSpaceChar(c) || c == BYTE_ORDER_MARK || c == '\u200B';
  }

  /** The first lines, as many as fit a small buffer; part of one, if it is very long. */
  public String head() throws IOException {
    fill();
    int end = limit;
    while (limit == HEAD && end > 0 && !isLineEnd(ahead[end - 1])) {
      end--;
    }
    return new String(ahead, 0, end < limit / 2 ? limit : end);
  }

  /** How many lines were passed over. */
  public long skippedLines() {
    return skipped;
  }

  /** Passes over lines at the top. */
  public void skipLines(int lines) throws IOException {
    for (int line = 0; line < lines; line++) {
      while (hasNext() && !isLineEnd(ahead[position])) {
        position++;
      }
      if (!hasNext()) {
        return;
      }
      if (ahead[position++] == '\r' && hasNext() && ahead[position] == '\n') {
        position++;
      }
      skipped++;
    }
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (decoder.fellBack() && !warned) {
      warned = true;
      diagnostics.warn(
          "the text is not UTF-8, and is read as Windows-1252; --encoding names another");
    }
    if (position == limit) {
      return decoder.read(into, offset, length);
    }
    int count = Math.min(length, limit - position);
    System.arraycopy(ahead, position, into, offset, count);
    position += count;
    return count;
  }

  @Override
  public void close() {}

  static boolean isLineEnd(char c) {
    return c <= '\r' && (c == '\n' || c == '\r');
  }

  private boolean hasNext() throws IOException {
    if (position == limit) {
      fill();
    }
    return position < limit;
  }

  private void fill() throws IOException {
    System.arraycopy(ahead, position, ahead, 0, limit - position);
    limit -= position;
    position = 0;
    while (limit < HEAD) {
      int count = decoder.read(ahead, limit, HEAD - limit);
      if (count < 0) {
        return;
      }
      limit += count;
    }
  }
}
