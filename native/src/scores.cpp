// Products with so few classes that BLAS would spend most of its time on widening and packing rows.
#include "cursor.h"
#include "score_kernels.h"
#include "simd.h"
#include "vector_math.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// So many vectors of entries meet so many classes, whose sums then fill most of the registers.
constexpr int64_t kSide = kLanes == 8 ? 4 : 2;
constexpr int64_t kMostClasses = 5;

template <class T>
struct Panel {
  const T* rows[kScoreRows];
  // Each row's last columns, which do not fill a vector, and then zeros.
  Vec tails[kScoreRows];
  int64_t count;
  // The columns before the tails, and in them.
  int64_t whole;
  int64_t rest;
  int64_t classes;
  int64_t stride;
  double scale;
};

template <int kClasses, class T>
void score(const Panel<T>& panel, const double* weights, double* scores) {
  const int64_t stride = panel.stride;
  for (int64_t r = 0; r < panel.count; r += kSide) {
    // The last row stands in for those that are missing.
    int64_t taken[kSide];
    const T* rows[kSide];
    Vec sums[kSide][kClasses];
#pragma GCC unroll 4
    for (int i = 0; i < kSide; ++i) {
      taken[i] = least(r + i, panel.count - 1);
      rows[i] = panel.rows[taken[i]];
#pragma GCC unroll 5
      for (int c = 0; c < kClasses; ++c) {
        sums[i][c] =
            panel.tails[taken[i]] * load_first(weights + c * stride + panel.whole, panel.rest);
      }
    }
    for (int64_t j = 0; j < panel.whole; j += kLanes) {
      Vec entries[kSide];
#pragma GCC unroll 4
      for (int i = 0; i < kSide; ++i) {
        entries[i] = load(rows[i] + j);
      }
#pragma GCC unroll 5
      for (int c = 0; c < kClasses; ++c) {
        const Vec weight = load(weights + c * stride + j);
#pragma GCC unroll 4
        for (int i = 0; i < kSide; ++i) {
          sums[i][c] = mul_add(entries[i], weight, sums[i][c]);
        }
      }
    }
#pragma GCC unroll 4
    for (int i = 0; i < kSide; ++i) {
#pragma GCC unroll 5
      for (int c = 0; c < kClasses; ++c) {
        scores[taken[i] * panel.classes + c] = add_lanes(sums[i][c]) * panel.scale;
      }
    }
  }
}

// Adds to kVectors vectors of each class's sum, of which the last has so many lanes. Those of row r
// come from read(r, entries).
template <int kClasses, int kVectors, class T, class Read>
void add_strip(const Panel<T>& panel, const double* scores, double* sum, int64_t lanes, Read read) {
  Vec sums[kVectors][kClasses] = {};
  for (int64_t r = 0; r < panel.count; ++r) {
    Vec entries[kVectors];
    read(r, entries);
#pragma GCC unroll 5
    for (int c = 0; c < kClasses; ++c) {
      const Vec factor = broadcast(scores[r * panel.classes + c]);
#pragma GCC unroll 4
      for (int v = 0; v < kVectors; ++v) {
        sums[v][c] = mul_add(factor, entries[v], sums[v][c]);
      }
    }
  }
#pragma GCC unroll 5
  for (int c = 0; c < kClasses; ++c) {
#pragma GCC unroll 4
    for (int v = 0; v < kVectors; ++v) {
      double* target = sum + c * panel.stride + v * kLanes;
      const int64_t count = v == kVectors - 1 ? lanes : kLanes;
      store_first(target, load_first(target, count) + sums[v][c] * panel.scale, count);
    }
  }
}

template <int kClasses, class T>
void add_rows(const Panel<T>& panel, const double* scores, double* sum) {
  int64_t j = 0;
  const auto pairs = [&](int64_t r, Vec* entries) {
#pragma GCC unroll 2
    for (int64_t v = 0; v < kSide; v += 2) {
      const Pair pair = load_pair(panel.rows[r] + j + v * kLanes);
      entries[v] = pair.low;
      entries[v + 1] = pair.high;
    }
  };
  for (; j + kSide * kLanes <= panel.whole; j += kSide * kLanes) {
    add_strip<kClasses, kSide>(panel, scores, sum + j, kLanes, pairs);
  }
  for (; j < panel.whole; j += kLanes) {
    add_strip<kClasses, 1>(panel, scores, sum + j, kLanes,
                           [&](int64_t r, Vec* entries) { *entries = load(panel.rows[r] + j); });
  }
  if (panel.rest > 0) {
    add_strip<kClasses, 1>(panel, scores, sum + j, panel.rest,
                           [&](int64_t r, Vec* entries) { *entries = panel.tails[r]; });
  }
}

template <class T>
Panel<T> locate(const Rows& rows, Cursor<T> cursor, const int32_t* batch, int64_t first,
                int64_t count, int64_t classes, int64_t stride) {
  const int64_t rest = rows.columns % kLanes;
  Panel<T> panel = {{}, {}, count, rows.columns - rest, rest, classes, stride, 1 / rows.divisor};
  for (int64_t r = 0; r < count; ++r) {
    panel.rows[r] = cursor.dense(row_at(batch, first + r)).values;
    for (int64_t j = 0; j < rest; ++j) {
      panel.tails[r][j] = panel.rows[r][panel.whole + j];
    }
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

// Takes the largest score off a row's others, and returns its place.
int64_t subtract_largest(double* scores, int64_t classes) {
  int64_t top = 0;
  double highest = scores[0];
  for (int64_t c = 1; c < classes; ++c) {
    top += (c - top) * static_cast<int64_t>(scores[c] > highest);
    highest = scores[c] > highest ? scores[c] : highest;
  }
  for (int64_t c = 0; c < classes; ++c) {
    scores[c] -= highest;
  }
  return top;
}

// Sets one entry to zero, and returns the sum of the others.
double sum_without(double* values, int64_t count, int64_t left_out) {
  values[left_out] = 0;
  double sum = 0;
  for (int64_t c = 0; c < count; ++c) {
    sum += values[c];
  }
  return sum;
}

}  // namespace

double softmax_rows(double* scores, int count, int classes, const int32_t* labels,
                    double* probabilities, int start) noexcept {
  int64_t tops[kScoreRows];
  double others[kScoreRows] = {};
  double loss = 0;
  for (int64_t r = 0; r < count; ++r) {
    tops[r] = subtract_largest(scores + r * classes, classes);
    loss -= scores[r * classes + labels[r]];
  }
  for (int64_t k = 0, size = int64_t{count} * classes; k < size; k += kLanes) {
    const int64_t lanes = least(kLanes, size - k);
    store_first(scores + k, exp_nonpositive(load_first(scores + k, lanes)), lanes);
  }
  for (int64_t r = 0; r < count; ++r) {
    double* row = scores + r * classes;
    const double top = row[tops[r]];
    others[r] = sum_without(row, classes, tops[r]);
    row[tops[r]] = top;
    const double inverse = 1 / (1 + others[r]);
    for (int64_t c = 0; c < classes; ++c) {
      row[c] *= inverse;
    }
    if (probabilities != nullptr) {
      std::memcpy(probabilities + start + r * classes, row, classes * sizeof(double));
    }
    row[labels[r]] = -sum_without(row, classes, labels[r]);
  }
  for (int64_t r = 0; r < count; r += kLanes) {
    // The second argument restores what rounding took from the total.
    const Vec rest = load(others + r);
    const Vec total = 1 + rest;
    loss += add_lanes(log_plus(total, (rest - (total - 1)) / total));
  }
  return loss;
}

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
