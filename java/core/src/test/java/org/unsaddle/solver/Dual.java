package org.unsaddle.solver;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.unsaddle.problem.Objective;

/**
 * Forward-mode differentiation, so that a test states a formula once and gets an exact gradient.
 */
record Dual(double value, double[] slopes) {
  /** The sum of squares of {@code residuals}. */
  static Objective leastSquares(int dimension, Function<Dual[], List<Dual>> residuals) {
    return Objective.of(
        dimension,
        (x, gradient) -> {
          Dual[] unknowns = new Dual[dimension];
          for (int j = 0; j < dimension; j++) {
            unknowns[j] = new Dual(x[j], new double[dimension]);
            unknowns[j].slopes[j] = 1;
          }
          double sum = 0;
          for (Dual residual : residuals.apply(unknowns)) {
            sum += residual.value * residual.value;
            for (int j = 0; j < dimension; j++) {
              gradient[j] += 2 * residual.value * residual.slopes[j];
            }
          }
          return sum;
        });
  }

  Dual plus(Dual other) {
    return chain(value + other.value, 1, other, 1);
  }

  Dual plus(double constant) {
    return chain(value + constant, 1);
  }

  Dual minus(Dual other) {
    return chain(value - other.value, 1, other, -1);
  }

  Dual times(Dual other) {
    return chain(value * other.value, other.value, other, value);
  }

  Dual times(double constant) {
    return chain(value * constant, constant);
  }

  Dual over(Dual other) {
    return chain(value / other.value, 1 / other.value, other, -value / other.value / other.value);
  }

  Dual pow(double exponent) {
    return chain(Math.pow(value, exponent), exponent * Math.pow(value, exponent - 1));
  }

  Dual exp() {
    return chain(Math.exp(value), Math.exp(value));
  }

  Dual sin() {
    return chain(Math.sin(value), Math.cos(value));
  }

  Dual cos() {
    return chain(Math.cos(value), -Math.sin(value));
  }

  Dual atan() {
    return chain(Math.atan(value), 1 / (1 + value * value));
  }

  private Dual chain(double result, double derivative) {
    return chain(result, derivative, this, 0);
  }

  private Dual chain(double result, double derivative, Dual other, double otherDerivative) {
    double[] combined = new double[slopes.length];
    Arrays.setAll(combined, j -> derivative * slopes[j] + otherDerivative * other.slopes[j]);
    return new Dual(result, combined);
  }
}
