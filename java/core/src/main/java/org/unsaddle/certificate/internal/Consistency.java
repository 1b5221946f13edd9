package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.proximal.ProximalTerm;

/**
 * Looks for derivatives that contradict the function. It reports only a mismatch that no radius
 * removes and that stays the same as the radius shrinks: truncation would fall and rounding would
 * grow, so that is a wrong formula.
 */
final class Consistency {
  private static final double SHRINK = 0.1;
  private static final int RADII = 30;
  private static final double NOTICEABLE = 1e-3;

  /** What a comparison returns once rounding hides it. */
  private static final double UNRESOLVED = Double.POSITIVE_INFINITY;

  /** At this radius the trapezoid rule from x itself is usually accurate enough. */
  private static final double FIRST_LOOK = 1e-4;

  private final Point point;
  private final Oracle oracle;
  private final ProximalTerm term;
  private final double[] x;

  private Consistency(Point point) {
    this.point = point;
    oracle = point.oracle();
    term = point.term();
    x = point.x();
  }

  /**
   * A sentence that names a faulty derivative of the user's near x, or null.
   *
   * @param scales each unknown's curvature, if known, so that all have a share in the lines tried
   */
  static @Nullable String fault(Point point, double @Nullable [] scales) {
    Oracle oracle = point.oracle();
    double[] x = point.x();
    if (!oracle.traits().userCode()
        || oracle.kind() == Kind.VALUES_ONLY
        || oracle.kind() == Kind.STREAM) {
      return null;
    }
    Consistency check = new Consistency(point);
    double[] v = new double[x.length];
    Vectors.randomUnit(new SplittableRandom(x.length), v);
    double[] downhill = point.gradient().clone();
    for (int j = 0; j < v.length; j++) {
      double length = scales == null ? Math.max(1, Math.abs(x[j])) : 1 / Math.sqrt(scales[j]);
      v[j] *= length;
      downhill[j] *= -length * length;
    }
    check.fit(v);
    check.fit(downhill);
    if (check.contradictsValues(v) || check.contradictsValues(downhill)) {
      return "The gradient does not match the values: look for a wrong sign or a missing term, with Unsaddle.checkGradient.";
    }
    if (oracle.hasExactHessian() && persists(radius -> check.hessianMismatch(v, radius))) {
      return "The Hessian product does not match the gradient; see Unsaddle.checkHessian.";
    }
    return null;
  }

  /** Scales v to the size of the unknowns, and turns it away from any bound that it would meet. */
  private void fit(double[] v) {
    double reach = 0;
    for (int j = 0; j < v.length; j++) {
      reach = Math.max(reach, Math.abs(v[j]) / Math.max(1, Math.abs(x[j])));
    }
    for (int j = 0; j < v.length && reach > 0; j++) {
      double above = term.upper(j) - x[j];
      double below = x[j] - term.lower(j);
      double size = Math.min(Math.abs(v[j]) / reach, Math.max(above, below));
      boolean up = v[j] > 0 ? above >= size / 50 : below < size / 50;
      v[j] = up ? size : -size;
    }
  }

  /** Agreement at any one radius clears the line, so one call usually does. */
  private boolean contradictsValues(double[] v) {
    if (Vectors.maxAbs(v) == 0) {
      return false;
    }
    double[] chord = pointAt(v, FIRST_LOOK);
    double[] gradient = new double[x.length];
    double end = oracle.evaluate(Batch.ALL, chord, gradient);
    Vectors.axpy(-1, x, chord);
    double integral = (Vectors.dot(point.gradient(), chord) + Vectors.dot(gradient, chord)) / 2;
    double rise = end - point.smooth();
    boolean agrees =
        Math.abs(rise - integral) < NOTICEABLE * Math.abs(rise)
            && Math.abs(rise) > 1e4 * Math.ulp(end);
    return !agrees && persists(radius -> gradientMismatch(v, radius));
  }

