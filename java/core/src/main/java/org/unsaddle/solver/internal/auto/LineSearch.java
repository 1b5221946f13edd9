package org.unsaddle.solver.internal.auto;

import java.util.Arrays;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * A search for a step that meets the strong Wolfe conditions, by cubic interpolation. Where
 * rounding hides the change in value, the slopes decide, as in Hager and Zhang, "A new conjugate
 * gradient method with guaranteed descent and an efficient line search". A step that leaves the
 * domain is shortened. Under bounds or an L1 term the line bends: an unknown stops where it reaches
 * a bound or 0.
 */
final class LineSearch {
  /** Relative changes of the value below this may be rounding. */
  static final double NOISE = 1e-13;

  private static final double DECREASE = 1e-4;
  private static final double CURVATURE = 0.9;
  private static final int MOST_REFINEMENTS = 12;

  /** A change that the slopes cannot explain is noise, up to this share of the recent values. */
  private static final double UNEXPLAINED = 1e-6;

  /** The weight of the older values in their running mean. */
  private static final double MEMORY = 0.7;

  /** A step that is too short grows by these factors: at most, and if the slope has not eased. */
  private static final double LARGEST_GROWTH = 100;

  private static final double BLIND_GROWTH = 10;
  private static final double LARGEST_BENDING = 4;

  private record Sample(double step, double value, double slope) {}

  private final Oracle oracle;
  private final Batch batch;
  private final VectorKernels vectors;
  private final ProximalTerm term;
  private boolean metOnlyNonFinite;
  private boolean bent;
  private double recent = Double.NaN;
  private double noise;
  private double bending = 1;

  LineSearch(Oracle oracle, Batch batch, ProximalTerm term, VectorKernels vectors) {
    this.term = term;
    this.vectors = vectors;
    this.oracle = oracle;
    this.batch = batch;
  }

  /** Whether the last search failed without one finite trial. */
  boolean metOnlyNonFinite() {
    return metOnlyNonFinite;
  }

  /** The curvature at the end of the last step as a multiple of its mean, or 1 if unknown. */
  double bending() {
    return bending;
  }

  /**
   * The first-order change of f when every unknown that is off its bounds moves by a last digit.
   */
  double lastDigits(Iterate at) {
    double sum = 0;
    for (int j = 0; j < at.x.length; j++) {
      double x = at.x[j];
      boolean free = x != 0 && x != term.lower(j) && x != term.upper(j);
      sum += free ? Math.abs(term.slope(j, x, at.gradient[j])) * Math.ulp(x) : 0;
    }
    return sum;
  }

  /**
   * Leaves the accepted point in {@code to} and returns true, or returns false if none is lower.
   */
  boolean search(Iterate from, double[] direction, double slope, int mostTrials, Iterate to) {
    Sample origin = new Sample(0, from.value + term.value(from.x), slope);
    metOnlyNonFinite = false;
    bending = 1;
    double size = Math.abs(origin.value());
    recent = Double.isNaN(recent) ? size : MEMORY * recent + (1 - MEMORY) * size;
    noise = NOISE * size;
    if (!(origin.slope() < 0)) {
      return false;
    }
    Sample low = origin;
    Sample high = null;
    double step = 1;
    double end = term.isPresent() ? endOfLine(from, direction) : Double.POSITIVE_INFINITY;
    int finite = 0;
    int trials = 0;
    int refinements = 0;
    while (trials < mostTrials && refinements < MOST_REFINEMENTS) {
      step = Math.min(step, end);
      place(from, direction, step, to.x);
      if (high != null && Arrays.equals(to.x, from.x)) {
        break;
      }
      trials++;
      to.evaluate(oracle, batch);
      Sample trial = new Sample(step, to.value + term.value(to.x), slopeAt(to, direction, false));

      boolean usable = Double.isFinite(trial.value()) && Double.isFinite(trial.slope());
      finite += usable ? 1 : 0;
      if (usable && !bent) {
        noteNoise(from, origin, trial);
      }
      if (!usable || !improves(origin, low, trial)) {
        // The slope into a wall says more of where the lowest point is than that beyond it.
        high = bent ? new Sample(step, trial.value(), slopeAt(to, direction, true)) : trial;
      } else if (step == end
          || (bent ? -trial.slope() : Math.abs(trial.slope())) <= -CURVATURE * origin.slope()) {
        bending = bent ? 1 : bending(origin, trial);
        return true;
      } else {
        if (trial.slope() * (trial.step() - low.step()) > 0) {
          high = low;
        }
        low = trial;
      }
      refinements += high != null && low != origin ? 1 : 0;
      step = high == null ? step * growth(origin, low) : between(low, high);
    }
    metOnlyNonFinite = trials > 0 && finite == 0;
    if (!(low.value() < origin.value())) {
      return false;
    }
    place(from, direction, low.step(), to.x);
    return to.evaluate(oracle, batch) && Vectors.isFinite(to.gradient);
  }

