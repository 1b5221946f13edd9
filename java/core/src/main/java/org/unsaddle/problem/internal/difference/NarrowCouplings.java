package org.unsaddle.problem.internal.difference;

import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.unsaddle.problem.internal.Rounding;
import org.unsaddle.problem.internal.difference.RadiusSearch.Estimate;
import org.unsaddle.problem.internal.difference.RadiusSearch.Sample;

/**
 * Finds couplings that the columns' steps have passed over. A {@link RadiusSearch} follows only the
 * diagonal entry, and a term such as uv·exp(−u² − v²) is zero along both axes. One short step along
 * all unknowns shows the rows that have one.
 */
final class NarrowCouplings {
  /** The short step raises f by so many times its noise, and so many times the rounding of x. */
  private static final double ABOVE_NOISE = 1e3;

  private static final double ABOVE_ROUNDING = 1e8;

  private final Estimate[] columns;
  private final double[] x;
  private final UnaryOperator<double[]> change;
  private final double[] probe;

  /**
   * Checks {@code columns}, given the {@code noise} of f and the part of it that is {@code
   * rounding} of x.
   *
   * @param change gives half the change of the gradient from x − v to x + v
   */
  NarrowCouplings(
      Estimate[] columns,
      double[] x,
      double noise,
      double rounding,
      UnaryOperator<double[]> change) {
    this.columns = columns;
    this.x = x;
    this.change = change;
    probe = new double[x.length];
    double rise = Math.max(ABOVE_NOISE * noise, ABOVE_ROUNDING * rounding);
    RandomGenerator random = new SplittableRandom(x.length);
    for (int j = 0; j < x.length; j++) {
      double radius = columns[j].radius();
      double close =
          rise > 0
              ? Math.sqrt(rise / Math.abs(columns[j].product()[j]))
              : Rounding.STEP_WITHOUT_NOISE * radius;
      if (close < radius / RadiusSearch.RATIO) {
        probe[j] =
            Rounding.exactStep(x[j], close * random.nextDouble(1, 2))
                * (random.nextBoolean() ? 1 : -1);
      }
    }
  }

  /** Replaces each column in which short steps show a coupling that its own step does not. */
  void revise() {
    double[] miss = change.apply(probe);
    double[] allowed = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double blur = RadiusSearch.AGREEMENT + Math.ulp(x[j]) / Math.abs(probe[j]);
      for (int i = 0; i < x.length && probe[j] != 0; i++) {
        double part = columns[j].product()[i] * probe[j];
        miss[i] -= part;
        allowed[i] += blur * Math.abs(part) + columns[j].error(i) * Math.abs(probe[j]);
      }
    }
    for (int j = 0; j < x.length; j++) {
      if (probe[j] != 0 && Math.abs(miss[j]) > allowed[j]) {
        reviseColumn(j);
      }
    }
  }

  private void reviseColumn(int j) {
    double[] far = columns[j].product();
    Sample near = sample(j, Math.abs(probe[j]));
    double[] none = new double[x.length];
    double miss = distance(near.product(), far);
    double own = Math.abs(probe[j] * (near.product()[j] - far[j]));
    // Rounding can absorb a term of a short step, but it cannot steadily add one.
    if (!(distance(near.product(), none) > distance(far, none))
        || !(miss > RadiusSearch.STEADY * own)) {
      return;
    }
    Sample nearer = sample(j, near.radius() / RadiusSearch.RATIO);
    double wobble = distance(near.product(), nearer.product());
    if (miss > RadiusSearch.STEADY * wobble) {
      columns[j] = new Estimate(near, nearer, wobble / distance(near.product(), none));
    }
  }

  /** Entries are weighted by the probe, which makes their sum free of units. */
  private double distance(double[] first, double[] second) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += Math.abs(probe[i] * (first[i] - second[i]));
    }
    return sum;
  }

  private Sample sample(int j, double radius) {
    double[] v = new double[x.length];
    v[j] = Rounding.exactStep(x[j], radius);
    double[] product = change.apply(v);
    for (int i = 0; i < x.length; i++) {
      product[i] /= v[j];
    }
    return new Sample(v[j], product, 0, 0);
  }
}
