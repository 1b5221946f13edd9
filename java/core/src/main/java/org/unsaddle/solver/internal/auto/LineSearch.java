package org.unsaddle.solver.internal.auto;

import java.util.Arrays;
import org.unsaddle.linalg.internal.VectorKernels;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;

/**
 * A search for a step that meets the strong Wolfe conditions, by cubic interpolation. Where
 * rounding hides the change in value, the slopes decide, as in Hager and Zhang, "A new conjugate
 * gradient method with guaranteed descent and an efficient line search". A step that leaves the
 * domain is shortened.
 */
final class LineSearch {
  /** Relative changes of the value below this may be rounding. */
  static final double NOISE = 1e-13;

  private static final double DECREASE = 1e-4;
  private static final double CURVATURE = 0.9;
  private static final int MOST_TRIALS = 60;
  private static final int MOST_REFINEMENTS = 12;

  private record Sample(double step, double value, double slope) {}

  private final Oracle oracle;
  private final Batch batch;
  private final VectorKernels vectors;
  private boolean metOnlyNonFinite;

  LineSearch(Oracle oracle, Batch batch, VectorKernels vectors) {
    this.vectors = vectors;
    this.oracle = oracle;
    this.batch = batch;
  }

  /** Whether the last search failed without one finite trial. */
  boolean metOnlyNonFinite() {
    return metOnlyNonFinite;
  }

  /**
   * Leaves the accepted point in {@code to} and returns true, or returns false if none is lower.
   */
  boolean search(Iterate from, double[] direction, double firstStep, Iterate to) {
    Sample origin = new Sample(0, from.value, vectors.dot(from.gradient, direction));
    metOnlyNonFinite = false;
    if (!(origin.slope() < 0)) {
      return false;
    }
    Sample low = origin;
    Sample high = null;
    double step = firstStep;
    int finite = 0;
    int trials = 0;
    int refinements = 0;
    while (trials < MOST_TRIALS && refinements < MOST_REFINEMENTS) {
      vectors.combine(1, from.x, step, direction, to.x);
      if (high != null && Arrays.equals(to.x, from.x)) {
        break;
      }
      trials++;
      to.evaluate(oracle, batch);
      Sample trial = new Sample(step, to.value, vectors.dot(to.gradient, direction));
      boolean usable = Double.isFinite(trial.value()) && Double.isFinite(trial.slope());
      finite += usable ? 1 : 0;
      if (!usable || !improves(origin, low, trial)) {
        high = trial;
      } else if (Math.abs(trial.slope()) <= -CURVATURE * origin.slope()) {
        return true;
      } else {
        if (trial.slope() * (trial.step() - low.step()) > 0) {
          high = low;
        }
        low = trial;
      }
      refinements += high != null && low != origin ? 1 : 0;
      step = high == null ? 4 * step : between(low, high);
    }
    metOnlyNonFinite = trials > 0 && finite == 0;
    if (!(low.value() < origin.value())) {
      return false;
    }
    vectors.combine(1, from.x, low.step(), direction, to.x);
    return to.evaluate(oracle, batch) && Vectors.isFinite(to.gradient);
  }

  private static boolean improves(Sample origin, Sample low, Sample trial) {
    double rise = trial.value() - origin.value();
    if (Math.abs(rise) <= NOISE * Math.abs(origin.value())) {
      return trial.slope() <= -CURVATURE * origin.slope();
    }
    return rise <= DECREASE * trial.step() * origin.slope() && trial.value() < low.value();
  }

  /** The minimiser of the cubic through both samples, kept well inside the interval. */
  private static double between(Sample low, Sample high) {
    double width = high.step() - low.step();
    double rise = high.value() - low.value();
    double first = low.slope() * width;
    double last = high.slope() * width;
    double fraction;
    if (Math.abs(rise) <= NOISE * Math.abs(low.value())) {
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
