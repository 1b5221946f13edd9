package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.internal.Direction;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.difference.Noise;
import org.unsaddle.problem.internal.proximal.Tangent;

/**
 * Finite steps from a point, within its bounds and on its constraint. A fall is visible if it is
 * above the resolution of f, the last digits of the unknowns that moved, and the noise seen there.
 */
final class LineProbe {
  /** A rise of this many times the least visible change ends a search. */
  private static final double BARRIER = 30;

  /** No step moves an unknown by more than this many times its size, or 1. */
  private static final double FARTHEST = 1e12;

  /** A rise of this many times the least visible change may have passed over a fall. */
  private static final double ABRUPT = 1e9;

  /** A valley is followed while a straight step rises by no more than this many times that. */
  private static final double HIGH = 1e6;

  private static final int MOST_BISECTIONS = 10;
  private static final int MOST_RUNGS = 60;
  private static final int MOST_DESCENTS = 14;
  private static final double NOISE_SPACING = 1e-4;

  /** Points across a line come in so many pairs, up to so many last digits away. */
  private static final int ACROSS_PAIRS = 4;

  private static final double ACROSS_DIGITS = 8;

  /** A step, the fall of the objective there, and the least fall that would be visible. */
  private record Trial(double length, double[] x, double gain, double threshold) {
    boolean falls() {
      return gain > threshold;
    }

    boolean isVisible() {
      return Math.abs(gain) > threshold;
    }
  }

  private final LocalModel model;
  private final Point point;
  private final Tangent tangent;
  private final double resolution;
  private double base = Double.NaN;
  private double noise;
  private boolean blocked;

  LineProbe(LocalModel model, Tangent tangent) {
    this.model = model;
    this.tangent = tangent;
    point = model.point();
    resolution = point.resolution();
  }

  /** Makes a fall of no more than {@code gain} invisible. Returns this probe. */
  LineProbe ignoring(double gain) {
    noise = Math.max(noise, gain);
    return this;
  }

  /** Whether the shortest step that was tried along a Newton step left the function's domain. */
  boolean isBlocked() {
    return blocked;
  }

  /** The point at {@code length} along v. */
  double[] pointAt(double[] v, double length) {
    double[] moved = new double[v.length];
    Vectors.combine(1, point.x(), length, v, moved);
    point.term().clamp(moved);
    if (Vectors.isFinite(moved)) {
      tangent.retract(moved);
    }
    return moved;
  }

  /** Tries a step for which the model predicts {@code decrease}, then shorter or longer ones. */
  @Nullable Improvement alongStep(double[] step, double decrease) {
    Trial best = null;
    double length = 1;
    for (int i = 0; i < MOST_RUNGS && 2 * length * decrease > resolution; i++, length /= 4) {
      Trial trial = trial(step, length);
      if (Arrays.equals(trial.x(), point.x())) {
        break;
      }
      blocked = Double.isInfinite(trial.gain());
      if (trial.falls() && (best == null || trial.gain() > best.gain())) {
        best = trial;
      } else if (best != null) {
        break;
      }
      if (best != null && best.gain() >= length * decrease / 4) {
        break;
      }
    }
    if (best == null) {
      return null;
    }
    double ratio = best.gain() / (best.length() * (2 - best.length()) * decrease);
    if (best.length() == 1 && ratio > 1.05) {
      best = extrapolate(step, best);
    }
    if (Math.abs(Math.log(ratio)) > Math.log(2) && !exceedsNoise(step, best)) {
      return null;
    }
    return improvement(zeroed(step, best));
  }

  /** Newton's step covers 1/(p − 1) of the way to the minimum of a p-th power. */
  private Trial extrapolate(double[] step, Trial first) {
    Trial best = first;
    for (int i = 0; i < 4 * MOST_RUNGS; i++) {
      double length = best.length();
      Trial next = trial(step, length < 3 ? length + 1 : length < 7 ? length + 2 : 2 * length);
      if (!(next.gain() > best.gain())) {
        break;
      }
      best = next;
    }
    return best;
  }

