package org.unsaddle.cli.internal.findings;

import com.google.gson.JsonObject;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.unsaddle.cli.internal.input.Spread;
import org.unsaddle.cli.internal.input.Subsets;
import org.unsaddle.cli.internal.terminal.TextTable;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.Score;
import org.unsaddle.model.internal.Starts;

/**
 * How well a model fits its own training data.
 *
 * @param baseline the score of the best constant prediction
 * @param total the number of rows, of which the score may cover a sample
 */
record TrainingScore(Score score, double baseline, int total) {
  /** Multiplications: a large network would take longer to score than a short run to fit. */
  private static final double MOST_WORK = 5e8;

  private static final int FEWEST_ROWS = 1000;

  static TrainingScore of(Predictor predictor, Ratings ratings) {
    return new TrainingScore(
        predictor.score(ratings), Spread.deviation(ratings.values()), ratings.size());
  }

  /** The score on rows. The labels that are {@code positive}, if any are, form one class. */
  static TrainingScore of(Predictor predictor, Dataset data, int unknowns, List<String> positive) {
    int n = data.rows().rows();
    double perEntry = (double) unknowns / data.rows().columns();
    double share = MOST_WORK / (perEntry * RowsAccess.matrix(data.rows()).entries());
    int rows = (int) Math.max(FEWEST_ROWS, Math.floor(share * n / FEWEST_ROWS) * FEWEST_ROWS);
    if (share >= 1 || perEntry < 2 || rows >= n) {
      return of(predictor.score(data), data.labels(), positive, n);
    }
    try (Dataset sample = Subsets.of(data, Starts.spread(n, rows), Backend.JAVA)) {
      return of(predictor.score(sample), sample.labels(), positive, n);
    }
  }

  private static TrainingScore of(Score score, Labels labels, List<String> positive, int total) {
    if (!score.metric().equals("accuracy")) {
      return new TrainingScore(score, Spread.deviation(labels.values()), total);
    }
    List<String> classes = labels.classes();
    int[] counts = new int[Math.max(2, classes.size())];
    for (int k : labels.classIndices()) {
      counts[positive.isEmpty() ? k : positive.contains(classes.get(k)) ? 1 : 0]++;
    }
    return new TrainingScore(
        score, Arrays.stream(counts).max().orElse(0) / (double) labels.size(), total);
  }

  private boolean isAccuracy() {
    return score.metric().equals("accuracy");
  }

  private double rSquared() {
    return 1 - Math.pow(score.value() / baseline, 2);
  }

  void addTo(TextTable table) {
    String rows =
        TextTable.count(score.size(), "row", "rows") + (score.size() < total ? ", a sample" : "");
    if (isAccuracy()) {
      table.row(
          "train accuracy",
          "%.2f%% of %s; the commonest class has %.2f%%",
          100 * score.value(),
          rows,
          100 * baseline);
    } else {
      String explained = baseline > 0 ? String.format(Locale.ROOT, "; R² %.4f", rSquared()) : "";
      table.row("train RMSE", "%.6g on %s%s", score.value(), rows, explained);
    }
  }

  JsonObject toJson() {
    JsonObject json = new JsonObject();
    json.addProperty(score.metric(), score.value());
    if (!isAccuracy()) {
      json.addProperty("r2", rSquared());
    }
    json.addProperty("baseline", baseline);
    json.addProperty("rows", score.size());
    return json;
  }
}
