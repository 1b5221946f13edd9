// The two halves of a sweep over a tile of rows: their products with vectors, and their weighted
// sum.
#pragma once

#include "cursor.h"
#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {

// Dense rows go four at a time, which share each load of x and each store of the sum.
constexpr int64_t kGroup = 4;

// While a loop uses two cache lines of a row, it asks for one line of a row in the next tile. The
// products fetch first halves and the sums second halves, so memory is busy through both.
template <class T>
constexpr int64_t kStride = 128 / sizeof(T);

template <class T>
struct Lookahead {
  const Row<T>* rows;
  // The first entry to fetch.
  int64_t start;
  // Whether this loop is the only one, and so fetches whole rows.
  bool whole;
  // Whether sparse rows have more than kWideColumns columns.
  bool wide;

  void fetch(int64_t r, int64_t j) const {
    if (whole) {
      prefetch_far(rows[r].values + j);
      prefetch_far(rows[r].values + j + kStride<T> / 2);
    } else {
      prefetch_far(rows[r].values + start + j / 2);
    }
  }

  Lookahead from(int64_t r) const { return {rows + r, start, whole, wide}; }
};

// out[v][r] = rows[r] . x[v]. A row's sum has the same order whichever rows go with it.
template <int kRows, int kVectors, class T>
void dense_dots(const Row<T>* rows, Lookahead<T> ahead, const double* const* x, double* const* out,
                int64_t at) {
  constexpr int kChains = kLanes == 8 ? 2 : 2 / kVectors;
  const int64_t n = rows[0].count;
  Vec sums[kVectors][kRows][kChains] = {};
  const auto add = [&](Vec a, int r, int64_t j, int chain) __attribute__((always_inline)) {
    for (int v = 0; v < kVectors; ++v) {
      sums[v][r][chain] = mul_add(a, load(x[v] + j), sums[v][r][chain]);
    }
  };
  int64_t j = 0;
  while (j + kStride<T> <= n) {
    for (int r = 0; r < kRows; ++r) {
      ahead.fetch(r, j);
    }
#pragma GCC unroll 1
    for (const int64_t end = j + kStride<T>; j < end; j += 2 * kLanes) {
      for (int r = 0; r < kRows; ++r) {
        const Pair a = load_pair(rows[r].values + j);
        add(a.low, r, j, 0);
        add(a.high, r, j + kLanes, kChains - 1);
      }
    }
  }
  for (int r = 0; r < kRows; ++r) {
    ahead.fetch(r, most(0, n - kStride<T>));
  }
  for (; j + kLanes <= n; j += kLanes) {
    for (int r = 0; r < kRows; ++r) {
      add(load(rows[r].values + j), r, j, 0);
    }
  }
#pragma GCC unroll 2
  for (int v = 0; v < kVectors; ++v) {
#pragma GCC unroll 4
    for (int r = 0; r < kRows; ++r) {
      double sum =
          add_lanes(kChains == 1 ? sums[v][r][0] : sums[v][r][0] + sums[v][r][kChains - 1]);
      for (int64_t tail = j; tail < n; ++tail) {
        sum += rows[r].values[tail] * x[v][tail];
      }
      out[v][at + r] = sum;
    }
  }
}

