package org.unsaddle.io.internal.table;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/**
 * What stands above a table's rows: titles, comments and a header.
 *
 * @param length how many of the first records that takes
 */
record Preamble(int length, @Nullable Cells header) {

  static Preamble find(Source source, List<Cells> sample, int width, boolean spaced) {
    int first = 0;
    while (first < sample.size() && !isFull(sample.get(first), width)) {
      first++;
    }
    if (first < sample.size() && isHeader(source, sample.get(first), sample, first + 1, width)) {
      noteTitles(source, sample.subList(0, first), width);
      Cells header = sample.get(first);
      boolean marked = header.isMarked() && header.get(0).length() > 1;
      return new Preamble(first + 1, marked ? header.unmarked(width) : header);
    }
    int length = 0;
    while (length < first && isTitle(sample.get(length), width, spaced)) {
      length++;
    }
    noteTitles(source, sample.subList(0, length), width);
    return new Preamble(
        length, length == 0 ? null : commentedHeader(sample.get(length - 1), width));
  }

  /** A row that starts with # is data, such as a colour, if it is as wide as the others. */
  static boolean isComment(Cells record, int width) {
    if (!record.isMarked()) {
      return false;
    }
    String start = record.get(0);
    return !record.fits(width) || record.filled() == 1 || start.startsWith("# ");
  }

  /** NumPy writes the header as a comment. */
  private static @Nullable Cells commentedHeader(Cells record, int width) {
    if (!record.isMarked() || width == 1) {
      return null;
    }
    Cells names = record.unmarked(width);
    return names.fits(width) && numbersIn(names) == 0 ? names : null;
  }

  /** Spreadsheets pad a title with separators, so a row that is mostly padding does not count. */
  private static boolean isFull(Cells record, int width) {
    boolean padded = record.filled() < width && 2 * record.nonEmpty() <= width;
    return record.fits(width) && !padded && !isComment(record, width);
  }

  private static boolean isHeader(
      Source source, Cells row, List<Cells> sample, int next, int width) {
    List<Cells> below = rows(sample.subList(next, sample.size()), width);
    return new HeaderDetector(source, row, below, width).isHeader();
  }

  /** The records that are rows of the table. */
  static List<Cells> rows(List<Cells> records, int width) {
    return records.stream().filter(row -> row.fits(width) && !isComment(row, width)).toList();
  }

  /** With no header below it, a line is passed over only if it cannot be a damaged row. */
  private static boolean isTitle(Cells record, int width, boolean spaced) {
    if (isComment(record, width)) {
      return true;
    }
    if (spaced) {
      return 2 * numbersIn(record) < record.count() && record.count() != width - 1;
    }
    return record.filled() == 1 && numbersIn(record) == 0 && !record.isMissing(0);
  }

  private static long numbersIn(Cells record) {
    return IntStream.range(0, record.filled())
        .filter(j -> CellNumbers.looksNumeric(record.get(j)))
        .count();
  }

  private static void noteTitles(Source source, List<Cells> records, int width) {
    List<Cells> titles = records.stream().filter(record -> !isComment(record, width)).toList();
    if (!titles.isEmpty()) {
      source.warn(
          "passed over "
              + Words.count(titles.size(), "line")
              + " above the table, starting with "
              + Words.quote(titles.get(0).get(0)));
    }
  }
}
