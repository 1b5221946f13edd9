package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;

/** The penalty weight·max(0, ‖x − centre‖ − radius)², which holds a descent near a point. */
public final class BallPenalty {
  private final double[] centre;
  private double weight;
  private double radius;

  /** A penalty of weight 0. */
  public BallPenalty(int dimension) {
    centre = new double[dimension];
  }

  /** Becomes {@code newWeight}·‖x − point‖². */
  public void set(double[] point, double newWeight) {
    set(point, newWeight, 0);
  }

  /** Becomes a penalty that is 0 within {@code newRadius} of {@code point}. */
  public void set(double[] point, double newWeight, double newRadius) {
    Vectors.copy(point, centre);
    weight = newWeight;
    radius = newRadius;
  }

  /** Adds {@code more}·‖x − point‖²; only while the radius is 0. Two such terms merge into one. */
  public void add(double[] point, double more) {
    Vectors.combine(weight / (weight + more), centre, more / (weight + more), point, centre);
    weight += more;
  }

  /** Adds the penalty's gradient at x to {@code gradient}. */
  public void addGradient(double[] x, double[] gradient) {
    if (weight == 0) {
      return;
    }
    double factor = 2 * weight;
    if (radius > 0) {
      double distance = Vectors.distance(x, centre);
      if (distance <= radius) {
        return;
      }
      factor *= 1 - radius / distance;
    }
    for (int j = 0; j < x.length; j++) {
      gradient[j] += factor * (x[j] - centre[j]);
    }
  }

  /** The centre, to be read only. */
  public double[] centre() {
    return centre;
  }
}
