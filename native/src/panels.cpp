// Rows into dense panels, and sparse rows times thin matrices.
#include "cursor.h"
#include "row_kernels.h"
#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// A sparse row's entries pick scattered rows of the thin matrix. So many doubles of each are
// requested one sparse row ahead.
constexpr int64_t kFetched = 32;

template <class T>
void expand(const Row<T>& row, int64_t columns, double factor, double* out) {
  int64_t j = 0;
  if (row.columns != nullptr) {
    std::memset(out, 0, columns * sizeof(double));
    for (; j < row.count; ++j) {
      out[row.columns[j]] = row.values[j] * factor;
    }
  }
  for (; j + kLanes <= row.count; j += kLanes) {
    store(out + j, load(row.values + j) * factor);
  }
  for (; j < row.count; ++j) {
    out[j] = row.values[j] * factor;
  }
}

// A sparse row times a strip of the thin matrix, whose sums stay in registers.
template <int kVectors, class T>
void multiply_strip(const Row<T>& row, const Row<T>& next, const double* u, int64_t stride,
                    int64_t width, double scale, double* out) {
  constexpr int64_t kLast = (kVectors - 1) * kLanes;
  Vec sums[kVectors] = {};
  for (int64_t j = 0; j < row.count; ++j) {
    if (j < next.count) {
      prefetch_all(u + next.columns[j] * stride, width);
    }
    const Vec factor = broadcast(row.values[j] * scale);
    const double* source = u + row.columns[j] * stride;
#pragma GCC unroll 4
    for (int v = 0; v < kVectors - 1; ++v) {
      sums[v] = mul_add(factor, load(source + v * kLanes), sums[v]);
    }
    sums[kVectors - 1] =
        mul_add(factor, load_first(source + kLast, width - kLast), sums[kVectors - 1]);
  }
#pragma GCC unroll 4
  for (int v = 0; v < kVectors - 1; ++v) {
    store(out + v * kLanes, sums[v]);
  }
  store_first(out + kLast, sums[kVectors - 1], width - kLast);
}

template <class T>
void multiply_row(const Row<T>& row, const Row<T>& next, const double* u, int64_t stride,
                  int64_t width, double scale, double* out) {
  constexpr decltype(&multiply_strip<1, T>) kBySize[] = {
      multiply_strip<1, T>, multiply_strip<2, T>, multiply_strip<3, T>, multiply_strip<4, T>};
  for (int64_t c = 0; c < width; c += 4 * kLanes) {
    const int64_t taken = least(width - c, 4 * kLanes);
    kBySize[(taken - 1) / kLanes](row, next, u + c, stride, taken, scale, out + c);
  }
}

}  // namespace

void gather(const Rows* rows, const int32_t* batch, int first, int count, const double* factors,
            double* out, int stride) noexcept {
  with_cursor(*rows, [&](auto cursor) {
    for (int64_t i = 0; i < count; ++i) {
      const auto next = cursor[row_at(batch, first + least(i + 2, count - 1))];
      for (int64_t j = 0; j < least(next.count, 1024 / sizeof *next.values);
           j += 64 / sizeof *next.values) {
        prefetch(next.values + j);
      }
      const double factor = (factors == nullptr ? 1 : factors[first + i]) / rows->divisor;
      expand(cursor[row_at(batch, first + i)], rows->columns, factor, out + i * stride);
    }
  });
}

void sparse_multiply(const Rows* rows, const int32_t* batch, int first, int count, const double* u,
                     int u_stride, int width, double* out, int out_stride) noexcept {
  const double scale = 1 / rows->divisor;
  with_cursor(*rows, [&](auto cursor) {
    for (int64_t i = 0; i < count; ++i) {
      const auto row = cursor.sparse(row_at(batch, first + i));
      const auto next = cursor.sparse(row_at(batch, first + least(i + 1, count - 1)));
      multiply_row(row, next, u, u_stride, width, scale, out + i * out_stride);
    }
  });
}

void sparse_add_transposed(const Rows* rows, const int32_t* batch, int first, int count,
                           const double* z, int z_stride, int width, int low, int high, double* out,
                           int out_stride) noexcept {
  const double scale = 1 / rows->divisor;
  with_cursor(*rows, [&](auto cursor) {
    for (int64_t i = 0; i < count; ++i) {
      const auto row = cursor.sparse(row_at(batch, first + i));
      const auto next = cursor.sparse(row_at(batch, first + least(i + 1, count - 1)));
      int64_t coming = next.rank(low);
      for (int64_t j = row.rank(low), end = row.rank(high); j < end; ++j) {
        if (coming < next.count && next.columns[coming] < high) {
          prefetch_all(out + int64_t{next.columns[coming++]} * out_stride, least(width, kFetched));
        }
        double* target = out + int64_t{row.columns[j]} * out_stride;
        add_scaled(row.values[j] * scale, z + i * z_stride, target, width);
      }
    }
  });
}

}  // namespace unsaddle::UNSADDLE_ISA
