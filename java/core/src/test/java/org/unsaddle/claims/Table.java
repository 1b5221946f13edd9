package org.unsaddle.claims;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** A Markdown table. Whole numbers get thousands separators, and an infinite one reads "never". */
final class Table {
  private final List<String> lines = new ArrayList<>();

  Table(String... headings) {
    add((Object[]) headings);
    lines.add("|" + "---|".repeat(headings.length));
  }

  void add(Object... cells) {
    lines.add(Arrays.stream(cells).map(Table::text).collect(Collectors.joining(" | ", "| ", " |")));
  }

  /** Adds a row for each label, with its entry of each column. */
  void addColumns(List<?> labels, double[]... columns) {
    for (int i = 0; i < labels.size(); i++) {
      List<Object> cells = new ArrayList<>(List.of(labels.get(i)));
      for (double[] column : columns) {
        cells.add(column[i]);
      }
      add(cells.toArray());
    }
  }

  /** Adds the exponent with which each column grows in {@code x}. */
  void addExponents(String label, double[] x, double[]... columns) {
    List<Object> cells = new ArrayList<>(List.of("*" + label + "*"));
    for (double[] column : columns) {
      cells.add(format("*%.2f*", Measure.exponent(x, column)));
    }
    add(cells.toArray());
  }

  static String format(String template, Object... values) {
    return String.format(Locale.ROOT, template, values);
  }

  private static String text(Object cell) {
    if (cell instanceof Number number) {
      double value = number.doubleValue();
      return Double.isInfinite(value) ? "never" : format("%,.0f", value);
    }
    return cell.toString();
  }

  @Override
  public String toString() {
    return String.join("\n", lines);
  }
}
