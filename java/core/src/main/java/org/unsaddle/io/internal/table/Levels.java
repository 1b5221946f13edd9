package org.unsaddle.io.internal.table;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.unsaddle.data.internal.Dictionary;
import org.unsaddle.io.internal.Column;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** The values of a text column, as they are met in a training file. */
final class Levels {
  /** A column is taken for an identifier if most of at least so many values are distinct. */
  private static final int MANY = 20;

  private final Table table;
  private final int place;
  private final Dictionary dictionary = new Dictionary();
  private int[] counts = new int[4];

  Levels(Table table, int place) {
    this.table = table;
    this.place = place;
  }

  /** Where a text is among a trained column's levels, in any letter case if need be, or -1. */
  static int find(List<String> levels, String text) {
    int exact = Collections.binarySearch(levels, text, Dictionary.ORDER);
    return exact >= 0
        ? exact
        : Math.max(-1, Collections.binarySearch(levels, text, String.CASE_INSENSITIVE_ORDER));
  }

  /** Counts the current row's value, and returns its code. */
  int add() {
    int code = dictionary.code(table.text(place));
    if (code == Limits.LEVELS) {
      throw table.error(
          place,
          "there are more than the limit of "
              + Words.count(Limits.LEVELS, "distinct text")
              + "; --ignore-columns leaves the column out");
    }
    if (code == counts.length) {
      counts = Arrays.copyOf(counts, 2 * code);
    }
    counts[code]++;
    return code;
  }

  /** The column, now that all its values are known. */
  Column finish(Source source, String name) {
    List<String> sorted = dictionary.sorted();
    int commonest = 0;
    for (int k = 1; k < sorted.size(); k++) {
      commonest = count(sorted.get(k)) > count(sorted.get(commonest)) ? k : commonest;
    }
    warnOfOddities(source, sorted);
    return new Column(name, Column.Role.TEXT, sorted, commonest);
  }

  /** For each code, its position among the finished column's levels. */
  int[] positions(Column column) {
    return dictionary.positionsIn(column.levels());
  }

  private int count(String level) {
    return counts[dictionary.code(level)];
  }

  private void warnOfOddities(Source source, List<String> sorted) {
    if (sorted.size() >= MANY && 2L * sorted.size() > Arrays.stream(counts).sum()) {
      source.warn(
          table.describe(place)
              + " is text with "
              + Words.count(sorted.size(), "distinct value")
              + ", such as "
              + Words.quote(sorted.get(0))
              + ", and each becomes a feature; --ignore-columns leaves it out");
      return;
    }
    for (int k = 1; k < sorted.size(); k++) {
      if (sorted.get(k).equalsIgnoreCase(sorted.get(k - 1))) {
        source.warn(
            "in "
                + table.describe(place)
                + ", "
                + Words.list(sorted.subList(k - 1, k + 1))
                + " differ only in letter case, and count as two values");
        return;
      }
    }
  }
}
