package org.unsaddle.problem.internal.difference;

import java.util.Objects;
import java.util.function.DoubleFunction;

/**
 * Finds the radius at which a second derivative along one direction is best resolved: where two
 * neighbouring radii agree most closely, and the values reveal no feature that both step over.
 */
final class RadiusSearch {
  /** Not a whole number, or rounding would often make two radii agree exactly. */
  static final double RATIO = 7.389;

  static final double AGREEMENT = 1e-7;
  private static final int MOST_SHRINKS = 14;
  private static final int MOST_GROWTHS = 5;
  private static final double LARGEST_JUMP = 1e3;

  /** A closer look shortens the step by this factor, at most so many times. */
  static final double RUNG = 400;

  static final int MOST_RUNGS = 10;

  /** The share of a rise that rounding hides in the values at the ends of a step. */
  private static final double VALUE_ROUNDING = 1e-13;

  /** Short steps overrule a long one that is so many times further off than they disagree. */
  static final double STEADY = 16;

  static final double SLIGHT = 1e-10;

  /**
   * A difference at one radius.
   *
   * @param product the Hessian times the direction
   * @param mismatch how far the values are from the parabola that the product implies
   * @param noise what rounding can add to the product along the direction
   */
  record Sample(double radius, double[] product, double mismatch, double noise) {}

  /** A sample, the next finer one, and their relative disagreement. */
  record Estimate(Sample sample, Sample finer, double gap) {
    double radius() {
      return sample.radius();
    }

    double[] product() {
      return sample.product();
    }

    /** An estimate from above of the error in entry i of the product. */
    double error(int i) {
      return 2 * Math.abs(sample.product()[i] - finer.product()[i]) + sample.noise();
    }
  }

  private final DoubleFunction<Sample> sampler;
  private final double[] direction;
  private final double least;
  private final double most;

  /** Searches the radii from {@code least} to {@code most}. */
  RadiusSearch(DoubleFunction<Sample> sampler, double[] direction, double least, double most) {
    this.sampler = sampler;
    this.direction = direction;
    this.least = Math.min(least, most / RATIO);
    this.most = most;
  }

  /** The best estimate that is met going down, or else up, from {@code radius}. */
  Estimate from(double radius) {
    Sample first = offPlateau(sample(Math.max(radius, RATIO * least)));
    // No change is no evidence: rounding may have absorbed the step.
    Sample start = first;
    for (int i = 0; i < MOST_GROWTHS && size(start) == 0 && start.radius() < most; i++) {
      start = sample(start.radius() * LARGEST_JUMP);
    }
    if (start != first && !(size(start) > 0)) {
      return new Estimate(first, first, 0);
    }
    Estimate best = shrink(start);
    return best.sample() == start ? grow(best) : best;
  }

  /** Equal slopes at ends whose values are not x's may lie on the plateau around a narrow well. */
  private Sample offPlateau(Sample first) {
    Sample at = first;
    for (int i = 0; i < MOST_RUNGS && size(at) == 0 && at.mismatch() > 0; i++) {
      at = sample(Math.max(RATIO * least, at.radius() / RUNG));
    }
    return size(at) > 0 ? at : first;
  }

  /**
   * Revises an estimate, given the {@code noise} of f. A step whose effect is not well above the
   * noise may be partly absorbed, and one far above it may have stepped over a narrow well.
   */
  Estimate revise(Estimate estimate, double noise) {
    return revise(estimate, noise, 0);
  }

  /** The same where the last digits of the unknowns account for {@code rounding} of the noise. */
  Estimate revise(Estimate estimate, double noise, double rounding) {
    Estimate best = estimate;
    double energy = energy(best.sample());
    if (energy > 0 && energy < noise && best.gap() < 0.5) {
      Estimate wider = shrink(sample(best.radius() * Math.sqrt(1e4 * noise / energy)));
      best = wider.gap() < 0.01 && gap(wider.sample(), best.sample()) > 0.01 ? wider : best;
    }
    return lookCloser(best, noise, rounding);
  }

