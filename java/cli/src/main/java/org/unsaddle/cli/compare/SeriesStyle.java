package org.unsaddle.cli.compare;

import java.util.List;

/** How a run is drawn. Its solver has a shape as well as a colour, and its back end a dash. */
record SeriesStyle(String colour, String shape, String dash) {
  // Okabe and Ito's palette for colour blindness, less the yellow, which is faint on white.
  private static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#000000", "#cc79a7", "#e69f00", "#56b4e9");
  // One fewer than the colours, so that 42 solvers each get a pair of their own.
  private static final List<String> SHAPES =
      List.of(
          "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
          "M-4-4h8v8h-8z",
          "M0-5.5 5.5 4h-11z",
          "M0-6 5 0 0 6-5 0z",
          "M0 5.5 5.5-4h-11z",
          "M-2-5h4v3h3v4h-3v3h-4v-3h-3v-4h3z");
  private static final List<String> DASHES = List.of("none", "6 3", "1.5 3");

  static SeriesStyle of(Comparison comparison, Trial trial) {
    int solver = comparison.solvers().indexOf(trial.solver());
    int backend = comparison.backends().indexOf(trial.backend());
    return new SeriesStyle(
        COLOURS.get(solver % COLOURS.size()),
        SHAPES.get(solver % SHAPES.size()),
        DASHES.get(backend % DASHES.size()));
  }

  Html line(String points) {
    return new Html()
        .add(
            "<polyline points='%s' fill='none' stroke='%s' stroke-dasharray='%s'/>",
            points, colour, dash);
  }

  /** The shape that ends a line: filled on the first back end, hollow on the others. */
  Html marker(double x, double y) {
    String fill = dash.equals(DASHES.get(0)) ? colour : "#fff";
    return new Html()
        .add(
            "<path d='%s' transform='translate(%.1f %.1f)' fill='%s' stroke='%s'/>",
            shape, x, y, fill, colour);
  }

  Html escape(double x, double y) {
    return new Html()
        .add("<path class='escape' d='M%.1f %.1fm-4-4 8 8m0-8-8 8' stroke='%s'/>", x, y, colour);
  }

  Html key() {
    return new Html()
        .add(
            "<svg class='key' viewBox='0 0 40 14' aria-hidden='true'>%s%s</svg>",
            line("0,7 32,7"), marker(32, 7));
  }
}
