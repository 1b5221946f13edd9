package org.unsaddle.problem.internal.proximal;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Proximal;
import org.unsaddle.problem.internal.Require;

/** The constraint ‖x‖ = radius. */
public final class Sphere implements Proximal, Constraint {
  private final double radius;

  /** Checks the radius. */
  public Sphere(double radius) {
    this.radius = Require.positive("the radius", radius);
  }

  @Override
  public double value(double[] x) {
    return Math.abs(Vectors.norm(x) - radius) <= SLACK * radius ? 0 : Double.POSITIVE_INFINITY;
  }

  @Override
  public void apply(double[] x, double step) {
    if (Vectors.normalize(x) == 0) {
      x[0] = 1;
    }
    Vectors.scale(radius, x);
  }

  @Override
  public void adjustScales(double[] x, double[] gradient, double[] scales) {
    double bend = Math.abs(Vectors.dot(x, gradient)) / radius / radius;
    Arrays.setAll(scales, j -> scales[j] + bend);
  }

  @Override
  public Tangent tangentAt(double[] x, double[] gradient, double[] lengths) {
    Normals normals = new Normals(new double[][] {x}, lengths);
    double multiplier = normals.reduce(gradient.clone())[0];
    return new EquationTangent(normals, -multiplier, point -> apply(point, 1));
  }

  @Override
  public boolean isFlat() {
    return false;
  }

  @Override
  public String toString() {
    return "Sphere[radius=" + radius + "]";
  }
}
