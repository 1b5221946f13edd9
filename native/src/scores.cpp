// Products with so few classes that BLAS would spend most of its time on widening and packing rows.
#include "cursor.h"
#include "score_kernels.h"
#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// Two vectors of entries meet this many classes, whose sums then fill most of sixteen registers.
constexpr int64_t kMostClasses = 5;

template <class T>
struct Panel {
  const T* rows[kScoreRows];
  int64_t count;
  int64_t columns;
  int64_t classes;
  int64_t stride;
  double scale;
};

template <int kClasses, class T>
void score(const Panel<T>& panel, const double* weights, double* scores) {
  const int64_t columns = panel.columns;
  const int64_t stride = panel.stride;
  for (int64_t r = 0; r < panel.count; r += 2) {
    // An odd row out is its own partner.
    const int64_t pair[2] = {r, least(r + 1, panel.count - 1)};
    const T* a = panel.rows[pair[0]];
    const T* b = panel.rows[pair[1]];
    Vec sums[2][kClasses] = {};
    int64_t j = 0;
    for (; j + kLanes <= columns; j += kLanes) {
      const Vec u = load(a + j);
      const Vec v = load(b + j);
#pragma GCC unroll 5
      for (int c = 0; c < kClasses; ++c) {
        const Vec weight = load(weights + c * stride + j);
        sums[0][c] = mul_add(u, weight, sums[0][c]);
        sums[1][c] = mul_add(v, weight, sums[1][c]);
      }
    }
#pragma GCC unroll 2
    for (int side = 0; side < 2; ++side) {
#pragma GCC unroll 5
      for (int c = 0; c < kClasses; ++c) {
        double sum = add_lanes(sums[side][c]);
        for (int64_t rest = j; rest < columns; ++rest) {
          sum += panel.rows[pair[side]][rest] * weights[c * stride + rest];
        }
        scores[pair[side] * panel.classes + c] = sum * panel.scale;
      }
    }
  }
}

template <int kClasses, class T>
void add_rows(const Panel<T>& panel, const double* scores, double* sum) {
  const int64_t count = panel.count;
  const int64_t classes = panel.classes;
  int64_t j = 0;
  for (; j + 2 * kLanes <= panel.columns; j += 2 * kLanes) {
    Vec low[kClasses] = {};
    Vec high[kClasses] = {};
    for (int64_t r = 0; r < count; ++r) {
      const Pair entries = load_pair(panel.rows[r] + j);
#pragma GCC unroll 5
      for (int c = 0; c < kClasses; ++c) {
        const Vec factor = broadcast(scores[r * classes + c]);
        low[c] = mul_add(factor, entries.low, low[c]);
        high[c] = mul_add(factor, entries.high, high[c]);
      }
    }
#pragma GCC unroll 5
    for (int c = 0; c < kClasses; ++c) {
      double* target = sum + c * panel.stride + j;
      store(target, load(target) + low[c] * panel.scale);
      store(target + kLanes, load(target + kLanes) + high[c] * panel.scale);
    }
  }
  for (; j < panel.columns; ++j) {
    double sums[kClasses] = {};
    for (int64_t r = 0; r < count; ++r) {
#pragma GCC unroll 5
      for (int c = 0; c < kClasses; ++c) {
        sums[c] += scores[r * classes + c] * panel.rows[r][j];
      }
    }
    for (int c = 0; c < kClasses; ++c) {
      sum[c * panel.stride + j] += sums[c] * panel.scale;
    }
  }
}

template <class T>
Panel<T> locate(const Rows& rows, Cursor<T> cursor, const int32_t* batch, int64_t first,
                int64_t count, int64_t classes, int64_t stride) {
  Panel<T> panel = {{}, count, rows.columns, classes, stride, 1 / rows.divisor};
  for (int64_t r = 0; r < count; ++r) {
    panel.rows[r] = cursor.dense(row_at(batch, first + r)).values;
  }
  return panel;
}

// The size of the next group, so that all groups are about equal.
int64_t group_size(int64_t classes_left) {
  const int64_t groups = (classes_left + kMostClasses - 1) / kMostClasses;
  return classes_left / groups;
}

template <class T>
void score_all(const Panel<T>& panel, const double* weights, double* scores) {
  constexpr decltype(&score<1, T>) kBySize[] = {score<1, T>, score<2, T>, score<3, T>, score<4, T>,
                                                score<5, T>};
  for (int64_t c = 0; c < panel.classes; c += group_size(panel.classes - c)) {
    kBySize[group_size(panel.classes - c) - 1](panel, weights + c * panel.stride, scores + c);
  }
}

template <class T>
void add_all(const Panel<T>& panel, const double* scores, double* sum) {
  constexpr decltype(&add_rows<1, T>) kBySize[] = {add_rows<1, T>, add_rows<2, T>, add_rows<3, T>,
                                                   add_rows<4, T>, add_rows<5, T>};
  for (int64_t c = 0; c < panel.classes; c += group_size(panel.classes - c)) {
    kBySize[group_size(panel.classes - c) - 1](panel, scores + c, sum + c * panel.stride);
  }
}

}  // namespace

void row_scores(const Rows* rows, const int32_t* batch, int first, int count, const double* weights,
                int stride, int classes, double* scores) noexcept {
  with_cursor(*rows, [&](auto cursor) {
    score_all(locate(*rows, cursor, batch, first, count, classes, stride), weights, scores);
  });
}

void add_scored_rows(const Rows* rows, const int32_t* batch, int first, int count,
                     const double* scores, int classes, double* sum, int stride) noexcept {
  with_cursor(*rows, [&](auto cursor) {
    add_all(locate(*rows, cursor, batch, first, count, classes, stride), scores, sum);
  });
}

}  // namespace unsaddle::UNSADDLE_ISA
