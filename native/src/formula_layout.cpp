// Copies, gathers and sums of a formula's matrices.
#include "cursor.h"
#include "formula_kernels.h"
#include "strided.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// Folds the columns of kVectors vectors of rows, read by the given load.
template <int kVectors, class Load, class Store>
void fold(bool maximum, int64_t columns, const double* in, int64_t stride, Load read, Store write) {
  Vec totals[kVectors];
  for (int v = 0; v < kVectors; ++v) {
    totals[v] = read(in + v * kLanes);
  }
  for (int64_t j = 1; j < columns; ++j) {
    for (int v = 0; v < kVectors; ++v) {
      const Vec next = read(in + j * stride + v * kLanes);
      totals[v] = !maximum ? totals[v] + next : next > totals[v] ? next : totals[v];
    }
  }
  for (int v = 0; v < kVectors; ++v) {
    // Only a finite number times zero is zero.
    write(v * kLanes, !maximum ? totals[v] : totals[v] * 0 == 0 ? totals[v] : Vec{});
  }
}

}  // namespace

void zero_entries(double* out, int count) noexcept { std::memset(out, 0, count * sizeof(double)); }

void copy_scaled(int rows, int columns, double factor, const double* in, int in_stride, bool add,
                 double* out, int out_stride) noexcept {
  for (int64_t j = 0; j < columns; ++j, in += in_stride, out += out_stride) {
    int64_t i = 0;
    for (; i + kLanes <= rows; i += kLanes) {
      store(out + i, add ? load(out + i) + factor * load(in + i) : factor * load(in + i));
    }
    for (; i < rows; ++i) {
      out[i] = add ? out[i] + factor * in[i] : factor * in[i];
    }
  }
}

void gather_rows(const double* source, int width, const int32_t* indices, int first, int count,
                 double* out, int stride) noexcept {
  int64_t i = 0;
  for (; i + kLanes <= count; i += kLanes) {
    const double* rows[kLanes];
    for (int64_t l = 0; l < kLanes; ++l) {
      rows[l] = source + row_at(indices, first + i + l) * width;
    }
    for (int64_t j = 0; j < width; ++j) {
      store(out + j * stride + i, from_lanes([&](int64_t l) { return rows[l][j]; }));
    }
  }
  for (; i < count; ++i) {
    for (int64_t j = 0; j < width; ++j) {
      out[j * stride + i] = source[row_at(indices, first + i) * width + j];
    }
  }
}

void scatter_rows(const double* in, int stride, const int32_t* indices, int first, int count,
                  double* target, int width) noexcept {
  for (int64_t i = 0; i < count; ++i) {
    double* row = target + row_at(indices, first + i) * width;
    int64_t j = 0;
    for (; j + kLanes <= width; j += kLanes) {
      store(row + j, load(row + j) + load_strided(in + j * stride + i, stride));
    }
#pragma GCC unroll 8
    for (int64_t l = 0; l < kLanes - 1; ++l) {
      if (j + l < width) {
        row[j + l] += in[(j + l) * stride + i];
      }
    }
  }
}

void reduce_rows(bool maximum, int rows, int columns, const double* in, int stride,
                 double* out) noexcept {
  constexpr int kVectors = 6;
  int64_t i = 0;
  const auto read = [](const double* at) { return load(at); };
  const auto write = [&](int64_t at, Vec value) { store(out + i + at, value); };
  for (; i + kVectors * kLanes <= rows; i += kVectors * kLanes) {
    fold<kVectors>(maximum, columns, in + i, stride, read, write);
  }
  for (; i < rows; i += kLanes) {
    const int64_t count = least(kLanes, rows - i);
    fold<1>(
        maximum, columns, in + i, stride, [&](const double* at) { return load_first(at, count); },
        [&](int64_t, Vec value) { store_strided(out + i, 1, value, count); });
  }
}

void sum_columns(int rows, int columns, const double* in, int stride, bool add,
                 double* out) noexcept {
  for (int64_t j = 0; j < columns; ++j, in += stride) {
    Vec sums[4] = {};
    int64_t i = 0;
    for (; i + 4 * kLanes <= rows; i += 4 * kLanes) {
      for (int v = 0; v < 4; ++v) {
        sums[v] += load(in + i + v * kLanes);
      }
    }
    Vec rest = {};
    for (; i < rows; i += kLanes) {
      rest += load_first(in + i, least(kLanes, rows - i));
    }
    const double sum = add_lanes((sums[0] + sums[1]) + (sums[2] + sums[3]) + rest);
    out[j] = add ? out[j] + sum : sum;
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
