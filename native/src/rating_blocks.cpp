// The Cholesky factors of many small blocks. Each lane works on one node, and a group of kLanes
// nodes stores its lower triangles by rows, lane beside lane, with reciprocals on the diagonal.
#include <cstddef>
#include <utility>

#include "rating_kernels.h"
#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

constexpr int64_t kPaddedWidth = (kMaxBlockWidth + kLanes - 1) / kLanes * kLanes;

constexpr int64_t triangle(int64_t width) { return width * (width + 1) / 2; }

constexpr int64_t entry(int64_t row, int64_t column) { return (triangle(row) + column) * kLanes; }

// Sums q q' over a node's ratings, a tile of registers at a time, and writes it to one lane.
void add_up(int64_t rank, bool offsets, const int32_t* others, int64_t count, const double* x,
            double* lane) {
  constexpr int64_t kRows = 4;
  for (int64_t column = 0; column < rank; column += kLanes) {
    const int64_t length = least(kLanes, rank - column);
    for (int64_t row = column; row < rank; row += kRows) {
      Vec sums[kRows] = {};
      Vec plain{};
      for (int64_t at = 0; at < count; ++at) {
        const double* q = x + others[at] * rank;
        const Vec part = load_first(q + column, length);
        plain += part;
        for (int64_t i = 0; i < kRows; ++i) {
          sums[i] = mul_add(broadcast(q[least(row + i, rank - 1)]), part, sums[i]);
        }
      }
      for (int64_t i = row; i < least(row + kRows, rank); ++i) {
        for (int64_t j = column; j < least(column + length, i + 1); ++j) {
          lane[entry(i, j)] = sums[i - row][j - column];
        }
      }
      for (int64_t j = 0; offsets && row == column && j < length; ++j) {
        lane[entry(rank, column + j)] = plain[j];
      }
    }
  }
  if (offsets) {
    lane[entry(rank, rank)] = static_cast<double>(count);
  }
}

void factor(int64_t width, double scale, double jitter, double shift, double* group) {
  for (int64_t i = 0; i < width; ++i) {
    for (int64_t j = 0; j <= i; ++j) {
      Vec rest = scale * load(group + entry(i, j));
      if (j == i) {
        rest = rest * (1 + jitter) + shift;
      }
      for (int64_t k = 0; k < j; ++k) {
        rest -= load(group + entry(i, k)) * load(group + entry(j, k));
      }
      if (j < i) {
        rest *= load(group + entry(j, j));
      } else {
        for (int64_t lane = 0; lane < kLanes; ++lane) {
          rest[lane] = rest[lane] > 0 ? __builtin_sqrt(rest[lane]) : 1;
        }
        rest = 1 / rest;
      }
      store(group + entry(i, j), rest);
    }
  }
}

using Lanes = std::make_index_sequence<kLanes>;

// a[kFirst], b[kFirst], a[kFirst + 1], b[kFirst + 1] and so on.
template <int64_t kFirst, std::size_t... kLane>
inline Vec interleave(Vec a, Vec b, std::index_sequence<kLane...> /*lanes*/) {
#ifdef __clang__
  return __builtin_shufflevector(a, b, (kFirst + kLane / 2 + kLane % 2 * kLanes)...);
#else
  return __builtin_shuffle(a, b, Bits{(kFirst + kLane / 2 + kLane % 2 * kLanes)...});
#endif
}

// Transposes kLanes vectors: interleaving the two halves log2(kLanes) times does it.
inline void transpose(Vec* square) {
#pragma GCC unroll 3
  for (int64_t round = 1; round < kLanes; round *= 2) {
    Vec mixed[kLanes];
#pragma GCC unroll 4
    for (int64_t i = 0; i < kLanes / 2; ++i) {
      mixed[2 * i] = interleave<0>(square[i], square[i + kLanes / 2], Lanes{});
      mixed[2 * i + 1] = interleave<kLanes / 2>(square[i], square[i + kLanes / 2], Lanes{});
    }
#pragma GCC unroll 8
    for (int64_t i = 0; i < kLanes; ++i) {
      square[i] = mixed[i];
    }
  }
}

void solve_lower(int64_t width, const double* group, Vec* t) {
  for (int64_t i = 0; i < width; ++i) {
    Vec rest = t[i];
    for (int64_t j = 0; j < i; ++j) {
      rest = mul_add(-load(group + entry(i, j)), t[j], rest);
    }
    t[i] = rest * load(group + entry(i, i));
  }
}

void solve_upper(int64_t width, const double* group, Vec* t) {
  for (int64_t i = width - 1; i >= 0; --i) {
    Vec rest = t[i];
    for (int64_t j = width - 1; j > i; --j) {
      rest = mul_add(-load(group + entry(j, i)), t[j], rest);
    }
    t[i] = rest * load(group + entry(i, i));
  }
}

}  // namespace

void factor_blocks(int rank, bool offsets, const int32_t* starts, const int32_t* others, int from,
                   int to, double scale, double jitter, double shift, const double* x,
                   double* blocks) noexcept {
  const int64_t width = rank + (offsets ? 1 : 0);
  for (int64_t first = from; first < to; first += kLanes) {
    double* group = blocks + first * triangle(width);
    std::memset(group, 0, triangle(width) * sizeof(Vec));
    for (int64_t node = first; node < least(first + kLanes, to); ++node) {
      add_up(rank, offsets, others + starts[node], starts[node + 1] - starts[node], x,
             group + (node - first));
    }
    factor(width, scale, jitter, shift, group);
  }
}

void solve_blocks(int nodes, int rank, bool offsets, bool lower, bool upper, int from, int to,
                  const double* blocks, double* v) noexcept {
  const int64_t width = rank + (offsets ? 1 : 0);
  Vec t[kPaddedWidth] = {};
  for (int64_t first = from; first < to; first += kLanes) {
    const int64_t count = least(kLanes, to - first);
    double* rows = v + first * rank;
    double* own_offsets = offsets ? v + int64_t{nodes} * rank + first : nullptr;
    for (int64_t column = 0; column < rank; column += kLanes) {
      for (int64_t lane = 0; lane < kLanes; ++lane) {
        t[column + lane] =
            load_first(rows + least(lane, count - 1) * rank + column, least(kLanes, rank - column));
      }
      transpose(t + column);
    }
    if (offsets) {
      t[rank] = load_first(own_offsets, count);
    }
    if (lower) {
      solve_lower(width, blocks + first * triangle(width), t);
    }
    if (upper) {
      solve_upper(width, blocks + first * triangle(width), t);
    }
    if (offsets) {
      store_first(own_offsets, t[rank], count);
    }
    for (int64_t column = 0; column < rank; column += kLanes) {
      transpose(t + column);
      for (int64_t lane = 0; lane < count; ++lane) {
        store_first(rows + lane * rank + column, t[column + lane], least(kLanes, rank - column));
      }
    }
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
