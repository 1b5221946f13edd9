package org.unsaddle.cli.internal.options;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.Format;
import org.unsaddle.io.Missing;
import org.unsaddle.io.ReadOptions;
import picocli.CommandLine.Option;

/** The options that say how a file is written, where its content leaves doubt. */
public final class SyntaxOptions {
  @Option(
      names = "--format",
      order = 700,
      paramLabel = "FORMAT",
      completionCandidates = Candidates.Formats.class,
      description = "${COMPLETION-CANDIDATES}. By default told from the content.")
  private @Nullable String format;

  @Option(
      names = "--encoding",
      order = 701,
      paramLabel = "NAME",
      description = "The character set of a text file.")
  private @Nullable String encoding;

  @Option(
      names = "--separator",
      order = 702,
      paramLabel = "TEXT",
      description = "What lies between cells: punctuation, tab or space.")
  private @Nullable String separator;

  @Option(
      names = "--decimal",
      order = 703,
      paramLabel = "point|comma",
      description = "The decimal mark.")
  private @Nullable String decimal;

  @Option(
      names = "--date-order",
      order = 703,
      paramLabel = "dmy|mdy|ymd",
      description = "The order of day, month and year in dates such as 01/02/03.")
  private @Nullable String dateOrder;

  @Option(
      names = "--header",
      order = 704,
      paramLabel = "yes|no",
      description = "Whether the first row names the columns.")
  private @Nullable String header;

  @Option(
      names = "--skip-lines",
      order = 705,
      paramLabel = "N",
      description = "Pass over the first N lines.")
  private @Nullable Integer skipLines;

  @Option(
      names = "--index-base",
      order = 706,
      paramLabel = "0|1",
      description = "LIBSVM's first feature index.")
  private @Nullable Integer indexBase;

  @Option(
      names = "--missing",
      order = 707,
      paramLabel = "HOW",
      completionCandidates = Candidates.Fills.class,
      description = "What to do about missing values: ${COMPLETION-CANDIDATES}.")
  private @Nullable String missing;

  @Option(
      names = "--rating-columns",
      order = 708,
      paramLabel = "USER,ITEM,RATING",
      description = "complete: the columns to read, by name or number.")
  private @Nullable String ratingColumns;

  static List<String> split(String list) {
    return List.of(list.strip().split("\\s*,\\s*", -1));
  }

  /** The user and item columns, if they were named. */
  List<String> pairColumns() {
    return ratingColumns == null ? List.of() : split(ratingColumns).subList(0, 2);
  }

  public ReadOptions readOptions() {
    ReadOptions options = ReadOptions.defaults();
    if (format != null) {
      options = options.withFormat(Format.named(new Candidates.Formats().choose(format)));
    }
    if (encoding != null) {
      options = options.withEncoding(encoding);
    }
    if (separator != null) {
      options = options.withSeparator(separator);
    }
    if (decimal != null) {
      options = options.withDecimal(decimal);
    }
    if (dateOrder != null) {
      options =
          options.withDateOrder(
              Spelling.choose("answer to --date-order", dateOrder, List.of("dmy", "mdy", "ymd")));
    }
    if (header != null) {
      String answer = Spelling.choose("answer to --header", header, List.of("yes", "no"));
      options = options.withHeader(answer.equals("yes"));
    }
    if (skipLines != null) {
      options = options.withSkipLines(skipLines);
    }
    if (indexBase != null) {
      options = options.withIndexBase(indexBase);
    }
    if (missing != null) {
      options = options.withMissing(Missing.named(new Candidates.Fills().choose(missing)));
    }
    if (ratingColumns != null) {
      options = options.withRatingColumns(split(ratingColumns));
    }
    return options;
  }
}
