package org.unsaddle.solver;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.unsaddle.problem.Objective;

/**
 * Forward-mode differentiation, so that a test states a formula once and gets an exact gradient.
 */
record Dual(double value, double[] slopes) {
  /** The sum of squares of {@code residuals}. */
  static Objective leastSquares(int dimension, Function<Dual[], List<Dual>> residuals) {
    return Objective.of(dimension, of(x -> squares(residuals.apply(x))));
  }

  /** The value and gradient of a formula. */
  static Objective.ValueAndGradient of(Function<Dual[], Dual> formula) {
    return (x, gradient) -> {
      Dual[] unknowns = new Dual[x.length];
      for (int j = 0; j < x.length; j++) {
        unknowns[j] = new Dual(x[j], new double[x.length]);
        unknowns[j].slopes[j] = 1;
      }
      Dual result = formula.apply(unknowns);
      System.arraycopy(result.slopes, 0, gradient, 0, x.length);
      return result.value;
    };
  }

  static Dual squares(List<Dual> residuals) {
    return sum(residuals.size(), i -> residuals.get(i).times(residuals.get(i)));
  }

  static Dual sum(int count, Function<Integer, Dual> term) {
    return IntStream.range(0, count).boxed().map(term).reduce(Dual::plus).orElseThrow();
  }

  Dual log() {
    return chain(Math.log(value), 1 / value);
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
