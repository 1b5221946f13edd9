package org.unsaddle.curvature.internal;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/** A vector v with vᵀHv. Unless its source says otherwise, v has unit length. */
public record Direction(double[] vector, double curvature) {
  /** Normalises {@code vector} in place and measures its curvature with one product. */
  public static Direction measure(SymmetricOperator operator, double[] vector) {
    Vectors.normalize(vector);
    double[] product = new double[vector.length];
    operator.multiply(vector, product);
    return new Direction(vector, Vectors.dot(vector, product));
  }

  /** This direction at unit length. */
  public Direction unit() {
    double[] scaled = vector.clone();
    double length = Vectors.normalize(scaled);
    return new Direction(scaled, curvature / length / length);
  }
}
