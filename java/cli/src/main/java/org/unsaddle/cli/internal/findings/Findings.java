package org.unsaddle.cli.internal.findings;

import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.input.Spread;
import org.unsaddle.cli.internal.terminal.TextTable;
import org.unsaddle.data.Dataset;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.PrincipalComponents;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;
import org.unsaddle.store.internal.Staging;

/** What a fit found: its target, how well it fits, and its coefficients or components. */
public final class Findings {
  /** The file with all the coefficients. */
  public static final String FILE = "coefficients.csv";

  private static final List<String> LINEAR = List.of("classify", "regress");
  private static final long LINE_BYTES = 64;

  private final Optional<String> target;
  private @Nullable TrainingScore score;
  private @Nullable Explanation explanation;
  private boolean certified;

  /** What is known of a problem without a fitted model. */
  public Findings(Problem problem) {
    target = problem.schema().map(Features::new).flatMap(Features::target);
  }

  /** About how much room {@link #FILE} takes. */
  public static long bytesNeeded(String model, int unknowns) {
    return LINEAR.contains(model) || model.equals("pca") ? LINE_BYTES * unknowns : 0;
  }

  /** Examines the fit. Whatever needs the rows is left out if they are on a cluster. */
  public void examine(Problem problem, Predictor predictor, Result result, int threads) {
    certified = result.isCertified();
    // Someone who has cancelled a run is waiting for it to end.
    boolean hurried = result.status() == Status.CANCELLED;
    Dataset data = hurried ? null : problem.dataset().orElse(null);
    if (!hurried && problem.ratings().isPresent()) {
      score = TrainingScore.of(predictor, problem.ratings().get());
    } else if (data != null && data.hasLabels() && !(predictor instanceof PrincipalComponents)) {
      List<String> positive =
          AbstractPredictor.stateOf(predictor).texts().getOrDefault("positive", List.of());
      score = TrainingScore.of(predictor, data, problem.objective().dimension(), positive);
    }
    if (predictor instanceof PrincipalComponents pca) {
      explanation =
          new Components(
              pca,
              new Features(problem.schema().orElseThrow()),
              data == null ? null : Spread.of(data.rows()));
    } else if (LINEAR.contains(predictor.model())) {
      explanation = LinearFit.of(problem, predictor, result, data, threads);
    }
  }

  /** Adds the target and the training score. */
  public void addTo(TextTable table) {
    target.ifPresent(name -> table.row("target", "%s", name));
    if (score != null) {
      score.addTo(table);
    }
  }

  /** The paragraph about the coefficients, after a blank line; empty if the model has none. */
  public String paragraph() {
    String caveat =
        certified
            ? ""
            : "This point is not certified, so what follows may be far from the best fit.\n";
    return explanation == null ? "" : "\n" + caveat + explanation.text();
  }

  /** Adds all of it to a result. */
  public void addTo(JsonObject json) {
    target.ifPresent(name -> json.addProperty("target", name));
    json.add("train", score == null ? JsonNull.INSTANCE : score.toJson());
    if (explanation != null) {
      explanation.addTo(json);
    }
  }

  /** The content of {@link #FILE}, if the model has coefficients. */
  public Optional<Staging.Content> csv() {
    return Optional.ofNullable(explanation)
        .map(Explanation::coefficients)
        .map(all -> all::writeCsv);
  }
}
