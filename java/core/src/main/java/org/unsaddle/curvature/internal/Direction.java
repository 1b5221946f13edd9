package org.unsaddle.curvature.internal;

import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.SymmetricOperator;

/** A unit vector and its Rayleigh quotient. */
public record Direction(double[] vector, double curvature) {
  /** Normalises {@code vector} in place and measures its curvature with one product. */
  public static Direction measure(SymmetricOperator operator, double[] vector) {
    Vectors.normalize(vector);
    double[] product = new double[vector.length];
    operator.multiply(vector, product);
    return new Direction(vector, Vectors.dot(vector, product));
  }
}
