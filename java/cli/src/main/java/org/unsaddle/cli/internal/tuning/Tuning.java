package org.unsaddle.cli.internal.tuning;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Locale;
import org.unsaddle.cli.internal.terminal.Grid;
import org.unsaddle.cli.internal.terminal.TextTable;

/**
 * The weights that were tried, and how each did on held-out rows.
 *
 * @param best the position of the step with the least loss
 * @param metric accuracy or rmse
 * @param complete false if a budget ended the path
 * @param evaluations the work of all the fits
 * @param start a point near the minimum on all rows, or empty
 */
public record Tuning(
    Penalty penalty,
    List<Step> steps,
    int best,
    String metric,
    int folds,
    int heldOutRows,
    boolean complete,
    long evaluations,
    double[] start) {
  /**
   * One weight, averaged over the folds.
   *
   * @param loss the model's data term on the held-out rows
   * @param nonZeros the unknowns that are not zero
   * @param certified whether every fit was
   */
  public record Step(
      double weight, double loss, double score, double nonZeros, boolean certified) {}

  /** The most steps that the summary shows on either side of the best. */
  private static final int NEIGHBOURS = 7;

  /** The weight that was chosen. */
  public double weight() {
    return steps.get(best).weight();
  }

  /** A paragraph for the summary. */
  public String text() {
    boolean accuracy = metric.equals("accuracy");
    Grid grid =
        new Grid(penalty.label(), "held-out loss", accuracy ? "accuracy" : "RMSE", "non-zeros", "")
            .withTextLast();
    int from = Math.max(0, best - NEIGHBOURS);
    int to = Math.min(steps.size(), best + NEIGHBOURS + 1);
    for (int k = from; k < to; k++) {
      Step step = steps.get(k);
      grid.row(
          format("%.0e", step.weight()),
          format("%.6g", step.loss()),
          accuracy ? format("%.2f%%", 100 * step.score()) : format("%.6g", step.score()),
          penalty == Penalty.L1 ? format("%,.0f", step.nonZeros()) : "",
          ((k == best ? "<- chosen " : "") + (step.certified() ? "" : "(not certified)")).strip());
    }
    String how =
        folds > 1
            ? "by " + folds + "-fold cross-validation"
            : "on " + TextTable.count(heldOutRows, "held-out row", "held-out rows");
    String among =
        TextTable.count(steps.size(), "weight", "weights")
            + (to - from < steps.size() ? " (--json lists all)" : "");
    String end =
        !complete
            ? "The budget ended the path early.\n"
            : best == steps.size() - 1
                ? "The smallest weight did best, so this data needs little or no penalty.\n"
                : "";
    return "--" + penalty.label() + " was chosen " + how + ", among " + among + ":\n" + grid + end;
  }

  private static String format(String pattern, double value) {
    return String.format(Locale.ROOT, pattern, value);
  }

  /** The whole table. */
  public JsonObject toJson() {
    JsonArray path = new JsonArray();
    for (Step step : steps) {
      JsonObject row = new JsonObject();
      row.addProperty("weight", step.weight());
      row.addProperty("loss", step.loss());
      row.addProperty(metric, step.score());
      row.addProperty("nonZeros", step.nonZeros());
      row.addProperty("certified", step.certified());
      path.add(row);
    }
    JsonObject json = new JsonObject();
    json.addProperty("penalty", penalty.label());
    json.addProperty("chosen", weight());
    json.addProperty("folds", folds);
    json.addProperty("heldOutRows", heldOutRows);
    json.addProperty("complete", complete);
    json.addProperty("evaluations", evaluations);
    json.add("path", path);
    return json;
  }
}
