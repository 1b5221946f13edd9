package org.unsaddle.data.internal;

import java.math.BigInteger;

/**
 * Multiplies an integer by a power of ten with one rounding: Lemire, "Number Parsing at a Gigabyte
 * per Second". Departure: only the first 64 bits of each power are kept, and the few products too
 * close to a tie for that are left to the caller.
 */
final class PowersOfTen {
  private static final double[] EXACT = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };
  private static final int RANGE = 280;

  private PowersOfTen() {}

  /** The double nearest to digits × 10^exponent, or NaN if that takes a slower method. */
  static double scale(long digits, int exponent) {
    if (digits <= 1L << 53 && Math.abs(exponent) < EXACT.length) {
      return exponent < 0 ? digits / EXACT[-exponent] : digits * EXACT[exponent];
    }
    if (digits == 0) {
      return 0;
    }
    return Math.abs(exponent) > RANGE ? Double.NaN : Table.scale(digits, exponent);
  }

  /** Built on first use: most files never need it. */
  private static final class Table {
    private static final long[] MANTISSA = new long[2 * RANGE + 1];
    private static final int[] BINARY_EXPONENT = new int[2 * RANGE + 1];

    static {
      BigInteger power = BigInteger.ONE;
      for (int k = 0; k <= RANGE; k++) {
        int bits = power.bitLength();
        MANTISSA[RANGE - k] = BigInteger.ONE.shiftLeft(bits + 63).divide(power).longValue();
        BINARY_EXPONENT[RANGE - k] = -bits - 63;
        MANTISSA[RANGE + k] = power.shiftLeft(64 - bits).longValue();
        BINARY_EXPONENT[RANGE + k] = bits - 64;
        power = power.multiply(BigInteger.TEN);
      }
    }

    static double scale(long digits, int exponent) {
      int shift = Long.numberOfLeadingZeros(digits);
      long a = digits << shift;
      long b = MANTISSA[RANGE + exponent];
      // Both have their top bit set, so this is the unsigned product. The true one is < high + 2.
      long high = Math.multiplyHigh(a, b) + a + b;
      int spare = high < 0 ? 11 : 10;
      long half = 1L << (spare - 1);
      long rest = high & (2 * half - 1);
      if (rest == half || rest == half - 1) {
        return Double.NaN;
      }
      long mantissa = (high >>> spare) + (rest > half ? 1 : 0);
      long power = BINARY_EXPONENT[RANGE + exponent] + 64 - shift + spare;
      // The mantissa's leading bit, and any carry from rounding, add to the exponent field.
      return Double.longBitsToDouble(((power + 1074) << 52) + mantissa);
    }
  }
}