  /** Near 0 float64 has no last digit, so unknowns that are heading there are tried there. */
  private Trial zeroed(double[] step, Trial best) {
    double[] rounded = best.x().clone();
    for (int j = 0; j < rounded.length; j++) {
      rounded[j] = Math.abs(step[j]) >= 1e-3 * Math.abs(point.x()[j]) ? 0 : rounded[j];
    }
    if (!point.term().isSeparable() || Arrays.equals(rounded, best.x())) {
      return best;
    }
    Trial trial = at(best.length(), rounded);
    return trial.gain() >= best.gain() ? trial : best;
  }

  /**
   * Walks out along v from where nothing is visible, and returns the lowest point if the first
   * visible change is a fall.
   *
   * @param energy what the metric makes of the whole of v, as a change of f
   */
  @Nullable Improvement outwards(double[] v, double energy) {
    double farthest = FARTHEST / reach(v);
    double first = Math.min(farthest, firstLength(v, energy, 100));
    Trial trial = shortened(v, first);
    for (int i = 0; i < MOST_RUNGS && trial.length() <= farthest; i++) {
      double doubt = trial.length() < first ? doubt(v, trial.length()) : 0;
      if (trial.falls()) {
        Trial lowest = lengthen(v, trial);
        if (exceedsNoise(v, lowest)) {
          return improvement(lowest);
        }
        trial = lowest;
      } else if (trial.gain() < -BARRIER * (trial.threshold() + doubt)) {
        break;
      }
      Trial next = trial(v, trial.length() * (i < 8 || trial.isVisible() ? 4 : 16));
      trial = trial.isVisible() ? next : firstChange(v, trial.length(), next);
    }
    return null;
  }

  /** The step of this length, or a shorter one that shows no more than the curvature's error. */
  private Trial shortened(double[] v, double length) {
    Trial trial = trial(v, length);
    for (int i = 0;
        i < MOST_DESCENTS && Math.abs(trial.gain()) > trial.threshold() + doubt(v, trial.length());
        i++) {
      trial = trial(v, trial.length() / 16);
    }
    return trial;
  }

  /** The rise that an error in the curvature, or in a flat direction, can cause at this length. */
  private double doubt(double[] v, double length) {
    double sum = 0;
    for (int j = 0; j < v.length; j++) {
      double error = 64 * Math.ulp(1.0) * model.curvatures()[j] + model.hessian().error(j);
      sum += model.isBlank(j) ? 0 : error * (length * v[j]) * (length * v[j]);
    }
    return sum;
  }

  /** At the end of a plateau, which reaches to {@code level}, bisects for where f first changes. */
  private Trial firstChange(double[] v, double level, Trial beyond) {
    double low = level;
    Trial high = beyond;
    for (int i = 0; i < MOST_BISECTIONS && high.gain() < -ABRUPT * high.threshold(); i++) {
      Trial middle = trial(v, (low + high.length()) / 2);
      if (middle.isVisible()) {
        high = middle;
      } else {
        low = middle.length();
      }
    }
    return high;
  }

  /** As {@link #bothWays}, but each step that rises is first lowered by {@code floor}. */
  @Nullable Improvement alongValley(double[] v, double energy, UnaryOperator<double[]> floor) {
    Improvement forward = followed(v, energy, floor);
    return forward != null ? forward : followed(negated(v), energy, floor);
  }

  private @Nullable Improvement followed(double[] v, double energy, UnaryOperator<double[]> floor) {
    double farthest = FARTHEST / reach(v);
    double first = Math.min(farthest, firstLength(v, energy, 100));
    Trial trial = shortened(v, first);
    Trial best = null;
    double[] way = v.clone();
    for (int i = 0; i < MOST_RUNGS && trial.length() <= farthest; i++) {
      double length = trial.length();
      double rise = -trial.gain() - (length < first ? BARRIER * doubt(v, length) : 0);
      boolean rises = trial.gain() < -trial.threshold();
      if (rises && Double.isFinite(rise)) {
        Trial lowered = at(length, floor.apply(trial.x()));
        // A floor far deeper than the rise belongs to another valley, as may one beyond a high
        // rise.
        if (lowered.gain() > -BARRIER * trial.gain()) {
          break;
        }
        trial = lowered;
      }
      boolean level =
          rise <= HIGH * trial.threshold()
              && (rise <= 0 || trial.gain() >= -BARRIER * trial.threshold());
      if (trial.falls() && (best == null || trial.gain() > best.gain())) {
        best = trial;
      } else if (best != null || !level) {
        break;
      }
      if (rises) {
        Vectors.combine(1, trial.x(), -1, point.x(), way);
        Vectors.scale(1 / length, way);
      }
      trial = trial(way, length * (rises || trial.isVisible() ? 4 : 16));
    }
    if (best == null) {
      return null;
    }
    double[] chord = best.x().clone();
    Vectors.axpy(-1, point.x(), chord);
    Trial end = new Trial(1, best.x(), best.gain(), best.threshold());
    return exceedsNoise(chord, end) ? improvement(best) : null;
  }

