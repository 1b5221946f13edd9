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

// exp(x) / 2^kHalvings, where that is a normal number.
template <int kHalvings>
Vec exp_scaled(Vec x) {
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
  return series * bit_cast<Vec>((bit_cast<Bits>(shifted) + (1023 - kHalvings)) << 52);
}

// exp(x) for x <= 0. Results too small to be normal become 0.
inline Vec exp_nonpositive(Vec x) { return x < -708.0 ? Vec{} : exp_scaled<0>(x); }

inline Vec exp(Vec x) {
  const Vec half = exp_scaled<1>(x);
  return x < -707.0 ? Vec{} : x > 710.0 ? broadcast(__builtin_inf()) : half + half;
}

// ln(u) + small, for a positive normal u.
inline Vec log_plus(Vec u, Vec small) {
  // u = 2^k m, with m between sqrt(1/2) and sqrt(2).
  constexpr uint64_t kBias = uint64_t{1023} << 52;
  const Bits biased = (bit_cast<Bits>(u) + kBias - bit_cast<uint64_t>(0x1.6a09e667f3bcdp-1)) >> 52;
  const Vec m = bit_cast<Vec>(bit_cast<Bits>(u) + kBias - (biased << 52));
  const Vec k = bit_cast<Vec>(biased + bit_cast<uint64_t>(kRounder)) - (kRounder + 1023);
  // ln m = 2 atanh(s), with s^2 < 0.03.
  const Vec s = (m - 1) / (m + 1);
  Vec series = broadcast(2.0 / 21);
#pragma GCC unroll 10
  for (int odd = 19; odd > 0; odd -= 2) {
    series = mul_add(series, s * s, broadcast(2.0 / odd));
  }
  const Vec low = mul_add(s, series, mul_add(k, broadcast(kLn2Low), small));
  return u < __builtin_inf() ? mul_add(k, broadcast(kLn2High), low) : u;
}

// ln(1 + x) for x >= 0; it also holds for x > -1.
inline Vec log1p_nonnegative(Vec x) {
  const Vec u = 1 + x;
  return log_plus(u, (x - (u - 1)) / u);
}

// What a logarithm gives where u is not positive, and otherwise the value.
inline Vec in_log_domain(Vec u, Vec value) {
  return u > 0 ? value : u == 0 ? broadcast(-__builtin_inf()) : broadcast(__builtin_nan(""));
}

inline Vec log1p(Vec x) { return in_log_domain(1 + x, log1p_nonnegative(x)); }

inline Vec log(Vec x) {
  const auto subnormal = x < 0x1p-1022;
  const Vec shift = subnormal ? broadcast(-54 * (kLn2High + kLn2Low)) : Vec{};
  return in_log_domain(x, log_plus(subnormal ? x * 0x1p54 : x, shift));
}

// Near zero the exponential form cancels, so Lambert's continued fraction takes over.
inline Vec tanh(Vec z) {
  const Vec s = z * z;
  const Vec e = exp_nonpositive(-2 * abs(z));
  const auto small = s < 0.16;
  const Vec above = small ? z * (135135 + s * (17325 + s * (378 + s))) : (z < 0 ? e - 1 : 1 - e);
  const Vec below = small ? 135135 + s * (62370 + s * (3150 + s * 28)) : 1 + e;
  return above / below;
}

inline Vec sigmoid(Vec z) {
  const Vec e = exp_nonpositive(-abs(z));
  return (z > 0 ? broadcast(1) : e) / (1 + e);
}

inline Vec softplus(Vec z) {
  return (z > 0 ? z : Vec{}) + log1p_nonnegative(exp_nonpositive(-abs(z)));
}

// sin(x + kQuarters * pi / 2).
template <int kQuarters>
Vec shifted_sine(Vec x) {
  const Vec shifted = mul_add(x, broadcast(0x1.45f306dc9c883p-1), broadcast(kRounder));
  const Vec k = shifted - kRounder;
  // pi / 2 in three parts, of which two have exact products with any k below 2^20.
  const Vec r = ((x - k * 0x1.921fb544p0) - k * 0x1.0b4611a6p-34) - k * 0x1.3198a2e037073p-69;
  const Bits quadrant = bit_cast<Bits>(shifted) + kQuarters;
  const auto odd = (quadrant & 1) != 0;
  // Taylor's series of cos(r) or of sin(r) / r, as |r| <= pi / 4.
  Vec series = broadcast(1);
#pragma GCC unroll 8
  for (int even = 16; even > 0; even -= 2) {
    const Vec ratio =
        odd ? broadcast(-1.0 / (even * (even - 1))) : broadcast(-1.0 / (even * (even + 1)));
    series = mul_add(series, r * r * ratio, broadcast(1));
  }
  Vec value = bit_cast<Vec>(bit_cast<Bits>(odd ? series : r * series) ^ (quadrant >> 1 << 63));
  if (!(add_lanes(abs(x)) < 1e6)) {
    for (int lane = 0; lane < kLanes; ++lane) {
      if (!(__builtin_fabs(x[lane]) < 1e6)) {
        value[lane] = kQuarters == 0 ? __builtin_sin(x[lane]) : __builtin_cos(x[lane]);
      }
    }
  }
  return value;
}

inline Vec sin(Vec x) { return shifted_sine<0>(x); }
inline Vec cos(Vec x) { return shifted_sine<1>(x); }

}  // namespace unsaddle::UNSADDLE_ISA
