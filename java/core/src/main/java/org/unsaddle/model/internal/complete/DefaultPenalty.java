package org.unsaddle.model.internal.complete;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.unsaddle.data.Ratings;
import org.unsaddle.model.internal.Starts;

/**
 * The default l2 of {@code complete}. The penalty removes every singular value of the observed
 * matrix below n·l2, so it is set as a share of the largest that pure noise of the same spread
 * would have. Where ratings are few, the usual share lets factors fit that noise; a rough fit is
 * therefore tried on held-out ratings, and the share raised until it beats offsets alone. If none
 * does, the factors are dropped.
 */
final class DefaultPenalty {
  /** A rank, which is 0 for offsets alone, and its l2. */
  record Choice(int rank, double l2) {}

  /** A fit under the penalty n·l2, with its squared error on each held-out rating. */
  private record Trial(double penalty, double[] errors) {
    /** How much larger the summed error is than another's, plus so many standard errors. */
    double excessOver(Trial other, double margin) {
      double sum = 0;
      double squares = 0;
      for (int k = 0; k < errors.length; k++) {
        double excess = errors[k] - other.errors[k];
        sum += excess;
        squares += excess * excess;
      }
      return sum + margin * Math.sqrt(squares);
    }
  }

  private static final double USUAL_SHARE = 0.6;
  private static final double GROWTH = 1.25;
  private static final int MOST_RAISES = 6;

  /** Fewer ratings leave too few to hold out. */
  private static final int FEWEST_RATINGS = 500;

  /** With more ratings for each user and item, factors that fit noise cost little. */
  private static final int PLENTY = 25;

  private static final int MOST_RANK = 10;
  private static final int SWEEPS = 12;
  private static final double HELD_OUT = 0.2;

  private final int firstItem;
  private final int nodes;
  private final int[] users;
  private final int[] items;
  private final double[] residuals;

  /** The ratings from this one on are held out. */
  private final int trained;

  /** For each coordinate, its value at each user and then each item. The first are the offsets. */
  private final double[][] x;

  private DefaultPenalty(Ratings ratings, double mean, double deviation, int rank) {
    firstItem = ratings.users().size();
    nodes = firstItem + ratings.items().size();
    users = new int[ratings.size()];
    items = new int[users.length];
    residuals = new double[users.length];
    int[] userOf = ratings.userIndices();
    int[] itemOf = ratings.itemIndices();
    double[] values = ratings.values();
    SplittableRandom random = Starts.random(0);
    int front = 0;
    int back = users.length;
    for (int k = 0; k < users.length; k++) {
      int place = random.nextDouble() < HELD_OUT ? --back : front++;
      users[place] = userOf[k];
      items[place] = firstItem + itemOf[k];
      residuals[place] = values[k] - mean;
    }
    trained = front;
    x = new double[1 + rank][nodes];
    for (int c = 1; c <= rank; c++) {
      // The users start at zero, so the residuals hold.
      for (int item = firstItem; item < nodes; item++) {
        x[c][item] = 0.3 * Math.sqrt(deviation) * random.nextGaussian();
      }
    }
  }

  /** The usual share, untried. */
  static double usual(Ratings ratings, double deviation) {
    return l2(USUAL_SHARE * noiseLevel(ratings, ratings.size(), deviation), ratings);
  }

  /**
   * The usual share, or whatever predicts held-out ratings better.
   *
   * @param mayDropFactors whether the rank may become 0
   */
  static Choice tried(
      Ratings ratings, double mean, double deviation, int rank, boolean mayDropFactors) {
    long nodes = ratings.users().size() + ratings.items().size();
    double usual = usual(ratings, deviation);
    if (ratings.size() < FEWEST_RATINGS || ratings.size() > PLENTY * nodes || usual == 0) {
      return new Choice(rank, usual);
    }
    DefaultPenalty trial = new DefaultPenalty(ratings, mean, deviation, Math.min(rank, MOST_RANK));
    Trial offsets = trial.offsetsAlone();
    Trial factors = trial.withFactors(noiseLevel(ratings, trial.trained, deviation), offsets);
    if (mayDropFactors && factors.excessOver(offsets, 1) >= 0) {
      return new Choice(0, l2(offsets.penalty, ratings));
    }
    // The noise level grows as the root of the number of ratings.
    return new Choice(
        rank, l2(factors.penalty * Math.sqrt((double) ratings.size() / trial.trained), ratings));
  }

  private static double l2(double penalty, Ratings ratings) {
    double l2 = penalty / ratings.size();
    return Double.isFinite(l2) ? new BigDecimal(l2).round(new MathContext(2)).doubleValue() : 0;
  }

  /** The largest singular value of n ratings of pure noise. */
  private static double noiseLevel(Ratings ratings, double n, double deviation) {
    return deviation
        * (Math.sqrt(n / ratings.users().size()) + Math.sqrt(n / ratings.items().size()));
  }

  private Trial offsetsAlone() {
    Trial best = fit(1, 1);
    while (best.penalty < trained) {
      Trial next = fit(1, 2 * best.penalty);
      if (next.excessOver(best, 0) >= 0) {
        break;
      }
      best = next;
    }
    return best;
  }

  private Trial withFactors(double noiseLevel, Trial offsets) {
    Trial best = fit(x.length, USUAL_SHARE * noiseLevel);
    for (int raises = 0; raises < MOST_RAISES && best.excessOver(offsets, 2) >= 0; raises++) {
      Trial next = fit(x.length, GROWTH * best.penalty);
      if (next.excessOver(best, 0) >= 0) {
        break;
      }
      best = next;
    }
    return best;
  }

  /** Coordinate descent on the first coordinates. It goes on from the last fit. */
  private Trial fit(int coordinates, double penalty) {
    double[] steps = new double[nodes];
    double[] curvatures = new double[nodes];
    double[] ones = new double[nodes];
    Arrays.fill(ones, 1);
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      for (int c = 0; c < 2 * coordinates; c++) {
        double[] own = x[c / 2];
        double[] partner = c < 2 ? ones : own;
        boolean byUser = c % 2 == 0;
        int[] from = byUser ? users : items;
        int[] to = byUser ? items : users;
        int first = byUser ? 0 : firstItem;
        int end = byUser ? firstItem : nodes;
        for (int node = first; node < end; node++) {
          steps[node] = -penalty * own[node];
          curvatures[node] = penalty;
        }
        accumulate(from, to, partner, steps, curvatures);
        for (int node = first; node < end; node++) {
          steps[node] /= curvatures[node];
          own[node] += steps[node];
        }
        subtract(from, to, partner, steps);
      }
    }
    double[] errors = new double[residuals.length - trained];
    Arrays.setAll(errors, k -> residuals[trained + k] * residuals[trained + k]);
    return new Trial(penalty, errors);
  }

  private void accumulate(
      int[] from, int[] to, double[] partner, double[] slopes, double[] curvatures) {
    for (int k = 0; k < trained; k++) {
      double weight = partner[to[k]];
      slopes[from[k]] += weight * residuals[k];
      curvatures[from[k]] += weight * weight;
    }
  }

  private void subtract(int[] from, int[] to, double[] partner, double[] steps) {
    for (int k = 0; k < residuals.length; k++) {
      residuals[k] -= steps[from[k]] * partner[to[k]];
    }
  }
}
