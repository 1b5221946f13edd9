package org.unsaddle.solver.internal;

import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;

/**
 * Looks for derivatives that contradict the function. It reports only a mismatch that stays the
 * same as the radius shrinks: truncation would fall and rounding would grow, so that is a wrong
 * formula.
 */
final class Consistency {
  private static final double SHRINK = 0.1;
  private static final int RADII = 9;
  private static final double NOTICEABLE = 1e-3;

  private Consistency() {}

  /** A sentence that names a faulty derivative of the user's near x, or null. */
  static @Nullable String fault(Oracle oracle, double[] x) {
    if (!oracle.traits().userCode()
        || oracle.kind() == Kind.VALUES_ONLY
        || oracle.kind() == Kind.STREAM) {
      return null;
    }
    double[] v = new double[x.length];
    Vectors.randomUnit(new SplittableRandom(x.length), v);
    for (int j = 0; j < v.length; j++) {
      v[j] *= Math.max(1, Math.abs(x[j]));
    }
    double[] downhill = new double[x.length];
    oracle.evaluate(Batch.ALL, x, downhill);
    Vectors.normalize(downhill);
    Vectors.scale(-Vectors.norm(v), downhill);
    if (persists(radius -> gradientMismatch(oracle, x, v, radius))
        || persists(radius -> gradientMismatch(oracle, x, downhill, radius))) {
      return "The gradient does not match the values: look for a wrong sign or a missing term, with Unsaddle.checkGradient.";
    }
    if (oracle.hasExactHessian() && persists(radius -> hessianMismatch(oracle, x, v, radius))) {
      return "The Hessian product does not match the gradient; see Unsaddle.checkHessian.";
    }
    return null;
  }

  private static boolean persists(DoubleUnaryOperator mismatchAt) {
    double previous = Double.NaN;
    int steady = 0;
    double radius = 0.01;
    for (int i = 0; i < RADII; i++, radius *= SHRINK) {
      double mismatch = mismatchAt.applyAsDouble(radius);
      if (Math.abs(mismatch) < NOTICEABLE) {
        return false;
      }
      steady = Math.abs(mismatch - previous) <= 0.1 * Math.abs(mismatch) ? steady + 1 : 0;
      if (steady == 2) {
        return true;
      }
      previous = mismatch;
    }
    return false;
  }

  /** Compares the rise of f over a short segment beside x with the gradient's integral along it. */
  private static double gradientMismatch(Oracle oracle, double[] x, double[] v, double radius) {
    double[] values = new double[3];
    double[] slopes = new double[3];
    double[] probe = new double[x.length];
    double[] gradient = new double[x.length];
    for (int i = 0; i < 3; i++) {
      Vectors.combine(1, x, radius * (1 + i / 8.0), v, probe);
      values[i] = oracle.evaluate(Batch.ALL, probe, gradient);
      slopes[i] = Vectors.dot(gradient, v);
    }
    double integral = radius / 24 * (slopes[0] + 4 * slopes[1] + slopes[2]);
    double rise = values[2] - values[0];
    double size = Math.max(Math.abs(rise), Math.abs(integral));
    // Values that do not move at all may have lost the rise to cancellation.
    boolean resolved = rise != 0 && size > 1e3 * Math.ulp(values[0]);
    return resolved || Double.isNaN(size) ? (rise - integral) / size : 0;
  }

  /** Compares the change of the gradient over a short segment beside x with the Hessian's. */
  private static double hessianMismatch(Oracle oracle, double[] x, double[] v, double radius) {
    double[] near = new double[x.length];
    double[] far = new double[x.length];
    double[] change = new double[x.length];
    double[] product = new double[x.length];
    double length = radius / 128;
    Vectors.combine(1, x, radius, v, near);
    Vectors.combine(1, near, length, v, far);
    oracle.gradientDifference(Batch.ALL, far, near, change);
    Vectors.combine(0.5, near, 0.5, far, near);
    oracle.hessianProduct(Batch.ALL, near, v, product);
    Vectors.scale(length, product);
    double size = Math.max(Vectors.norm(change), Vectors.norm(product));
    return Vectors.norm(change) == 0 ? 0 : Vectors.distance(change, product) / size;
  }
}
