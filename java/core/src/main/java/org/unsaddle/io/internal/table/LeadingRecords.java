package org.unsaddle.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.unsaddle.io.internal.DateOrder;

/** What the first records of a table say about its shape. */
final class LeadingRecords {
  /** What a column holds. */
  enum Kind {
    NUMBERS,
    DATES,
    TEXT,
    NOTHING
  }

  private static final int RECORDS = 200;
  private static final int FEWEST_RECORDS = 4;
  private static final int CHARACTERS = 1 << 18;

  private LeadingRecords() {}

  /** Reads the first records that are not blank. */
  static List<Cells> take(Records records) throws IOException {
    List<Cells> sample = new ArrayList<>();
    long size = 0;
    int unmarked = 0;
    Cells cells = new Cells();
    while (unmarked < RECORDS
        && (size < CHARACTERS || sample.size() < FEWEST_RECORDS)
        && records.next(cells)) {
      if (cells.filled() > 0) {
        sample.add(cells);
        size += cells.length() + cells.count();
        unmarked += cells.isMarked() ? 0 : 1;
        cells = new Cells();
      }
    }
    return sample;
  }

  /** The width of most rows, less any columns at the end that are empty in all of them. */
  static int usualWidth(List<Cells> rows) {
    Map<Integer, Integer> frequency = new TreeMap<>();
    rows.forEach(row -> frequency.merge(row.count(), 1, Integer::sum));
    int usual = 0;
    int most = 0;
    for (Map.Entry<Integer, Integer> entry : frequency.entrySet()) {
      if (entry.getValue() >= most) {
        usual = entry.getKey();
        most = entry.getValue();
      }
    }
    int width = 0;
    for (Cells row : rows) {
      width = row.count() == usual ? Math.max(width, row.filled()) : width;
    }
    return width;
  }

  /** What most of a column's distinct values are. Numbers win a tie, and then dates. */
  static Kind kind(List<Cells> rows, int column) {
    Set<String> numbers = new HashSet<>();
    Set<String> dates = new HashSet<>();
    Set<String> words = new HashSet<>();
    for (Cells row : rows) {
      if (!row.isMissing(column)) {
        String text = row.get(column);
        (isDate(text) ? dates : CellNumbers.looksNumeric(text) ? numbers : words).add(text);
      }
    }
    if (numbers.isEmpty() && dates.isEmpty() && words.isEmpty()) {
      return Kind.NOTHING;
    }
    if (numbers.size() >= dates.size() + words.size()) {
      return Kind.NUMBERS;
    }
    return dates.size() >= numbers.size() + words.size() ? Kind.DATES : Kind.TEXT;
  }

  /** Whether a text is a date that exists in some order of its parts, or a time. */
  static boolean isDate(String text) {
    DateText date = CellNumbers.isPlainNumber(text) ? null : DateText.parse(text);
    return date != null
        && Stream.of(DateOrder.values()).anyMatch(order -> !Double.isNaN(date.days(order)));
  }
}
