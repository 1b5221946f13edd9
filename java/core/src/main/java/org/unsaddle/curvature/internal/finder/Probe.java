package org.unsaddle.curvature.internal.finder;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.curvature.internal.Search;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Tuning;

/** One search under way: its products, its tolerance, its allowance and its final measurement. */
final class Probe {
  static final String SMOOTHNESS = "finder-smoothness";
  static final String STEP = "finder-step";
  static final String STEPS = "finder-steps";
  static final String BATCH = "finder-batch";

  /** The largest batch taken from a stream. */
  static final long LARGEST_SAMPLE = 1 << 22;

  private static final int SMALLEST_BATCH = 8;

  /** Up to this many times the smallest, a batch is drawn even if all terms would cost less. */
  private static final int SMALL_BATCHES = 32;

  /** The weight of fresh noise in a start that continues an earlier search. */
  private static final double FRESH_SHARE = 0.125;

  private static final int SAMPLE_BATCHES = 4;
  private static final int MEASURED_GROUPS = 16;
  private static final double STANDARD_ERRORS = 3;
  private static final double ABSURD_EVALUATIONS = 1e10;

  private final Search search;
  private final Products products;
  private final SearchBudget budget;
  private final Search.@Nullable Limits limits;
  private final double allowance;
  private double tolerance;
  private double freshShare = 1;
  private double @Nullable [] unfinished;

  Probe(Search search, boolean gradientsOnly, SearchBudget budget) {
    this.search = search;
    this.budget = budget;
    products = new Products(search, gradientsOnly);
    tolerance = search.epsH();
    boolean prescribed = search.tuning().isFixed(STEPS) || (isPaper() && tolerance > 0);
    limits = search.limits();
    if (limits != null) {
      allowance = limits.products() * products.cost(limits.batch());
    } else {
      allowance = prescribed ? Double.POSITIVE_INFINITY : budget.allowance(search);
    }
  }

  Search search() {
    return search;
  }

  Products products() {
    return products;
  }

  Tuning tuning() {
    return search.tuning();
  }

  boolean isPaper() {
    return search.tuning().isPaper();
  }

  int dimension() {
    return search.x().length;
  }

  Batch newBatch() {
    return new Batch(terms(), search.engine());
  }

  long terms() {
    return search.oracle().terms();
  }

  /** ε_H, or what products can resolve if that is more. */
  double tolerance() {
    return tolerance;
  }

  /** The logarithm of the dimension over the failure probability, which the theorems all use. */
  double logOdds() {
    return Math.log(dimension() / search.failureProbability());
  }

  /**
   * The bound L on ‖H‖: the user's, else {@code estimate}'s, and at least the tolerance. Unless it
   * is positive, H and ε_H are both 0 or H is not finite, and there is nothing to find.
   */
  double smoothness(DoubleSupplier estimate) {
    double bound = tuning().get(SMOOTHNESS, estimate);
    if (!Double.isFinite(bound)) {
      return Double.NaN;
    }
    tolerance = Math.max(search.epsH(), products.accuracy() * bound);
    return Math.max(bound, tolerance);
  }

  /** The first bound of a search: the caller's, else as {@link #smoothness} has it. */
  double firstSmoothness(DoubleSupplier estimate) {
    return smoothness(limits == null ? estimate : limits::smoothness);
  }

  /** Whether the user or the caller has set the batch size. */
  boolean isBatchFixed() {
    return tuning().isFixed(BATCH) || (limits != null && limits.batch() < terms());
  }

  /** As {@link #batchSize}, for a sample that serves a whole search. */
  long sampleSize(double wanted) {
    return limits == null ? batchSize(wanted) : Math.min(SAMPLE_BATCHES * limits.batch(), terms());
  }

  /** Whether a part of the terms is cheaper than all. */
  boolean canSample() {
    return terms() > 4L * smallestBatch()
        && (limits == null || limits.batch() < terms())
        && !search.oracle().traits().remote();
  }

  /** The batch below which a step's overhead outweighs its terms. */
  long smallestBatch() {
    return Math.max(SMALLEST_BATCH, search.oracle().traits().smallestBatch());
  }

