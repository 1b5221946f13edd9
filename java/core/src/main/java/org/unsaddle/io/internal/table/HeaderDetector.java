package org.unsaddle.io.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.internal.Column;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.TableLayout;
import org.unsaddle.io.internal.Words;

/** Tells whether a table's first row names its columns, by comparing it with the rows below. */
final class HeaderDetector {
  private static final int FIRST_YEAR = 1000;
  private static final int LAST_YEAR = 2200;

  /** So many numbers in a row are seldom evenly spaced by chance. */
  private static final int EVEN_RUN = 5;

  /** So many are seldom in order by chance. */
  private static final int ORDERED_RUN = 8;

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
    trained = source.settings().trainedTable();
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
    boolean readsDates = !source.settings().hasFirstDefaults();
    boolean dated = false;
    for (int j = 0; j < width; j++) {
      LeadingRecords.Kind kind = LeadingRecords.kind(below, j);
      if (first.isMissing(j)) {
        continue;
      }
      boolean isDate = readsDates && LeadingRecords.isDate(first.get(j));
      boolean aboveDates = readsDates && kind == LeadingRecords.Kind.DATES;
      if (isDate && (aboveDates || kind == LeadingRecords.Kind.NOTHING)) {
        dated = true;
      } else if (!isDate && CellNumbers.looksNumeric(first.get(j))) {
        numbers.add(j);
      } else {
        (kind == LeadingRecords.Kind.NUMBERS || aboveDates ? words : textColumns).add(j);
      }
    }
    if (numbers.isEmpty()) {
      return !words.isEmpty()
          || (trained == null
              && !dated
              && !textColumns.isEmpty()
              && textColumns.stream().noneMatch(this::recurs));
    }
    if (!dated && !source.settings().hasFirstDefaults() && namesColumns(numbers)) {
      if (words.isEmpty() && trained == null) {
        source.warn(
            "line "
                + first.line()
                + " is read as a header of numbers; if it is data, give --header no");
      }
      return true;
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

  /** Whether the numbers are years or the marks of a scale, and those of the rows below are not. */
  private boolean namesColumns(List<Integer> numbers) {
    if (trained != null) {
      Set<String> cells = numbers.stream().map(first::get).collect(Collectors.toSet());
      List<String> names =
          trained.columns().stream()
              .filter(Column::isFeature)
              .map(Column::name)
              .filter(CellNumbers::looksNumeric)
              .toList();
      return names.size() > 1 && cells.size() == numbers.size() && cells.containsAll(names);
    }
    double[] values = valuesOf(first, numbers);
    if (areYears(values) && isOrdered(values) && (values.length > 2 || countsUp(numbers))) {
      return 2 * countBelow(numbers, HeaderDetector::areYears) < below.size();
    }
    // A count from zero is judged apart, for it is also the first row of many a small example.
    return values.length >= EVEN_RUN
        && values[0] != 0
        && standsAlone(numbers, HeaderDetector::isEven);
  }

  /** Whether the first row's numbers have a pattern that those of no other row have. */
  private boolean standsAlone(List<Integer> numbers, Predicate<double[]> pattern) {
    return !below.isEmpty()
        && pattern.test(valuesOf(first, numbers))
        && countBelow(numbers, pattern) == 0;
  }

  private long countBelow(List<Integer> numbers, Predicate<double[]> pattern) {
    return below.stream().filter(row -> pattern.test(valuesOf(row, numbers))).count();
  }

  private static double[] valuesOf(Cells row, List<Integer> columns) {
    return columns.stream()
        .mapToDouble(j -> DecimalParser.parse(row.get(j).replace(',', '.')))
        .toArray();
  }

  private static boolean areYears(double[] values) {
    return Arrays.stream(values)
        .allMatch(value -> value >= FIRST_YEAR && value <= LAST_YEAR && value == Math.rint(value));
  }

  /** Whether at least two values all rise or all fall. */
  private static boolean isOrdered(double[] values) {
    return values.length > 1
        && IntStream.range(1, values.length)
            .allMatch(k -> (values[k] - values[k - 1]) * (values[1] - values[0]) > 0);
  }

  private static boolean isEven(double[] values) {
    return isOrdered(values)
        && IntStream.range(1, values.length)
            .allMatch(
                k -> Math.abs((values[k] - values[k - 1]) / (values[1] - values[0]) - 1) < 1e-6);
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
    boolean named = !textColumns.isEmpty() && textColumns.stream().noneMatch(this::recurs);
    boolean scaleLike =
        trained == null
            && ((numbers.size() >= ORDERED_RUN && standsAlone(numbers, HeaderDetector::isOrdered))
                || (named && numbers.size() >= 3 && standsAlone(numbers, HeaderDetector::isEven)));
    if ((counts && longEnough) || scaleLike || textColumns.stream().anyMatch(this::standsOut)) {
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
