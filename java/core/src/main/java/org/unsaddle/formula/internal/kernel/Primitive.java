package org.unsaddle.formula.internal.kernel;

/**
 * The entry-wise functions that chains run. native/src/formula_entrywise.cpp numbers them alike.
 */
public enum Primitive {
  /** The argument itself, repeated to fill the result. */
  EXPAND,
  ADD,
  SUB,
  MUL,
  DIV,
  /** exp(b ln a). */
  POW,
  /** A power whose exponent is one whole number. */
  INTEGER_POWER,
  SQUARE,
  SQRT,
  EXP,
  LOG,
  LOG1P,
  TANH,
  SIGMOID,
  SOFTPLUS,
  SIN,
  COS;

  /** The function at one entry. Those of one argument ignore {@code b}. */
  public double apply(double a, double b) {
    return switch (this) {
      case EXPAND -> a;
      case ADD -> a + b;
      case SUB -> a - b;
      case MUL -> a * b;
      case DIV -> a / b;
      case POW -> Math.exp(b * Math.log(a));
      case INTEGER_POWER -> power(a, (int) b);
      case SQUARE -> a * a;
      case SQRT -> Math.sqrt(a);
      case EXP -> Math.exp(a);
      case LOG -> Math.log(a);
      case LOG1P -> log1p(a);
      case TANH -> tanh(a);
      case SIGMOID -> 1 / (1 + Math.exp(-a));
      case SOFTPLUS -> Math.max(a, 0) + log1p(Math.exp(-Math.abs(a)));
      case SIN -> Math.sin(a);
      case COS -> Math.cos(a);
    };
  }

  private static double power(double a, int exponent) {
    double power = 1;
    for (int bits = Math.abs(exponent); bits != 0; bits >>= 1, a *= a) {
      power *= (bits & 1) != 0 ? a : 1;
    }
    return exponent < 0 ? 1 / power : power;
  }

  /** The last term restores what rounding took from u; Math.log1p is far slower. */
  private static double log1p(double a) {
    double u = 1 + a;
    return u > 0 && u < 1e15 ? Math.log(u) + (a - (u - 1)) / u : Math.log(u);
  }

  /** The exponential form is many times quicker than Math.tanh, but cancels near zero. */
  private static double tanh(double a) {
    if (Math.abs(a) < 0.2) {
      return Math.tanh(a);
    }
    double e = Math.exp(-2 * Math.abs(a));
    return Math.copySign((1 - e) / (1 + e), a);
  }
}
