package org.unsaddle.cli.compare;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The figures as a table for the terminal, and as CSV. */
final class Tables {
  static final String RUNS = "runs.csv";
  static final String TRACES = "traces.csv";

  private static final List<String> WORD_COLUMNS = List.of("Solver", "Back end", "Verdict");

  private Tables() {}

  static String text(Comparison comparison) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(joined(WORD_COLUMNS, Figures.NAMES));
    for (Trial trial : comparison.trials()) {
      rows.add(joined(List.of(trial.solver(), trial.backend(), trial.status()), Figures.of(trial)));
    }
    int[] widths = new int[rows.get(0).size()];
    for (List<String> row : rows) {
      for (int j = 0; j < widths.length; j++) {
        widths[j] = Math.max(widths[j], row.get(j).length());
      }
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      for (int j = 0; j < widths.length; j++) {
        String cell = row.get(j);
        String padding = " ".repeat(widths[j] - cell.length());
        text.append(j < WORD_COLUMNS.size() ? cell + padding : padding + cell);
        text.append(j + 1 < widths.length ? "  " : "\n");
      }
    }
    return text.toString();
  }

  private static List<String> joined(List<String> words, List<String> figures) {
    return Stream.concat(words.stream(), figures.stream()).toList();
  }

  static String runs(Comparison comparison) throws IOException {
    return csv(
        "model,data,solver,backend,status,objective,gradientNorm,minCurvature,eps,epsH,seconds,"
            + "passes,escapes,message",
        comparison.trials().stream()
            .map(
                trial ->
                    List.of(
                        comparison.model(),
                        comparison.data(),
                        trial.solver(),
                        trial.backend(),
                        trial.status(),
                        trial.objective(),
                        trial.gradientNorm(),
                        trial.minCurvature(),
                        trial.eps(),
                        trial.epsH(),
                        trial.seconds(),
                        trial.passes(),
                        trial.escapes(),
                        trial.message())));
  }

  static String traces(Comparison comparison) throws IOException {
    return csv(
        "solver,backend,seconds,passes,objective,gradientNorm,escapes",
        comparison.trials().stream().flatMap(Tables::trace));
  }

  private static Stream<List<?>> trace(Trial trial) {
    return trial.trace().stream()
        .map(
            point ->
                List.of(
                    trial.solver(),
                    trial.backend(),
                    point.seconds(),
                    point.passes(),
                    point.value(),
                    point.gradientNorm(),
                    point.escapes()));
  }

  private static String csv(String header, Stream<List<?>> rows) throws IOException {
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(header.split(","));
      rows.forEach(row -> csv.writeRecord(row.stream().map(Tables::cell).toList()));
    }
    return text.toString();
  }

  /** Text that a spreadsheet would take for a formula gets the apostrophe that keeps it text. */
  private static String cell(Object value) {
    String text = value.toString();
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue()) ? text : "";
    }
    return text.matches("(?s)\\s*[=+@-].*") ? "'" + text : text;
  }
}
