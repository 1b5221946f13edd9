package org.unsaddle.io.internal.table;

import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Lines;

/** Splits single lines: at runs of blanks, which CSV parsers do not, or to try out a separator. */
final class Splitter {
  /** The separator that stands for any run of blanks. */
  static final String SPACE = " ";

  private Splitter() {}

  static void splitAtBlanks(char[] text, int from, int to, Cells into) {
    int at = Lines.skipBlanks(text, from, to);
    while (at < to && into.count() <= Limits.CELLS) {
      int closing = at + 1;
      while (text[at] == '"' && closing < to && text[closing] != '"') {
        closing++;
      }
      boolean quoted = text[at] == '"' && closing < to;
      int end = Lines.wordEnd(text, quoted ? closing : at, to);
      int margin = quoted && end == closing + 1 ? 1 : 0;
      into.add(text, at + margin, end - margin);
      at = Lines.skipBlanks(text, end, to);
    }
  }

  /** The cells of a line, roughly: quotes protect separators, and stay in the cells. */
  static Cells trial(String line, String separator) {
    Cells cells = new Cells();
    char[] text = line.toCharArray();
    if (separator.equals(SPACE)) {
      splitAtBlanks(text, 0, text.length, cells);
      cells.removeSingleQuotes();
      return cells;
    }
    boolean quoted = false;
    int start = 0;
    for (int at = 0; at < text.length; at++) {
      quoted ^= text[at] == '"';
      if (!quoted && at >= start && line.startsWith(separator, at)) {
        cells.add(text, start, at);
        start = at + separator.length();
      }
    }
    cells.add(text, start, text.length);
    return cells;
  }
}
