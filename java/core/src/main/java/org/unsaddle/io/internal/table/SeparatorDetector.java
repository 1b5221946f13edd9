package org.unsaddle.io.internal.table;

import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.unsaddle.io.Format;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;

/** Finds what separates a table's cells, by trying the usual separators on its first lines. */
final class SeparatorDetector {
  /** In order of preference. Commas come late because they may be decimal marks. */
  private static final List<String> USUAL = List.of("\t", ";", "::", ",", "|", Splitter.SPACE);

  private static final Pattern DECLARED =
      Pattern.compile("(?i)\"?sep=([\\p{Punct}\t&&[^\"]])\"?\\h*\\R");
  private static final int SAMPLE_LINES = 40;

  private SeparatorDetector() {}

  /** Returns the separator, and passes over the line with which Excel declares one. */
  static String detect(Source source) throws IOException {
    ReadSettings settings = source.settings();
    String head = source.text().head();
    Matcher declaration = DECLARED.matcher(head);
    String declared = declaration.lookingAt() ? declaration.group(1) : null;
    if (declared != null) {
      source.text().skipLines(1);
    }
    if (settings.separator != null) {
      return settings.separator;
    }
    if (declared != null) {
      return declared;
    }
    boolean commasAreMarks =
        Character.valueOf(',').equals(settings.decimal) && head.indexOf('"') < 0;
    return settings.format == Format.TSV ? "\t" : guess(head, commasAreMarks);
  }

  private static String guess(String head, boolean commasAreMarks) {
    List<String> lines =
        head.lines()
            .filter(line -> !line.isBlank() && !line.startsWith("#"))
            .limit(SAMPLE_LINES)
            .toList();
    String best = commasAreMarks ? ";" : ",";
    int bestScore = 0;
    for (String separator : USUAL) {
      if (head.contains(separator) && !(commasAreMarks && separator.equals(","))) {
        int score = score(lines, separator, bestScore > 0);
        if (score > bestScore) {
          best = separator;
          bestScore = score;
        }
      }
    }
    return best;
  }

  /** Highest if the lines split into nothing but numbers; else how many split into equal parts. */
  private static int score(List<String> lines, String separator, boolean rivalled) {
    List<Cells> rows =
        lines.stream()
            .map(line -> Splitter.trial(line, separator))
            .filter(row -> row.filled() > 0)
            .toList();
    int width = LeadingRecords.usualWidth(rows);
    if (width < 2 || 2 * lines.stream().filter(LeadingRecords::isDate).count() >= lines.size()) {
      return 0;
    }
    int agreeing = 0;
    int partlyNumeric = 0;
    int numeric = 0;
    for (Cells row : rows) {
      if (row.fits(width)) {
        int numbers = numbersIn(row, width);
        agreeing++;
        partlyNumeric += numbers > 0 ? 1 : 0;
        numeric += numbers == width ? 1 : 0;
      }
    }
    if (2 * numeric >= rows.size()) {
      return SAMPLE_LINES + 1;
    }
    // Text has spaces in it anyway, so they separate cells only as a last resort.
    boolean doubtful = rivalled || 2 * partlyNumeric < agreeing;
    return separator.equals(Splitter.SPACE) && doubtful ? 0 : agreeing;
  }

  private static int numbersIn(Cells row, int width) {
    int numbers = 0;
    for (int j = 0; j < width; j++) {
      numbers += row.isMissing(j) || CellNumbers.isPlainNumber(row.get(j)) ? 1 : 0;
    }
    return numbers;
  }
}