  private void place(Iterate from, double[] direction, double step, double[] x) {
    vectors.combine(1, from.x, step, direction, x);
    bent = false;
    for (int j = 0; term.isPresent() && j < x.length; j++) {
      double floor = term.floor(j, from.x[j], from.gradient[j]);
      double stopped =
          Math.max(floor, Math.min(term.ceiling(j, from.x[j], from.gradient[j]), x[j]));
      bent |= stopped != x[j];
      x[j] = stopped;
    }
  }

  /** A step just beyond the last unknown's stop; infinite if one never stops. */
  private double endOfLine(Iterate from, double[] direction) {
    double end = 0;
    for (int j = 0; j < direction.length; j++) {
      double x = from.x[j];
      double stop =
          direction[j] < 0
              ? term.floor(j, x, from.gradient[j])
              : term.ceiling(j, x, from.gradient[j]);
      end = direction[j] == 0 ? end : Math.max(end, (stop - x) / direction[j]);
    }
    return end * (1 + 1e-9);
  }

  /** The slope along the line, to which an unknown that has stopped adds only if {@code all}. */
  private double slopeAt(Iterate at, double[] direction, boolean all) {
    if (!bent && term.l1(0) + term.l2(0) == 0) {
      return vectors.dot(at.gradient, direction);
    }
    double slope = 0;
    for (int j = 0; j < direction.length; j++) {
      double x = at.x[j];
      boolean stopped = x == term.lower(j) || x == term.upper(j) || (x == 0 && term.l1(j) > 0);
      slope += (stopped && bent && !all ? 0 : direction[j]) * term.slope(j, x, at.gradient[j]);
    }
    return slope;
  }

  private void noteNoise(Iterate from, Sample origin, Sample trial) {
    double change = Math.abs(trial.value() - origin.value());
    double steepest = Math.max(-origin.slope(), Math.abs(trial.slope()));
    if (change > Math.max(noise, 2 * trial.step() * steepest)
        && (change <= UNEXPLAINED * recent || change <= 4 * lastDigits(from))) {
      noise = 2 * change;
    }
  }

  /** By the cubic through both ends, where the values resolve it. */
  private double bending(Sample origin, Sample end) {
    double mean = (end.slope() - origin.slope()) * end.step();
    double excess =
        3 * (origin.slope() + end.slope()) * end.step() - 6 * (end.value() - origin.value());
    return mean > 1e4 * noise && Math.abs(excess) > 1e-3 * mean
        ? Math.max(1 / LARGEST_BENDING, Math.min(LARGEST_BENDING, 1 + excess / mean))
        : 1;
  }

  /** The factor to where the secant of the slopes vanishes. */
  private static double growth(Sample origin, Sample low) {
    double eased = 1 - low.slope() / origin.slope();
    return eased > 0 ? Math.min(LARGEST_GROWTH, 1 / eased) : BLIND_GROWTH;
  }

  private boolean improves(Sample origin, Sample low, Sample trial) {
    double rise = trial.value() - origin.value();
    if (Math.abs(rise) <= noise) {
      return trial.slope() <= -CURVATURE * origin.slope();
    }
    return rise <= DECREASE * trial.step() * origin.slope() && trial.value() < low.value();
  }

  /** The minimiser of the cubic through both samples, kept well inside the interval. */
  private double between(Sample low, Sample high) {
    double width = high.step() - low.step();
    double rise = high.value() - low.value();
    double first = low.slope() * width;
    double last = high.slope() * width;
    double fraction;
    if (Math.abs(rise) <= Math.max(noise, NOISE * Math.abs(low.value()))) {
      fraction = last > 0 ? first / (first - last) : 0.5;
    } else {
      double size = Math.max(Math.abs(rise), Math.max(Math.abs(first), Math.abs(last)));
      double bend = (first + last - 3 * rise) / size;
      double root = Math.sqrt(bend * bend - first / size * (last / size));
      fraction = 1 - (last / size + root - bend) / ((last - first) / size + 2 * root);
    }
    return low.step()
        + width * (Double.isFinite(fraction) ? Math.max(0.02, Math.min(0.9, fraction)) : 0.1);
  }
}
