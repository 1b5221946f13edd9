package org.unsaddle.io.internal.table;

import java.io.IOException;
import org.unsaddle.data.Labels;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;

/** Reads a text file of labels. */
public final class LabelTable {
  private LabelTable() {}

  /** Reads the only column, or the target. The number expected settles a doubtful header. */
  public static Labels read(Source source, int expected) throws IOException {
    Table table = new Table(source);
    String target = source.settings().target;
    boolean single = table.width() == 1;
    if (target == null && table.width() > (table.hasRowNames() ? 2 : 1)) {
      throw source.error(
          "a file of labels needs one column, and this has "
              + Words.number(table.width())
              + "; --target chooses one, and --decimal comma reads decimal commas");
    }
    int place = target == null || single ? table.width() - 1 : table.find(target, "--target");
    LabelColumn column = new LabelColumn(source, table, new CellDates(source, table), place, false);
    for (int rows = 0; table.next(); rows++) {
      source.requireRoomForRow(rows);
      if (table.isMissing(place)) {
        throw table.missing(place, "");
      }
      column.add();
    }
    Labels labels = column.build();
    boolean headerWasLabel =
        table.hasHeader() && !labels.isNumeric() && labels.size() == expected - 1;
    if (!headerWasLabel || !single) {
      return labels;
    }
    source.warn(
        Words.quote(table.names().get(place)) + " is read as the first label, not as a header");
    Labels.Builder all = Labels.builder().add(table.names().get(place));
    for (int i = 0; i < labels.size(); i++) {
      all.add(labels.text(i));
    }
    return all.build();
  }
}
