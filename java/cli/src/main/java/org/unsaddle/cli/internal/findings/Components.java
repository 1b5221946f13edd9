package org.unsaddle.cli.internal.findings;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Spread;
import org.unsaddle.cli.internal.terminal.Grid;
import org.unsaddle.cli.internal.terminal.Printable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.PrincipalComponents;

/** Principal components: the variance that each explains, and the columns that make it up. */
final class Components implements Explanation {
  /** A column with this share of all variance is a component by itself, usually for its units. */
  private static final double DOMINANT = 0.8;

  private final Coefficients coefficients;
  private final double[] variances;

  /** The variance of each column; empty if the rows are not at hand. */
  private final double[] columnVariances;

  private final double total;

  Components(PrincipalComponents pca, Features features, @Nullable Spread spread) {
    List<Equation> equations = new ArrayList<>();
    double[] mean = pca.mean();
    for (double[] component : pca.components()) {
      String label = Integer.toString(equations.size() + 1);
      equations.add(
          new Equation(label, component, -Vectors.dot(component, mean), features, spread));
    }
    coefficients =
        new Coefficients(Coefficients.COMPONENT, equations, features, StandardErrors.none(""));
    variances = pca.variances();
    columnVariances =
        spread == null
            ? new double[0]
            : Arrays.stream(spread.deviations()).map(s -> s * s).toArray();
    total = Arrays.stream(columnVariances).sum();
  }

  @Override
  public Coefficients coefficients() {
    return coefficients;
  }

  @Override
  public String text() {
    Grid grid =
        new Grid("component", "variance", "explains", "in all", "largest loadings").withTextLast();
    double sum = 0;
    for (int c = 0; c < Math.min(variances.length, Coefficients.SHOWN); c++) {
      sum += variances[c];
      Equation equation = coefficients.equations().get(c);
      grid.row(
          equation.label,
          String.format(Locale.ROOT, "%.7g", variances[c]),
          share(variances[c]),
          share(sum),
          coefficients.terms(equation));
    }
    String lead =
        total > 0
            ? "The components explain "
                + share(Arrays.stream(variances).sum())
                + " of the variance:\n"
            : "Components:\n";
    return lead + grid + coefficients.more("components") + advice();
  }

  private String advice() {
    Features features = coefficients.features();
    return IntStream.range(0, columnVariances.length)
        .filter(
            j ->
                features.count() > 1
                    && !features.isStandardised()
                    && columnVariances[j] > DOMINANT * total)
        .mapToObj(
            j ->
                Printable.line(features.name(j))
                    + " alone has "
                    + share(columnVariances[j])
                    + " of the variance. If the columns differ in units, give --standardize.\n")
        .findFirst()
        .orElse("");
  }

  private String share(double variance) {
    return total > 0 ? String.format(Locale.ROOT, "%.2f%%", 100 * variance / total) : "";
  }

  @Override
  public void addTo(JsonObject json) {
    JsonArray absolute = new JsonArray();
    JsonArray shares = new JsonArray();
    for (double variance : variances) {
      absolute.add(variance);
      shares.add(variance / total);
    }
    json.add("variances", absolute);
    json.add("explainedVariance", shares);
    json.add("coefficients", coefficients.toJson());
  }
}
