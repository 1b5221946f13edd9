package org.unsaddle.model;

/** The predictor of {@code pca}. It maps a row, less the mean, to its scores on the components. */
public interface PrincipalComponents extends Predictor {
  /**
   * Returns orthonormal components, one a row, by falling variance. The largest entry of each is
   * positive.
   */
  double[][] components();

  /**
   * Returns the variance along each component, with divisor n, as the fitted point implies it. That
   * is exact at a minimum, for variances of at least l2.
   */
  double[] variances();

  /** Returns the mean of the training rows. */
  double[] mean();
}
