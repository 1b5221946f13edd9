// Random rows in several blocks. Every array is exactly as long as its contents, so that
// AddressSanitizer sees any access past a row's end.
#pragma once

#include <cfloat>
#include <cmath>
#include <cstdint>
#include <vector>

#include "row_kernels.h"
#include "testing.h"

namespace unsaddle::UNSADDLE_ISA {

using Doubles = std::vector<double>;

inline Doubles random_vector(int64_t size) {
  Doubles values(size);
  for (double& value : values) {
    value = testing::uniform();
  }
  return values;
}

class Sample {
 public:
  static constexpr int kRows = 21;

  Sample(int64_t type, bool sparse, int columns)
      : dense_(int64_t{kRows} * columns), rows_{columns, sparse ? 1 : 0,
                                                type,    type == kByte ? 255.0 : 1.0,
                                                kBlocks, blocks_} {
    for (int64_t b = 0; b < kBlocks; ++b) {
      fill(b);
    }
  }

  const Rows* rows() const { return &rows_; }
  int columns() const { return static_cast<int>(rows_.columns); }
  long double stored(int64_t row, int64_t column) const {
    return dense_[row * rows_.columns + column];
  }
  long double at(int64_t row, int64_t column) const { return stored(row, column) / rows_.divisor; }

  static std::vector<int32_t> batch(int count) {
    std::vector<int32_t> rows(count);
    for (int32_t& row : rows) {
      row = testing::below(kRows);
    }
    return rows;
  }

 private:
  static constexpr int64_t kBlocks = 3;
  static constexpr int64_t kBlockRows = kRows / kBlocks;

  void fill(int64_t b) {
    std::vector<int32_t> structure(kBlockRows + 1);
    Doubles values;
    for (int64_t i = 0; i < kBlockRows; ++i) {
      for (int j = 0; j < columns(); ++j) {
        if (rows_.sparse == 0 || testing::below(3) == 0) {
          const double real =
              rows_.type == kFloat32 ? static_cast<float>(testing::uniform()) : testing::uniform();
          values.push_back(rows_.type == kByte ? testing::below(256) : real);
          structure.push_back(j);
          dense_[(b * kBlockRows + i) * columns() + j] = values.back();
        }
      }
      structure[i + 1] = static_cast<int32_t>(values.size());
    }
    Storage& kept = storage_[b];
    kept = {{structure.begin(), structure.end()}, {}, {values.begin(), values.end()}, values};
    if (rows_.type == kByte) {
      kept.bytes.assign(values.begin(), values.end());
    }
    const void* const by_type[] = {kept.bytes.data(), kept.floats.data(), kept.doubles.data()};
    blocks_[b] = {b * kBlockRows, kBlockRows, by_type[rows_.type], kept.structure.data()};
  }

  struct Storage {
    std::vector<int32_t> structure;
    std::vector<uint8_t> bytes;
    std::vector<float> floats;
    Doubles doubles;
  };

  Doubles dense_;
  Storage storage_[kBlocks];
  Block blocks_[kBlocks] = {};
  Rows rows_;
};

// Every type and layout, at widths around the lanes, the strides and the strips.
inline void for_each_sample(void (*check)(const Sample&)) {
  for (const int columns : {1, 2, 3, 7, 8, 9, 15, 16, 17, 33, 49, 127, 128, 129, 217, 433}) {
    for (const int64_t type : {kByte, kFloat32, kFloat64}) {
      check(Sample(type, false, columns));
      check(Sample(type, true, columns));
    }
  }
}

// A sum in extended precision, with the bound on rounding for any order of adding it in double.
class Exact {
 public:
  void add(long double term) {
    sum_ += term;
    size_ += std::fabs(term);
    ++terms_;
  }
  long double sum() const { return sum_; }
  long double bound() const { return (terms_ + 4) * DBL_EPSILON * size_; }

 private:
  long double sum_ = 0;
  long double size_ = 0;
  int terms_ = 0;
};

}  // namespace unsaddle::UNSADDLE_ISA
