package org.unsaddle.io.internal.ratings;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;
import org.unsaddle.io.internal.table.Table;

/**
 * Where a table holds the user, the item and the rating; the last is -1 if there are only pairs.
 */
record RatingColumns(int user, int item, int rating) {
  private static final String USER = "(user|customer|reviewer|member|u)(id)?";
  private static final String ITEM =
      "(item|movie|product|book|song|track|business|anime|i)(id)?|isbn|asin";
  private static final String RATING = "(book|user)?(ratings?|score|stars|value|overall)";
  private static final String TIME = ".*(time|timestamp|date)|ts";
  private static final String FLAG = "--rating-columns";

  /** Follows the options, else the header's names, else the order user, item, rating. */
  static RatingColumns choose(Source source, Table table) {
    ReadSettings settings = source.settings();
    List<String> given = settings.ratingColumns;
    RatingColumns columns =
        given.isEmpty()
            ? guess(settings, table)
            : new RatingColumns(
                table.find(given.get(0), FLAG),
                table.find(given.get(1), FLAG),
                given.size() > 2 ? table.find(given.get(2), FLAG) : -1);
    boolean lacksRating = columns.rating < 0 && settings.labelUse == LabelUse.REQUIRED;
    boolean overlap =
        columns.user == columns.item
            || columns.rating == columns.user
            || columns.rating == columns.item;
    if (columns.user < 0 || columns.item < 0 || lacksRating || overlap) {
      throw source.error(
          "ratings need three columns, for the user, the item and the rating, and the table has "
              + (table.hasHeader() ? Words.list(table.names()) : Words.number(table.width()))
              + "; see "
              + FLAG
              + " USER,ITEM,RATING and --separator");
    }
    return columns;
  }

  private static RatingColumns guess(ReadSettings settings, Table table) {
    List<Integer> free = new ArrayList<>();
    IntStream.range(table.hasRowNames() ? 1 : 0, table.width()).forEach(free::add);
    settings.ignoredColumns.forEach(
        name -> free.remove((Integer) table.find(name, "--ignore-columns")));
    free.removeIf(j -> isNamed(table, j, TIME));
    int rating =
        settings.target != null && settings.labelUse == LabelUse.REQUIRED
            ? table.find(settings.target, "--target")
            : take(table, free, RATING);
    free.remove((Integer) rating);
    int user = take(table, free, USER);
    int item = take(table, free, ITEM);
    return new RatingColumns(orNext(user, free), orNext(item, free), orNext(rating, free));
  }

  private static int take(Table table, List<Integer> free, String names) {
    for (int k = 0; k < free.size(); k++) {
      if (isNamed(table, free.get(k), names)) {
        return free.remove(k);
      }
    }
    return -1;
  }

  private static int orNext(int found, List<Integer> free) {
    return found >= 0 || free.isEmpty() ? found : free.remove(0);
  }

  private static boolean isNamed(Table table, int column, String names) {
    return table.hasHeader()
        && table
            .names()
            .get(column)
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z]", "")
            .matches(names);
  }
}
