package org.unsaddle.io.internal.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.unsaddle.io.internal.Column;
import org.unsaddle.io.internal.Column.Role;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.TableLayout;
import org.unsaddle.io.internal.Words;

/**
 * Which columns of a table are read, and as what.
 *
 * @param columns those of the training file, or of this one if it is that
 * @param places where each is in this table, or -1
 */
record ColumnChoice(List<Column> columns, int[] places) {
  private static final int ABSENT = -1;

  /** Chooses as the options say, for a table that no other table came before. */
  static ColumnChoice fresh(Source source, Table table) {
    ReadSettings settings = source.settings();
    Role[] roles = new Role[table.width()];
    boolean mayEncode = !settings.numbersOnly && settings.layout == null;
    Arrays.setAll(
        roles,
        j ->
            !mayEncode || !table.holdsText(j)
                ? Role.NUMBER
                : table.holdsDates(j) ? Role.DATE : Role.TEXT);
    for (int j = 0; j < roles.length; j++) {
      if (table.isSpacer(j) || (j == 0 && table.hasRowNames())) {
        roles[j] = Role.IGNORED;
        source.warn(table.describe(j) + " has no name in the header, and is left out");
      }
    }
    settings.textColumns.forEach(name -> roles[table.find(name, "--text-columns")] = Role.TEXT);
    settings.ignoredColumns.forEach(
        name -> roles[table.find(name, "--ignore-columns")] = Role.IGNORED);
    int[] used = IntStream.range(0, roles.length).filter(j -> roles[j] != Role.IGNORED).toArray();
    if (settings.target != null && settings.labels == null) {
      roles[table.find(settings.target, "--target")] = Role.LABEL;
    } else if (used.length > 0 && endsInLabel(settings, used.length)) {
      roles[used[used.length - 1]] = Role.LABEL;
    }
    List<Column> columns =
        IntStream.range(0, roles.length)
            .mapToObj(j -> Column.of(table.names().get(j), roles[j]))
            .toList();
    if (columns.stream().noneMatch(Column::isFeature)) {
      throw source.error(
          "the table has "
              + Words.count(roles.length, "column")
              + ", and none is left for features; --separator names the separator, and --format another format");
    }
    return new ColumnChoice(columns, IntStream.range(0, roles.length).toArray());
  }

  private static boolean endsInLabel(ReadSettings settings, int columns) {
    RowLayout trained = settings.layout;
    return settings.needsOwnLabels()
        || (settings.wantsOwnLabels() && trained != null && columns == trained.columns() + 1);
  }

  /** Finds the training file's columns: by name if both have a header, else by position. */
  static ColumnChoice matching(Source source, Table table, TableLayout trained) {
    List<Column> columns = trained.columns();
    boolean named = trained.header() && table.hasHeader();
    return new ColumnChoice(
        columns, named ? byName(source, table, columns) : byPosition(source, table, columns));
  }

  private static int[] byName(Source source, Table table, List<Column> columns) {
    Map<String, Deque<Integer>> unused = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (int j = 0; j < table.width(); j++) {
      unused.computeIfAbsent(table.names().get(j), name -> new ArrayDeque<>(1)).add(j);
    }
    int[] places = new int[columns.size()];
    for (int k = 0; k < places.length; k++) {
      Column column = columns.get(k);
      places[k] =
          take(unused.getOrDefault(column.name(), new ArrayDeque<>(0)), table, column.name());
      boolean needed = column.role() == Role.LABEL && source.settings().needsOwnLabels();
      if (places[k] == ABSENT && (needed || column.isFeature())) {
        throw source.error(
            "the training file's column "
                + Words.quote(column.name())
                + " is not among this file's: "
                + Words.list(table.names()));
      }
    }
    List<String> extra = new ArrayList<>();
    unused.values().forEach(left -> left.forEach(j -> extra.add(table.names().get(j))));
    if (!extra.isEmpty()) {
      source.warn("ignored columns that the training file did not have: " + Words.list(extra));
    }
    return places;
  }

  /** Takes the first of some columns whose names differ at most in case, preferring the exact. */
  private static int take(Deque<Integer> candidates, Table table, String name) {
    for (Integer place : candidates) {
      if (table.names().get(place).equals(name)) {
        candidates.remove(place);
        return place;
      }
    }
    return candidates.isEmpty() ? ABSENT : candidates.remove();
  }

  private static int[] byPosition(Source source, Table table, List<Column> columns) {
    List<List<Role>> omissions =
        source.settings().needsOwnLabels()
            ? List.of(List.of(), List.of(Role.IGNORED))
            : List.of(List.of(), List.of(Role.LABEL), List.of(Role.LABEL, Role.IGNORED));
    for (List<Role> omitted : omissions) {
      int[] places = new int[columns.size()];
      int next = 0;
      for (int k = 0; k < places.length; k++) {
        places[k] = omitted.contains(columns.get(k).role()) ? ABSENT : next++;
      }
      if (next == table.width()) {
        return places;
      }
    }
    throw source.error(
        "the table has "
            + Words.count(table.width(), "column")
            + ", and the training file had "
            + Words.number(columns.size()));
  }

  /** Where the features are in this table. */
  int[] featurePlaces() {
    return IntStream.range(0, places.length)
        .filter(k -> columns.get(k).isFeature())
        .map(k -> places[k])
        .toArray();
  }

  /** Where the label is in this table, or -1. */
  int labelPlace() {
    return IntStream.range(0, places.length)
        .filter(k -> columns.get(k).role() == Role.LABEL)
        .map(k -> places[k])
        .findFirst()
        .orElse(ABSENT);
  }
}
