// Finds rows in their blocks.
#pragma once

#include "rows.h"

namespace unsaddle::UNSADDLE_ISA {

template <class T>
struct Row {
  const T* values;
  // Null if dense.
  const int32_t* columns;
  int64_t count;

  // How many entries of a sparse row lie before this column. Counting has no branch to mispredict.
  int64_t rank(int32_t column) const {
    int32_t before = 0;
    for (int64_t j = 0; j < count; ++j) {
      before += columns[j] < column ? 1 : 0;
    }
    return before;
  }
};

// Position k of a batch; a null batch lists the rows in order.
inline int64_t row_at(const int32_t* batch, int64_t k) { return batch == nullptr ? k : batch[k]; }

template <class T>
class Cursor {
 public:
  explicit Cursor(const Rows& rows) : rows_(rows), block_(rows.blocks) {}

  Row<T> operator[](int64_t row) { return rows_.sparse == 0 ? dense(row) : sparse(row); }

  Row<T> dense(int64_t row) {
    const int64_t local = seek(row);
    return {values() + local * rows_.columns, nullptr, rows_.columns};
  }

  Row<T> sparse(int64_t row) {
    const int64_t local = seek(row);
    const int32_t* starts = block_->structure;
    const int64_t start = starts[local];
    return {values() + start, starts + block_->rows + 1 + start, starts[local + 1] - start};
  }

 private:
  // Moves to the row's block, and returns its place there.
  int64_t seek(int64_t row) {
    if (row < block_->first_row || row >= block_->first_row + block_->rows) {
      block_ = rows_.blocks;
      for (int64_t span = rows_.block_count; span > 1; span -= span / 2) {
        block_ += block_[span / 2].first_row <= row ? span / 2 : 0;
      }
    }
    return row - block_->first_row;
  }

  const T* values() const { return static_cast<const T*>(block_->values); }

  const Rows& rows_;
  const Block* block_;
};

// Calls body with a cursor of the rows' own type.
template <class Body>
auto with_cursor(const Rows& rows, Body body) {
  if (rows.type == kByte) {
    return body(Cursor<uint8_t>(rows));
  }
  return rows.type == kFloat32 ? body(Cursor<float>(rows)) : body(Cursor<double>(rows));
}

}  // namespace unsaddle::UNSADDLE_ISA
