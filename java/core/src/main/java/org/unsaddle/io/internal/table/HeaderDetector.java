package org.unsaddle.io.internal.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.TableLayout;
import org.unsaddle.io.internal.Words;

/** Tells whether a table's first row names its columns, by comparing it with the rows below. */
final class HeaderDetector {
  private static final int FIRST_YEAR = 1000;
  private static final int ROWS_TO_KNOW_LEVELS = 20;

  private final Source source;
  private final Cells first;
  private final List<Cells> below;
  private final int width;
  private final @Nullable TableLayout trained;

  HeaderDetector(Source source, Cells first, List<Cells> below, int width) {
    this.source = source;
    this.first = first;
    this.below = below;
    this.width = width;
    RowLayout layout = source.settings().layout;
    trained = layout == null ? null : layout.table();
  }

  boolean isHeader() {
    Boolean given = source.settings().header;
    if (given != null) {
      return given;
    }
    if (hasExpectedName()) {
      return true;
    }
    List<Integer> numbers = new ArrayList<>();
    List<Integer> words = new ArrayList<>();
    List<Integer> textColumns = new ArrayList<>();
    for (int j = 0; j < width; j++) {
      LeadingRecords.Kind kind = LeadingRecords.kind(below, j);
      if (first.isMissing(j)) {
        continue;
      }
      if (CellNumbers.looksNumeric(first.get(j))) {
        numbers.add(j);
      } else {
        (kind == LeadingRecords.Kind.NUMBERS ? words : textColumns).add(j);
      }
    }
    if (numbers.isEmpty()) {
      return !words.isEmpty()
          || (trained == null
              && !textColumns.isEmpty()
              && textColumns.stream().noneMatch(this::recurs));
    }
    return words.isEmpty()
        ? judgeNumbers(numbers, textColumns)
        : judgeMixture(numbers, words.get(0));
  }

  private boolean hasExpectedName() {
    ReadSettings settings = source.settings();
    Set<String> expected = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    expected.addAll(settings.textColumns);
    expected.addAll(settings.ignoredColumns);
    expected.addAll(settings.ratingColumns);
    if (settings.target != null) {
      expected.add(settings.target);
    }
    if (trained != null && trained.header()) {
      trained.columns().forEach(column -> expected.add(column.name()));
    }
    return !expected.isEmpty()
        && IntStream.range(0, width)
            .filter(j -> !first.isMissing(j) && expected.contains(first.get(j)))
            .anyMatch(j -> !CellNumbers.looksNumeric(first.get(j)) && !recurs(j));
  }

  /** A row with numbers wherever the others have them is data, unless they count the columns. */
  private boolean judgeNumbers(List<Integer> numbers, List<Integer> textColumns) {
    boolean counts = countsUp(numbers) && valueAt(numbers.get(0)) == 0;
    boolean longEnough = numbers.size() >= 3 || first.isEmpty(0);
    if (counts && longEnough && (first.isEmpty(0) || hasFractions(numbers.get(0)))) {
      source.warn(
          "line "
              + first.line()
              + " numbers the columns, and is read as a header; if it is data, give --header no");
      return true;
    }
    if ((counts && longEnough) || textColumns.stream().anyMatch(this::standsOut)) {
      source.warn(
          "line " + first.line() + " is read as data; if it is a header, give --header yes");
    }
    return false;
  }

  private boolean judgeMixture(List<Integer> numbers, int word) {
    double start = valueAt(numbers.get(0));
    if (countsUp(numbers) && (start == 0 || start >= FIRST_YEAR)) {
      return true;
    }
    throw source.error(
        first.line(),
        Words.quote(first.get(word))
            + " in column "
            + (word + 1)
            + " is not a number, though other cells of this line are; if the line is a header,"
            + " give --header yes, if data --header no, and if a title --skip-lines "
            + first.line());
  }

  private boolean countsUp(List<Integer> numbers) {
    double start = valueAt(numbers.get(0));
    return numbers.size() >= 2
        && IntStream.range(0, numbers.size()).allMatch(k -> valueAt(numbers.get(k)) == start + k);
  }

  /** NaN unless the cell is written as an integer. */
  private double valueAt(int column) {
    return isFraction(first, column) ? Double.NaN : DecimalParser.parse(first.get(column));
  }

  private boolean hasFractions(int column) {
    return below.stream().anyMatch(row -> isFraction(row, column));
  }

  private static boolean isFraction(Cells row, int column) {
    return row.contains(column, '.') || row.contains(column, ',');
  }

  private boolean recurs(int column) {
    String text = first.get(column);
    return below.stream().anyMatch(row -> row.get(column).equalsIgnoreCase(text));
  }

  /** Whether the first cell is unlike all below it, though they take only a few values. */
  private boolean standsOut(int column) {
    long levels = below.stream().map(row -> row.get(column)).distinct().count();
    return below.size() >= ROWS_TO_KNOW_LEVELS && 4 * levels <= below.size() && !recurs(column);
  }
}
