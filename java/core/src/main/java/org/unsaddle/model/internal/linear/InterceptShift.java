package org.unsaddle.model.internal.linear;

/**
 * The change of unknowns that goes with shifted data: each intercept b becomes b + origin·w −
 * labelOrigin. Its linear part is called T. A point holds each score's weights, then the
 * intercepts.
 */
record InterceptShift(double[] origin, double labelOrigin, int scores) {
  /** Splits a double into halves whose products are exact (Dekker). */
  private static final double SPLITTER = 0x1p27 + 1;

  int weights() {
    return scores * origin.length;
  }

  /** The point for the shifted data. */
  double[] shifted(double[] x) {
    double[] moved = x.clone();
    addToIntercepts(moved, 1, -labelOrigin);
    return moved;
  }

  /** Turns a point for the shifted data into one for the data as given. */
  void restore(double[] x) {
    addToIntercepts(x, -1, labelOrigin);
  }

  /** Replaces v by Tv, or with a {@code sign} of −1 by T⁻¹v. */
  void multiply(double[] v, int sign) {
    addToIntercepts(v, sign, 0);
  }

  /** Replaces v by Tᵀv, or with a {@code sign} of −1 by T⁻ᵀv. */
  void multiplyTransposed(double[] v, int sign) {
    for (int c = 0, at = 0; c < scores; c++) {
      for (double entry : origin) {
        v[at++] += sign * entry * v[weights() + c];
      }
    }
  }

  /** The terms all but cancel, so they are summed in twice the precision. */
  private void addToIntercepts(double[] x, int sign, double offset) {
    for (int c = 0; c < scores; c++) {
      double sum = x[weights() + c] + offset;
      double lost = sumError(x[weights() + c], offset);
      for (int j = 0; j < origin.length; j++) {
        double weight = sign * x[c * origin.length + j];
        double term = origin[j] * weight;
        lost += productError(origin[j], weight) + sumError(sum, term);
        sum += term;
      }
      x[weights() + c] = Double.isFinite(lost) ? sum + lost : sum;
    }
  }

  private static double sumError(double a, double b) {
    double sum = a + b;
    double ofB = sum - a;
    return (a - (sum - ofB)) + (b - ofB);
  }

  /** Math.fma would do, but takes microseconds on a processor without the instruction. */
  private static double productError(double a, double b) {
    double highA = high(a);
    double highB = high(b);
    double lowA = a - highA;
    double lowB = b - highB;
    return highA * highB - a * b + highA * lowB + lowA * highB + lowA * lowB;
  }

  private static double high(double value) {
    double scaled = SPLITTER * value;
    return scaled - (scaled - value);
  }
}
