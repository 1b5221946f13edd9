package org.unsaddle.problem.internal.difference;

import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.StoredJacobian;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * Differences of residuals along one unknown, inside its bounds. It remembers the length over which
 * they are smooth: the unknown's own size, until the differences show otherwise.
 */
final class ResidualAxis {
  /** The steps of a forward and of a central difference, as shares of the length. */
  private static final double FORWARD = 1.5e-8;

  private static final double CENTRAL = 1e-5;

  /** The errors that those have as a rule, as shares of the column. */
  private static final double FORWARD_ERROR = 1e-8;

  private static final double CENTRAL_ERROR = 1e-11;

  /** An unknown that nears 0 keeps a length of this share of its largest size. */
  private static final double LEAST_LENGTH = 1e-3;

  /** A central step is trusted if the second difference is below this share of the first. */
  private static final double STRAIGHT = 3e-4;

  /** Not a whole number, or rounding would often make two steps agree exactly. */
  private static final double RATIO = 7.389;

  /** A search for the step ends at the first disagreement, and goes on at any above the second. */
  private static final double AGREED = 1e-10;

  private static final double LOST = 1e-2;
  private static final int MOST_SHRINKS = 24;
  private static final int MOST_GROWTHS = 8;

  /** A closer look shortens the steps by this factor, at most so many times. */
  private static final double RUNG = RATIO * RATIO;

  private static final int MOST_RUNGS = 10;

  /** A step that changes nothing is tried so much longer, so many times. */
  private static final double JUMP = 1e4;

  private static final int MOST_JUMPS = 3;

  /**
   * The parabola through the residuals at x and at two offsets from it.
   *
   * @param changes the change of r₀ᵀr at each offset, where r₀ holds the residuals at x
   */
  record Parabola(double step, double[] offsets, double[] changes, double[] slope, double[] bend) {
    boolean isBlank() {
      return Vectors.maxAbs(slope) == 0 && Vectors.maxAbs(bend) == 0;
    }
  }

  /**
   * Parabolas at three steps.
   *
   * @param slope Richardson's extrapolation of the wider two
   * @param error its difference from that of the narrower two
   * @param gap how far the three disagree, relative to what they see
   */
  record Estimate(
      Parabola narrow,
      Parabola middle,
      Parabola wide,
      double[] slope,
      double[] error,
      double gap) {}

  private final Residuals residuals;
  private final ProximalTerm term;
  private final int j;
  private double share = 1;
  private double leastLength;
  private boolean searched;

  ResidualAxis(Residuals residuals, ProximalTerm term, int j) {
    this.residuals = residuals;
    this.term = term;
    this.j = j;
  }

  /** Sets the column from one more evaluation, if that is finite. The residuals at x are r. */
  void forward(double[] x, double[] r, StoredJacobian jacobian) {
    double step = bounded(x, FORWARD * length(x));
    double offset = (x[j] + step <= term.upper(j) ? x[j] + step : x[j] - step) - x[j];
    double[] slope = slopeTo(x, r, offset);
    double norm = Vectors.norm(slope);
    if (Double.isFinite(norm)) {
      jacobian.set(j, slope, FORWARD_ERROR * norm);
    } else {
      central(x, r, jacobian);
    }
  }

  /** Sets the column from two more evaluations, unless they cast doubt on the step. */
  Parabola central(double[] x, double[] r, StoredJacobian jacobian) {
    Parabola parabola = parabola(x, r, CENTRAL * length(x));
    double norm = Vectors.norm(parabola.slope());
    if (Vectors.norm(parabola.bend()) * parabola.step() < STRAIGHT * norm) {
      jacobian.set(j, parabola.slope(), CENTRAL_ERROR * norm);
      return parabola;
    }
    return measure(x, r, parabola, jacobian).narrow();
  }

