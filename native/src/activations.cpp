// Bias, activation and slope in one pass.
#include "activation_kernels.h"
#include "simd.h"
#include "vector_math.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

struct Unit {
  Vec value;
  Vec slope;
};

// Near zero the exponential form cancels, so Lambert's continued fraction takes over.
inline Unit tanh_unit(Vec z) {
  const Vec s = z * z;
  const Vec e = exp_nonpositive(-2 * abs(z));
  const auto small = s < 0.16;
  const Vec above = small ? z * (135135 + s * (17325 + s * (378 + s))) : (z < 0 ? e - 1 : 1 - e);
  const Vec below = small ? 135135 + s * (62370 + s * (3150 + s * 28)) : 1 + e;
  const Vec value = above / below;
  return {value, (1 - value) * (1 + value)};
}

inline Unit softplus_unit(Vec z) {
  const Vec e = exp_nonpositive(-abs(z));
  return {(z > 0 ? z : Vec{}) + log1p_nonnegative(e), (z > 0 ? broadcast(1) : e) / (1 + e)};
}

template <bool kSoftplus>
void activate_row(int64_t width, const double* bias, double* values, double* slopes) {
  for (int64_t j = 0; j < width; j += kLanes) {
    const int64_t count = least(kLanes, width - j);
    const Vec z = load_first(values + j, count) + load_first(bias + j, count);
    const Unit unit = kSoftplus ? softplus_unit(z) : tanh_unit(z);
    store_first(values + j, unit.value, count);
    store_first(slopes + j, unit.slope, count);
  }
}

}  // namespace

void activate(bool softplus, int rows, int width, const double* x, int bias_at, double* values,
              double* slopes) noexcept {
  const auto row = softplus ? activate_row<true> : activate_row<false>;
  for (int64_t i = 0; i < rows; ++i) {
    row(width, x + bias_at, values + i * width, slopes + i * width);
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
