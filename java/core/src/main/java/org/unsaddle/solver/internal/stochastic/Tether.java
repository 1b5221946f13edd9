package org.unsaddle.solver.internal.stochastic;

import org.unsaddle.linalg.internal.Vectors;

/** The penalty weight·max(0, ‖x − centre‖ − radius)², which holds a descent near a point. */
public final class Tether {
  private final double[] centre;
  private double weight;
  private double radius;

  /** A tether of weight 0. */
  public Tether(int dimension) {
    centre = new double[dimension];
  }

  /** Becomes {@code newWeight}·‖x − point‖². */
  public void tie(double[] point, double newWeight) {
    tie(point, newWeight, 0);
  }

  /** Becomes a penalty that is 0 within {@code slack} of {@code point}. */
  public void tie(double[] point, double newWeight, double slack) {
    Vectors.copy(point, centre);
    weight = newWeight;
    radius = slack;
  }

  /** Adds {@code more}·‖x − point‖²; for a tether of radius 0. Two such terms merge into one. */
  public void add(double[] point, double more) {
    Vectors.combine(weight / (weight + more), centre, more / (weight + more), point, centre);
    weight += more;
  }

  /** Adds the penalty's gradient at x to {@code gradient}. */
  public void pull(double[] x, double[] gradient) {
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
