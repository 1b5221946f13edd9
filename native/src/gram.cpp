// Weighted Gram matrices, straight from the stored rows. The dense kernel has the shape of Goto and
// van de Geijn's in "Anatomy of High-Performance Matrix Multiplication"; unlike a call to dsyrk it
// widens and weights the rows as it packs them, and takes weights of either sign.
#include "cursor.h"
#include "row_kernels.h"
#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// The tile of sums held in registers has kHeight rows of kVectors vectors.
constexpr int64_t kHeight = kLanes == 8 ? 8 : 4;
constexpr int64_t kVectors = 3;
// A strip of kDepth steps stays in the first-level cache, and kStrips of them in the second.
constexpr int64_t kDepth = 256;
constexpr int64_t kStrips = 9;
// The odd vector keeps the strips out of each other's cache sets.
constexpr int64_t kStripVectors = kDepth * kVectors + 1;
static_assert((kStrips * kStripVectors + kDepth) * sizeof(Vec) <= kGramScratchBytes);

// Entries j and on of a row, as read makes them into a vector, with zeros past the row's end.
template <int64_t kWidth, class T, class Read>
auto padded(const Row<T>& row, int64_t j, Read read) {
  if (j + kWidth <= row.count) {
    return read(row.values + j);
  }
  T tail[kWidth] = {};
  for (int64_t i = j; i < row.count; ++i) {
    tail[i - j] = row.values[i];
  }
  return read(tail);
}

// One row a step, in float64.
template <class T>
struct Reals {
  using Entry = double;
  using Lanes = Vec;
  static constexpr int64_t kWidth = kLanes;

  const Row<T>* rows;
  const double* weights;
  int64_t steps;

  Vec right(int64_t step, int64_t j) const {
    return padded<kWidth>(rows[step], j, [](const T* source) { return load(source); });
  }
  Vec left(int64_t step, int64_t j) const {
    return weights == nullptr ? right(step, j) : right(step, j) * weights[step];
  }
  void fetch(int64_t step, int64_t j) const {
    prefetch(rows[step].values + least(j, rows[step].count));
  }
  static Vec multiply_add(double a, Vec b, Vec sum) { return mul_add(broadcast(a), b, sum); }
};

// Two rows of bytes a step, one in each half of a 32-bit lane. 2 kDepth 255^2 cannot overflow.
struct Integers {
  using Entry = int32_t;
  using Lanes = Ints;
  static constexpr int64_t kWidth = 2 * kLanes;

  const Row<uint8_t>* rows;
  int64_t steps;

  Ints right(int64_t step, int64_t j) const {
    const auto read = [](const uint8_t* source) { return widen(source); };
    return padded<kWidth>(rows[2 * step], j, read) | padded<kWidth>(rows[2 * step + 1], j, read)
                                                         << 16;
  }
  Ints left(int64_t step, int64_t j) const { return right(step, j); }
  void fetch(int64_t step, int64_t j) const {
    prefetch(rows[2 * step].values + least(j, rows[2 * step].count));
    prefetch(rows[2 * step + 1].values + least(j, rows[2 * step + 1].count));
  }
  static Ints multiply_add(int32_t a, Ints b, Ints sum) { return sum + dot_pairs(a + Ints{}, b); }
};

// Rows low up to high of the lower triangle.
struct Band {
  int64_t low;
  int64_t high;
  double* out;
  int64_t stride;
};

// Adds one tile, whose corner is entry (top, first).
template <class Panel>
__attribute__((noinline)) void add_tile(const typename Panel::Entry* left,
                                        const typename Panel::Lanes* right, int64_t steps,
                                        const Band& band, int64_t top, int64_t first) {
  constexpr int64_t kColumns = kVectors * Panel::kWidth;
  const int64_t height = least(kHeight, band.high - top);
  for (int64_t i = 0; i < height; ++i) {
    for (int64_t j = first; j <= least(first + kColumns, top + i); j += 8) {
      prefetch(band.out + (top + i) * band.stride + j);
    }
  }
  typename Panel::Lanes sums[kHeight][kVectors] = {};
  for (int64_t step = 0; step < steps; ++step) {
#pragma GCC unroll 8
    for (int64_t i = 0; i < kHeight; ++i) {
#pragma GCC unroll 3
      for (int64_t v = 0; v < kVectors; ++v) {
        sums[i][v] =
            Panel::multiply_add(left[step * kHeight + i], right[step * kVectors + v], sums[i][v]);
      }
    }
  }
  typename Panel::Entry tile[kHeight][kColumns];
#pragma GCC unroll 8
  for (int64_t i = 0; i < kHeight; ++i) {
#pragma GCC unroll 3
    for (int64_t v = 0; v < kVectors; ++v) {
      const auto sum = sums[i][v];
      std::memcpy(&tile[i][v * Panel::kWidth], &sum, sizeof sum);
    }
  }
  for (int64_t i = 0; i < height; ++i) {
    double* target = band.out + (top + i) * band.stride + first;
    for (int64_t j = 0, end = least(kColumns, top + i + 1 - first); j < end; ++j) {
      target[j] += tile[i][j];
    }
  }
}