  /**
   * Shortens the step for as long as the values leave room for a well inside it. Beside stiff
   * couplings a well changes the product only slightly, so any change counts that is steady.
   */
  private Estimate lookCloser(Estimate estimate, double noise, double rounding) {
    Estimate best = estimate;
    Sample at = best.sample();
    for (int rung = 0; rung < MOST_RUNGS && best.gap() < 0.5; rung++) {
      double energy = energy(at);
      double unseen = VALUE_ROUNDING * energy;
      boolean suspect = at.mismatch() > 16 * noise + unseen;
      double level = suspect ? at.mismatch() / 100 : noise > 0 || rung < 2 ? 100 * noise : energy;
      double shortest = Math.max(64 * least, at.radius() * Math.sqrt(level / energy));
      if (!(suspect || unseen > noise) || !(shortest < at.radius() / RATIO)) {
        break;
      }
      at = sample(Math.max(shortest, at.radius() / RUNG));
      if (size(at) == 0) {
        break;
      }
      if (gap(best.sample(), at) > 2 * best.gap() + SLIGHT) {
        Estimate rival = shrink(at);
        double miss = gap(best.sample(), rival.sample());
        // A step of a few last digits differs from any other, well or no well.
        boolean resolved = energy(rival.sample()) > 100 * rounding && rival.gap() < miss;
        best = resolved && miss > Math.min(0.3, STEADY * rival.gap()) ? rival : best;
      }
    }
    return best;
  }

  private Estimate shrink(Sample start) {
    Sample coarse = start;
    Estimate best = null;
    for (int i = 0; i < MOST_SHRINKS; i++) {
      Sample fine = sample(coarse.radius() / RATIO);
      Estimate next = new Estimate(coarse, fine, gap(coarse, fine));
      // Far from any agreement, the narrower radius is nearer the truth unless it sees nothing.
      boolean lost = next.gap() > 0.5 && size(fine) != 0 && !(fine.noise() > size(fine) / 8);
      if (best == null || next.gap() < best.gap() || (lost && best.gap() > 0.5)) {
        best = next;
      } else if (best.gap() < 0.01 || size(fine) == 0) {
        break;
      }
      if (best.gap() <= AGREEMENT || fine.radius() < 2 * least) {
        break;
      }
      double stride = lost ? Math.max(RATIO * least, fine.radius() / RATIO / RATIO) : fine.radius();
      coarse = stride < fine.radius() ? sample(stride) : fine;
    }
    return Objects.requireNonNull(best);
  }

  private Estimate grow(Estimate start) {
    Estimate best = start;
    Sample fine = start.sample();
    for (int i = 0; i < MOST_SHRINKS && best.gap() > AGREEMENT && fine.radius() < most; i++) {
      Sample coarse = sample(fine.radius() * RATIO);
      Estimate next = new Estimate(coarse, fine, gap(coarse, fine));
      if (next.gap() < 0.7 * best.gap()) {
        best = next;
      } else if (best.gap() < 0.01 || i >= 2) {
        break;
      }
      fine = coarse;
    }
    return best;
  }

  private Sample sample(double radius) {
    return sampler.apply(Math.max(least, Math.min(most, radius)));
  }

  /** The change of f that the curvature accounts for at the sample's radius. */
  private double energy(Sample sample) {
    return size(sample) * sample.radius() * sample.radius() / 2;
  }

  /** Entries are weighted by the direction, which makes their sum free of units. */
  private double size(Sample sample) {
    double sum = 0;
    for (int j = 0; j < direction.length; j++) {
      sum += Math.abs(direction[j] * sample.product()[j]);
    }
    return sum;
  }

  private double gap(Sample coarse, Sample fine) {
    double sum = fine.noise();
    for (int j = 0; j < direction.length; j++) {
      sum += Math.abs(direction[j] * (coarse.product()[j] - fine.product()[j]));
    }
    double gap = sum == 0 ? 0 : sum / Math.max(size(coarse), size(fine));
    return Double.isNaN(gap) ? Double.POSITIVE_INFINITY : gap;
  }
}
