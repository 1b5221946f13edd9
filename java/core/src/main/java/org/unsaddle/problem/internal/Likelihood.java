package org.unsaddle.problem.internal;

/** How an objective relates to the likelihood of its data, which fixes its standard errors. */
public enum Likelihood {
  /** It is the negative log-likelihood. */
  TOTAL,
  /** Each of the terms whose mean it is, is the negative log-likelihood of one observation. */
  MEAN,
  /** Each of those terms is half the square of a residual, whose variance is not known. */
  MEAN_SQUARES,
  /** It has no such meaning. */
  NONE
}
