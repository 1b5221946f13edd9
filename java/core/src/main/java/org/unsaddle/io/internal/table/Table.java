package org.unsaddle.io.internal.table;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.InputException;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** Delimited text as a header, if it has one, and rows of one width. Columns count from 0. */
public final class Table {
  private static final String TITLE_ADVICE = "; --skip-lines passes over a title";

  private final Source source;
  private final Records records;
  private final int width;
  private final boolean hasHeader;
  private final List<String> names;
  private final List<Cells> sample;
  private final Iterator<Cells> unread;
  private final CellNumbers numbers;
  private final Cells reused = new Cells();
  private Cells row = reused;
  private long rows;

  /** Finds the separator, the header and the decimal mark from the first records. */
  public Table(Source source) throws IOException {
    this.source = source;
    String separator = SeparatorDetector.detect(source);
    Records split = open(source, separator);
    records = source.settings().hasFirstDefaults() ? split : Records.unquoted(split);
    List<Cells> start = LeadingRecords.take(records);
    if (start.isEmpty()) {
      throw source.error("the file has no rows");
    }
    List<Cells> unmarked = start.stream().filter(record -> !record.isMarked()).toList();
    width = LeadingRecords.usualWidth(unmarked.isEmpty() ? start : unmarked);
    Preamble preamble = Preamble.find(source, start, width, separator.equals(Splitter.SPACE));
    Cells header = preamble.header();
    hasHeader = header != null;
    names = IntStream.range(0, width).mapToObj(j -> header == null ? "" : header.get(j)).toList();
    List<Cells> body = start.subList(preamble.length(), start.size());
    unread = body.iterator();
    sample = Preamble.rows(body, width);
    numbers = new CellNumbers(source, separator, sample);
  }

  /** The number of columns. */
  public int width() {
    return width;
  }

  /** Whether the columns have names. */
  public boolean hasHeader() {
    return hasHeader;
  }

  /** The names of the columns; empty texts if there is no header. */
  public List<String> names() {
    return names;
  }

  /** Whether a column holds something other than numbers, as far as its first rows show. */
  public boolean holdsText(int column) {
    LeadingRecords.Kind kind = LeadingRecords.kind(sample, column);
    return kind == LeadingRecords.Kind.TEXT || kind == LeadingRecords.Kind.DATES;
  }

  /** Whether a column's text is dates or times, as far as its first rows show. */
  boolean holdsDates(int column) {
    return !source.settings().hasFirstDefaults()
        && LeadingRecords.kind(sample, column) == LeadingRecords.Kind.DATES;
  }

  /** The cells of a column in the first rows. */
  List<String> leadingTexts(int column) {
    return sample.stream().map(cells -> cells.get(column)).toList();
  }

  /** Whether a column has neither a name nor, in its first rows, a value. */
  public boolean isSpacer(int column) {
    return hasHeader
        && names.get(column).isEmpty()
        && LeadingRecords.kind(sample, column) == LeadingRecords.Kind.NOTHING;
  }

  /** Whether the first column only names the rows: pandas and R leave its header cell empty. */
  public boolean hasRowNames() {
    return hasHeader && width > 1 && (names.get(0).isEmpty() || names.get(0).equals("Unnamed: 0"));
  }

  /** The column that a user means by a name or a number from 1. */
  public int find(String column, String flag) {
    String wanted = column.strip();
    List<Integer> exact =
        IntStream.range(0, width).filter(j -> names.get(j).equals(wanted)).boxed().toList();
    List<Integer> found =
        exact.isEmpty()
            ? IntStream.range(0, width)
                .filter(j -> names.get(j).equalsIgnoreCase(wanted))
                .boxed()
                .toList()
            : exact;
    if (found.size() == 1) {
      return found.get(0);
    }
    int number = wanted.matches("\\d{1,9}") ? Integer.parseInt(wanted) : 0;
    if (number >= 1 && number <= width) {
      return number - 1;
    }
    String choices = hasHeader ? "the columns are " + Words.list(names) : "there is no header";
    throw source.error(
        flag
            + " "
            + Words.quote(wanted)
            + " names "
            + (found.isEmpty() ? "no column" : "several columns")
            + ": "
            + choices
            + ", and numbers run from 1 to "
            + width);
  }

  /** Moves to the next row; false at the end. A table without rows is an error. */
  public boolean next() throws IOException {
    do {
      if (unread.hasNext()) {
        row = unread.next();
      } else if (records.next(reused)) {
        row = reused;
      } else if (rows == 0) {
        throw source.error(
            "the file has no rows"
                + (hasHeader ? " below its header; if that is data, give --header no" : ""));
      } else {
        return false;
      }
    } while (row.filled() == 0 || Preamble.isComment(row, width));
    rows++;
    if (!row.fits(width)) {
      throw source.error(
          row.line(),
          "the line has "
              + Words.count(row.count() < width ? row.count() : row.filled(), "cell")
              + ", and the table has "
              + Words.count(width, "column")
              + (rows == 1 ? TITLE_ADVICE + "; --separator names the separator" : ""));
    }
    return true;
  }

  /** Whether a cell of the current row is empty, or says that it has no value. */
  public boolean isMissing(int column) {
    return row.isMissing(column);
  }

  /** Whether a cell of the current row is empty. */
  public boolean isEmpty(int column) {
    return row.isEmpty(column);
  }

  /** Whether a cell of the current row is a finite number. */
  public boolean isNumber(int column) {
    return Double.isFinite(numbers.parse(row, column));
  }

  /** A cell of the current row. */
  public String text(int column) {
    return row.get(column);
  }

  /**
   * A cell of the current row that must be a finite number.
   *
   * @param advice what to add to the error if it is text
   */
  public double number(int column, String advice) {
    double value = numbers.parse(row, column);
    if (Double.isFinite(value)) {
      return value;
    }
    String fault = numbers.markFault(text(column));
    throw error(
        column,
        Words.quote(text(column))
            + " "
            + (fault.isEmpty()
                ? "is not a finite number"
                    + advice
                    + (rows == 1 && !(hasHeader && holdsText(column)) ? TITLE_ADVICE : "")
                : fault));
  }

  /** A number of the current row as it is written, but always with a decimal point. */
  public String spelling(int column, String advice) {
    String text = text(column);
    double value = number(column, advice);
    if (value == DecimalParser.parse(text)) {
      return text;
    }
    String pointed = text.replace(',', '.');
    return value == DecimalParser.parse(pointed) ? pointed : Double.toString(value);
  }

  /** A column as messages name it. */
  public String describe(int column) {
    String name = names.get(column);
    return "column " + (column + 1) + (name.isEmpty() ? "" : " (" + Words.quote(name) + ")");
  }

  /** A fault in a cell of the current row. */
  public InputException error(int column, String fault) {
    return source.error(row.line(), "in " + describe(column) + ", " + fault);
  }

  /** The error for a cell of the current row that has no value. */
  public InputException missing(int column, String advice) {
    return error(
        column,
        "the value is missing"
            + (isEmpty(column) ? "" : " (" + Words.quote(text(column)) + ")")
            + advice);
  }

  private static Records open(Source source, String separator) throws IOException {
    if (!separator.equals(Splitter.SPACE)) {
      return new CsvRecords(source, separator);
    }
    Lines lines = new Lines(source);
    return into -> {
      if (!lines.next()) {
        return false;
      }
      into.begin(lines.number());
      Splitter.splitAtBlanks(lines.buffer(), lines.start(), lines.end(), into);
      Records.requireWithinLimits(source, into);
      return true;
    };
  }
}
