package org.unsaddle.io.internal;

import java.io.IOException;
import java.util.Arrays;
import org.unsaddle.io.InputException;

/** Hands out a text's lines as ranges of one buffer. Lines end in LF, CRLF or CR. */
public final class Lines {
  private final Source source;
  private final Text text;
  private char[] buffer = new char[1 << 16];
  private int start;
  private int end;
  private int next;
  private int limit;
  private long number;
  private boolean afterReturn;

  /** The lines of a source. */
  public Lines(Source source) throws IOException {
    this.source = source;
    text = source.text();
    number = text.skippedLines();
  }

  /** The error for a line past the limit. */
  public static InputException tooLong(Source source, long line) {
    return source.error(
        line, "the line is longer than the limit of " + Words.count(Limits.LINE, "character"));
  }

  /** Moves to the next line; false at the end of the text. */
  public boolean next() throws IOException {
    start = next;
    if (afterReturn && (start < limit || refill()) && buffer[start] == '\n') {
      start++;
    }
    end = lineEnd(buffer, start, limit);
    while (end == limit) {
      int length = end - start;
      boolean more = refill();
      end = lineEnd(buffer, length, limit);
      if (!more) {
        break;
      }
    }
    afterReturn = end < limit && buffer[end] == '\r';
    next = Math.min(end + 1, limit);
    number += next > start ? 1 : 0;
    return next > start;
  }

  /** The buffer that holds the current line. */
  public char[] buffer() {
    return buffer;
  }

  /** Where the current line starts in the buffer. */
  public int start() {
    return start;
  }

  /** Where it ends, before its line end. */
  public int end() {
    return end;
  }

  /** Its number in the file, from 1. */
  public long number() {
    return number;
  }

  /** A fault on the current line. */
  public InputException error(String reason) {
    return source.error(number, reason);
  }

  /** The first position in a range that is not blank, or its end. */
  public static int skipBlanks(char[] text, int from, int to) {
    int at = from;
    while (at < to && Text.isBlank(text[at])) {
      at++;
    }
    return at;
  }

  /** The first position in a range that is blank, or its end. */
  public static int wordEnd(char[] text, int from, int to) {
    int at = from;
    while (at < to && !Text.isBlank(text[at])) {
      at++;
    }
    return at;
  }

  private static int lineEnd(char[] text, int from, int to) {
    for (int at = from; at < to; at++) {
      if (Text.isLineEnd(text[at])) {
        return at;
      }
    }
    return to;
  }

  /** Moves the unfinished line to the front, and reads on. */
  private boolean refill() throws IOException {
    limit -= start;
    if (start > 0) {
      System.arraycopy(buffer, start, buffer, 0, limit);
      start = 0;
    }
    if (limit == buffer.length) {
      if (limit >= Limits.LINE) {
        throw tooLong(source, number + 1);
      }
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    int count = text.read(buffer, limit, buffer.length - limit);
    limit += Math.max(0, count);
    return count >= 0;
  }
}