// sum += c[r] * rows[r], or its square.
template <int kRows, bool kSquares, class T>
void dense_add(const Row<T>* rows, Lookahead<T> ahead, const double* c, double* __restrict sum) {
  const int64_t n = rows[0].count;
  const T* values[kRows];
  Vec factors[kRows];
  for (int r = 0; r < kRows; ++r) {
    values[r] = rows[r].values;
    factors[r] = broadcast(c[r]);
  }
  const auto add = [&](Vec a, int r, Vec total) __attribute__((always_inline)) {
    return mul_add(factors[r], kSquares ? a * a : a, total);
  };
  int64_t j = 0;
  while (j + kStride<T> <= n) {
    for (int r = 0; r < kRows; ++r) {
      ahead.fetch(r, j);
    }
#pragma GCC unroll 1
    for (const int64_t end = j + kStride<T>; j < end; j += 2 * kLanes) {
      Pair total = load_pair(sum + j);
      for (int r = 0; r < kRows; ++r) {
        const Pair a = load_pair(values[r] + j);
        total = {add(a.low, r, total.low), add(a.high, r, total.high)};
      }
      store(sum + j, total.low);
      store(sum + j + kLanes, total.high);
    }
  }
  for (int r = 0; r < kRows; ++r) {
    prefetch_far(ahead.rows[r].values + most(0, n - 1));
  }
  for (; j + kLanes <= n; j += kLanes) {
    Vec total = load(sum + j);
    for (int r = 0; r < kRows; ++r) {
      total = add(load(values[r] + j), r, total);
    }
    store(sum + j, total);
  }
  for (; j < n; ++j) {
    for (int r = 0; r < kRows; ++r) {
      const double a = values[r][j];
      sum[j] += c[r] * (kSquares ? a * a : a);
    }
  }
}

// A vector longer than this outgrows the caches, so its entries are worth fetching a row ahead.
constexpr int64_t kWideColumns = 1 << 21;

template <class T>
void fetch_entries(const Row<T>& row, int64_t from, int64_t to, const double* vector) {
  for (int64_t j = from; j < to; ++j) {
    prefetch_far(vector + row.columns[j]);
  }
}

// Asks for a sparse row itself, so that memory is busy while the sums work in the cache.
template <class T>
void fetch_row(const Row<T>& row) {
  for (int64_t j = 0; j < row.count; j += 64 / sizeof(T)) {
    prefetch_far(row.values + j);
  }
  for (int64_t j = 0; j < row.count; j += 64 / sizeof(int32_t)) {
    prefetch_far(row.columns + j);
  }
}

template <class T>
double sparse_dot(const Row<T>& row, const double* x) {
  double even = 0;
  double odd = 0;
  int64_t j = 0;
  for (; j + 2 <= row.count; j += 2) {
    even += row.values[j] * x[row.columns[j]];
    odd += row.values[j + 1] * x[row.columns[j + 1]];
  }
  if (j < row.count) {
    even += row.values[j] * x[row.columns[j]];
  }
  return even + odd;
}

template <int kVectors, class T>
void dots(const Row<T>* rows, int64_t count, Lookahead<T> ahead, const double* const* x,
          double* const* out) {
  int64_t r = 0;
  if (rows[0].columns != nullptr) {
    for (; r < count; ++r) {
      for (int v = 0; v < kVectors; ++v) {
        if (ahead.wide && r + 1 < count) {
          fetch_entries(rows[r + 1], 0, rows[r + 1].count, x[v]);
        }
        out[v][r] = sparse_dot(rows[r], x[v]);
      }
    }
  }
  for (; r + kGroup <= count; r += kGroup) {
    dense_dots<kGroup, kVectors>(rows + r, ahead.from(r), x, out, r);
  }
  for (; r < count; ++r) {
    dense_dots<1, kVectors>(rows + r, ahead.from(r), x, out, r);
  }
}

template <bool kSquares, class T>
void add_rows(const Row<T>* rows, int64_t count, Lookahead<T> ahead, const double* c, double* sum) {
  int64_t r = 0;
  if (rows[0].columns != nullptr) {
    for (; r < count; ++r) {
      const Row<T> row = rows[r];
      const double factor = c[r];
      fetch_row(ahead.rows[r]);
      for (int64_t j = 0; j < row.count; ++j) {
        const double a = row.values[j];
        sum[row.columns[j]] += factor * (kSquares ? a * a : a);
      }
    }
  }
  for (; r + kGroup <= count; r += kGroup) {
    dense_add<kGroup, kSquares>(rows + r, ahead.from(r), c + r, sum);
  }
  for (; r < count; ++r) {
    dense_add<1, kSquares>(rows + r, ahead.from(r), c + r, sum);
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
