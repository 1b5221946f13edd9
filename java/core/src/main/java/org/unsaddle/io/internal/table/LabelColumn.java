package org.unsaddle.io.internal.table;

import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.io.internal.Source;

/** Collects a table's labels. In a column of numbers, a stray word is an error by default. */
final class LabelColumn {
  private static final String ADVICE =
      "; if the labels are text, name their column in --text-columns";
  private static final String NUMBERS_ADVICE =
      ", and this model needs numbers as labels; --target names the label column, and classify fits text";

  private final Table table;
  private final int place;
  private final boolean numeric;
  private final boolean allowsWords;
  private final boolean needsNumbers;
  private final @Nullable CellDates dates;
  private final Labels.Builder labels = Labels.builder();

  LabelColumn(Source source, Table table, CellDates dates, int place, boolean allowsWords) {
    this.table = table;
    this.place = place;
    numeric = !table.holdsText(place);
    this.allowsWords = allowsWords;
    needsNumbers = source.settings().numericLabels;
    this.dates = needsNumbers && table.holdsDates(place) ? dates : null;
    if (this.dates != null) {
      dates.preview(place);
    }
  }

  /** Adds the label of the current row. */
  void add() {
    if (dates != null) {
      labels.add(dates.read(place, NUMBERS_ADVICE));
    } else if (needsNumbers) {
      labels.add(table.spelling(place, NUMBERS_ADVICE));
    } else {
      boolean number = numeric && (!allowsWords || table.isNumber(place));
      labels.add(number ? table.spelling(place, ADVICE) : table.text(place));
    }
  }

  Labels build() {
    return labels.build();
  }
}
