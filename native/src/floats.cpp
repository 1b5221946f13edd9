// A network's products in float32, with Adam's update fused into the gradient's.
#include "cursor.h"
#include "float_kernels.h"
#include "simd.h"
#include "vector_math.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

constexpr int64_t kWidth = 2 * kLanes;
// The tile of sums held in registers has kHeight rows of one strip.
constexpr int64_t kVectors = kFloatStrip / kWidth;
constexpr int64_t kHeight = 12 / kVectors;
// Moments below this would become subnormal, which some processors are very slow on.
constexpr float kTiny = 1e-30F;
constexpr float kDamping = 1e-9F;

using Narrow = float __attribute__((vector_size(4 * kLanes)));

inline Floats read(const float* source) { return load_as<Floats>(source); }
inline void write(float* target, Floats value) { std::memcpy(target, &value, sizeof value); }

inline void write_narrowed(float* target, Vec value) {
  const Narrow narrow = __builtin_convertvector(value, Narrow);
  std::memcpy(target, &narrow, sizeof narrow);
}

// Entry (i, k) is at start[i * row_step + k * depth_step].
struct Left {
  const float* start;
  int64_t row_step;
  int64_t depth_step;
};

struct Tile {
  float sums[kHeight][kFloatStrip];
};

// kRows rows of the left factor times one strip, whose rows are stride apart.
template <int64_t kRows>
__attribute__((noinline)) void multiply_rows(Left left, const float* strip, int64_t stride,
                                             int64_t depth, float* out) {
  Floats sums[kRows][kVectors] = {};
  for (int64_t k = 0; k < depth; ++k) {
#pragma GCC unroll 12
    for (int64_t i = 0; i < kRows; ++i) {
      const Floats factor = left.start[i * left.row_step + k * left.depth_step] - Floats{};
#pragma GCC unroll 4
      for (int64_t v = 0; v < kVectors; ++v) {
        sums[i][v] = mul_add(factor, read(strip + k * stride + v * kWidth), sums[i][v]);
      }
    }
  }
#pragma GCC unroll 12
  for (int64_t i = 0; i < kRows; ++i) {
#pragma GCC unroll 4
    for (int64_t v = 0; v < kVectors; ++v) {
      write(out + i * kFloatStrip + v * kWidth, sums[i][v]);
    }
  }
}

// The first height rows of the tile. Every entry is summed in the same order, whatever the height.
template <int64_t kRows = kHeight>
void multiply_tile(int64_t height, Left left, const float* strip, int64_t stride, int64_t depth,
                   Tile& tile) {
  if constexpr (kRows > 1) {
    if (height < kRows) {
      multiply_tile<kRows - 1>(height, left, strip, stride, depth, tile);
      return;
    }
  }
  multiply_rows<kRows>(left, strip, stride, depth, &tile.sums[0][0]);
}

}  // namespace

void float_gather(const Rows* rows, const int32_t* batch, int from, int to, float* out,
                  int stride) noexcept {
  const double scale = 1 / rows->divisor;
  with_cursor(*rows, [&](auto cursor) {
    for (int64_t i = from; i < to; ++i) {
      const auto next = cursor[batch[least(i + 2, to - 1)]];
      for (int64_t j = 0; j < least(next.count, 1024 / sizeof *next.values);
           j += 64 / sizeof *next.values) {
        prefetch(next.values + j);
      }
      const auto row = cursor[batch[i]];
      float* target = out + i * stride;
      int64_t j = 0;
      if (row.columns != nullptr) {
        std::memset(target, 0, rows->columns * sizeof(float));
        for (; j < row.count; ++j) {
          target[row.columns[j]] = static_cast<float>(row.values[j] * scale);
        }
      }
      for (; j + kLanes <= row.count; j += kLanes) {
        write_narrowed(target + j, load(row.values + j) * scale);
      }
      for (; j < row.count; ++j) {
        target[j] = static_cast<float>(row.values[j] * scale);
      }
    }
  });
}

void float_multiply(int into, int from, int to, int depth, int strips, const float* a, int a_stride,
                    const float* b, float* out, int out_stride) noexcept {
  Tile tile{};
  for (int64_t top = from; top < to; top += kHeight) {
    const int64_t height = least(kHeight, to - top);
    for (int64_t strip = 0; strip < strips; ++strip) {
      multiply_tile(height, {a + top * a_stride, a_stride, 1}, b + strip * depth * kFloatStrip,
                    kFloatStrip, depth, tile);
      for (int64_t i = 0; i < height; ++i) {
        for (int64_t j = 0; j < kFloatStrip; j += kWidth) {
          float* target = out + (top + i) * out_stride + strip * kFloatStrip + j;
          Floats sum = read(&tile.sums[i][j]);
          if (into != kIntoSet) {
            sum = into == kIntoAdd ? read(target) + sum : read(target) * sum;
          }
          write(target, sum);
        }
      }
    }
  }
}

void float_activate(bool softplus_units, int from, int to, int strips, float* values, float* slopes,
                    int stride) noexcept {
  for (int64_t i = from; i < to; ++i) {
    for (int64_t at = i * stride; at < i * stride + strips * kFloatStrip; at += kLanes) {
      const Vec z = load(values + at);
      const Vec value = softplus_units ? softplus(z) : tanh(z);
      write_narrowed(values + at, value);
      write_narrowed(slopes + at, softplus_units ? sigmoid(z) : (1 - value) * (1 + value));
    }
  }
}

void float_adam(int from, int to, int inputs, int strips, int count, const float* a, int a_stride,
                const float* deltas, int delta_stride, float l2, float momentum, float memory,
                float step, float averaging, float* state) noexcept {
  const int64_t size = int64_t{inputs} * strips * kFloatStrip;
  Tile tile{};
  for (int64_t top = from; top < to; top += kHeight) {
    const int64_t height = least(kHeight, to - top);
    for (int64_t strip = 0; strip < strips; ++strip) {
      float* corner = state + (strip * inputs + top) * kFloatStrip;
      for (int64_t i = 0; i < height; ++i) {
        for (int64_t part = 0; part < (averaging > 0 ? 4 : 3); ++part) {
          prefetch(corner + part * size + i * kFloatStrip);
        }
      }
      multiply_tile(height, {a + top, 1, a_stride}, deltas + strip * kFloatStrip, delta_stride,
                    count, tile);
      for (int64_t i = 0; i < height; ++i) {
        for (int64_t j = 0; j < kFloatStrip; j += kWidth) {
          float* at = corner + i * kFloatStrip + j;
          const Floats gradient = read(&tile.sums[i][j]) + l2 * read(at);
          const Floats mean = momentum * read(at + size) + (1 - momentum) * gradient + kTiny;
          const Floats squares =
              memory * read(at + 2 * size) + (1 - memory) * gradient * gradient + kTiny;
          const Floats weight = read(at) - step * mean / (sqrt(squares) + kDamping);
          write(at, weight);
          write(at + size, mean);
          write(at + 2 * size, squares);
          if (averaging > 0) {
            write(at + 3 * size, (1 - averaging) * read(at + 3 * size) + averaging * weight);
          }
        }
      }
    }
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
