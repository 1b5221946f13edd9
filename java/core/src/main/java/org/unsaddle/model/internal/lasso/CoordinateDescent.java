package org.unsaddle.model.internal.lasso;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.unsaddle.linalg.internal.Vectors;

/**
 * Minimises a quadratic plus l1·‖w‖₁ by sweeps over the coordinates in random order. Sweeps find
 * the signs quickly, but crawl on correlated columns. So whenever they have cost as much as a
 * Newton step on the face of the non-zeros, that step is taken.
 */
public final class CoordinateDescent {
  private static final int MOST_SWEEPS = 2000;

  /** The ratio of successive gains is taken to be this until it is known, and at most the next. */
  private static final double UNKNOWN_RATE = 0.9;

  private static final double SLOWEST_RATE = 0.999;

  private final Quadratic model;
  private final double l1;
  private final LongConsumer work;
  private final double[] w;
  private final double[] slopes;
  private final int[] order;
  private final SplittableRandom random = new SplittableRandom(0);

  /** It tells {@code work} of the rows that it is about to evaluate, or their equal in cost. */
  public CoordinateDescent(Quadratic model, double l1, LongConsumer work) {
    this.model = model;
    this.l1 = l1;
    this.work = work;
    w = new double[model.columns().length];
    slopes = new double[w.length];
    order = IntStream.range(0, w.length).toArray();
  }

  /**
   * Moves the model's columns in x to the minimum, and returns the fall. The gradient is that of
   * the smooth part, and any intercept comes last in both.
   */
  public double minimise(double[] x, double[] gradient, double tolerance) {
    int[] columns = model.columns();
    double interceptSlope = model.weight > 0 ? gradient[x.length - 1] : 0;
    double interceptStep = model.weight > 0 ? -interceptSlope / model.weight : 0;
    for (int i = 0; i < w.length; i++) {
      w[i] = x[columns[i]];
      slopes[i] = gradient[columns[i]] - model.means[i] * interceptSlope;
    }
    model.reset();
    double fall = descend(tolerance) - interceptSlope * interceptStep / 2;
    for (int i = 0; i < w.length; i++) {
      interceptStep -= model.means[i] * (w[i] - x[columns[i]]);
      x[columns[i]] = w[i];
    }
    x[x.length - 1] += interceptStep;
    return fall;
  }

  private double descend(double tolerance) {
    long sweepRows = model.sweepRows();
    double fall = 0;
    double previous = 0;
    double spent = 0;
    for (int sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
      work.accept(sweepRows);
      double gain = sweep();
      fall += gain;
      double rate = previous > 0 ? Math.min(SLOWEST_RATE, gain / previous) : UNKNOWN_RATE;
      if (!(gain * rate / (1 - rate) > Math.max(tolerance, model.forcing() * fall))) {
        break;
      }
      previous = gain;
      int[] face = face();
      double cost = model.solveCost(face.length);
      if (++spent >= cost) {
        // A step that met zeros has left a smaller face, which is solved too while that pays.
        for (boolean again = face.length > 0; again; ) {
          work.accept((long) (cost * sweepRows));
          double faceGain = stepOn(face);
          fall += faceGain;
          int before = face.length;
          face = face();
          again = face.length > 0 && face.length < before && faceGain > gain * cost;
        }
        spent = 0;
        previous = 0;
      }
    }
    return fall;
  }

  private double sweep() {
    double gain = 0;
    for (int k = 0; k < order.length; k++) {
      int other = k + random.nextInt(order.length - k);
      int i = order[other];
      order[other] = order[k];
      order[k] = i;
      gain += model.diagonal[i] > 0 ? update(i) : 0;
    }
    return gain;
  }

  /** Sets one coordinate to its optimum, and returns the gain. */
  private double update(int i) {
    double curvature = model.diagonal[i];
    double slope = slopes[i] + model.product(i);
    double next = w[i] - (slope + l1) / curvature;
    if (!(next > 0)) {
      next = Math.min(0, w[i] - (slope - l1) / curvature);
    }
    double change = next - w[i];
    if (change == 0) {
      return 0;
    }
    // Written as terms of one sign, so that the gain of a tiny step does not drown in rounding.
    double subgradient = next == 0 ? curvature * w[i] - slope : Math.copySign(l1, next);
    double gain =
        curvature * change * change / 2 + Math.max(0, l1 * Math.abs(w[i]) - subgradient * w[i]);
    w[i] = next;
    model.move(i, change);
    return gain;
  }

  private int[] face() {
    int[] face = new int[w.length];
    int size = 0;
    for (int i = 0; i < w.length; i++) {
      if (w[i] != 0 && model.diagonal[i] > 0) {
        face[size++] = i;
      }
    }
    return Arrays.copyOf(face, size);
  }

  /**
   * Follows Newton's step on a face, with each coordinate stopping at zero, and returns the gain.
   * If that rises, it is cut back to where half as many have stopped.
   */
  private double stepOn(int[] face) {
    double[] downhill = new double[face.length];
    Arrays.setAll(
        downhill, k -> -(slopes[face[k]] + model.product(face[k]) + Math.copySign(l1, w[face[k]])));
    double[] direction = model.solve(face, downhill);
    double[] reach = new double[face.length];
    Arrays.setAll(
        reach,
        k -> w[face[k]] * direction[k] < 0 ? -w[face[k]] / direction[k] : Double.POSITIVE_INFINITY);
    double[] stops = Arrays.stream(reach).filter(length -> length < 1).sorted().toArray();
    double[] step = new double[face.length];
    for (int passed = stops.length; ; passed /= 2) {
      double length = passed < stops.length ? stops[passed] : 1;
      Arrays.setAll(step, k -> reach[k] <= length ? -w[face[k]] : length * direction[k]);
      double gain = Vectors.dot(downhill, step) - Vectors.dot(step, model.multiply(face, step)) / 2;
      if (gain > 0) {
        for (int k = 0; k < face.length; k++) {
          w[face[k]] += step[k];
          model.move(face[k], step[k]);
        }
        return gain;
      }
      if (passed == 0) {
        return 0;
      }
    }
  }
}
