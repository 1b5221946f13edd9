package org.unsaddle.model.internal.complete;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Ratings;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractModel;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Settings;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Oracle;

/** Ratings as a mean, plus a product of factors, plus offsets. */
public final class CompleteModel extends AbstractModel {
  private static final int DEFAULT_RANK = 10;

  /** The rank until the default is found; for l2 it is NaN. */
  private static final int UNSET = -1;

  public static final ModelKind KIND =
      new ModelKind(
          RatingPredictor.MODEL,
          Input.RATINGS,
          List.of(Settings.RANK, Settings.L2, Settings.INTERCEPT),
          Settings.ofL2(0).with(Settings.RANK, DEFAULT_RANK).with(Settings.INTERCEPT, true),
          (ratings, defaults) -> on((Ratings) ratings, defaults),
          RatingPredictor::restore);

  private final Observed observed;

  private @Nullable Settings resolved;

  private record Observed(Ratings ratings, double mean, double deviation, RatingGraph graph) {}

  private CompleteModel(Observed observed, Settings settings) {
    super(KIND, settings);
    this.observed = observed;
  }

  private static Model on(Ratings ratings, Settings defaults) {
    double[] values = ratings.values();
    double mean = centre(values);
    int users = ratings.users().size();
    int items = ratings.items().size();
    RatingGraph graph =
        new RatingGraph(users, items, ratings.userIndices(), ratings.itemIndices(), values);
    double deviation = Vectors.norm(values) / Math.sqrt(values.length);
    return new CompleteModel(
        new Observed(ratings, mean, deviation, graph),
        defaults.with(Settings.L2, Double.NaN).with(Settings.RANK, UNSET));
  }

  /** Subtracts the mean, and returns it. */
  private static double centre(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    double mean = sum / values.length;
    for (int k = 0; k < values.length; k++) {
      values[k] -= mean;
    }
    return mean;
  }

  /** The defaults cost a rough fit, so they are found only once they are needed. */
  @Override
  protected synchronized Settings resolvedSettings() {
    if (resolved == null) {
      Settings plain = untried();
      resolved = plain;
      if (Double.isNaN(settings.l2()) && settings.intercept()) {
        DefaultPenalty.Choice choice =
            DefaultPenalty.tried(
                observed.ratings,
                observed.mean,
                observed.deviation,
                plain.rank(),
                settings.rank() == UNSET);
        resolved = plain.with(Settings.RANK, choice.rank()).with(Settings.L2, choice.l2());
      }
    }
    return resolved;
  }

  /** The settings, with the defaults that follow from sizes and spread alone. */
  private Settings untried() {
    Ratings ratings = observed.ratings;
    int most = Math.min(ratings.users().size(), ratings.items().size());
    return settings
        .with(
            Settings.RANK,
            settings.rank() == UNSET ? Math.min(DEFAULT_RANK, most) : settings.rank())
        .with(
            Settings.L2,
            Double.isNaN(settings.l2())
                ? DefaultPenalty.usual(ratings, observed.deviation)
                : settings.l2());
  }

  private int rank() {
    return settings.rank() == UNSET ? resolvedSettings().rank() : settings.rank();
  }

  @Override
  protected Model withFirstDefaults() {
    return with(untried());
  }

  @Override
  protected Model with(Settings changed) {
    return new CompleteModel(observed, changed);
  }

  @Override
  public int dimension() {
    return unknowns(observed.graph.nodes() * (rank() + (settings.intercept() ? 1L : 0)));
  }

  @Override
  public Oracle open(Engine engine) {
    return new CompleteOracle(
        engine, observed.graph, rank(), settings.intercept(), resolvedSettings().l2());
  }

  @Override
  public double[] randomStart(long seed) {
    return Starts.normal(seed, dimension(), factorEntries(), 0.1 * Math.sqrt(observed.deviation));
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    Ratings ratings = observed.ratings;
    DoubleSummaryStatistics seen = Arrays.stream(ratings.values()).summaryStatistics();
    return new RatingPredictor(
        x,
        ratings.users(),
        ratings.items(),
        rank(),
        observed.mean,
        new RatingRange(seen.getMin(), seen.getMax()));
  }

  @Override
  protected List<String> warningsAt(double[] x) {
    if (rank() == 0) {
      return List.of(
          "On held-out ratings, factors did no better than offsets alone, so the fit has none and every user ranks the items alike. Give a rank to keep them.");
    }
    double largest = Vectors.maxAbs(Arrays.copyOf(x, factorEntries()));
    if (largest * largest >= 1e-4 * observed.deviation) {
      return List.of();
    }
    return List.of(
        "The factors are all but zero, so every user ranks the items alike. If this is a minimum, lower l2.");
  }

  private int factorEntries() {
    return observed.graph.nodes() * rank();
  }
}
