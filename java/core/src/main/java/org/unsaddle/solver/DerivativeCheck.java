package org.unsaddle.solver;

/**
 * A test of a derivative by Taylor's theorem. The remainder of the first-order model of f falls as
 * t² along a line when the gradient is right, and that of the second-order model as t³ when the
 * Hessian product is right too. A wrong formula leaves a slope lower by one.
 */
public interface DerivativeCheck {
  /** Returns whether the derivative passed. */
  boolean isCorrect();

  /** Returns the measured log-log slope; infinite if the model is exact to rounding. */
  double slope();

  /** Returns the least slope of a right derivative: 2 for a gradient, 3 for a Hessian product. */
  int expectedSlope();

  /** Returns the verdict as a sentence. */
  String message();
}