  /** As {@link #outwards}, along v and against it. */
  @Nullable Improvement bothWays(double[] v, double energy) {
    Improvement forward = outwards(v, energy);
    return forward != null ? forward : outwards(negated(v), energy);
  }

  /** Tries v at a few shares of its length, whatever lies between. */
  @Nullable Improvement jump(double[] v) {
    for (double length = 1; length > 0.01; length /= 2) {
      Trial trial = trial(v, length);
      if (trial.gain() > BARRIER * trial.threshold()) {
        return improvement(trial);
      }
    }
    return null;
  }

  /**
   * Whether f rises on both sides as the model says, at the shortest steps that show it clearly.
   *
   * @param energy the rise that the model's curvature predicts at the whole of v
   */
  boolean risesAsPredicted(double[] v, double energy) {
    for (int attempt = 0; attempt < 2; attempt++) {
      double length = firstLength(v, energy, 1e3);
      Trial forward = trial(v, length);
      Trial backward = trial(v, -length);
      double predicted = length * length * energy;
      if (isNear(-forward.gain(), predicted) && isNear(-backward.gain(), predicted)) {
        return true;
      }
      double seen = attempt > 0 ? 0 : noiseAlong(v, 0, length / 13, 1e9 * length, predicted / 100);
      if (!(seen > predicted / 100)) {
        break;
      }
      noise = seen;
    }
    return false;
  }

  private static boolean isNear(double seen, double predicted) {
    return seen > predicted / 3 && seen < 3 * predicted;
  }

  /** The noise of the values beside the point, along a step that they did not confirm. */
  double noiseAlong(double[] step) {
    // Terms that cancel to an exact 0 near x = 0 leave no size, of f or of the step, to go by.
    double farther = point.smooth() == 0 ? FARTHEST / reach(step) : 0;
    double widest = Math.max(1e12, Math.min(farther, Double.MAX_VALUE));
    return noiseAlong(step, 0, NOISE_SPACING, widest, 0);
  }

  /**
   * Where the values are too coarse to show a fall along negative curvature, the slopes still can.
   * Returns the point where they turn, if the curvature holds until it has gained {@code least}.
   */
  @Nullable Improvement bySlopes(Direction direction, double least) {
    double[] v = direction.vector();
    double curvature = direction.curvature();
    double length = Math.max(Math.sqrt(2 * least / -curvature), 1e-9 * firstLength(v, 1, 1));
    double start = Vectors.dot(point.gradient(), v);
    if (!(slopeAt(v, length) - start <= curvature * length / 2)) {
      return null;
    }
    for (int i = 0; i < 2 * MOST_RUNGS && slopeAt(v, 2 * length) < 0; i++) {
      length *= 2;
    }
    Trial trial = trial(v, length);
    return trial.gain() >= -trial.threshold() ? new Improvement(trial.x(), 0) : null;
  }

  private double slopeAt(double[] v, double length) {
    double[] gradient = new double[v.length];
    point.oracle().evaluate(Batch.ALL, pointAt(v, length), gradient);
    return Vectors.dot(gradient, v);
  }

  static double[] negated(double[] v) {
    return Arrays.stream(v).map(entry -> -entry).toArray();
  }

  /** The length at which v's energy is so many grains; at an exact zero of x and f, a small one. */
  private double firstLength(double[] v, double energy, double grains) {
    double length = Math.sqrt(grains * Math.max(noise, model.grain()) / energy);
    return length > 0 && Double.isFinite(length) ? length : 1e-6 / reach(v);
  }

  /** The multiple of v that moves no unknown by more than its size, or 1. */
  double[] bySize(double[] v) {
    double reach = reach(v);
    return Arrays.stream(v).map(entry -> reach > 0 ? entry / reach : 0).toArray();
  }

