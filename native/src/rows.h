// The layout of a RowMatrix, as RowTable in Java writes it.
#pragma once

#include <cstdint>

namespace unsaddle {

// Numbered as ValueType in Java.
constexpr int64_t kByte = 0;
constexpr int64_t kFloat32 = 1;
constexpr int64_t kFloat64 = 2;

struct Block {
  int64_t first_row;
  int64_t rows;
  const void* values;
  // If sparse: rows + 1 offsets into the entries, then each entry's column.
  const int32_t* structure;
};

struct Rows {
  int64_t columns;
  int64_t sparse;
  int64_t type;
  double divisor;
  int64_t block_count;
  const Block* blocks;
};

static_assert(sizeof(Block) == 32 && sizeof(Rows) == 48, "Java writes eight bytes a field.");

}  // namespace unsaddle
