package org.unsaddle.io.internal.table;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.unsaddle.data.Rows;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.Missing;
import org.unsaddle.io.internal.Column;
import org.unsaddle.io.internal.Loaded;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Spool;
import org.unsaddle.io.internal.TableLayout;
import org.unsaddle.io.internal.Words;

/** Reads a table into rows and labels, learning its columns or following those already learnt. */
public final class TableReader {
  private static final String TEXT_ADVICE =
      "; name the column in --text-columns to one-hot encode it, or in --ignore-columns";
  private static final String AS_TRAINED = ", as it was in the training file";

  /** Sums are kept in this unit, so that they cannot overflow. */
  private static final double SUM_SCALE = 0x1p-32;

  private final Source source;
  private final Table table;
  private final ColumnChoice choice;
  private final Missing missing;
  private final RowScanner scanner;
  private final CellDates dates;
  private final int[] places;
  private final List<Column> features;
  private final double[] cells;

  /** For each date that was deferred, its feature. */
  private final IntStream.Builder deferredFeatures = IntStream.builder();

  private double[] deferredDates = new double[0];

  private TableReader(Source source, Table table, ColumnChoice choice, Missing policy) {
    this.source = source;
    this.table = table;
    this.choice = choice;
    ReadSettings settings = source.settings();
    Missing asked = Objects.requireNonNullElse(settings.missing, policy);
    missing =
        asked == Missing.DROP && settings.labelUse == LabelUse.OPTIONAL ? Missing.MEAN : asked;
    dates = new CellDates(source, table);
    scanner = new RowScanner(source, table, dates, choice, missing);
    places = choice.featurePlaces();
    features = choice.columns().stream().filter(Column::isFeature).toList();
    cells = new double[places.length];
    IntStream.range(0, places.length).filter(this::isDate).forEach(k -> dates.preview(places[k]));
  }

  private boolean isDate(int feature) {
    return features.get(feature).role() == Column.Role.DATE;
  }

  /** Reads a source. */
  public static Loaded read(Source source) throws IOException {
    Table table = new Table(source);
    RowLayout layout = source.settings().layout;
    if (layout == null || layout.table() == null) {
      return new TableReader(source, table, ColumnChoice.fresh(source, table), Missing.ERROR)
          .learn();
    }
    TableLayout trained = layout.table();
    ColumnChoice choice = ColumnChoice.matching(source, table, trained);
    return new TableReader(source, table, choice, trained.missing()).follow(layout);
  }

  private Loaded follow(RowLayout layout) throws IOException {
    long unknown = 0;
    String example = "";
    try (RowEncoder encoder = new RowEncoder(source, features, missing == Missing.MEAN)) {
      while (scanner.next()) {
        for (int k = 0; k < cells.length; k++) {
          Column column = features.get(k);
          if (scanner.lacks(k)) {
            cells[k] = Double.NaN;
          } else if (column.role() == Column.Role.NUMBER) {
            cells[k] = table.number(places[k], AS_TRAINED);
          } else if (isDate(k)) {
            cells[k] = dates.read(places[k], AS_TRAINED);
          } else {
            cells[k] = Levels.find(column.levels(), table.text(places[k]));
            if (cells[k] < 0 && unknown++ == 0) {
              example = Words.quote(table.text(places[k])) + " in " + table.describe(places[k]);
            }
          }
        }
        encoder.add(cells);
      }
      if (unknown > 0) {
        source.warn(
            "ignored "
                + Words.count(unknown, "text value")
                + " that the training file did not have, such as "
                + example);
      }
      return new Loaded(encoder.build(), scanner.labels(), layout, scanner.dropped());
    }
  }

