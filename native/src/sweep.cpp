// The fused passes. Rows go in tiles that fit the cache: margins, then the losses of the whole tile
// in vectors, then the weighted sum. So each row comes from memory once.
#include "losses.h"
#include "row_kernels.h"
#include "row_products.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

constexpr int64_t kMaxTile = 64;
// A tile shares the first-level cache with up to three vectors. Processors without AVX-512 have
// the smaller caches.
constexpr int64_t kTileBytes = kLanes == 8 ? 16384 : 8192;

struct Pass {
  Kind kind;
  Loss loss;
  double scale;
  bool intercept;
  bool defer;
  const int32_t* batch;
  const double* labels;
  const double* points[2];
  double* per_row;
  double* out;

  bool reads_point() const { return kind != Kind::kTransposed && kind != Kind::kSquares; }
  bool reads_second() const { return kind == Kind::kDifference || kind == Kind::kHessian; }
  bool is_gradient() const {
    return kind == Kind::kGradient || kind == Kind::kGradientAndCurvatures;
  }
  bool sums_loss() const { return is_gradient() || kind == Kind::kValue; }
  bool uses_loss() const {
    return reads_point() && kind != Kind::kWeighted && kind != Kind::kMargins;
  }
  bool sums_rows() const {
    return kind != Kind::kValue && kind != Kind::kCurvatures && kind != Kind::kMargins;
  }
};

// One number of each sort per row.
struct alignas(64) Tile {
  double margins[kMaxTile];
  // The second margin, or the row's entry of per_row.
  double others[kMaxTile];
  double labels[kMaxTile];
  double losses[kMaxTile];
  double coefficients[kMaxTile];
};

template <Loss kLoss>
void apply_loss(const Pass& pass, int64_t count, Tile& tile) {
  for (int64_t r = 0; r < count; r += kLanes) {
    const Vec m = load(tile.margins + r);
    const Vec y = load(tile.labels + r);
    const Vec other = load(tile.others + r);
    Vec c;
    if (pass.sums_loss()) {
      const Terms at = terms<kLoss>(m, y, pass.scale);
      store(tile.losses + r, at.value);
      c = at.slope;
      if (pass.kind == Kind::kGradientAndCurvatures) {
        store(tile.others + r, at.curvature);
      }
    } else if (pass.kind == Kind::kDifference) {
      c = terms<kLoss>(m, y, pass.scale).slope - terms<kLoss>(other, y, pass.scale).slope;
    } else {
      c = terms<kLoss>(m, y, pass.scale).curvature;
      c = pass.kind == Kind::kHessian ? c * other : c;
    }
    store(tile.coefficients + r, c);
  }
}

void find_coefficients(const Pass& pass, int64_t count, Tile& tile) {
  if (pass.uses_loss()) {
    constexpr decltype(&apply_loss<Loss::kSigmoid>) kByLoss[] = {
        apply_loss<Loss::kSigmoid>, apply_loss<Loss::kLogistic>, apply_loss<Loss::kSquared>,
        apply_loss<Loss::kCauchy>,  apply_loss<Loss::kTukey>,    apply_loss<Loss::kPhase>};
    kByLoss[static_cast<int>(pass.loss)](pass, count, tile);
    return;
  }
  for (int64_t r = 0; r < count; ++r) {
    const double margin = pass.reads_point() ? tile.margins[r] : 1;
    tile.coefficients[r] = pass.kind == Kind::kMargins ? margin : margin * tile.others[r];
  }
}

// Reads what the tile at position k needs beside its rows, and pads it to whole vectors.
void read_inputs(const Pass& pass, int64_t k, int64_t count, Tile& tile) {
  const int64_t last = (count - 1) / kLanes * kLanes;
  store(tile.margins + last, Vec{});
  store(tile.others + last, Vec{});
  store(tile.labels + last, Vec{});
  if (pass.uses_loss()) {
    for (int64_t r = 0; r < count; ++r) {
      tile.labels[r] = pass.labels[row_at(pass.batch, k + r)];
    }
  }
  if (pass.kind == Kind::kWeighted || !pass.reads_point()) {
    std::memcpy(tile.others, pass.per_row + k, count * sizeof(double));
  }
}

void write_outputs(const Pass& pass, int64_t k, int64_t count, const Tile& tile) {
  const bool keeps = pass.kind == Kind::kGradient || !pass.sums_rows();
  if (keeps && pass.per_row != nullptr) {
    std::memcpy(pass.per_row + k, tile.coefficients, count * sizeof(double));
  }
  if (pass.kind == Kind::kGradientAndCurvatures) {
    std::memcpy(pass.per_row + k, tile.others, count * sizeof(double));
  }
  if (pass.defer) {
    std::memcpy(pass.out + k, tile.coefficients, count * sizeof(double));
  }
}

void finish_margins(const Rows& rows, const Pass& pass, int64_t count, double* const* margins) {
  for (int v = 0; v < (pass.reads_second() ? 2 : 1); ++v) {
    const double intercept = pass.intercept ? pass.points[v][rows.columns] : 0;
    for (int64_t r = 0; r < count; r += kLanes) {
      store(margins[v] + r, load(margins[v] + r) / rows.divisor + intercept);
    }
  }
}

