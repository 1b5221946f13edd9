package org.unsaddle.problem;

import org.unsaddle.problem.internal.proximal.Box;
import org.unsaddle.problem.internal.proximal.ElasticNet;
import org.unsaddle.problem.internal.proximal.LinearEquations;
import org.unsaddle.problem.internal.proximal.Orthonormal;
import org.unsaddle.problem.internal.proximal.Simplex;
import org.unsaddle.problem.internal.proximal.Sphere;

/**
 * A term ψ that need not be smooth, known by its value and its proximal map. Add one to an
 * objective with {@link Objective#plus}.
 *
 * <p>The certificate then judges the directions that the term leaves open, and counts the curvature
 * of the term or its constraint. For a term of your own it reads both from {@link #apply}, so that
 * must be accurate to about ten digits.
 */
public interface Proximal {
  /** Returns ψ(x): positive infinity outside a constraint. */
  double value(double[] x);

  /** Replaces {@code x} by the y that minimizes ψ(y) + ‖y − x‖² / (2·step). */
  void apply(double[] x, double step);

  /**
   * Returns a lower bound on the curvature of ψ where it is smooth. There is no need to override
   * it: the certificate measures the curvature itself.
   */
  default double curvature() {
    return 0;
  }

  /** The term {@code weight}·‖x‖₁. */
  static Proximal l1(double weight) {
    return new ElasticNet(weight, 0);
  }

  /** The term {@code l1}·‖x‖₁ + ({@code l2}/2)·‖x‖². */
  static Proximal elasticNet(double l1, double l2) {
    return new ElasticNet(l1, l2);
  }

  /** Keeps every coordinate between the same bounds, which may be infinite. */
  static Proximal box(double lower, double upper) {
    return Box.uniform(lower, upper);
  }

  /** Keeps each coordinate between its own bounds, which may be infinite. */
  static Proximal box(double[] lower, double[] upper) {
    return Box.of(lower, upper);
  }

  /** Keeps x on the sphere ‖x‖ = {@code radius}. */
  static Proximal sphere(double radius) {
    return new Sphere(radius);
  }

  /** Keeps every coordinate at 0 or above, and their sum at {@code total}. */
  static Proximal simplex(double total) {
    return new Simplex(total);
  }

  /** Keeps the columns orthonormal in the matrix that x holds by rows. */
  static Proximal orthonormal(int rows, int columns) {
    return new Orthonormal(rows, columns);
  }

  /** Keeps Ax = b, where {@code a} holds one row of A for each equation. */
  static Proximal linear(double[][] a, double[] b) {
    return new LinearEquations(a, b);
  }
}
