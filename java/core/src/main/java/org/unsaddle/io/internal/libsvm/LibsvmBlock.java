package org.unsaddle.io.internal.libsvm;

import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.internal.Lines;

/** Consecutive lines, which one thread copies in and any thread can then parse. It is reused. */
final class LibsvmBlock {
  private static final int CHARACTERS = 1 << 17;
  private static final int LINES = 1 << 12;

  /** Receives the rows of a block. */
  interface RowAction {
    void accept(long line, String label, SparseRow row);
  }

  private final LibsvmLine parser;
  private final int[] textEnds = new int[LINES + 1];
  private final int[] entryEnds = new int[LINES + 1];

  /** Null for a line that holds no row. */
  private final @Nullable String[] labels = new String[LINES];

  private final SparseRow entries = new SparseRow();
  private char[] text = new char[1 << 10];
  private long firstLine;
  private int lines;
  private @Nullable String fault;

  LibsvmBlock(char decimalMark) {
    parser = new LibsvmLine(decimalMark);
  }

  /** Takes the next lines; false if there are none. */
  boolean fill(Lines source) throws IOException {
    firstLine = source.number() + 1;
    for (lines = 0; lines < LINES && textEnds[lines] < CHARACTERS && source.next(); lines++) {
      int length = source.end() - source.start();
      int end = textEnds[lines] + length;
      if (end > text.length) {
        text = Arrays.copyOf(text, end + Math.min(end, CHARACTERS));
      }
      System.arraycopy(source.buffer(), source.start(), text, textEnds[lines], length);
      textEnds[lines + 1] = end;
    }
    return lines > 0;
  }

  /** Whether a line is so long that holding several such blocks would waste memory. */
  boolean isHuge() {
    return textEnds[lines] > 16 * CHARACTERS;
  }

  /** Parses the lines up to the first that has a fault. */
  void parse() {
    entries.clear();
    for (int i = 0; i < lines; i++) {
      try {
        labels[i] = parser.parse(text, textEnds[i], textEnds[i + 1]) ? parser.label() : null;
      } catch (IllegalArgumentException e) {
        fault = String.valueOf(e.getMessage());
        lines = i;
        return;
      }
      if (labels[i] != null) {
        entries.append(parser.entries(), 0, parser.entries().size());
      }
      entryEnds[i + 1] = entries.size();
    }
  }

  /** Hands over the rows that were parsed, each in turn in the given buffer. */
  void forEachRow(SparseRow row, RowAction action) {
    for (int i = 0; i < lines; i++) {
      String label = labels[i];
      if (label != null) {
        row.clear();
        row.append(entries, entryEnds[i], entryEnds[i + 1]);
        action.accept(firstLine + i, label, row);
      }
    }
  }

  /** What stopped the parsing, if anything did. */
  @Nullable String fault() {
    return fault;
  }

  long faultLine() {
    return firstLine + lines;
  }
}
