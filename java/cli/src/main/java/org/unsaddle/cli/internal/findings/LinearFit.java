package org.unsaddle.cli.internal.findings;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.input.Spread;
import org.unsaddle.cli.internal.terminal.Printable;
import org.unsaddle.cli.internal.terminal.TextTable;
import org.unsaddle.data.Dataset;
import org.unsaddle.io.internal.Words;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.solver.Result;

/**
 * The coefficients of {@code classify} or {@code regress}.
 *
 * @param subject what the one equation gives
 * @param notes sentences that help to read the table
 */
record LinearFit(Coefficients coefficients, String subject, List<String> notes)
    implements Explanation {
  static LinearFit of(
      Problem problem, Predictor predictor, Result result, @Nullable Dataset data, int threads) {
    Features features = new Features(problem.schema().orElseThrow());
    Spread spread = data == null ? null : Spread.of(data.rows());
    Map<String, String> options = problem.options();
    boolean intercept = Boolean.parseBoolean(options.get("intercept"));
    List<Equation> equations = equations(predictor, result.x(), intercept, features, spread);
    List<String> notes = new ArrayList<>();
    if (intercept && !isPenalised(options) && !features.completeLevels().isEmpty()) {
      equations.forEach(Equation::useFirstLevelsAsBaseline);
      notes.add(
          "Text values are measured against "
              + Words.list(
                  features.completeLevels().stream()
                      .map(levels -> features.name(levels.first()))
                      .toList())
              + ": only their differences are determined.");
    }
    if (problem.l1() > 0) {
      long all = (long) features.count() * equations.size();
      long zeros = all - equations.stream().mapToLong(Equation::nonZeros).sum();
      notes.add(
          "The L1 penalty sets "
              + Words.number(zeros)
              + " of "
              + TextTable.count(all, "coefficient", "coefficients")
              + " to zero.");
    }
    String obstacle = obstacle(options, result, equations.size());
    StandardErrors errors =
        StandardErrors.none(obstacle.isEmpty() ? "the rows are not at hand" : obstacle);
    if (obstacle.isEmpty() && data != null && spread != null) {
      try (Engine engine = Engine.open(result.backend(), threads)) {
        errors =
            StandardErrors.at(
                engine, data, predictor.predict(data.rows()), options, features, spread);
      }
    }
    if (!errors.remark().isEmpty()) {
      notes.add(
          (errors.values().length == 0
                  ? "No standard errors: "
                  : "Some standard errors are missing: ")
              + errors.remark()
              + ".");
    }
    Coefficients coefficients =
        new Coefficients(equations.size() > 1 ? "class" : "", equations, features, errors);
    return new LinearFit(coefficients, subject(predictor, options, features), notes);
  }

  /** The point holds the weights of each equation in turn, and then their intercepts. */
  private static List<Equation> equations(
      Predictor predictor,
      double[] x,
      boolean intercept,
      Features features,
      @Nullable Spread spread) {
    int d = features.count();
    int count = x.length / (intercept ? d + 1 : d);
    List<String> labels =
        count == 1 ? List.of("") : AbstractPredictor.stateOf(predictor).list("classes");
    List<Equation> equations = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double[] weights = Arrays.copyOfRange(x, k * d, (k + 1) * d);
      equations.add(
          new Equation(labels.get(k), weights, intercept ? x[count * d + k] : 0, features, spread));
    }
    return equations;
  }

  private static boolean isPenalised(Map<String, String> options) {
    return options.containsKey("l1") || !"0".equals(options.get("l2"));
  }

  /** Why the classical standard errors do not hold; empty if they do. */
  private static String obstacle(Map<String, String> options, Result result, int equations) {
    if (equations > 1
        || !List.of("squared", "logistic").contains(options.getOrDefault("loss", ""))) {
      return "they are given for the squared loss, and the logistic loss of two classes";
    }
    if (isPenalised(options)) {
      return "a penalty shrinks the coefficients"
          + (options.containsKey("l1") ? "" : "; --l2 0 removes it");
    }
    return result.isCertified() ? "" : "the point is not a certified minimum";
  }

  private static String subject(
      Predictor predictor, Map<String, String> options, Features features) {
    String target = features.target().orElse("the label");
    if (predictor.model().equals("regress")) {
      return target;
    }
    return ("logistic".equals(options.get("loss")) ? "the log-odds that " : "the margin that says ")
        + target
        + " is "
        + options.getOrDefault("positive", "").replace(",", " or ");
  }

  @Override
  public String text() {
    StringBuilder text =
        new StringBuilder(
            coefficients.kind().isEmpty()
                ? coefficients.table(subject)
                : "Each row goes to the class with the highest score:\n" + coefficients.byClass());
    notes.forEach(note -> text.append(Printable.line(note)).append('\n'));
    return text.toString();
  }

  @Override
  public void addTo(JsonObject json) {
    json.add("coefficients", coefficients.toJson());
  }
}
