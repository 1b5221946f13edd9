// Every array has its exact size, so that the sanitizers see any access beyond a partial vector.
#include <cfloat>
#include <cmath>
#include <cstdint>

#include "activation_kernels.h"
#include "rating_kernels.h"
#include "testing.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// One user who rated both of two items.
constexpr int kNodes = 3;
constexpr int32_t kEnds[] = {0, 1, 0, 2};
constexpr double kTargets[] = {3, -5};
constexpr int32_t kStarts[] = {0, 2, 3, 4};
constexpr int32_t kOthers[] = {1, 2, 0, 0};
constexpr double kNodeTargets[] = {3, -5, 3, -5};
constexpr int32_t kBatch[] = {0, 1};

// Small integers, on which the passes are exact.
class Integers {
 public:
  explicit Integers(int size) : entries_(new double[size]) {
    for (int j = 0; j < size; ++j) {
      entries_[j] = testing::below(9) - 4;
    }
  }
  Integers(const Integers&) = delete;
  Integers(Integers&&) = delete;
  Integers& operator=(const Integers&) = delete;
  Integers& operator=(Integers&&) = delete;
  ~Integers() { delete[] entries_; }

  [[nodiscard]] double* data() const { return entries_; }
  double& operator[](int j) const { return entries_[j]; }

 private:
  double* entries_;
};

void check_both_passes(RatingWork work, int rank, bool offsets) {
  const int size = kNodes * (rank + (offsets ? 1 : 0));
  const Integers x(size);
  const Integers second(size);
  const Integers by_node(size);
  const Integers by_triple(size);
  for (int j = 0; j < size; ++j) {
    by_triple[j] = 0;
  }
  const double value =
      sweep_nodes(static_cast<int>(work), kNodes, rank, offsets, kStarts, kOthers, kNodeTargets, 0,
                  kNodes, 0.5, 0, x.data(), second.data(), by_node.data());
  sweep_triples(static_cast<int>(work), kNodes, rank, offsets, kEnds, kTargets, kBatch, 0, 2, 0.5,
                x.data(), second.data(), by_triple.data());
  for (int j = 0; j < size; ++j) {
    EXPECT_NEAR(by_triple[j], by_node[j], 0);
  }
  double expected = 0;
  for (int item = 1; work == RatingWork::kGradient && item < kNodes; ++item) {
    double residual =
        (offsets ? x[kNodes * rank] + x[kNodes * rank + item] : 0) - kTargets[item - 1];
    for (int c = 0; c < rank; ++c) {
      residual += x[c] * x[item * rank + c];
    }
    expected += residual * residual / 4;
  }
  EXPECT_NEAR(expected, value, 0);
}

TEST(passes_by_node_and_by_triple_agree) {
  for (int rank = 1; rank <= 73; ++rank) {
    check_both_passes(RatingWork::kGradient, rank, rank % 2 == 0);
    check_both_passes(RatingWork::kDifference, rank, rank % 3 == 0);
    check_both_passes(RatingWork::kProduct, rank, rank % 2 == 1);
  }
}

// An item with one rating, by u, has the block u u' + I, of which u is an eigenvector.
TEST(blocks_divide_an_eigenvector_by_its_eigenvalue) {
  for (int rank = 1; rank <= kMaxBlockWidth; ++rank) {
    const Integers x(kNodes * rank);
    const Integers v(kNodes * rank);
    const Integers blocks(8 * rank * (rank + 1) / 2);
    double eigenvalue = 1;
    for (int c = 0; c < rank; ++c) {
      v[2 * rank + c] = x[c];
      eigenvalue += x[c] * x[c];
    }
    factor_blocks(rank, false, kStarts, kOthers, 0, kNodes, 1, 0, 1, x.data(), blocks.data());
    solve_blocks(kNodes, rank, false, true, true, 0, kNodes, blocks.data(), v.data());
    for (int c = 0; c < rank; ++c) {
      EXPECT_NEAR(x[c] / eigenvalue, v[2 * rank + c], 8 * rank * DBL_EPSILON);
    }
  }
}

TEST(tanh_matches_the_standard_library) {
  for (int width = 1; width <= 17; ++width) {
    const Integers sums(width);
    const Integers bias(width);
    const Integers values(width);
    const Integers slopes(width);
    for (int j = 0; j < width; ++j) {
      bias[j] = testing::uniform();
      values[j] = sums[j];
    }
    activate(false, 1, width, bias.data(), 0, values.data(), slopes.data());
    for (int j = 0; j < width; ++j) {
      const long double expected = std::tanh(static_cast<long double>(sums[j] + bias[j]));
      EXPECT_NEAR(expected, values[j], 4 * DBL_EPSILON * std::fabs(expected));
    }
  }
}

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
