// A block of stored rows as a formula uses them: by columns, or in a product with a thin matrix.
#include "formula_kernels.h"
#include "row_products.h"
#include "strided.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// Rows located at a time. The dense loops fetch later rows while they work on these.
constexpr int64_t kTile = 64;
constexpr int64_t kAhead = 2 * kGroup;

// Calls body with each tile's rows and some that follow, its place in the block and its size. Rows
// past a block of listed ones repeat its last.
template <class T, class Body>
void for_tiles(const Rows& rows, Cursor<T> cursor, const int32_t* indices, int64_t first,
               int64_t count, int64_t ahead, Body body) {
  const Block& last = rows.blocks[rows.block_count - 1];
  const int64_t end = indices == nullptr ? last.first_row + last.rows : first + count;
  Row<T> found[2 * kTile];
  for (int64_t done = 0; done < count; done += kTile) {
    const int64_t size = least(kTile, count - done);
    for (int64_t r = 0; r < size + ahead; ++r) {
      found[r] = cursor[row_at(indices, least(first + done + r, end - 1))];
      if (indices != nullptr) {
        prefetch_far(found[r].values);
      }
    }
    body(static_cast<const Row<T>*>(found), done, size);
  }
}

template <class T>
void write_columns(const Row<T>* rows, int64_t count, int64_t columns, double scale, double* out,
                   int64_t stride) {
  if (rows[0].columns != nullptr) {
    for (int64_t j = 0; j < columns; ++j) {
      std::memset(out + j * stride, 0, count * sizeof(double));
    }
    for (int64_t r = 0; r < count; ++r) {
      for (int64_t k = 0; k < rows[r].count; ++k) {
        out[rows[r].columns[k] * stride + r] = rows[r].values[k] * scale;
      }
    }
    return;
  }
  // A block's columns have room for whole vectors, and so has the tile.
  for (int64_t r = 0; r < count; r += kLanes) {
    const T* values[kLanes];
    for (int64_t l = 0; l < kLanes; ++l) {
      values[l] = rows[r + l].values;
    }
    for (int64_t j = 0; j < columns; ++j) {
      store(out + j * stride + r, from_lanes([&](int64_t l) { return values[l][j]; }) * scale);
    }
  }
}

template <class T>
void sparse_times(const Row<T>& row, const double* u, int64_t width, double* out, int64_t stride) {
  if (width == 1) {
    *out = sparse_dot(row, u);
    return;
  }
  for (int64_t c = 0; c < width; c += kLanes) {
    const int64_t lanes = least(kLanes, width - c);
    Vec sum = {};
    for (int64_t k = 0; k < row.count; ++k) {
      sum =
          mul_add(broadcast(row.values[k]), load_first(u + row.columns[k] * width + c, lanes), sum);
    }
    store_strided(out + c * stride, stride, sum, lanes);
  }
}

template <class T>
void sparse_add_outer(const Row<T>& row, const double* z, int64_t stride, int64_t width,
                      double scale, double* out) {
  int64_t c = 0;
  for (; c + kLanes <= width; c += kLanes) {
    const Vec factors = load_strided(z + c * stride, stride) * scale;
    for (int64_t k = 0; k < row.count; ++k) {
      double* target = out + row.columns[k] * width + c;
      store(target, mul_add(broadcast(row.values[k]), factors, load(target)));
    }
  }
  for (; c < width; ++c) {
    const double factor = z[c * stride] * scale;
    for (int64_t k = 0; k < row.count; ++k) {
      out[row.columns[k] * width + c] += row.values[k] * factor;
    }
  }
}

}  // namespace

void data_columns(const Rows* rows, const int32_t* indices, int first, int count, double* out,
                  int stride) noexcept {
  with_cursor(*rows, [&](auto cursor) {
    for_tiles(*rows, cursor, indices, first, count, kAhead,
              [&](auto tile, int64_t at, int64_t size) {
                write_columns(tile, size, rows->columns, 1 / rows->divisor, out + at, stride);
              });
  });
}

void data_multiply(const Rows* rows, const int32_t* indices, int first, int count, const double* u,
                   int width, double* out, int stride) noexcept {
  // Rows in order share the next block's fetches with data_add_transposed, half each.
  const bool shared = indices == nullptr && rows->sparse == 0;
  const int64_t ahead = shared ? least(kTile, count) : kAhead;
  const int64_t start = rows->columns / 2;
  with_cursor(*rows, [&](auto cursor) {
    for_tiles(*rows, cursor, indices, first, count, ahead,
              [&](auto tile, int64_t at, int64_t size) {
                for (int64_t r = 0; rows->sparse != 0 && r < size; ++r) {
                  sparse_times(tile[r], u, width, out + at + r, stride);
                }
                for (int64_t c = 0; rows->sparse == 0 && c < width; ++c) {
                  const double* x = u + c * rows->columns;
                  double* target = out + c * stride + at;
                  dots<1>(tile, size, {tile + ahead, start, !shared, false}, &x, &target);
                }
              });
  });
  if (rows->divisor != 1) {
    copy_scaled(count, width, 1 / rows->divisor, out, stride, false, out, stride);
  }
}

void data_add_transposed(const Rows* rows, const int32_t* indices, int first, int count,
                         const double* z, int stride, int width, double* out) noexcept {
  const double scale = 1 / rows->divisor;
  const int64_t ahead = rows->sparse != 0 ? 0 : least(kTile, count);
  with_cursor(*rows, [&](auto cursor) {
    for_tiles(*rows, cursor, indices, first, count, ahead,
              [&](auto tile, int64_t at, int64_t size) {
                for (int64_t r = 0; rows->sparse != 0 && r < size; ++r) {
                  sparse_add_outer(tile[r], z + at + r, stride, width, scale, out);
                }
                for (int64_t c = 0; rows->sparse == 0 && c < width; ++c) {
                  double factors[kTile];
                  for (int64_t r = 0; r < size; ++r) {
                    factors[r] = z[c * stride + at + r] * scale;
                  }
                  add_rows<false>(tile, size, {tile + ahead, 0, false, false}, factors,
                                  out + c * rows->columns);
                }
              });
  });
}

}  // namespace unsaddle::UNSADDLE_ISA
