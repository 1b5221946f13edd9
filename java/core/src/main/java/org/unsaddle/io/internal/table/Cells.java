package org.unsaddle.io.internal.table;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Text;

/** The cells of one record, trimmed, in buffers that are used again for the next. */
final class Cells {
  private static final List<String> MISSING =
      List.of("NA", "N/A", "NaN", "null", "#N/A", "?", "<NA>", "\\N");
  private static final Pattern NO_BREAK = Pattern.compile("[\\u00a0\\u2007\\u202f]");
  private static final int LONGEST_MISSING = 4;

  private char[] chars = new char[64];
  private int[] ends = new int[8];
  private int count;
  private int filled;
  private long line;

  void begin(long startingLine) {
    line = startingLine;
    count = 0;
    filled = 0;
  }

  void add(char[] text, int from, int to) {
    int start = Lines.skipBlanks(text, from, to);
    int end = to;
    while (end > start && Text.isBlank(text[end - 1])) {
      end--;
    }
    int used = length();
    if (used + end - start > chars.length) {
      chars = Arrays.copyOf(chars, Math.max(used + end - start, 2 * chars.length));
    }
    if (count + 1 == ends.length) {
      ends = Arrays.copyOf(ends, 2 * ends.length);
    }
    System.arraycopy(text, start, chars, used, end - start);
    ends[++count] = used + end - start;
    filled = end > start ? count : filled;
  }

  /** Turns each cell such as '3', as Weka and Python write it, into 3. */
  void removeSingleQuotes() {
    int first = 0;
    while (first < count && !isSingleQuoted(ends[first], ends[first + 1])) {
      first++;
    }
    int start = ends[first];
    for (int cell = first; cell < count; cell++) {
      int end = ends[cell + 1];
      int margin = isSingleQuoted(start, end) ? 1 : 0;
      int length = end - start - 2 * margin;
      System.arraycopy(chars, start + margin, chars, ends[cell], length);
      ends[cell + 1] = ends[cell] + length;
      start = end;
    }
    while (filled > 0 && isEmpty(filled - 1)) {
      filled--;
    }
  }

  private boolean isSingleQuoted(int start, int end) {
    return end - start >= 2 && chars[start] == '\'' && chars[end - 1] == '\'';
  }

  /** The line of the file that the record starts on. */
  long line() {
    return line;
  }

  int count() {
    return count;
  }

  /** The number of cells up to the last that is not empty. */
  int filled() {
    return filled;
  }

  /** The characters in all cells. */
  int length() {
    return ends[count];
  }

  int nonEmpty() {
    return (int) IntStream.range(0, filled).filter(i -> !isEmpty(i)).count();
  }

  /** Whether this is a row of a table so wide, perhaps with separators left over at its end. */
  boolean fits(int width) {
    return count >= width && filled <= width;
  }

  boolean isEmpty(int cell) {
    return ends[cell] == ends[cell + 1];
  }

  boolean isMissing(int cell) {
    int length = ends[cell + 1] - ends[cell];
    if (length == 0
        || length > LONGEST_MISSING
        || DecimalParser.isDigit(chars[ends[cell + 1] - 1])) {
      return length == 0;
    }
    return meansMissing(get(cell));
  }

  static boolean meansMissing(String text) {
    for (String word : MISSING) {
      if (word.equalsIgnoreCase(text)) {
        return true;
      }
    }
    return false;
  }

  /** Whether the record starts with a comment's mark; it may still be data. */
  boolean isMarked() {
    return filled > 0 && !isEmpty(0) && chars[0] == '#' && !isMissing(0);
  }

  /** Whether the last cell that is not empty ends with a character. */
  boolean endsWith(char c) {
    return length() > 0 && chars[length() - 1] == c;
  }

  boolean contains(int cell, char c) {
    for (int at = ends[cell]; at < ends[cell + 1]; at++) {
      if (chars[at] == c) {
        return true;
      }
    }
    return false;
  }

  /** A cell's text, in which no-break spaces and separate accents are made ordinary. */
  String get(int cell) {
    String text = new String(chars, ends[cell], ends[cell + 1] - ends[cell]);
    for (int at = ends[cell]; at < ends[cell + 1]; at++) {
      if (chars[at] >= 0x80) {
        return Normalizer.normalize(NO_BREAK.matcher(text).replaceAll(" "), Normalizer.Form.NFC);
      }
    }
    return text;
  }

  double parse(int cell, DecimalParser parser) {
    return parser.parse(chars, ends[cell], ends[cell + 1]);
  }

  /** A copy without the comment mark, and without its cell if that leaves it empty. */
  Cells unmarked(int width) {
    Cells copy = new Cells();
    copy.begin(line);
    for (int i = ends[1] == 1 && count > width ? 1 : 0; i < count; i++) {
      copy.add(chars, Math.max(1, ends[i]), ends[i + 1]);
    }
    return copy;
  }
}
