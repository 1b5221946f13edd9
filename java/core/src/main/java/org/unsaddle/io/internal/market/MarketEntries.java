package org.unsaddle.io.internal.market;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** Parses a Matrix Market file into its entries, with symmetric storage expanded. */
public final class MarketEntries {
  /** Receives entries. */
  @FunctionalInterface
  public interface Receiver {
    /** Takes one entry; row and column count from 0. */
    void accept(int row, int column, double value);
  }

  private static final Pattern BANNER = Pattern.compile("(?i)\\s*+%%?MatrixMarket");

  private final Source source;
  private final Lines lines;
  private final DecimalParser numbers;
  private final boolean array;
  private final boolean pattern;

  /** What an entry is multiplied by across the diagonal; 0 if it is not mirrored. */
  private final int mirror;

  private final int rows;
  private final int columns;
  private final long stored;
  private int at;
  private boolean above;
  private boolean below;

  /** Reads the banner and the sizes. */
  public MarketEntries(Source source) throws IOException {
    this.source = source;
    lines = new Lines(source);
    Character mark = source.settings().decimal;
    numbers = new DecimalParser(mark == null ? '.' : mark);
    List<String> banner = readBanner(lines);
    array = banner.get(2).equals("array");
    pattern = banner.get(3).equals("pattern");
    String symmetry = banner.get(4);
    mirror = symmetry.equals("general") ? 0 : symmetry.equals("skew-symmetric") ? -1 : 1;
    if (!nextLine()) {
      throw source.error("the file ends before the line that gives the matrix's size");
    }
    rows = (int) whole("the number of rows", 1, Limits.ROWS);
    columns = (int) whole("the number of columns", 1, Limits.COLUMNS);
    long triangle = (long) rows * (rows + mirror) / 2;
    long full = mirror == 0 ? (long) rows * columns : triangle;
    stored = array ? full : whole("the number of entries", 0, 1L << 50);
    endLine();
    if (mirror != 0 && rows != columns) {
      throw lines.error("a " + symmetry + " matrix must be square, not " + size());
    }
    source.requireContent(
        (array ? 2.0 : 4.0) * stored, size() + " with " + Words.count(stored, "entry"));
  }

  /** Whether text begins as Matrix Market does. */
  public static boolean matches(String head) {
    return BANNER.matcher(head).lookingAt();
  }

  private static List<String> readBanner(Lines lines) throws IOException {
    String line = "";
    while (line.isEmpty() && lines.next()) {
      int length = Math.min(lines.end() - lines.start(), 1 << 10);
      line = new String(lines.buffer(), lines.start(), length).strip();
    }
    List<String> words = List.of(line.toLowerCase(Locale.ROOT).split("[\\s\\h]+"));
    if (!matches(line) || words.size() != 5) {
      throw lines.error(
          "expected a banner such as '%%MatrixMarket matrix coordinate real general' but found "
              + Words.quote(line));
    }
    if (words.get(3).equals("complex")) {
      throw lines.error("the matrix is complex; only real matrices are supported");
    }
    requireOneOf(lines, words.get(1), "matrix");
    requireOneOf(lines, words.get(2), "coordinate", "array");
    requireOneOf(lines, words.get(3), "real", "double", "integer", "unsigned-integer", "pattern");
    requireOneOf(lines, words.get(4), "general", "symmetric", "skew-symmetric", "hermitian");
    if (words.get(2).equals("array") && words.get(3).equals("pattern")) {
      throw lines.error("an array cannot be a pattern");
    }
    return words;
  }

  private static void requireOneOf(Lines lines, String word, String... known) {
    if (!List.of(known).contains(word)) {
      throw lines.error(
          "the banner has " + Words.quote(word) + " where it needs " + String.join(" or ", known));
    }
  }

  int rows() {
    return rows;
  }

  int columns() {
    return columns;
  }

  /** How many entries the header says are written. */
  long stored() {
    return stored;
  }

  boolean isArray() {
    return array;
  }

  boolean isMirrored() {
    return mirror != 0;
  }

  /** Whether symmetric storage, which should hold one triangle, had entries in both. */
  boolean usedBothTriangles() {
    return isMirrored() && above && below;
  }

  String size() {
    return Words.number(rows) + " x " + Words.number(columns);
  }

  /** Reads every entry. Those of an array come column by column. */
  public void forEach(Receiver receiver) throws IOException {
    int row = firstRow(0);
    int column = 0;
    for (long k = 0; k < stored; k++) {
      if (!nextLine()) {
        throw lines.error(
            "too few entries: the header claims "
                + Words.number(stored)
                + ", but the file ends after "
                + Words.number(k));
      }
      if (!array) {
        row = (int) whole("the row", 1, rows) - 1;
        column = (int) whole("the column", 1, columns) - 1;
      }
      double value = pattern ? 1 : number("the value");
      endLine();
      emit(receiver, row, column, value);
      if (array && ++row == rows) {
        row = firstRow(++column);
      }
    }
    if (nextLine()) {
      throw lines.error("too many entries: the header claims " + Words.number(stored));
    }
  }

  private int firstRow(int column) {
    return mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
  }

  private void emit(Receiver receiver, int row, int column, double value) {
    if (mirror < 0 && row == column && value != 0) {
      throw lines.error("a skew-symmetric matrix must have zeros on its diagonal");
    }
    above |= row < column;
    below |= row > column;
    receiver.accept(row, column, value);
    if (mirror != 0 && row != column) {
      receiver.accept(column, row, mirror * value);
    }
  }

  private boolean nextLine() throws IOException {
    while (lines.next()) {
      at = lines.start();
      if (hasWord()) {
        return true;
      }
    }
    return false;
  }

  private boolean hasWord() {
    at = Lines.skipBlanks(lines.buffer(), at, lines.end());
    return at < lines.end() && lines.buffer()[at] != '%';
  }

  private void endLine() {
    if (hasWord()) {
      throw lines.error(word() + " is one more item than the line should have");
    }
  }

  private double number(String what) {
    if (!hasWord()) {
      throw lines.error("the line lacks " + what);
    }
    int end = Lines.wordEnd(lines.buffer(), at, lines.end());
    double value = numbers.parse(lines.buffer(), at, end);
    if (!Double.isFinite(value)) {
      String hint = word().contains(",") ? "; for decimal commas give --decimal comma" : "";
      throw lines.error(what + " is " + word() + ", which is not a finite number" + hint);
    }
    at = end;
    return value;
  }

  private long whole(String what, long least, long most) {
    hasWord();
    int start = at;
    double value = number(what);
    if (value < least || value > most || value != Math.rint(value)) {
      at = start;
      throw lines.error(
          what
              + " is "
              + word()
              + ", and must be a whole number from "
              + least
              + " to "
              + Words.number(most));
    }
    return (long) value;
  }

  private String word() {
    int end = Lines.wordEnd(lines.buffer(), at, lines.end());
    return Words.quote(new String(lines.buffer(), at, end - at));
  }
}
