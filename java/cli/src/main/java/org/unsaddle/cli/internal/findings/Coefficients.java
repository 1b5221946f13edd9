package org.unsaddle.cli.internal.findings;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.unsaddle.cli.internal.terminal.Grid;
import org.unsaddle.cli.internal.terminal.Printable;
import org.unsaddle.cli.internal.terminal.TextTable;

/**
 * The equations of a linear model or of principal components, as text, JSON and CSV.
 *
 * @param kind what tells several equations apart, class or component; empty if there is just one
 */
record Coefficients(
    String kind, List<Equation> equations, Features features, StandardErrors errors) {
  static final String COMPONENT = "component";

  /** The most lines of a table in the summary. */
  static final int SHOWN = 12;

  private static final int SHOWN_IN_A_LINE = 4;
  private static final String INTERCEPT = "(intercept)";

  /** The largest terms of the one equation, which gives {@code what}. */
  String table(String what) {
    Equation equation = equations.get(0);
    List<Integer> shown = equation.largest(SHOWN, true);
    Grid grid = new Grid("column", "coefficient", "std. error", "effect of 1 s.d.");
    for (int j : shown) {
      grid.row(
          name(j),
          figure(equation.coefficients[j], 6),
          figure(errors.of(j), 3),
          figure(equation.effect(j), 3));
    }
    if (equation.intercept() != 0) {
      grid.row(
          INTERCEPT, figure(equation.intercept(), 6), figure(errors.of(features.count()), 3), "");
    }
    String part =
        shown.size() < equation.nonZeros()
            ? String.format(
                Locale.ROOT, ", the %d largest effects of %,d", shown.size(), equation.nonZeros())
            : "";
    return Printable.line("Coefficients for " + what + part + ":") + "\n" + grid;
  }

  /** A line for each class. */
  String byClass() {
    Grid grid = new Grid("class", "coefficients of its score, by largest effect").withTextLast();
    equations.stream().limit(SHOWN).forEach(equation -> grid.row(equation.label, terms(equation)));
    return grid + more("classes");
  }

  /** A line about the equations that a table had no room for, if there are any. */
  String more(String what) {
    int left = equations.size() - SHOWN;
    return left > 0 ? "  and " + TextTable.count(left, "more " + kind, "more " + what) + "\n" : "";
  }

  /** The largest terms in one line. A component is described by its loadings. */
  String terms(Equation equation) {
    boolean loadings = kind.equals(COMPONENT);
    return equation.largest(SHOWN_IN_A_LINE, !loadings).stream()
        .map(
            j ->
                loadings
                    ? String.format(Locale.ROOT, "%s %+.3f", features.name(j), equation.weight(j))
                    : String.format(Locale.ROOT, "%s %+.3g", name(j), equation.coefficients[j]))
        .collect(Collectors.joining(", "));
  }

  private String name(int j) {
    return features.name(j) + (features.isDate(j) ? " (per day)" : "");
  }

  private static String figure(double value, int digits) {
    return Double.isNaN(value) ? "" : String.format(Locale.ROOT, "%." + digits + "g", value);
  }

  /** The largest terms of each equation, and its intercept. */
  JsonArray toJson() {
    JsonArray terms = new JsonArray();
    for (Equation equation : equations) {
      for (int j : equation.largest(SHOWN, !kind.equals(COMPONENT))) {
        terms.add(toJson(equation, j));
      }
      terms.add(toJson(equation, features.count()));
    }
    return terms;
  }

  private JsonObject toJson(Equation equation, int j) {
    JsonObject json = new JsonObject();
    if (!kind.isEmpty()) {
      json.addProperty(kind, equation.label);
    }
    json.addProperty("name", j < features.count() ? features.name(j) : INTERCEPT);
    List<String> keys = numberKeys();
    double[] numbers = numbers(equation, j);
    for (int k = 0; k < numbers.length; k++) {
      json.addProperty(keys.get(k), numbers[k]);
    }
    return json;
  }

  private List<String> numberKeys() {
    return kind.equals(COMPONENT)
        ? List.of("coefficient", "loading")
        : List.of("coefficient", "standardError", "effect");
  }

  /** The figures of a column, or of the intercept if j is their number. */
  private double[] numbers(Equation equation, int j) {
    boolean column = j < features.count();
    double coefficient = column ? equation.coefficients[j] : equation.intercept();
    return kind.equals(COMPONENT)
        ? new double[] {coefficient, column ? equation.weight(j) : Double.NaN}
        : new double[] {coefficient, errors.of(j), column ? equation.effect(j) : Double.NaN};
  }

  /** Writes every term, in the order of the columns. */
  void writeCsv(OutputStream stream) throws IOException {
    Writer out = new OutputStreamWriter(stream, StandardCharsets.UTF_8);
    out.write((kind.isEmpty() ? "" : kind + ",") + "name," + String.join(",", numberKeys()) + "\n");
    for (Equation equation : equations) {
      String lead = kind.isEmpty() ? "" : textCell(equation.label) + ",";
      for (int j = 0; j <= features.count(); j++) {
        StringBuilder line =
            new StringBuilder(lead)
                .append(textCell(j < features.count() ? features.name(j) : INTERCEPT));
        for (double number : numbers(equation, j)) {
          line.append(',').append(Double.isFinite(number) ? Double.toString(number) : "");
        }
        out.append(line.append('\n'));
      }
    }
    out.flush();
  }

  /** A spreadsheet runs a cell such as =1+1 even in quotes, unless an apostrophe comes first. */
  private static String textCell(String text) {
    boolean formula =
        !text.isEmpty() && "=+-@".indexOf(text.charAt(0)) >= 0 && !text.matches("[-+][0-9.]+");
    return (formula ? "\"'" : "\"") + Printable.line(text).replace("\"", "\"\"") + '"';
  }
}