  /** The user's batch size, else {@code wanted}, or all terms if they cost little more. */
  long batchSize(double wanted) {
    double size =
        tuning().get(BATCH, () -> limits == null ? worthwhile(Math.ceil(wanted)) : limits.batch());
    return (long) Math.max(1, Math.min(size, terms()));
  }

  private double worthwhile(double size) {
    if (search.oracle().kind() == Kind.STREAM) {
      return Math.min(size, LARGEST_SAMPLE);
    }
    boolean dearer =
        size > SMALL_BATCHES * smallestBatch()
            && products.cost((long) size) > products.cost(terms());
    return canSample() && size < terms() / 3.0 && !dearer ? size : terms();
  }

  /** The user's number of steps, else the theorem's, else no limit. */
  double steps(double theorem, long batch) {
    if (!isPaper() && !tuning().isFixed(STEPS)) {
      return Double.POSITIVE_INFINITY;
    }
    boolean first = !tuning().used().containsKey(STEPS);
    double steps = tuning().get(STEPS, () -> Math.ceil(theorem));
    if (first && steps * batch > ABSURD_EVALUATIONS) {
      tuning()
          .note(
              String.format(
                  Locale.ROOT,
                  "One curvature search may take %.1e steps on %d terms each.",
                  steps,
                  batch));
    }
    return steps;
  }

  /** A unit start: random, or the last search's unfinished iterate with fresh noise. */
  double[] start() {
    double[] start = new double[dimension()];
    Vectors.randomUnit(search.random(), start);
    double[] earlier = isPaper() ? null : budget.unfinished();
    if (earlier != null && earlier.length == start.length) {
      Vectors.combine(1, earlier, FRESH_SHARE, start, start);
      freshShare = FRESH_SHARE / Vectors.normalize(start);
    }
    return start;
  }

  /**
   * The logarithm of a size that the start's component along any one eigenvector exceeds, except
   * with the failure probability.
   */
  double logLeastComponent() {
    return Math.log(freshShare * search.failureProbability() / Math.sqrt(dimension()));
  }

  /** The work that is left. */
  double remaining() {
    return allowance - products.work();
  }

  /** Whether the allowance is spent; if so the next search goes on from {@code iterate}. */
  boolean givesUpAt(double[] iterate) {
    if (remaining() > 0) {
      return false;
    }
    leaveOffAt(iterate);
    return true;
  }

  /** Marks the search as cut short, so that the next one goes on from {@code iterate}. */
  void leaveOffAt(double[] iterate) {
    unfinished = Vectors.isFinite(iterate) ? iterate.clone() : null;
  }

  /** Whether {@code curvature} is worth returning. */
  boolean isNegative(double curvature) {
    return curvature <= -tolerance / 2 && curvature < 0 && Double.isFinite(curvature);
  }

  /** Measures {@code candidate} on the whole problem, and returns it if it is negative enough. */
  @Nullable Direction confirm(double[] candidate) {
    double[] v = candidate.clone();
    Vectors.normalize(v);
    double curvature =
        search.oracle().kind() == Kind.STREAM ? sample(v) : products.curvature(Batch.ALL, v);
    return isNegative(curvature) ? new Direction(v, curvature) : null;
  }

  /** Ends the search with {@code answer}. */
  @Nullable Direction finish(@Nullable Direction answer) {
    budget.record(answer != null, unfinished);
    return answer;
  }

  /** The mean curvature on ever more fresh samples, until its side of −ε_H/2 is clear; else NaN. */
  private double sample(double[] v) {
    Batch batch = newBatch();
    double[] groups = new double[MEASURED_GROUPS];
    for (long size = SMALLEST_BATCH; size * groups.length <= 4 * LARGEST_SAMPLE; size *= 4) {
      for (int i = 0; i < groups.length; i++) {
        groups[i] = products.curvature(batch.draw(search.random(), size), v);
      }
      double mean = Arrays.stream(groups).sum() / groups.length;
      Arrays.setAll(groups, i -> groups[i] - mean);
      double radius = STANDARD_ERRORS * Vectors.norm(groups) / (groups.length - 1);
      if (!(Math.abs(mean + tolerance / 2) < radius)) {
        return mean;
      }
      if (radius < tolerance / 8 || (remaining() <= 0 && mean + radius >= 0)) {
        return mean + radius < 0 ? mean : Double.NaN;
      }
    }
    return Double.NaN;
  }
}