  /** Sets the column from the steps that agree best, starting with any {@code known} parabola. */
  Estimate measure(double[] x, double[] r, @Nullable Parabola known, StoredJacobian jacobian) {
    Parabola first = known != null ? known : parabola(x, r, CENTRAL * length(x));
    Parabola seeing = first;
    for (int i = 0; i < MOST_JUMPS && seeing.isBlank() && seeing.step() > 0; i++) {
      seeing = parabola(x, r, JUMP * seeing.step());
    }
    boolean blank =
        seeing != first && !(size(seeing, seeing) > 0 && Vectors.isFinite(seeing.bend()));
    Estimate start = above(x, r, blank ? first : seeing);
    Estimate best =
        blank || first.step() == 0 ? start : lookCloser(x, r, start, search(x, r, start));
    // An unknown without effect, as the rate in 0·exp(rate), shows nothing until it overflows.
    for (int i = 0; i < MOST_JUMPS && !Vectors.isFinite(best.error()); i++) {
      best = above(x, r, parabola(x, r, best.narrow().step() / JUMP));
    }
    if (best.narrow() != first && best.gap() < LOST) {
      double length = best.narrow().step() / CENTRAL;
      searched = true;
      share = Math.min(1, length / Math.abs(x[j]));
      leastLength = length;
    }
    jacobian.set(j, best.slope(), Vectors.norm(best.error()));
    return best;
  }

  private double length(double[] x) {
    double size = share * Math.abs(x[j]);
    leastLength = Math.max(leastLength, searched ? 0 : LEAST_LENGTH * size);
    return size == 0 && leastLength == 0 ? 1 : Math.max(size, leastLength);
  }

  /** Shorter steps help if the residuals curve, and longer ones if they are noisy. */
  private Estimate search(double[] x, double[] r, Estimate start) {
    Estimate best = start;
    Estimate at = start;
    for (int i = 0; i < MOST_SHRINKS && goesOn(best, at); i++) {
      Parabola narrower = parabola(x, r, at.narrow().step() / RATIO);
      if (narrower.isBlank() || narrower.step() > at.narrow().step() / 2) {
        break;
      }
      at = estimate(narrower, at.narrow(), at.middle());
      best = at.gap() < best.gap() / 2 ? at : best;
    }
    at = start;
    for (int i = 0; i < MOST_GROWTHS && goesOn(best, at); i++) {
      Parabola wider = parabola(x, r, at.wide().step() * RATIO);
      if (wider.step() < 2 * at.wide().step()) {
        break;
      }
      at = estimate(at.middle(), at.wide(), wider);
      best = at.gap() < best.gap() / 2 ? at : best;
    }
    return best;
  }

  /**
   * Shortens the steps for as long as their disagreement leaves room for a well of f inside them.
   * Far from a well the steps agree ever better, relative to what they see.
   */
  private Estimate lookCloser(double[] x, double[] r, Estimate start, Estimate found) {
    Estimate best = found;
    Estimate at = found.narrow().step() < start.narrow().step() ? found : start;
    double size = Vectors.norm(r);
    for (int rung = 0; rung < MOST_RUNGS; rung++) {
      double slope = Vectors.norm(at.slope());
      double step = at.middle().step();
      double noise = size * Math.ulp(size) + absoluteDot(r, at.slope()) * Math.ulp(x[j]);
      double energy = (slope * slope + size * Vectors.norm(at.middle().bend())) * step * step / 2;
      double unseen = Math.ulp(absoluteDot(r, at.middle().bend())) * step * step;
      double depth = departure(r, at.middle(), at.wide(), step) + unseen;
      if (!(depth > 16 * noise && depth < 10 * RATIO * RATIO * energy)) {
        break;
      }
      double share = Math.max(1 / RUNG, Math.min(1 / RATIO, Math.sqrt(depth / 100 / energy)));
      Estimate closer = above(x, r, parabola(x, r, share * at.narrow().step()));
      if (closer.narrow().isBlank() || closer.middle().step() > step / 2) {
        break;
      }
      at = closer;
      step = at.middle().step();
      double doubt =
          departure(r, at.middle(), at.wide(), step) + departure(r, at.narrow(), at.middle(), step);
      double miss = departure(r, at.middle(), best.wide(), step);
      best = miss > RadiusSearch.STEADY * (doubt + noise) ? at : best;
    }
    return best;
  }

