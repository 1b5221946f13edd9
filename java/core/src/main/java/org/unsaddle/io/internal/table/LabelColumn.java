package org.unsaddle.io.internal.table;

import org.unsaddle.data.Labels;

/** Collects a table's labels. In a column of numbers, a stray word is an error by default. */
final class LabelColumn {
  private static final String ADVICE =
      "; if the labels are text, name their column in --text-columns";

  private final Table table;
  private final int place;
  private final boolean numeric;
  private final boolean allowsWords;
  private final Labels.Builder labels = Labels.builder();

  LabelColumn(Table table, int place, boolean allowsWords) {
    this.table = table;
    this.place = place;
    numeric = !table.holdsText(place);
    this.allowsWords = allowsWords;
  }

  /** Adds the label of the current row. */
  void add() {
    boolean number = numeric && (!allowsWords || table.isNumber(place));
    labels.add(number ? table.spelling(place, ADVICE) : table.text(place));
  }

  Labels build() {
    return labels.build();
  }
}
