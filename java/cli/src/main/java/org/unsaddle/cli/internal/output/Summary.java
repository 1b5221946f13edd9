package org.unsaddle.cli.internal.output;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.terminal.TextTable;
import org.unsaddle.cli.internal.tuning.Tuning;
import org.unsaddle.model.Score;
import org.unsaddle.solver.Counts;
import org.unsaddle.solver.Minimum;
import org.unsaddle.solver.Result;

/** A report for people: the verdict, the figures, and what to do next. */
public final class Summary {
  private static final int LISTED_MINIMA = 4;

  private Summary() {}

  /** The text, for a result that was saved in {@code folder} unless that is null. */
  public static String of(Report report, @Nullable Path folder) {
    Result result = report.outcome().result();
    TextTable table = new TextTable(result.message()).row("objective", "%.10g", result.value());
    report.findings().addTo(table);
    report.score().ifPresent(score -> addScore(table, score));
    addProblem(table, report);
    addWork(table, report);
    if (folder != null) {
      table.row("saved in", "%s", folder);
    }
    Tuning tuning = report.outcome().tuning();
    return table
        + (tuning == null ? "" : "\n" + tuning.text())
        + report.findings().paragraph()
        + advice(report.outcome(), folder).map(line -> line + "\n").orElse("");
  }

  private static void addScore(TextTable table, Score score) {
    String rows = TextTable.count(score.size(), "row", "rows");
    if (score.metric().equals("accuracy")) {
      table.row("test accuracy", "%.2f%% of %s", 100 * score.value(), rows);
    } else {
      table.row("test RMSE", "%.6g on %s", score.value(), rows);
    }
  }

  private static void addProblem(TextTable table, Report report) {
    Problem problem = report.problem();
    String options =
        problem.options().entrySet().stream()
            .map(option -> ", " + option.getKey() + " " + option.getValue())
            .collect(Collectors.joining());
    String unknowns = TextTable.count(problem.objective().dimension(), "unknown", "unknowns");
    table.row("model", "%s%s; %s", report.source().modelName(), options, unknowns);
    String size =
        problem
            .schema()
            .map(schema -> TextTable.count(schema.columns(), "column", "columns"))
            .map(columns -> TextTable.count(problem.rows(), "row", "rows") + ", " + columns)
            .orElse(TextTable.count(problem.rows(), "rating", "ratings"));
    table.row("data", "%s: %s", report.source().data(), size);
  }

  private static void addWork(TextTable table, Report report) {
    Result result = report.outcome().result();
    Counts counts = result.counts();
    String threads = TextTable.count(report.options().threads(), "thread", "threads");
    table.row("back end", "%s, %s", result.backend().label(), threads);
    if (isFit(result)) {
      table.row(
          "solver",
          "%s: %,.1f passes, %s, %s",
          result.solver(),
          report.passes(),
          TextTable.count(counts.curvatureSearches(), "curvature search", "curvature searches"),
          TextTable.count(counts.escapes(), "escape", "escapes"));
      if (!result.method().equals(result.solver())) {
        table.row("method", "%s", result.method());
      }
    }
    List<Minimum> minima = result.minima();
    if (!minima.isEmpty()) {
      String lowest =
          minima.stream()
              .limit(LISTED_MINIMA)
              .map(one -> String.format(Locale.ROOT, "%.10g (%d)", one.value(), one.count()))
              .collect(Collectors.joining(", "));
      table.row("minima met", "%s%s", lowest, minima.size() > LISTED_MINIMA ? ", ..." : "");
    }
    JsonObject extra = new JsonObject();
    report.problem().describe(extra);
    extra.entrySet().stream()
        .filter(entry -> entry.getValue().isJsonPrimitive())
        .forEach(entry -> table.row(entry.getKey(), "%s", entry.getValue().getAsString()));
    table.row(
        "seconds",
        "%.2f load, %.2f solve, %.2f certify",
        report.loadSeconds(),
        report.outcome().solveSeconds(),
        result.certifySeconds());
  }

  private static Optional<String> advice(RunResult outcome, @Nullable Path folder) {
    boolean fit = isFit(outcome.result());
    return Optional.ofNullable(
        switch (outcome.result().status()) {
          case SADDLE, NOT_STATIONARY ->
              fit ? otherSolver(outcome.result()) : goOn(outcome, folder);
          case BUDGET, CANCELLED ->
              folder != null && fit ? "To go on, run the same command with --resume." : null;
          default -> null;
        });
  }

  private static @Nullable String otherSolver(Result result) {
    return result.solver().equals("auto") ? null : "--solver auto leaves saddles.";
  }

  private static String goOn(RunResult outcome, @Nullable Path folder) {
    String fit = "To go on from this point, use fit with --init " + outcome.origin() + ".";
    return folder == null || outcome.result().escapeDirection().isEmpty()
        ? fit
        : "The escape direction is in " + folder.resolve(ResultFolder.ESCAPE) + ". " + fit;
  }

  private static boolean isFit(Result result) {
    return !result.solver().equals("none");
  }
}