template <class Panel>
void pack_right(const Panel& panel, int64_t first, int64_t strips, typename Panel::Lanes* packed) {
  for (int64_t step = 0; step < panel.steps; ++step) {
    for (int64_t strip = 0; strip < strips; ++strip) {
      for (int64_t v = 0; v < kVectors; ++v) {
        const int64_t j = first + (strip * kVectors + v) * Panel::kWidth;
        panel.fetch(least(step + 4, panel.steps - 1), j);
        packed[strip * kStripVectors + step * kVectors + v] = panel.right(step, j);
      }
    }
  }
}

template <class Panel>
void pack_left(const Panel& panel, int64_t top, typename Panel::Entry* packed) {
  for (int64_t step = 0; step < panel.steps; ++step) {
    panel.fetch(step, top + 2 * kHeight);
    for (int64_t i = 0; i < kHeight; i += Panel::kWidth) {
      const auto entries = panel.left(step, top + i);
      std::memcpy(packed + step * kHeight + i, &entries,
                  least(kHeight, Panel::kWidth) * sizeof *packed);
    }
  }
}

template <class Panel>
void add_panel(const Panel& panel, const Band& band, void* scratch) {
  constexpr int64_t kColumns = kVectors * Panel::kWidth;
  auto* right = static_cast<typename Panel::Lanes*>(scratch);
  auto* left =
      static_cast<typename Panel::Entry*>(static_cast<void*>(right + kStrips * kStripVectors));
  for (int64_t first = 0; first < band.high; first += kStrips * kColumns) {
    const int64_t strips = least(kStrips, (band.high - first + kColumns - 1) / kColumns);
    pack_right(panel, first, strips, right);
    for (int64_t top = most(band.low, first); top < band.high; top += kHeight) {
      pack_left(panel, top, left);
      for (int64_t strip = 0; strip < strips && first + strip * kColumns < top + kHeight; ++strip) {
        add_tile<Panel>(left, right + strip * kStripVectors, panel.steps, band, top,
                        first + strip * kColumns);
      }
    }
  }
}

template <class T>
void add_dense(Cursor<T> cursor, const int32_t* batch, const double* weights, int64_t count,
               const Band& band, void* scratch) {
  const bool integers = sizeof(T) == 1 && weights == nullptr;
  const int64_t size = integers ? 2 * kDepth : kDepth;
  Row<T> rows[2 * kDepth + 1];
  for (int64_t k = 0; k < count; k += size) {
    const int64_t taken = least(size, count - k);
    for (int64_t r = 0; r < taken; ++r) {
      rows[r] = cursor.dense(batch[k + r]);
    }
    if constexpr (sizeof(T) == 1) {
      if (integers) {
        // An empty row is the partner of an odd one out.
        rows[taken] = {rows[0].values, nullptr, 0};
        add_panel(Integers{rows, (taken + 1) / 2}, band, scratch);
        continue;
      }
    }
    add_panel(Reals<T>{rows, weights == nullptr ? nullptr : weights + k, taken}, band, scratch);
  }
}

template <class T>
void add_sparse(Cursor<T> cursor, const int32_t* batch, const double* weights, int64_t count,
                const Band& band) {
  for (int64_t k = 0; k < count; ++k) {
    const Row<T> row = cursor.sparse(batch[k]);
    const double weight = weights == nullptr ? 1 : weights[k];
    const int64_t end = row.rank(static_cast<int32_t>(band.high));
    for (int64_t i = row.rank(static_cast<int32_t>(band.low)); i < end; ++i) {
      const double factor = weight * row.values[i];
      double* target = band.out + row.columns[i] * band.stride;
      for (int64_t j = 0; j <= i; ++j) {
        target[row.columns[j]] += factor * row.values[j];
      }
    }
  }
}

}  // namespace

void add_gram(const Rows* rows, const int32_t* batch, const double* weights, int count, int low,
              int high, double* out, int stride, void* scratch) noexcept {
  const Band band = {low, high, out, stride};
  with_cursor(*rows, [&](auto cursor) {
    if (rows->sparse != 0) {
      add_sparse(cursor, batch, weights, count, band);
    } else {
      add_dense(cursor, batch, weights, count, band, scratch);
    }
  });
}

}  // namespace unsaddle::UNSADDLE_ISA