  /** How far apart two parabolas put r₀ᵀr, within a step of x. */
  private static double departure(double[] r, Parabola first, Parabola second, double step) {
    double slopes = Vectors.dot(r, first.slope()) - Vectors.dot(r, second.slope());
    double bends = Vectors.dot(r, first.bend()) - Vectors.dot(r, second.bend());
    return (Math.abs(slopes) + Math.abs(bends) * step / 2) * step;
  }

  private static double absoluteDot(double[] r, double[] v) {
    double sum = 0;
    for (int i = 0; i < r.length; i++) {
      sum += Math.abs(r[i] * v[i]);
    }
    return sum;
  }

  private static boolean goesOn(Estimate best, Estimate last) {
    return best.gap() > AGREED && (best == last || best.gap() > LOST);
  }

  /** The estimate whose narrowest parabola is this one, if the bounds leave room for that. */
  private Estimate above(double[] x, double[] r, Parabola given) {
    double room = (term.upper(j) - term.lower(j)) / 4 / RATIO / RATIO;
    Parabola narrow = given.step() <= room ? given : parabola(x, r, room);
    Parabola middle = parabola(x, r, RATIO * narrow.step());
    return estimate(narrow, middle, parabola(x, r, RATIO * middle.step()));
  }

  private static Estimate estimate(Parabola narrow, Parabola middle, Parabola wide) {
    double[] slope = extrapolated(middle, wide);
    double[] error = extrapolated(narrow, middle);
    Vectors.axpy(-1, slope, error);
    double[] bendError = middle.bend().clone();
    Vectors.axpy(-1, wide.bend(), bendError);
    double disagreement = Vectors.norm(error) + Vectors.norm(bendError) * middle.step() / 2;
    double gap = disagreement == 0 ? 0 : disagreement / size(middle, wide);
    return new Estimate(
        narrow, middle, wide, slope, error, Double.isNaN(gap) ? Double.POSITIVE_INFINITY : gap);
  }

  /** The steepest slope that either parabola has within the step of the first. */
  private static double size(Parabola first, Parabola second) {
    double slope = Math.max(Vectors.norm(first.slope()), Vectors.norm(second.slope()));
    double bend = Math.max(Vectors.norm(first.bend()), Vectors.norm(second.bend()));
    return slope + bend * first.step() / 2;
  }

  private static double[] extrapolated(Parabola narrow, Parabola wide) {
    double weight = 1 / (RATIO * RATIO - 1);
    double[] slope = new double[narrow.slope().length];
    Vectors.combine(1 + weight, narrow.slope(), -weight, wide.slope(), slope);
    return slope;
  }

  /** Takes one point on each side of x if there is room, and else two on one side. */
  private Parabola parabola(double[] x, double[] r, double wanted) {
    double step = bounded(x, wanted);
    boolean up = x[j] + step <= term.upper(j);
    boolean down = x[j] - step >= term.lower(j);
    double a = (up ? x[j] + step : x[j] - 2 * step) - x[j];
    double b = (down ? x[j] - step : x[j] + 2 * step) - x[j];
    double[] first = slopeTo(x, r, a);
    double[] second = slopeTo(x, r, b);
    double[] changes = {a * Vectors.dot(r, first), b * Vectors.dot(r, second)};
    for (int i = 0; i < r.length && step > 0; i++) {
      double half = (first[i] - second[i]) / (a - b);
      first[i] -= half * a;
      second[i] = 2 * half;
    }
    return new Parabola(step, new double[] {a, b}, changes, first, second);
  }

  private double bounded(double[] x, double step) {
    return Math.min(Math.max(step, 4 * Math.ulp(x[j])), (term.upper(j) - term.lower(j)) / 4);
  }

  private double[] slopeTo(double[] x, double[] r, double offset) {
    double[] slope = new double[r.length];
    if (offset != 0) {
      double[] moved = x.clone();
      moved[j] += offset;
      double[] there = residuals.at(moved).residuals();
      for (int i = 0; i < r.length; i++) {
        slope[i] = (there[i] - r[i]) / offset;
      }
    }
    return slope;
  }
}
