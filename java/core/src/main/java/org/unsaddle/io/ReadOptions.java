package org.unsaddle.io;

import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.unsaddle.io.internal.DateOrder;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.linalg.Backend;

/**
 * How to read a file. By default everything is told from the content. Immutable: each {@code with}
 * method returns a changed copy. Each names its flag on the command line, as error messages do.
 *
 * <p>A column is given by its name in the header, in any letter case, or by its number from 1.
 */
public final class ReadOptions {
  private final ReadSettings settings;

  ReadOptions(ReadSettings settings) {
    this.settings = settings;
  }

  /** Detects all it can, requires labels, refuses missing values, and logs warnings. */
  public static ReadOptions defaults() {
    return new ReadOptions(new ReadSettings());
  }

  /** {@code --format}: the format, instead of telling it from the content. */
  public ReadOptions withFormat(Format format) {
    return with(copy -> copy.format = format);
  }

  /** {@code --labels}: a file with one label for each row. Every column of a table is then data. */
  public ReadOptions withLabels(Path file) {
    return with(copy -> copy.labels = file);
  }

  /** {@code --target}: the label column of a table; by default the last. */
  public ReadOptions withTarget(String column) {
    return with(copy -> copy.target = column);
  }

  /** Whether labels are required, ignored or optional. */
  public ReadOptions withLabelUse(LabelUse use) {
    return with(copy -> copy.labelUse = use);
  }

  /**
   * {@code --standardize}: gives each column mean 0 and variance 1. Sparse rows that would be much
   * larger dense are scaled but not centred, with a warning. A schema overrides this option.
   */
  public ReadOptions withStandardize(boolean standardize) {
    return with(copy -> copy.standardize = standardize);
  }

  /**
   * {@code --missing}: what to do about missing values; by default, as in the schema, or refuse.
   */
  public ReadOptions withMissing(Missing missing) {
    return with(copy -> copy.missing = missing);
  }

  /** {@code --encoding}: the name of a text file's character set, such as {@code ISO-8859-2}. */
  public ReadOptions withEncoding(String name) {
    try {
      Charset charset = Charset.forName(name);
      return with(copy -> copy.encoding = charset);
    } catch (IllegalArgumentException unknown) {
      throw new IllegalArgumentException(
          "There is no encoding named '" + name + "'; try UTF-8, UTF-16 or windows-1252.", unknown);
    }
  }

  /** {@code --separator}: the characters between cells, or {@code tab} or {@code space}. */
  public ReadOptions withSeparator(String separator) {
    String characters =
        switch (separator.toLowerCase(Locale.ROOT)) {
          case "tab", "\\t" -> "\t";
          case "space" -> " ";
          case "comma" -> ",";
          case "semicolon" -> ";";
          default -> separator;
        };
    require(
        characters.matches("[^\"\r\n\0\\p{Alnum}]{1,4}"),
        "The separator must be punctuation, tab or space, not '" + separator + "'.");
    return with(copy -> copy.separator = characters);
  }

  /** {@code --decimal}: the decimal mark, {@code point} or {@code comma}. */
  public ReadOptions withDecimal(String mark) {
    boolean comma = mark.equalsIgnoreCase("comma") || mark.equals(",");
    require(
        comma || mark.equalsIgnoreCase("point") || mark.equals("."),
        "The decimal mark must be point or comma, not '" + mark + "'.");
    return with(copy -> copy.decimal = comma ? ',' : '.');
  }

  /** {@code --date-order}: how to read 01/02/03, as {@code dmy}, {@code mdy} or {@code ymd}. */
  public ReadOptions withDateOrder(String order) {
    DateOrder named = DateOrder.named(order);
    return with(copy -> copy.dateOrder = named);
  }

  /** {@code --header}: whether a table's first row names its columns. */
  public ReadOptions withHeader(boolean header) {
    return with(copy -> copy.header = header);
  }

  /** {@code --skip-lines}: how many lines to pass over at the top of a text file. */
  public ReadOptions withSkipLines(int lines) {
    require(lines >= 0, "The number of lines to skip cannot be negative.");
    return with(copy -> copy.skipLines = lines);
  }

  /** {@code --index-base}: LIBSVM's first index. By default 0 if that occurs, else 1. */
  public ReadOptions withIndexBase(int base) {
    require(base == 0 || base == 1, "The index base must be 0 or 1, not " + base + ".");
    return with(copy -> copy.indexBase = base);
  }

  /** {@code --text-columns}: columns to one-hot encode even though they hold numbers or dates. */
  public ReadOptions withTextColumns(List<String> columns) {
    return with(copy -> copy.textColumns = List.copyOf(columns));
  }

  /** {@code --ignore-columns}: columns to leave out, such as names or ids. */
  public ReadOptions withIgnoredColumns(List<String> columns) {
    return with(copy -> copy.ignoredColumns = List.copyOf(columns));
  }

  /** {@code --rating-columns}: the columns of the user, the item and (unless predicting) rating. */
  public ReadOptions withRatingColumns(List<String> columns) {
    require(
        columns.size() == 2 || columns.size() == 3,
        "Give the rating columns as USER,ITEM,RATING, not as " + columns + ".");
    return with(copy -> copy.ratingColumns = List.copyOf(columns));
  }

  /** Reads a test or prediction file as the training file was read. */
  public ReadOptions withSchema(Schema schema) {
    return with(copy -> copy.layout = schema.layout());
  }

  /** {@code --backend}: the back end to store the rows for. */
  public ReadOptions withBackend(Backend backend) {
    return with(copy -> copy.backend = backend);
  }

  /**
   * {@code --threads}: the most threads that parse a large LIBSVM file; 0, the default, is all
   * cores.
   */
  public ReadOptions withThreads(int threads) {
    require(threads >= 0, "The number of threads cannot be negative.");
    return with(copy -> copy.threads = threads);
  }

  /** Receives each warning, instead of the {@link System.Logger} named {@code org.unsaddle}. */
  public ReadOptions withWarnings(Consumer<String> warnings) {
    return with(copy -> copy.warnings = warnings);
  }

  /** Is told now and then what fraction of the file has been read. It may throw to stop. */
  public ReadOptions withProgress(DoubleConsumer progress) {
    return with(copy -> copy.progress = progress);
  }

  ReadSettings settings() {
    return settings.copy();
  }

  private ReadOptions with(Consumer<ReadSettings> change) {
    ReadSettings copy = settings();
    change.accept(copy);
    return new ReadOptions(copy);
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
