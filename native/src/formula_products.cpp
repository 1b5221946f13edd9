// Products of matrices that are already in cache. BLAS would pack both factors at every call.
#include "formula_kernels.h"
#include "strided.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// A tile of the result has twelve vectors, which leaves registers for the factors.
constexpr int64_t kTileRows = 3 * kLanes;
constexpr int64_t kTileColumns = 4;
constexpr int64_t kDepth = 200;

template <class T>
struct View {
  T* start;
  int64_t row_step;
  int64_t column_step;

  T* at(int64_t i, int64_t j) const { return start + i * row_step + j * column_step; }
  View from(int64_t i, int64_t j) const { return {at(i, j), row_step, column_step}; }
  View transposed() const { return {start, column_step, row_step}; }
};

struct Product {
  int64_t rows;
  int64_t columns;
  int64_t depth;
  View<const double> a;
  View<const double> b;
  View<double> out;
  bool add;

  Product transposed() const {
    return {columns, rows, depth, b.transposed(), a.transposed(), out.transposed(), add};
  }

  // In half cycles, roughly: the multiply-adds, the packing of a, and the stores.
  int64_t cost() const {
    const int64_t packing = a.row_step == 1 ? 0 : 5 * depth;
    const int64_t stores = (out.row_step == 1 ? 2 : 3 * kLanes) * columns;
    const int64_t vectors = (rows + kLanes - 1) / kLanes;
    return vectors * (packing + stores) + most(vectors, 2) * most(columns, 3) * depth;
  }
};

// Columns j and on of a strip of at most kTileRows rows, in which a's columns are whole vectors.
template <int kVectors, int kColumns>
void multiply_tile(const Product& strip, int64_t j) {
  Vec sums[kColumns][kVectors] = {};
  const double* a = strip.a.start;
  const double* b = strip.b.at(0, j);
  const int64_t a_step = strip.a.column_step;
  const int64_t b_step = strip.b.row_step;
  const int64_t b_stride = strip.b.column_step;
#pragma GCC unroll 2
  for (int64_t left = strip.depth; left > 0; --left, a += a_step, b += b_step) {
#pragma GCC unroll 4
    for (int c = 0; c < kColumns; ++c) {
#pragma GCC unroll 3
      for (int v = 0; v < kVectors; ++v) {
        sums[c][v] = mul_add(load(a + v * kLanes), broadcast(b[c * b_stride]), sums[c][v]);
      }
    }
  }
  const View<double> out = strip.out.from(0, j);
  const int64_t rows = strip.rows;
  const bool add = strip.add;
  const bool contiguous = out.row_step == 1 && rows == kVectors * kLanes;
  double spilled[kColumns][kVectors * kLanes];
#pragma GCC unroll 4
  for (int c = 0; c < kColumns; ++c) {
#pragma GCC unroll 3
    for (int v = 0; v < kVectors; ++v) {
      double* target = (contiguous ? out.at(0, c) : spilled[c]) + v * kLanes;
      store(target, contiguous && add ? load(target) + sums[c][v] : sums[c][v]);
    }
  }
  for (int64_t i = 0; !contiguous && i < rows; ++i) {
    for (int c = 0; c < kColumns; ++c) {
      *out.at(i, c) = add ? *out.at(i, c) + spilled[c][i] : spilled[c][i];
    }
  }
}

template <int kVectors>
void multiply_strip(Product strip) {
  constexpr int64_t kHeight = kVectors * kLanes;
  alignas(64) double packed[kDepth * kHeight];
  if (strip.a.row_step != 1 || strip.rows != kHeight) {
    for (int64_t top = 0; top < kHeight; top += kLanes) {
      // Rows past the end repeat the last.
      const double* rows[kLanes];
      for (int64_t l = 0; l < kLanes; ++l) {
        rows[l] = strip.a.at(least(top + l, strip.rows - 1), 0);
      }
      const int64_t step = strip.a.column_step;
      for (int64_t p = 0, depth = strip.depth; p < depth; ++p) {
        store(packed + p * kHeight + top, from_lanes([&](int64_t l) { return rows[l][p * step]; }));
      }
    }
    strip.a = {packed, 1, kHeight};
  }
  for (int64_t j = 0; j < strip.columns;) {
    // Two tiles of three columns keep more sums in flight than one of four and one of two.
    const int64_t left = strip.columns - j;
    const int64_t width = left == 5 || left == 6 ? 3 : least(kTileColumns, left);
    constexpr decltype(&multiply_tile<1, 1>) kByWidth[] = {
        multiply_tile<kVectors, 1>, multiply_tile<kVectors, 2>, multiply_tile<kVectors, 3>,
        multiply_tile<kVectors, 4>};
    kByWidth[width - 1](strip, j);
    j += width;
  }
}

void multiply(const Product& whole) {
  constexpr decltype(&multiply_strip<1>) kByVectors[] = {multiply_strip<1>, multiply_strip<2>,
                                                         multiply_strip<3>};
  for (int64_t p = 0; p < whole.depth; p += kDepth) {
    for (int64_t i = 0; i < whole.rows; i += kTileRows) {
      const int64_t rows = least(kTileRows, whole.rows - i);
      kByVectors[(rows - 1) / kLanes]({rows, whole.columns, least(kDepth, whole.depth - p),
                                       whole.a.from(i, p), whole.b.from(p, 0), whole.out.from(i, 0),
                                       whole.add || p > 0});
    }
  }
}

}  // namespace

void multiply_small(int rows, int columns, int depth, const double* a, int a_row_step,
                    int a_column_step, const double* b, int b_row_step, int b_column_step, bool add,
                    double* out, int stride) noexcept {
  const Product given = {rows,
                         columns,
                         depth,
                         {a, a_row_step, a_column_step},
                         {b, b_row_step, b_column_step},
                         {out, 1, stride},
                         add};
  const Product flipped = given.transposed();
  multiply(flipped.cost() < given.cost() ? flipped : given);
}

}  // namespace unsaddle::UNSADDLE_ISA
