package org.unsaddle.cli.internal.terminal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Lines of cells under headings: names at the left, and figures aligned at the right. */
public final class Grid {
  private final List<List<String>> rows = new ArrayList<>();
  private boolean textLast;

  public Grid(String... headings) {
    row(headings);
  }

  /** Aligns the last column at the left. */
  public Grid withTextLast() {
    textLast = true;
    return this;
  }

  /** Adds a line with a cell for each heading. */
  public void row(String... cells) {
    rows.add(Arrays.stream(cells).map(Printable::line).toList());
  }

  /** The text, without any column that is empty below its heading. */
  @Override
  public String toString() {
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows.subList(1, rows.size())) {
      Arrays.setAll(widths, k -> Math.max(widths[k], row.get(k).length()));
    }
    Arrays.setAll(
        widths, k -> widths[k] == 0 ? 0 : Math.max(widths[k], rows.get(0).get(k).length()));
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int k = 0; k < widths.length; k++) {
        if (widths[k] > 0) {
          String padding = " ".repeat(widths[k] - row.get(k).length());
          boolean left = k == 0 || (textLast && k == widths.length - 1);
          line.append("  ").append(left ? row.get(k) + padding : padding + row.get(k));
        }
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
