package org.unsaddle.problem.internal.proximal;

import org.unsaddle.linalg.internal.Vectors;

/** The directions in which a constraint lets a point move, and how it bends the objective there. */
public interface Tangent {
  /** Every direction. */
  Tangent FREE = new Tangent() {};

  /** Removes the normal part of a step. */
  default void project(double[] step) {}

  /** Removes the part of a gradient that the constraint bears: the transpose of the projection. */
  default void reduce(double[] gradient) {}

  /** Adds to {@code out} the constraint's term in the Hessian of the Lagrangian, times a step. */
  default void addCurvature(double[] step, double[] out) {}

  /** Leaves only the normal part of a step, or with {@code dual} of a gradient. */
  default void keepNormal(double[] v, boolean dual) {
    double[] along = v.clone();
    if (dual) {
      reduce(along);
    } else {
      project(along);
    }
    Vectors.axpy(-1, along, v);
  }

  /** The gradient along the surface, given that of the smooth part. */
  default double[] slopes(double[] gradient) {
    double[] reduced = gradient.clone();
    reduce(reduced);
    return reduced;
  }

  /** Returns a point that was reached by a tangent step to the surface. */
  default void retract(double[] point) {}

  /** The error of the curvature, relative to the scales; infinite if the surface has an edge. */
  default double error() {
    return 0;
  }
}
