package org.unsaddle.model.internal.linear;

import org.unsaddle.linalg.internal.rows.MarginLoss;
import org.unsaddle.model.Loss;
import org.unsaddle.problem.internal.Structure;

/**
 * A built-in loss of a linear model, as a function of the margin m and the label y. The scale s
 * enters the residual r = (m - y) / s only. Numbered as in native/src/losses.h.
 */
public enum LinearLoss implements MarginLoss {
  /** 1 / (1 + exp(y m)). */
  SIGMOID,
  /** ln(1 + exp(-y m)). */
  LOGISTIC,
  /** r^2 / 2. */
  SQUARED,
  /** ln(1 + r^2) / 2. */
  CAUCHY,
  /** (1 - max(0, 1 - r^2)^3) / 6. */
  TUKEY,
  /** (m^2 - y)^2 / 4. */
  PHASE;

  /** Returns the kernel of a public loss. */
  public static LinearLoss of(Loss loss) {
    return valueOf(loss.name());
  }

  /** Returns whether no margin has negative curvature. */
  public boolean isConvex() {
    return this == LOGISTIC || this == SQUARED;
  }

  @Override
  public double value(double m, double y, double s) {
    double r = (m - y) / s;
    double q = Math.min(r * r, 1);
    return switch (this) {
      case SIGMOID -> falling(y * m);
      case LOGISTIC -> Math.max(-y * m, 0) + Math.log1p(Math.exp(-Math.abs(y * m)));
      case SQUARED -> r * r / 2;
      case CAUCHY -> Math.log1p(r * r) / 2;
      // Expanded, so that small residuals do not cancel.
      case TUKEY -> q * (3 + q * (q - 3)) / 6;
      case PHASE -> (m * m - y) * (m * m - y) / 4;
    };
  }

  @Override
  public double slope(double m, double y, double s) {
    double r = (m - y) / s;
    double inside = Math.max(0, 1 - r * r);
    return switch (this) {
      case SIGMOID -> -y * bell(y * m);
      case LOGISTIC -> -y * falling(y * m);
      case SQUARED -> r / s;
      case CAUCHY -> r / (1 + r * r) / s;
      case TUKEY -> r * inside * inside / s;
      case PHASE -> (m * m - y) * m;
    };
  }

  @Override
  public double curvature(double m, double y, double s) {
    double r = (m - y) / s;
    double q = Math.min(r * r, 1);
    double t = 1 / (1 + r * r);
    return switch (this) {
      case SIGMOID -> y * y * sigmoidCurvature(y * m);
      case LOGISTIC -> y * y * bell(y * m);
      case SQUARED -> 1 / s / s;
      case CAUCHY -> t * (2 * t - 1) / s / s;
      case TUKEY -> (1 - q) * (1 - 5 * q) / s / s;
      case PHASE -> 3 * m * m - y;
    };
  }

  private static double falling(double z) {
    double e = Math.exp(-Math.abs(z));
    return (z >= 0 ? e : 1) / (1 + e);
  }

  private static double bell(double z) {
    double e = Math.exp(-Math.abs(z));
    return e / ((1 + e) * (1 + e));
  }

  private static double sigmoidCurvature(double z) {
    double e = Math.exp(-Math.abs(z));
    return Math.copySign(e * (1 - e) / ((1 + e) * (1 + e) * (1 + e)), z);
  }

  /** What is known of the minima of this loss's mean over so many rows, with this penalty. */
  public Structure structure(long rows, double l2) {
    boolean separates = l2 == 0 && (this == SIGMOID || this == LOGISTIC);
    // One row on the wrong side would add more than this to the mean.
    return separates
        ? Structure.withoutMinimumBelow((this == SIGMOID ? 0.5 : Math.log(2)) / rows / 2)
        : Structure.MODEL;
  }
}
