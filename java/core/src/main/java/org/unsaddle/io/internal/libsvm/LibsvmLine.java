package org.unsaddle.io.internal.libsvm;

import java.util.Arrays;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Text;
import org.unsaddle.io.internal.Words;

/**
 * Parses one LIBSVM line at a time: {@code label [qid:n] index:value ... [# comment]}. It knows no
 * file, so a fault is an IllegalArgumentException whose message is the cause alone.
 */
public final class LibsvmLine {
  private final DecimalParser numbers;
  private final SparseRow entries = new SparseRow();

  /** Most files have few labels, and a new string on every line would swell the heap. */
  private final String[] recentLabels = new String[32];

  private String label = "";

  /** A parser for values with a decimal point. */
  public LibsvmLine() {
    this('.');
  }

  LibsvmLine(char decimalMark) {
    numbers = new DecimalParser(decimalMark);
    Arrays.fill(recentLabels, "");
  }

  /** Parses a line that is part of a buffer; false if it is blank or only a comment. */
  public boolean parse(char[] text, int from, int to) {
    int at = Lines.skipBlanks(text, from, to);
    if (at == to || text[at] == '#') {
      return false;
    }
    entries.clear();
    at = Lines.skipBlanks(text, parseLabel(text, at, to), to);
    while (at < to && text[at] != '#') {
      at = Lines.skipBlanks(text, parseEntry(text, at, to), to);
    }
    int repeated = entries.sort();
    if (repeated >= 0) {
      throw new IllegalArgumentException("feature index " + repeated + " occurs twice");
    }
    return true;
  }

  /** The label as it is spelt; empty if the line has none. */
  public String label() {
    return label;
  }

  /** The entries, ascending by index. Indices are as written, whichever base the file has. */
  public SparseRow entries() {
    return entries;
  }

  private int parseLabel(char[] text, int from, int to) {
    int at = from;
    int hash = 0;
    for (; !endsWord(text, at, to); at++) {
      if (text[at] == ':') {
        label = "";
        return from;
      }
      hash = 31 * hash + text[at];
    }
    int slot = hash & (recentLabels.length - 1);
    if (!spells(recentLabels[slot], text, from, at)) {
      recentLabels[slot] = new String(text, from, at - from);
    }
    label = recentLabels[slot];
    return at;
  }

  private static boolean spells(String word, char[] text, int from, int to) {
    boolean same = word.length() == to - from;
    for (int at = from; same && at < to; at++) {
      same = word.charAt(at - from) == text[at];
    }
    return same;
  }

  private int parseEntry(char[] text, int from, int to) {
    int at = from;
    long index = 0;
    for (; at < to && DecimalParser.isDigit(text[at]) && index <= Limits.COLUMNS; at++) {
      index = 10 * index + (text[at] - '0');
    }
    if (at > from && at < to && text[at] == ':' && index <= Limits.COLUMNS) {
      double value = numbers.parsePrefix(text, at + 1, to);
      if (Double.isFinite(value) && endsWord(text, numbers.end(), to)) {
        entries.add((int) index, value);
        return numbers.end();
      }
    }
    int end = Lines.wordEnd(text, from, to);
    String word = new String(text, from, end - from);
    if (!word.regionMatches(true, 0, "qid:", 0, 4)) {
      throw new IllegalArgumentException(fault(word));
    }
    return end;
  }

  private static boolean endsWord(char[] text, int at, int to) {
    return at == to || Text.isBlank(text[at]) || text[at] == '#';
  }

  private static String fault(String word) {
    int colon = word.indexOf(':');
    if (colon < 0) {
      return "expected index:value but found "
          + Words.quote(word)
          + "; if this is a table, give --format csv";
    }
    String index = word.substring(0, colon);
    String value = word.substring(colon + 1);
    if (!index.matches("\\d+")) {
      return "the feature index in " + Words.quote(word) + " is not a whole number from 0 up";
    }
    if (DecimalParser.parse(index) > Limits.COLUMNS) {
      return "feature index "
          + Words.quote(index)
          + " is past the limit of "
          + Words.number(Limits.COLUMNS);
    }
    if (value.isEmpty()) {
      return Words.quote(word) + " has no value after its colon";
    }
    return "the value in "
        + Words.quote(word)
        + " is not a finite number"
        + (value.matches("[-+]?\\d*,\\d+") ? "; for decimal commas give --decimal comma" : "");
  }
}
