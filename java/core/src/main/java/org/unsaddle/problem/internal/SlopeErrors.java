package org.unsaddle.problem.internal;

/**
 * How well a gradient is known.
 *
 * @param slopes an estimate from above of each entry's error; empty if the gradient is exact
 * @param noise the noise of the values that it was taken from
 */
public record SlopeErrors(double[] slopes, double noise) {
  /** A gradient that the problem itself gave. */
  public static final SlopeErrors NONE = new SlopeErrors(new double[0], 0);
}
