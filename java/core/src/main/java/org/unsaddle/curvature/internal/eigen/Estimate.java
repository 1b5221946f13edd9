package org.unsaddle.curvature.internal.eigen;

/** A unit vector, with its Rayleigh quotient and residual as a product has measured them. */
record Estimate(double value, double[] vector, double residual) {}
