package org.unsaddle.io.internal.table;

import java.util.List;
import java.util.regex.Pattern;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** Reads a table's numbers, with the decimal mark that they show and any marks of thousands. */
final class CellNumbers {
  private static final int ENOUGH_VOTES = 200;
  private static final int LONGEST_DECORATED = 48;
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+\u2212]?[1-9]\\d{0,2}([.,'\u2019\\h])\\d{3}(?:\\1\\d{3})*(?!\\1)(?:[.,]\\d*)?");
  private static final Pattern DECORATED =
      Pattern.compile(
          "(?i)[-+\u2212('<>\\p{Sc}\\h]*(?:[.,]?\\d[\\d.,'\\h]*(?:e[-+]?\\d+)?|inf|infinity|\u221e)[%)\\p{Sc}\\h]*");

  private final Source source;
  private final boolean semicolons;
  private char mark = '.';
  private DecimalParser parser = new DecimalParser(mark);
  private boolean settled;

  CellNumbers(Source source, String separator, List<Cells> sample) {
    this.source = source;
    semicolons = separator.equals(";");
    Character given = source.settings().decimal;
    int lead = given == null ? leadOfPoints(sample) : given == '.' ? 1 : -1;
    if (lead != 0) {
      settle(lead > 0 ? '.' : ',');
    }
  }

  /** Whether text is a number with either decimal mark, and nothing else. */
  static boolean isPlainNumber(String text) {
    return !text.endsWith(",") && !Double.isNaN(DecimalParser.parse(text.replace(',', '.')));
  }

  /** Whether text is meant as a number, even one that cannot be read, such as 12% or 1.2.3. */
  static boolean looksNumeric(String text) {
    return isPlainNumber(text)
        || (text.length() <= LONGEST_DECORATED && DECORATED.matcher(text).matches());
  }

  /** The value of a cell, or NaN if it is not a number, or if it could be either of two. */
  double parse(Cells row, int cell) {
    if (!settled && (row.contains(cell, '.') || row.contains(cell, ','))) {
      settleBy(row.get(cell));
      if (!settled) {
        return Double.NaN;
      }
    }
    double value = row.parse(cell, parser);
    return Double.isNaN(value) ? valueOf(row.get(cell), mark) : value;
  }

  /** Why {@link #parse} failed, if the decimal mark is the cause; else empty. */
  String markFault(String text) {
    if (!settled && isAmbiguous(text)) {
      return "may have a decimal comma or a mark of thousands; give --decimal comma or --decimal point";
    }
    if (Double.isNaN(valueOf(text, mark))
        && !Double.isNaN(valueOf(text, mark == '.' ? ',' : '.'))) {
      return "does not have the decimal "
          + name(mark)
          + " of the other numbers; --decimal sets the mark";
    }
    return "";
  }

  private void settleBy(String text) {
    int vote = vote(text);
    if (vote != 0) {
      settle(vote > 0 ? '.' : ',');
    } else if (isAmbiguous(text) && (semicolons || text.indexOf('.') >= 0)) {
      settle(text.indexOf('.') >= 0 ? '.' : ',');
      if (semicolons) {
        source.warn(
            Words.quote(text)
                + " is read with a decimal "
                + name(mark)
                + "; if that marks thousands, give --decimal "
                + name(mark == '.' ? ',' : '.'));
      }
    }
  }

  private void settle(char decimalMark) {
    mark = decimalMark;
    parser = new DecimalParser(mark);
    settled = true;
  }

  private static String name(char decimalMark) {
    return decimalMark == '.' ? "point" : "comma";
  }

  private static int leadOfPoints(List<Cells> sample) {
    int lead = 0;
    for (Cells row : sample) {
      for (int j = 0; j < row.filled() && Math.abs(lead) < ENOUGH_VOTES; j++) {
        lead += row.contains(j, '.') || row.contains(j, ',') ? vote(row.get(j)) : 0;
      }
    }
    return lead;
  }

  /** 1 if text is a number only with a decimal point, -1 if only with a comma, else 0. */
  private static int vote(String text) {
    return (Double.isNaN(valueOf(text, '.')) ? 0 : 1) - (Double.isNaN(valueOf(text, ',')) ? 0 : 1);
  }

  private static boolean isAmbiguous(String text) {
    return Math.abs(valueOf(text, '.') - valueOf(text, ',')) > 0;
  }

  private static double valueOf(String text, char decimalMark) {
    DecimalParser parser = new DecimalParser(decimalMark);
    double value = parser.parse(text.toCharArray(), 0, text.length());
    if (!Double.isNaN(value) || text.length() > LONGEST_DECORATED) {
      return value;
    }
    var grouped = GROUPED.matcher(text);
    if (!grouped.matches() || grouped.group(1).charAt(0) == decimalMark) {
      return Double.NaN;
    }
    char[] digits = text.replace(grouped.group(1), "").toCharArray();
    return parser.parse(digits, 0, digits.length);
  }
}
