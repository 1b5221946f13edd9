package org.unsaddle.curvature.internal.finder;

/**
 * How a method ended on one fixed Hessian.
 *
 * @param vector its last iterate, of unit length
 * @param negative whether that Hessian's curvature along it is at most −ε_H/2
 */
record Attempt(double[] vector, boolean negative) {}
