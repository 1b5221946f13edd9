package org.unsaddle.model.internal.complete;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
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

  public static final ModelKind KIND =
      new ModelKind(
          RatingPredictor.MODEL,
          Input.RATINGS,
          List.of(Settings.RANK, Settings.L2, Settings.INTERCEPT),
          Settings.ofL2(0).with(Settings.RANK, DEFAULT_RANK).with(Settings.INTERCEPT, true),
          (ratings, defaults) -> on((Ratings) ratings, defaults),
          RatingPredictor::restore);

  private final Observed observed;

  private record Observed(
      List<String> users, List<String> items, double mean, double deviation, RatingGraph graph) {}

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
        new Observed(ratings.users(), ratings.items(), mean, deviation, graph),
        defaults
            .with(Settings.L2, defaultL2(deviation, values.length, users, items))
            .with(Settings.RANK, Math.min(DEFAULT_RANK, Math.min(users, items))));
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

  /**
   * The penalty removes every singular value of the observed matrix below n·l2. This puts that
   * threshold at a share of the largest that pure noise of the same spread would have.
   */
  private static double defaultL2(double deviation, double n, int users, int items) {
    double l2 = 0.6 * deviation * (Math.sqrt(n / users) + Math.sqrt(n / items)) / n;
    return Double.isFinite(l2) ? new BigDecimal(l2).round(new MathContext(2)).doubleValue() : 0;
  }

  @Override
  protected Model with(Settings changed) {
    return new CompleteModel(observed, changed);
  }

  @Override
  public int dimension() {
    return unknowns(observed.graph.nodes() * (settings.rank() + (settings.intercept() ? 1L : 0)));
  }

  @Override
  public Oracle open(Engine engine) {
    return new CompleteOracle(
        engine, observed.graph, settings.rank(), settings.intercept(), settings.l2());
  }

  @Override
  public double[] randomStart(long seed) {
    return Starts.normal(seed, dimension(), factorEntries(), 0.1 * Math.sqrt(observed.deviation));
  }

  @Override
  protected Predictor predictorAt(double[] x) {
    return new RatingPredictor(x, observed.users, observed.items, settings.rank(), observed.mean);
  }

  @Override
  protected List<String> warningsAt(double[] x) {
    double largest = Vectors.maxAbs(Arrays.copyOf(x, factorEntries()));
    if (largest * largest >= 1e-4 * observed.deviation) {
      return List.of();
    }
    return List.of(
        "The factors are all but zero, so every user ranks the items alike. If this is a minimum, lower l2.");
  }

  private int factorEntries() {
    return observed.graph.nodes() * settings.rank();
  }
}