  private double reach(double[] v) {
    double reach = 0;
    for (int j = 0; j < v.length; j++) {
      reach = Math.max(reach, Math.abs(v[j]) / Math.max(1, Math.abs(point.x()[j])));
    }
    return reach;
  }

  /** The lowest point before f has risen again by more than rounding would explain. */
  private Trial lengthen(double[] v, Trial first) {
    Trial best = first;
    Trial next = first;
    for (int i = 0; i < 2 * MOST_RUNGS && next.length() <= 1e4 * best.length(); i++) {
      next = trial(v, 4 * next.length());
      if (next.gain() > best.gain()) {
        best = next;
      } else if (!(next.gain() > best.gain() - BARRIER * next.threshold())) {
        break;
      }
    }
    Trial between = trial(v, 2 * best.length());
    return between.gain() > best.gain() ? between : best;
  }

  private boolean exceedsNoise(double[] v, Trial trial) {
    double length = trial.length();
    double seen =
        noiseAlong(negated(v), -length, NOISE_SPACING * length, length / 13, trial.gain() / 2);
    return trial.gain() > 2 * seen && trial.gain() > 2 * noiseAcross(trial);
  }

  /**
   * Far along a valley large unknowns cancel, and round the small ones in the same way all along
   * the line. Only a move across it shows that, so one is made if it could explain the fall.
   */
  private double noiseAcross(Trial trial) {
    double[] curvatures = model.curvatures();
    double coarsest = 0;
    for (int j = 0; j < curvatures.length; j++) {
      double coarser = Math.ulp(trial.x()[j]) - Math.ulp(point.x()[j]);
      coarsest = Math.max(coarsest, coarser * Math.sqrt(curvatures[j]));
    }
    double explained = BARRIER * coarsest * Math.sqrt(Math.abs(point.smooth()));
    if (!point.term().isSeparable() || !(trial.gain() < explained)) {
      return 0;
    }
    RandomGenerator random = new SplittableRandom(0);
    double noisiest = 0;
    for (int pair = 0; pair < ACROSS_PAIRS; pair++) {
      double[] ahead = trial.x().clone();
      double[] behind = trial.x().clone();
      for (int j = 0; j < ahead.length; j++) {
        double digit = curvatures[j] > 0 ? coarsest / Math.sqrt(curvatures[j]) : 0;
        double room = Math.min(point.term().upper(j) - ahead[j], ahead[j] - point.term().lower(j));
        double move = Math.min(room, ACROSS_DIGITS * digit) * random.nextDouble(-1, 1);
        ahead[j] += move;
        behind[j] -= move;
      }
      // The slopes cancel in the mean, which leaves the rounding of the trial itself.
      double mean = (point.valueAt(ahead) + point.valueAt(behind)) / 2;
      double seen = Math.abs(base() - mean - trial.gain());
      noisiest = Double.isFinite(seen) ? Math.max(noisiest, seen) : noisiest;
    }
    return noisiest;
  }

  private double noiseAlong(
      double[] v, double from, double spacing, double widest, double harmless) {
    return Noise.along(
        distance -> point.valueAt(pointAt(v, from + distance)), spacing, widest, harmless);
  }

  private static Improvement improvement(Trial trial) {
    return new Improvement(trial.x(), trial.gain());
  }

  private Trial trial(double[] v, double length) {
    return at(length, pointAt(v, length));
  }

  private Trial at(double length, double[] moved) {
    double threshold = Math.max(resolution, noise) + model.offSurface();
    double[] curvatures = model.curvatures();
    boolean same = true;
    for (int j = 0; j < moved.length; j++) {
      if (moved[j] != point.x()[j]) {
        double digit = Math.ulp(point.x()[j]);
        threshold += curvatures[j] * digit * digit;
        same = false;
      }
    }
    return new Trial(length, moved, same ? 0 : base() - point.valueAt(moved), threshold);
  }

  /** A point just off its constraint may be lower than any point on it, and would hide a fall. */
  private double base() {
    if (Double.isNaN(base)) {
      base = point.value();
      if (!point.term().isSeparable()) {
        double retracted = point.valueAt(pointAt(new double[point.dimension()], 0));
        boolean builtIn = !point.term().isOpaque();
        base = Double.isFinite(retracted) && (builtIn || retracted > base) ? retracted : base;
      }
    }
    return base;
  }
}
