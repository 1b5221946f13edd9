package org.unsaddle.cli.internal.findings;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.unsaddle.io.Missing;
import org.unsaddle.io.Schema;
import org.unsaddle.io.internal.Column;
import org.unsaddle.io.internal.IoAccess;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Scaling;
import org.unsaddle.io.internal.TableLayout;

/** The columns of the rows as the user knows them: by name, and in the file's units. */
final class Features {
  /** The one-hot columns of one text column. */
  record Levels(int first, int end) {}

  private final RowLayout layout;
  private final List<String> names = new ArrayList<>();
  private final List<Levels> levels = new ArrayList<>();
  private final BitSet dates = new BitSet();
  private Optional<String> target = Optional.empty();

  Features(Schema schema) {
    layout = IoAccess.get().layout(schema);
    TableLayout table = layout.table();
    for (int k = 0; table != null && k < table.columns().size(); k++) {
      Column column = table.columns().get(k);
      String name = column.name().isEmpty() ? "column " + (k + 1) : column.name();
      if (column.role() == Column.Role.LABEL) {
        target = Optional.of(name);
      } else if (column.role() == Column.Role.TEXT) {
        if (table.missing() != Missing.ZERO) {
          levels.add(new Levels(names.size(), names.size() + column.width()));
        }
        column.levels().forEach(level -> names.add(name + "=" + level));
      } else if (column.isFeature()) {
        dates.set(names.size(), column.role() == Column.Role.DATE);
        names.add(name);
      }
    }
  }

  int count() {
    return layout.columns();
  }

  /** The table's label column. */
  Optional<String> target() {
    return target;
  }

  String name(int j) {
    if (j < names.size()) {
      return names.get(j);
    }
    Integer base = layout.indexBase();
    return base == null ? "column " + (j + 1) : "feature " + (j + base);
  }

  boolean isDate(int j) {
    return dates.get(j);
  }

  /** The text columns in which every row has exactly one level. */
  List<Levels> completeLevels() {
    return levels;
  }

  boolean isStandardised() {
    return layout.scaling() != null;
  }

  /** What was taken off a column as it was read. */
  double centre(int j) {
    Scaling scaling = layout.scaling();
    return scaling == null || scaling.centres().length == 0 ? 0 : scaling.centres()[j];
  }

  /** What it was then divided by. */
  double scale(int j) {
    Scaling scaling = layout.scaling();
    return scaling == null ? 1 : scaling.scales()[j];
  }
}
