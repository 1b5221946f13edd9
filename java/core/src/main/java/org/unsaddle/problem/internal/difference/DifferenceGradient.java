package org.unsaddle.problem.internal.difference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Rounding;
import org.unsaddle.problem.internal.SlopeErrors;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * A gradient from differences of values, inside the bounds. Each unknown has its own step, at which
 * the curvature changes f by a fixed multiple of its noise. That rule knows no units, and it never
 * settles on a step that sees no change while a longer one would.
 */
public final class DifferenceGradient {
  /** The change that a step aims at, in units of the noise. It balances noise and truncation. */
  private static final double SIGNAL = 1e5;

  private static final double LEAST_SIGNAL = 30;

  /** A step is kept while its change is within this factor of the aim. */
  private static final double BAND = 100;

  private static final double LARGEST_JUMP = 1e3;
  private static final double WALL = 1e10;
  private static final int MOST_TRIALS = 24;

  /** No step exceeds this many times the unknown, or 1. */
  private static final double FARTHEST = 1e15;

  /** The search for cancellation ends at so many steps, where f has risen by 1e30 roundings. */
  private static final double LONGEST_LOOK = 1e13;

  /** The slope that a step sees, and the rise over that tangent. */
  private record Sample(double step, double slope, double rise) {
    /** How far f moves within the step. */
    double swing() {
      return Math.abs(rise) + Math.abs(slope) * step;
    }
  }

  private final Oracle oracle;
  private final ProximalTerm term;
  private final double[] probe;
  private final double[] steps;
  private final double[] signals;
  private final double[] curvatures;

  /** The unknowns along which f moves only in jumps. */
  private final BitSet coarse = new BitSet();

  /** The unknowns along which no step changes f. */
  private final BitSet idle = new BitSet();

  private double measuredNoise;
  private double value;
  private double noise;

  /** Differences the values of {@code oracle}, within the domain of {@code term}. */
  public DifferenceGradient(Oracle oracle, ProximalTerm term) {
    this.oracle = oracle;
    this.term = term;
    probe = new double[oracle.dimension()];
    steps = new double[probe.length];
    curvatures = new double[probe.length];
    signals = new double[probe.length];
    Arrays.fill(signals, SIGNAL);
  }

  /** Takes the values to have this noise until it is measured. Returns this object. */
  public DifferenceGradient assuming(double valueNoise) {
    measuredNoise = valueNoise;
    return this;
  }

  /** Writes the gradient at x and returns the value, as a rule from two values per unknown. */
  public double compute(double[] x, double[] gradient) {
    Vectors.copy(x, probe);
    value = oracle.value(Batch.ALL, x);
    noise = Math.max(measuredNoise, Math.ulp(value) + Rounding.ofPoint(x, curvatures));
    for (int j = 0; j < x.length; j++) {
      gradient[j] = Double.isFinite(value) ? search(j).slope() : Double.NaN;
    }
    return value;
  }

  /**
   * Measures the noise at x, shortens the steps that truncation spoils, and writes the gradient
   * that results.
   */
  public SlopeErrors calibrate(double[] x, double[] gradient) {
    measuredNoise = 0;
    Arrays.fill(signals, SIGNAL);
    compute(x, gradient);
    compute(x, gradient);
    measuredNoise = noiseAlong(x, j -> true);
    for (int stepped : coarse.stream().limit(4).toArray()) {
      measuredNoise = Math.max(measuredNoise, noiseAlong(x, j -> j == stepped));
    }
    if ((value == 0 || Math.ulp(value) < noise / 2) && !term.isOpaque()) {
      measuredNoise = Math.max(measuredNoise, noiseOfCancellation(x));
    }
    if (measuredNoise > SIGNAL * noise) {
      // The steps took that noise for a signal, and may have shrunk without limit.
      Arrays.fill(steps, 0);
      Arrays.fill(curvatures, 0);
    }
    compute(x, gradient);
    double[] errors = new double[x.length];
    double ofPoint = Rounding.ofPoint(x, curvatures);
    boolean drowned = measuredNoise > SIGNAL * Math.ulp(value);
    for (int j = 0; j < x.length; j++) {
      Sample wide = sample(j, steps[j]);
      drowned &= wide.swing() < LEAST_SIGNAL * noise;
      Sample narrow = sample(j, steps[j] / 4);
      while (Math.abs(wide.slope() - narrow.slope()) > 4 * noise / narrow.step()
          && signals[j] / 16 >= LEAST_SIGNAL) {
        signals[j] /= 16;
        wide = narrow;
        narrow = sample(j, wide.step() / 4);
      }
      steps[j] = wide.step();
      gradient[j] = wide.slope();
      // The function rounds x inside too, which moves each slope whatever the step.
      double rounding = Math.sqrt(curvatures[j] * ofPoint) + noise / wide.step();
      errors[j] = steps[j] == 0 ? 0 : Math.abs(wide.slope() - narrow.slope()) + rounding;
    }
    if (drowned) {
      // No step, however long, sees f above its noise: a wave finer than the last digits of x.
      Arrays.fill(errors, Double.POSITIVE_INFINITY);
    }
    return new SlopeErrors(errors, measuredNoise);
  }

  /** The noise of the values at the last point. */
  public double noise() {
    return noise;
  }

  /**
   * An unknown's step at the last point, for a move together with others. One that is idle alone,
   * as each factor of xy is at 0, has taken a step that would dwarf the rest.
   */
  double jointStep(int j) {
    double customary = DifferenceHessian.RADIUS * Math.max(1, Math.abs(probe[j]));
    return idle.get(j) ? Math.min(steps[j], customary) : steps[j];
  }