  private static boolean persists(DoubleUnaryOperator mismatchAt) {
    double previous = Double.NaN;
    int steady = 0;
    boolean seen = false;
    double radius = 0.01;
    for (int i = 0; i < RADII; i++, radius *= SHRINK) {
      double mismatch = mismatchAt.applyAsDouble(radius);
      if (Math.abs(mismatch) < NOTICEABLE) {
        return false;
      }
      if (mismatch == UNRESOLVED) {
        break;
      }
      boolean same = Math.abs(mismatch - previous) <= 0.1 * Math.abs(mismatch);
      // A later change of the mismatch shows that the radii so far were all too large.
      seen = same ? seen || steady >= 1 : seen && steady >= 4;
      steady = same || seen ? steady + 1 : 0;
      previous = mismatch;
    }
    return seen;
  }

  /** Compares the rise of f over a short segment beside x with the gradient's integral along it. */
  private double gradientMismatch(double[] v, double radius) {
    double[][] points = new double[3][];
    Arrays.setAll(points, i -> pointAt(v, radius * (1 + i / 8.0)));
    double[] chord = new double[x.length];
    Vectors.combine(1, points[2], -1, points[0], chord);
    if (!isStraight(points)) {
      return Double.NaN;
    }
    double[] values = new double[3];
    double[] slopes = new double[3];
    double[] gradient = new double[x.length];
    double digits = 0;
    for (int i = 0; i < 3; i++) {
      values[i] = oracle.evaluate(Batch.ALL, points[i], gradient);
      slopes[i] = Vectors.dot(gradient, chord);
    }
    for (int j = 0; j < x.length; j++) {
      digits += chord[j] == 0 ? 0 : Math.abs(gradient[j]) * Math.ulp(x[j]);
    }
    double integral = (slopes[0] + 4 * slopes[1] + slopes[2]) / 6;
    double rise = values[2] - values[0];
    double size = Math.max(Math.abs(rise), Math.abs(integral));
    // Values that do not move at all may have lost the rise to cancellation.
    boolean resolved = rise != 0 && size > 1e4 * (Math.ulp(values[0]) + digits);
    // A wrong formula leaves a smooth mismatch, and noise in the values a rough one.
    double bend = values[0] - 2 * values[1] + values[2] - (slopes[2] - slopes[0]) / 4;
    double gap = Math.abs(rise - integral);
    if (resolved && gap >= NOTICEABLE * size && Math.abs(bend) > gap / 4) {
      return Double.NaN;
    }
    return resolved || !Double.isFinite(size) ? (rise - integral) / size : UNRESOLVED;
  }

  /** Compares the change of the gradient over a short segment beside x with the Hessian's. */
  private double hessianMismatch(double[] v, double radius) {
    double[] near = pointAt(v, radius);
    double[] far = pointAt(v, radius * (1 + 1.0 / 128));
    double[] change = new double[x.length];
    double[] product = new double[x.length];
    oracle.gradientDifference(Batch.ALL, far, near, change);
    Vectors.axpy(-1, near, far);
    Vectors.axpy(0.5, far, near);
    oracle.hessianProduct(Batch.ALL, near, far, product);
    for (int j = 0; j < x.length; j++) {
      change[j] *= v[j];
      product[j] *= v[j];
    }
    double size = Math.max(Vectors.norm(change), Vectors.norm(product));
    return Vectors.norm(change) == 0 ? UNRESOLVED : Vectors.distance(change, product) / size;
  }

  private double[] pointAt(double[] v, double radius) {
    double[] moved = new double[x.length];
    Vectors.combine(1, x, radius, v, moved);
    if (term.isOpaque()) {
      term.project(moved);
    }
    term.clamp(moved);
    return moved;
  }

  /** A user's projection may bend the segment, which Simpson's rule would take for a mismatch. */
  private boolean isStraight(double[][] points) {
    double[] middle = new double[x.length];
    Vectors.combine(0.5, points[0], 0.5, points[2], middle);
    return !term.isOpaque()
        || Vectors.distance(middle, points[1]) <= 1e-3 * Vectors.distance(points[0], points[2]);
  }
}
