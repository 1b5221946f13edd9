package org.unsaddle.io.internal.ratings;

import java.io.IOException;
import java.util.List;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.Format;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.Missing;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;
import org.unsaddle.io.internal.array.ArrayReader;
import org.unsaddle.io.internal.market.MarketEntries;
import org.unsaddle.io.internal.reader.FormatDetector;
import org.unsaddle.io.internal.table.Table;

/** Reads (user, item, rating) triples from a table, an array or a Matrix Market file. */
public final class RatingsReader {
  /** While ratings are built, the growing arrays and their final copies both exist. */
  private static final int BYTES_PER_RATING = 32;

  private static final double LARGEST_EXACT_ID = 0x1p53;

  private final Source source;
  private final boolean needsValues;
  private final Ratings.Builder ratings = Ratings.builder();
  private final MemoryCheck memory;
  private int size;

  private RatingsReader(Source source) {
    this.source = source;
    needsValues = source.settings().labelUse == LabelUse.REQUIRED;
    memory = MemoryCheck.ofHeap(source);
  }

  /** Reads a source. */
  public static Ratings read(Source source) throws IOException {
    RatingsReader reader = new RatingsReader(source);
    Format format = FormatDetector.detect(source);
    switch (format) {
      case IDX, NPY -> reader.readArray(ArrayReader.open(source, format));
      case MTX -> reader.readMatrix(new MarketEntries(source));
      case LIBSVM ->
          throw source.error(
              "this is a LIBSVM file, and ratings are rows of user, item and rating");
      default -> reader.readTable(new Table(source));
    }
    return reader.finish();
  }

  private Ratings finish() {
    if (size == 0) {
      throw source.error("the file has no ratings");
    }
    Ratings built = ratings.build();
    requireWhole(built.users(), "user");
    requireWhole(built.items(), "item");
    int repeats = needsValues ? built.repeats() : 0;
    if (repeats > 0) {
      source.warn(
          "a (user, item) pair is repeated "
              + Words.count(repeats, "time")
              + "; each counts as another observation");
    }
    return built;
  }

  /** Fractions where ids should be mean that the columns are not what they were taken for. */
  private void requireWhole(List<String> ids, String what) {
    if (ids.stream().allMatch(id -> Double.isFinite(DecimalParser.parse(id.replace(',', '.'))))) {
      for (String id : ids) {
        double value = DecimalParser.parse(id.replace(',', '.'));
        if (value != Math.rint(value)) {
          throw source.error(
              "the "
                  + what
                  + " id "
                  + Words.quote(id)
                  + " is a fraction; --rating-columns USER,ITEM,RATING says which column is which");
        }
      }
    }
  }

  private void readTable(Table table) throws IOException {
    RatingColumns columns = RatingColumns.choose(source, table);
    boolean drops = needsValues && source.settings().missing == Missing.DROP;
    boolean valued = columns.rating() >= 0 && (needsValues || !table.holdsText(columns.rating()));
    long dropped = 0;
    while (table.next()) {
      boolean rated = valued && !table.isMissing(columns.rating());
      int gap = gap(table, columns, rated);
      if (gap < 0) {
        double value =
            rated
                ? table.number(columns.rating(), "; --rating-columns says which column is which")
                : Double.NaN;
        add(table.text(columns.user()), table.text(columns.item()), value);
      } else if (drops) {
        dropped++;
      } else {
        throw table.missing(gap, needsValues ? "; --missing drop leaves such rows out" : "");
      }
    }
    if (dropped > 0) {
      source.warn("dropped " + Words.count(dropped, "row") + " for missing values");
    }
  }

  /** The first needed column that the current row lacks, or -1. */
  private int gap(Table table, RatingColumns columns, boolean rated) {
    if (table.isMissing(columns.user())) {
      return columns.user();
    }
    if (table.isMissing(columns.item())) {
      return columns.item();
    }
    return needsValues && !rated ? columns.rating() : -1;
  }

  private void readArray(ArrayReader array) throws IOException {
    if (array.columns() < (needsValues ? 3 : 2) || array.columns() > 4) {
      throw source.error(
          "an array of ratings needs the columns user, item, rating and at most one more, but this has "
              + Words.number(array.columns()));
    }
    array.forEachRow(row -> add(id(row[0]), id(row[1]), row.length > 2 ? row[2] : Double.NaN));
  }

  private String id(double value) {
    if (value != Math.rint(value) || Math.abs(value) >= LARGEST_EXACT_ID) {
      throw source.error(
          "row "
              + (size + 1)
              + " has the id "
              + value
              + ", which is not a whole number below 2^53");
    }
    return Long.toString((long) value);
  }

  private void readMatrix(MarketEntries entries) throws IOException {
    entries.forEach(
        (row, column, value) ->
            add(Integer.toString(row + 1), Integer.toString(column + 1), value));
  }

  private void add(String user, String item, double valueOrNaN) {
    source.requireRoomForRow(size++);
    memory.grewTo((long) BYTES_PER_RATING * size);
    if (Double.isNaN(valueOrNaN)) {
      ratings.add(user, item);
    } else {
      ratings.add(user, item, valueOrNaN);
    }
  }
}
