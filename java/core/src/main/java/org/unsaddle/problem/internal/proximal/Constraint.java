package org.unsaddle.problem.internal.proximal;

/** A term that couples the unknowns, seen near one point as a smooth surface. */
interface Constraint {
  /** How far a point may miss a built-in constraint, relative to the terms of its equations. */
  double SLACK = 1e-9;

  /**
   * Adjusts each unknown's curvature in {@code scales} for what the surface adds to it, or needs of
   * it. An entry of 0 is an unknown whose curvature tells nothing.
   */
  void adjustScales(double[] x, double[] gradient, double[] scales);

  /**
   * The surface at x.
   *
   * @param lengths each unknown's natural length, which defines what is perpendicular; 0 for one
   *     that stays where it is
   */
  Tangent tangentAt(double[] x, double[] gradient, double[] lengths);

  /** Whether the surface adds no curvature. */
  boolean isFlat();
}