  private Sample search(int j) {
    double size = Math.max(1, Math.abs(probe[j]));
    double aim = signals[j] * noise;
    double low = 0;
    Sample below = null;
    Sample above = null;
    Sample sample = sample(j, steps[j] > 0 ? steps[j] : DifferenceHessian.RADIUS * size);
    coarse.clear(j);
    for (int trial = 0; trial < MOST_TRIALS && sample.step() > 0; trial++) {
      // A steep slope needs no long step to stand out, however little the curvature shows.
      double change =
          Math.max(Math.abs(sample.rise()), Math.abs(sample.slope()) * sample.step() / SIGNAL);
      // At an exact zero of both f and x nothing gives a scale, and any step that sees f will do.
      if (change > 0 && (noise <= Double.MIN_VALUE || isWithinBand(change / aim))) {
        break;
      }
      double jump = Double.isFinite(change) ? Math.sqrt(aim / change) : 0;
      low = jump > 1 ? sample.step() : low;
      below = jump > 1 ? sample : below;
      above = jump > 1 ? above : sample;
      double high = above == null ? FARTHEST * size : above.step();
      double next = sample.step() * Math.max(1 / LARGEST_JUMP, Math.min(LARGEST_JUMP, jump));
      next = next > low && next < high ? next : Math.sqrt(low) * Math.sqrt(high);
      Sample other = high < 2 * low ? sample : sample(j, next);
      if (other.step() == sample.step()) {
        if (above != null && Double.isFinite(above.slope()) && change < aim) {
          coarse.set(j, change == 0);
          sample = change == 0 ? above : sample;
        }
        break;
      }
      sample = other;
    }
    // An unknown without effect, as the rate in 0·exp(rate), has been moved until f overflowed.
    sample = below != null && !Double.isFinite(sample.slope()) ? below : sample;
    // The curvature of an exponential wall would pass for noise, and lengthen the next step too.
    boolean wall = Math.abs(sample.rise()) > WALL * aim;
    sample = wall && below != null && below.rise() != 0 ? below : sample;
    idle.set(j, sample.swing() == 0);
    steps[j] = sample.step();
    double curvature = 2 * Math.abs(sample.rise()) / sample.step() / sample.step();
    curvatures[j] = Double.isFinite(curvature) ? curvature : 0;
    return sample;
  }

  private static boolean isWithinBand(double ratio) {
    return ratio >= 1 / BAND && ratio <= BAND;
  }

  /** Fits a parabola through x and two more points: one on each side if there is room. */
  private Sample sample(int j, double wanted) {
    double x = probe[j];
    double step = Math.min(Math.max(wanted, 8 * Math.ulp(x)), (term.upper(j) - term.lower(j)) / 4);
    if (step == 0) {
      return new Sample(0, 0, 0);
    }
    boolean up = admits(j, x + step);
    boolean down = admits(j, x - step);
    double a = (up || !down ? x + step : x - 2 * step) - x;
    double b = (down || !up ? x - step : x + 2 * step) - x;
    double first = (valueWith(j, x + a) - value) / a;
    double second = (valueWith(j, x + b) - value) / b;
    double half = (first - second) / (a - b);
    return new Sample(step, first - half * a, half * step * step);
  }

  private boolean admits(int j, double entry) {
    double kept = probe[j];
    probe[j] = entry;
    boolean inside =
        term.isOpaque()
            ? Double.isFinite(term.value(probe))
            : entry >= term.lower(j) && entry <= term.upper(j);
    probe[j] = kept;
    return inside;
  }

  private double valueWith(int j, double entry) {
    double kept = probe[j];
    probe[j] = entry;
    double moved = oracle.value(Batch.ALL, probe);
    probe[j] = kept;
    return moved;
  }

  private double noiseAlong(double[] x, IntPredicate moves) {
    return Noise.along(along(x, line(x, moves)), 0.01, 1e6);
  }

  /** A value so near 0 says nothing of the size of its terms. */
  private double noiseOfCancellation(double[] x) {
    double[] v = line(x, j -> true);
    double farthest = LONGEST_LOOK;
    for (int j = 0; j < x.length; j++) {
      double room = v[j] > 0 ? term.upper(j) - x[j] : x[j] - term.lower(j);
      double most = Math.min(room, Math.max(1, Math.abs(x[j])) / 100);
      farthest = v[j] == 0 ? farthest : Math.min(farthest, most / Math.abs(v[j]));
    }
    DoubleUnaryOperator values = along(x, v);
    return Noise.ofCancellation(
        distance -> values.applyAsDouble(distance) - value,
        Math.max(noise, measuredNoise),
        farthest);
  }

  /** About one step of each unknown that moves, in a direction that the domain allows. */
  private double[] line(double[] x, IntPredicate moves) {
    RandomGenerator random = new SplittableRandom(x.length);
    double[] v = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      double step = random.nextDouble(0.5, 1) * jointStep(j);
      v[j] = !moves.test(j) ? 0 : admits(j, x[j] + 2 * step) ? step : -step;
    }
    return v;
  }

  private DoubleUnaryOperator along(double[] x, double[] v) {
    double[] point = new double[x.length];
    return distance -> {
      Vectors.combine(1, x, distance, v, point);
      if (term.isOpaque()) {
        term.project(point);
      }
      return oracle.value(Batch.ALL, point);
    };
  }
}
