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

inline Unit tanh_unit(Vec z) {
  const Vec value = tanh(z);
  return {value, (1 - value) * (1 + value)};
}

inline Unit softplus_unit(Vec z) { return {softplus(z), sigmoid(z)}; }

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