  private Loaded learn() throws IOException {
    Map<Integer, Levels> levels = new HashMap<>();
    for (int k = 0; k < places.length; k++) {
      if (features.get(k).role() == Column.Role.TEXT) {
        levels.put(k, new Levels(table, places[k]));
      }
    }
    boolean mayDefer =
        dates.order() == null && IntStream.range(0, places.length).anyMatch(this::isDate);
    if (levels.isEmpty() && missing != Missing.MEAN && !mayDefer) {
      try (RowEncoder encoder = new RowEncoder(source, features, false)) {
        List<Column> learnt = scan(levels, encoder::add);
        return loaded(encoder.build(), learnt);
      }
    }
    // The levels, the means and the order of dates are known only at the end, so the rows wait in a
    // spool.
    try (Spool spool = new Spool(source)) {
      MemoryCheck memory = MemoryCheck.ofStorage(source);
      List<Column> learnt =
          scan(
              levels,
              row -> {
                spool.add(row);
                memory.grewTo((long) scanner.kept() * row.length * Float.BYTES);
              });
      spool.finish();
      return loaded(encode(spool, levels, learnt), learnt);
    }
  }

  /** Hands over every row, with text as codes, and returns the features as they turned out. */
  private List<Column> scan(Map<Integer, Levels> levels, Consumer<double[]> action)
      throws IOException {
    String advice =
        source.settings().numbersOnly || source.settings().layout != null ? "" : TEXT_ADVICE;
    Levels[] texts = new Levels[cells.length];
    levels.forEach((k, known) -> texts[k] = known);
    double[] sums = new double[cells.length];
    int[] counts = new int[cells.length];
    while (scanner.next()) {
      for (int k = 0; k < cells.length; k++) {
        if (scanner.lacks(k)) {
          cells[k] = Double.NaN;
        } else {
          cells[k] =
              texts[k] != null
                  ? texts[k].add()
                  : isDate(k)
                      ? dates.readOrDefer(places[k], advice)
                      : table.number(places[k], advice);
          if (cells[k] == CellDates.DEFERRED) {
            deferredFeatures.add(k);
          } else {
            sums[k] += cells[k] * SUM_SCALE;
          }
          counts[k]++;
        }
      }
      action.accept(cells);
    }
    deferredDates = dates.settle();
    int[] owners = deferredFeatures.build().toArray();
    for (int i = 0; i < owners.length; i++) {
      sums[owners[i]] += deferredDates[i] * SUM_SCALE;
    }
    List<Column> learnt = new ArrayList<>();
    for (int k = 0; k < cells.length; k++) {
      String name = features.get(k).name();
      if (counts[k] == 0 && (texts[k] != null || missing == Missing.MEAN)) {
        throw source.error(
            table.describe(places[k]) + " has no values; --ignore-columns leaves it out");
      }
      double mean = sums[k] / Math.max(1, counts[k]) / SUM_SCALE;
      learnt.add(
          texts[k] == null
              ? new Column(name, features.get(k).role(), List.of(), mean)
              : texts[k].finish(source, name));
    }
    return learnt;
  }

  private Rows encode(Spool spool, Map<Integer, Levels> levels, List<Column> learnt)
      throws IOException {
    int[][] positions = new int[cells.length][];
    int settled = 0;
    levels.forEach((k, known) -> positions[k] = known.positions(learnt.get(k)));
    try (RowEncoder encoder = new RowEncoder(source, learnt, missing == Missing.MEAN)) {
      for (int i = scanner.kept(); i > 0; i--) {
        for (int k = 0; k < cells.length; k++) {
          double cell = spool.next();
          cell = cell == CellDates.DEFERRED ? deferredDates[settled++] : cell;
          cells[k] = positions[k] == null || Double.isNaN(cell) ? cell : positions[k][(int) cell];
        }
        encoder.add(cells);
      }
      return encoder.build();
    }
  }

  private Loaded loaded(Rows rows, List<Column> learnt) {
    Iterator<Column> next = learnt.iterator();
    List<Column> columns = new ArrayList<>();
    choice.columns().forEach(column -> columns.add(column.isFeature() ? next.next() : column));
    TableLayout layout =
        new TableLayout(
            table.hasHeader(), missing, columns, dates.order(), source.settings().defaults);
    return new Loaded(
        rows,
        scanner.labels(),
        new RowLayout(rows.columns(), null, layout, null),
        scanner.dropped());
  }
}
