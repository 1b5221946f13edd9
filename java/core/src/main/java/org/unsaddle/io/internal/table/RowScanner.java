package org.unsaddle.io.internal.table;

import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.Missing;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** Steps through the rows of a table that are kept, and collects their labels. */
final class RowScanner {
  private final Source source;
  private final ReadSettings settings;
  private final Table table;
  private final Missing missing;
  private final int[] places;

  /** Columns in which only an empty cell is missing: NA may be a value like any other. */
  private final boolean[] literal;

  private final boolean[] gaps;
  private final int labelPlace;
  private final BitSet dropped = new BitSet();
  private @Nullable LabelColumn labels;
  private int rows;
  private int kept;
  private long filled;

  RowScanner(Source source, Table table, CellDates dates, ColumnChoice choice, Missing missing) {
    this.source = source;
    this.table = table;
    this.missing = missing;
    settings = source.settings();
    places = choice.featurePlaces();
    gaps = new boolean[places.length];
    labelPlace = settings.wantsOwnLabels() ? choice.labelPlace() : -1;
    literal = new boolean[table.width()];
    if (settings.layout == null) {
      settings.textColumns.forEach(name -> literal[table.find(name, "--text-columns")] = true);
    }
    for (int k = 0; k < choice.places().length; k++) {
      if (choice.columns().get(k).levels().stream().anyMatch(Cells::meansMissing)) {
        literal[choice.places()[k]] = true;
      }
    }
    // Only the model knows whether the labels of a later file suit it.
    boolean anyLabels = settings.layout != null;
    labels =
        labelPlace < 0
            ? null
            : new LabelColumn(source, table, dates, labelPlace, anyLabels || literal[labelPlace]);
    if (labels == null && settings.needsOwnLabels()) {
      throw source.error(
          "the training file had no label column; give the labels with --test-labels FILE");
    }
  }

  /** Moves to the next row that is kept; false at the end. */
  boolean next() throws IOException {
    while (table.next()) {
      source.requireRoomForRow(rows++);
      int count = findGaps();
      boolean unlabelled = labels != null && isGap(labelPlace);
      if (missing == Missing.DROP && (count > 0 || unlabelled)) {
        dropped.set(rows - 1);
        continue;
      }
      if (unlabelled && settings.labelUse == LabelUse.REQUIRED) {
        throw table.missing(
            labelPlace, "; a label cannot be filled in, but --missing drop leaves such rows out");
      }
      labels = unlabelled ? null : labels;
      if (labels != null) {
        labels.add();
      }
      filled += count;
      kept++;
      return true;
    }
    report();
    return false;
  }

  /** Whether the current row lacks a feature. */
  boolean lacks(int feature) {
    return gaps[feature];
  }

  @Nullable Labels labels() {
    return labels == null ? null : labels.build();
  }

  int kept() {
    return kept;
  }

  BitSet dropped() {
    return dropped;
  }

  private int findGaps() {
    int count = 0;
    for (int k = 0; k < places.length; k++) {
      gaps[k] = isGap(places[k]);
      if (gaps[k] && missing == Missing.ERROR) {
        throw table.missing(places[k], advice());
      }
      count += gaps[k] ? 1 : 0;
    }
    return count;
  }

  private boolean isGap(int place) {
    return literal[place] ? table.isEmpty(place) : table.isMissing(place);
  }

  private String advice() {
    if (settings.numbersOnly) {
      return "";
    }
    String drop =
        settings.labelUse == LabelUse.OPTIONAL ? "" : " --missing drop leaves such rows out, and";
    return ";" + drop + " --missing mean or --missing zero fills such cells";
  }

  private void report() {
    int count = rows - kept;
    if (kept == 0) {
      throw source.error(
          "every row has a missing value; try --missing mean, or leave a column out with --ignore-columns");
    }
    if (count > 0) {
      source.warn(
          "dropped "
              + Words.count(count, "row")
              + " of "
              + Words.number(rows)
              + " for missing values");
    }
    if (filled > 0) {
      String fill = missing == Missing.ZERO ? "zero" : "the training mean, or the commonest text";
      source.warn("filled " + Words.count(filled, "missing value") + " with " + fill);
    }
  }
}