double total(const double* values, int64_t count) {
  Vec sums = {};
  int64_t r = 0;
  for (; r + kLanes <= count; r += kLanes) {
    sums += load(values + r);
  }
  double sum = add_lanes(sums);
  for (; r < count; ++r) {
    sum += values[r];
  }
  return sum;
}

// Finds the rows from position k on. Past the end it repeats the last, for the lookahead's sake.
template <class T>
void locate(Cursor<T>& cursor, const Pass& pass, int64_t k, int64_t to, int64_t count,
            Row<T>* found) {
  const int32_t* batch = pass.batch;
  const bool labelled = batch != nullptr && pass.uses_loss();
  for (int64_t r = 0; r < count; ++r) {
    const int64_t row = row_at(batch, least(k + r, to - 1));
    found[r] = cursor[row];
    if (labelled) {
      prefetch(pass.labels + row);
    }
    const int64_t last = most(0, found[r].count - 1);
    if (found[r].columns == nullptr || batch != nullptr) {
      prefetch_far(found[r].values);
      prefetch_far(found[r].values + last);
    }
    if (found[r].columns != nullptr && batch != nullptr) {
      prefetch_far(found[r].columns);
      prefetch_far(found[r].columns + last);
    }
  }
}

bool is_zero(const double* values, int64_t count) {
  int64_t j = 0;
  while (j < count && values[j] == 0) {
    ++j;
  }
  return j == count;
}

template <class T>
double run(const Rows& rows, Cursor<T> cursor, const Pass& pass, int64_t from, int64_t to) {
  const int64_t fitting = kTileBytes / most(1, rows.columns * sizeof(T)) / 8 * 8;
  const int64_t size = rows.sparse != 0 ? kMaxTile : least(kMaxTile, most(kGroup, fitting));
  const bool adds = pass.sums_rows() && !pass.defer;
  const bool wide = rows.columns > kWideColumns;
  // Zero weights, the usual start, need no products. Sparse rows can be quicker than the test.
  const bool at_zero =
      pass.is_gradient() && rows.sparse == 0 && is_zero(pass.points[0], rows.columns);
  const bool multiplies = pass.reads_point() && !at_zero;
  Row<T> found[2][kMaxTile];
  Tile tile;
  double* const margins[2] = {tile.margins, tile.others};
  double loss = 0;
  locate(cursor, pass, from, to, least(size, to - from), found[0]);
  for (int64_t k = from, side = 0; k < to; k += size, side = 1 - side) {
    const int64_t count = least(size, to - k);
    const Row<T>* current = found[side];
    const Row<T>* next = current;
    if (k + count < to) {
      locate(cursor, pass, k + count, to, count, found[1 - side]);
      next = found[1 - side];
    }
    read_inputs(pass, k, count, tile);
    if (multiplies) {
      (pass.reads_second() ? dots<2, T> : dots<1, T>)(current, count, {next, 0, !adds, wide},
                                                      pass.points, margins);
    } else {
      std::memset(tile.margins, 0, count * sizeof(double));
    }
    if (pass.reads_point()) {
      finish_margins(rows, pass, count, margins);
    }
    find_coefficients(pass, count, tile);
    write_outputs(pass, k, count, tile);
    loss += pass.sums_loss() ? total(tile.losses, count) : 0;
    if (adds) {
      const Lookahead<T> ahead = {next, rows.columns / 2, !multiplies, wide};
      (pass.kind == Kind::kSquares ? add_rows<true, T> : add_rows<false, T>)(current, count, ahead,
                                                                             tile.coefficients,
                                                                             pass.out);
      if (pass.intercept) {
        pass.out[rows.columns] += total(tile.coefficients, count);
      }
    }
  }
  return loss;
}

}  // namespace

double sweep(const Rows* rows, int kind, int loss, double scale, bool intercept, bool defer,
             const int32_t* batch, int from, int to, const double* labels, const double* x,
             const double* second, double* per_row, double* out) noexcept {
  const Pass pass = {static_cast<Kind>(kind),
                     static_cast<Loss>(loss),
                     scale,
                     intercept,
                     defer,
                     batch,
                     labels,
                     {x, second},
                     per_row,
                     out};
  return with_cursor(*rows, [&](auto cursor) { return run(*rows, cursor, pass, from, to); });
}

void scatter(const Rows* rows, bool squares, const int32_t* batch, int from, int to,
             const double* coefficients, int low, int high, double* sum) noexcept {
  with_cursor(*rows, [&](auto cursor) {
    for (int64_t k = from; k < to; ++k) {
      const auto row = cursor.sparse(row_at(batch, k));
      if (rows->columns > kWideColumns && k + 1 < to) {
        const auto next = cursor.sparse(row_at(batch, k + 1));
        fetch_entries(next, next.rank(low), next.rank(high), sum);
      }
      const double factor = coefficients[k];
      for (int64_t j = row.rank(low), end = row.rank(high); j < end; ++j) {
        const double a = row.values[j];
        sum[row.columns[j]] += factor * (squares ? a * a : a);
      }
    }
  });
}

}  // namespace unsaddle::UNSADDLE_ISA
