// The built-in losses of a linear model. LinearLoss in Java defines them.
#pragma once

#include "pass.h"
#include "vector_math.h"

namespace unsaddle::UNSADDLE_ISA {

// A loss and its derivatives in the margin. Inlining drops the ones that a pass does not use.
struct Terms {
  Vec value;
  Vec slope;
  Vec curvature;
};

template <Loss kLoss>
__attribute__((always_inline)) inline Terms terms(Vec m, Vec y, double scale) {
  if constexpr (kLoss == Loss::kSigmoid || kLoss == Loss::kLogistic) {
    const Vec z = y * m;
    const Vec e = exp_nonpositive(-abs(z));
    const Vec t = 1 / (1 + e);
    const Vec falling = z >= 0 ? e * t : t;
    const Vec bell = e * t * t;
    if constexpr (kLoss == Loss::kSigmoid) {
      return {falling, -y * bell, y * y * bell * t * (z >= 0 ? 1 - e : e - 1)};
    } else {
      return {(z >= 0 ? Vec{} : -z) + log1p_nonnegative(e), -y * falling, y * y * bell};
    }
  } else if constexpr (kLoss == Loss::kPhase) {
    const Vec misfit = m * m - y;
    return {misfit * misfit / 4, misfit * m, 3 * m * m - y};
  } else {
    const Vec r = (m - y) / scale;
    const double inverse = 1 / scale;
    if constexpr (kLoss == Loss::kSquared) {
      return {r * r / 2, r * inverse, broadcast(inverse * inverse)};
    } else if constexpr (kLoss == Loss::kCauchy) {
      const Vec t = 1 / (1 + r * r);
      return {log1p_nonnegative(r * r) / 2, r * t * inverse, t * (2 * t - 1) * inverse * inverse};
    } else {
      const Vec q = r * r > 1 ? broadcast(1) : r * r;
      return {q * (3 + q * (q - 3)) / 6, r * (1 - q) * (1 - q) * inverse,
              (1 - q) * (1 - 5 * q) * inverse * inverse};
    }
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
