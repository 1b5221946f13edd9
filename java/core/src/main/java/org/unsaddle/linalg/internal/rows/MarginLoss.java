package org.unsaddle.linalg.internal.rows;

/** A row's loss, as a function of its margin m, its label y and a scale s. */
public interface MarginLoss {
  /** Returns the number of its twin in native/src/losses.h. */
  int ordinal();

  double value(double m, double y, double s);

  /** Returns the derivative in m. */
  double slope(double m, double y, double s);

  /** Returns the second derivative in m. */
  double curvature(double m, double y, double s);
}
