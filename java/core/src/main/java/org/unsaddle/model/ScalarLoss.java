package org.unsaddle.model;

import java.util.Objects;
import java.util.function.DoubleBinaryOperator;

/**
 * Your own loss for {@link Models#linear}, as a function of a row's margin a·w + b and its label. A
 * solve calls it from the thread that started it. Outside its domain, return NaN or infinity.
 */
public interface ScalarLoss {
  /** Returns the loss. */
  double value(double margin, double label);

  /** Returns its derivative in the margin. */
  double slope(double margin, double label);

  /** Returns its second derivative in the margin. The certificate rests on this. */
  double curvature(double margin, double label);

  /** A loss from three functions of (margin, label). */
  static ScalarLoss of(
      DoubleBinaryOperator value, DoubleBinaryOperator slope, DoubleBinaryOperator curvature) {
    Objects.requireNonNull(value, "value");
    Objects.requireNonNull(slope, "slope");
    Objects.requireNonNull(curvature, "curvature");
    return new ScalarLoss() {
      @Override
      public double value(double margin, double label) {
        return value.applyAsDouble(margin, label);
      }

      @Override
      public double slope(double margin, double label) {
        return slope.applyAsDouble(margin, label);
      }

      @Override
      public double curvature(double margin, double label) {
        return curvature.applyAsDouble(margin, label);
      }
    };
  }
}
