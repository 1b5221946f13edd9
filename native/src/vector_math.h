// Elementary functions on vectors, good to a few units in the last place. NaN gives NaN.
#pragma once

#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {

// ln 2 in two parts. The first has trailing zeros, so its product with an exponent is exact.
constexpr double kLn2High = 0x1.62e42feep-1;
constexpr double kLn2Low = 0x1.a39ef35793c76p-33;
// Adding this rounds to an integer, which then sits in the low bits.
constexpr double kRounder = 0x1.8p52;

inline Vec abs(Vec x) { return bit_cast<Vec>(bit_cast<Bits>(x) << 1 >> 1); }

// exp(x) for x <= 0. Results too small to be normal become 0.
inline Vec exp_nonpositive(Vec x) {
  const Vec shifted = mul_add(x, broadcast(0x1.71547652b82fep0), broadcast(kRounder));
  const Vec k = shifted - kRounder;
  const Vec r = mul_add(k, broadcast(-kLn2Low), mul_add(k, broadcast(-kLn2High), x));
  // Taylor's series to degree 13, as |r| <= ln(2) / 2.
  double coefficient = 1 / 6227020800.0;
  double factorial = 6227020800.0;
  Vec series = broadcast(coefficient);
#pragma GCC unroll 13
  for (int degree = 13; degree > 0; --degree) {
    factorial /= degree;
    coefficient = 1 / factorial;
    series = mul_add(series, r, broadcast(coefficient));
  }
  const Vec power = bit_cast<Vec>((bit_cast<Bits>(shifted) + 1023) << 52);
  return x < -708.0 ? Vec{} : series * power;
}

// ln(1 + x) for x >= 0.
inline Vec log1p_nonnegative(Vec x) {
  const Vec u = 1 + x;
  // u = 2^k m, with m between sqrt(1/2) and sqrt(2).
  const Bits exponent = (bit_cast<Bits>(u) - bit_cast<uint64_t>(0x1.6a09e667f3bcdp-1)) >> 52;
  const Vec m = bit_cast<Vec>(bit_cast<Bits>(u) - (exponent << 52));
  const Vec k = bit_cast<Vec>(exponent + bit_cast<uint64_t>(kRounder)) - kRounder;
  // ln m = 2 atanh(s), with s^2 < 0.03.
  const Vec s = (m - 1) / (m + 1);
  Vec series = broadcast(2.0 / 21);
#pragma GCC unroll 10
  for (int odd = 19; odd > 0; odd -= 2) {
    series = mul_add(series, s * s, broadcast(2.0 / odd));
  }
  const Vec lost = (x - (u - 1)) / u;
  const Vec low = mul_add(s, series, mul_add(k, broadcast(kLn2Low), lost));
  return u < __builtin_inf() ? mul_add(k, broadcast(kLn2High), low) : u;
}

}  // namespace unsaddle::UNSADDLE_ISA
