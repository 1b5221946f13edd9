package org.unsaddle.formula.internal.graph;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** Functions that run in Java on every back end, each followed by its two derivatives. */
public final class SpecialFunctions {
  /** The inverse tangent. */
  public static final List<DoubleUnaryOperator> ATAN =
      List.of(Math::atan, x -> 1 / (1 + x * x), x -> -2 * x / (1 + x * x) / (1 + x * x));

  /** The error function. */
  public static final List<DoubleUnaryOperator> ERF =
      List.of(SpecialFunctions::erf, SpecialFunctions::erfSlope, x -> -2 * x * erfSlope(x));

  /** The logarithm of the gamma function, for positive arguments. */
  public static final List<DoubleUnaryOperator> LOG_GAMMA =
      List.of(SpecialFunctions::logGamma, SpecialFunctions::digamma, SpecialFunctions::trigamma);

  /** From here on, Stirling's series with these Bernoulli numbers is exact to rounding. */
  private static final double STIRLING = 10;

  private static final double[] BERNOULLI = {
    1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510
  };

  private SpecialFunctions() {}

  private static double erfSlope(double x) {
    return 2 / Math.sqrt(Math.PI) * Math.exp(-x * x);
  }

  /** A series of terms of one sign, and in the tails Laplace's continued fraction. */
  private static double erf(double x) {
    double size = Math.abs(x);
    if (size < 2.5) {
      double sum = x;
      double term = x;
      for (int odd = 3; Math.abs(term) > 1e-17 * Math.abs(sum); odd += 2) {
        term *= 2 * x * x / odd;
        sum += term;
      }
      return erfSlope(x) * sum;
    }
    double fraction = size;
    for (int k = 40; k > 0; k--) {
      fraction = size + 0.5 * k / fraction;
    }
    return Math.copySign(1 - erfSlope(x) / (2 * fraction), x);
  }

  private static double logGamma(double x) {
    if (!(x > 0)) {
      return Double.NaN;
    }
    double product = 1;
    for (; x < STIRLING; x++) {
      product *= x;
    }
    double series = 0;
    for (int k = BERNOULLI.length; k > 0; k--) {
      series = series / (x * x) + BERNOULLI[k - 1] / (2 * k * (2 * k - 1));
    }
    return (x - 0.5) * Math.log(x) - x + series / x + Math.log(Math.sqrt(2 * Math.PI) / product);
  }

  private static double digamma(double x) {
    if (!(x > 0)) {
      return Double.NaN;
    }
    double shift = 0;
    for (; x < STIRLING; x++) {
      shift += 1 / x;
    }
    double series = 0;
    for (int k = BERNOULLI.length; k > 0; k--) {
      series = (series + BERNOULLI[k - 1] / (2 * k)) / (x * x);
    }
    return Math.log(x) - 0.5 / x - series - shift;
  }

  private static double trigamma(double x) {
    if (!(x > 0)) {
      return Double.NaN;
    }
    double shift = 0;
    for (; x < STIRLING; x++) {
      shift += 1 / (x * x);
    }
    double series = 0;
    for (int k = BERNOULLI.length; k > 0; k--) {
      series = (series + BERNOULLI[k - 1]) / (x * x);
    }
    return (1 + 0.5 / x + series) / x + shift;
  }
}
