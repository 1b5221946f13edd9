// Arrays end where the last row does, so that the sanitizers see a tile that is too tall or wide.
#include "float_kernels.h"
#include "sample.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

using Singles = std::vector<float>;

// Small integers, on which products are exact.
Singles integers(int64_t size) {
  Singles values(size);
  for (float& value : values) {
    value = static_cast<float>(testing::below(9) - 4);
  }
  return values;
}

int64_t in_strips(int64_t rows, int64_t row, int64_t column) {
  return (column / kFloatStrip * rows + row) * kFloatStrip + column % kFloatStrip;
}

TEST(gathered_rows_are_rounded_once) {
  for_each_sample([](const Sample& a) {
    const int d = a.columns();
    const auto batch = Sample::batch(5);
    Singles out(int64_t{5} * d, 7);
    float_gather(a.rows(), batch.data(), 1, 5, out.data(), d);
    for (int64_t i = 0; i < 5; ++i) {
      for (int64_t j = 0; j < d; ++j) {
        const long double expected = i == 0 ? 7 : a.at(batch[i], j);
        EXPECT_NEAR(expected, out[i * d + j], FLT_EPSILON / 2 * std::fabs(expected));
      }
    }
  });
}

void check_product(int into, int rows, int depth, int strips) {
  const int width = strips * static_cast<int>(kFloatStrip);
  const Singles a = integers(int64_t{rows} * depth);
  const Singles b = integers(int64_t{depth} * width);
  const Singles before = integers(int64_t{rows} * width);
  Singles out = before;
  float_multiply(into, 1, rows, depth, strips, a.data(), depth, b.data(), out.data(), width);
  for (int64_t i = 0; i < rows; ++i) {
    for (int64_t j = 0; j < width; ++j) {
      float sum = 0;
      for (int64_t k = 0; k < depth; ++k) {
        sum += a[i * depth + k] * b[in_strips(depth, k, j)];
      }
      const float old = before[i * width + j];
      const float by_kind[] = {sum, old + sum, old * sum};
      EXPECT_NEAR(i == 0 ? old : by_kind[into], out[i * width + j], 0);
    }
  }
}

TEST(float_products_are_exact_at_every_height) {
  for (int rows = 1; rows <= 27; ++rows) {
    for (const int into : {kIntoSet, kIntoAdd, kIntoTimes}) {
      check_product(into, rows, 1 + testing::below(20), 1 + rows % 3);
    }
  }
}

TEST(float_activations_match_the_standard_library) {
  for (const bool softplus_units : {false, true}) {
    Singles sums = integers(6 * kFloatStrip);
    for (float& sum : sums) {
      sum *= static_cast<float>(5 * testing::uniform());
    }
    Singles values = sums;
    Singles slopes(sums.size());
    float_activate(softplus_units, 0, 3, 2, values.data(), slopes.data(), 2 * kFloatStrip);
    for (size_t j = 0; j < sums.size(); ++j) {
      const long double z = sums[j];
      const long double value = softplus_units ? std::log1p(std::exp(z)) : std::tanh(z);
      const long double slope = softplus_units ? 1 / (1 + std::exp(-z)) : 1 - value * value;
      EXPECT_NEAR(value, values[j], FLT_EPSILON * std::fabs(value));
      EXPECT_NEAR(slope, slopes[j], FLT_EPSILON);
    }
  }
}

void check_adam(int inputs, int strips, int count, float averaging) {
  const int width = strips * static_cast<int>(kFloatStrip);
  const int64_t size = int64_t{inputs} * width;
  const Singles a = integers(int64_t{count} * inputs);
  const Singles deltas = integers(int64_t{count} * width);
  Singles before = integers(4 * size);
  for (int64_t at = 2 * size; at < 3 * size; ++at) {
    before[at] += 5;
  }
  Singles state = before;
  float_adam(0, inputs, inputs, strips, count, a.data(), inputs, deltas.data(), width, 0.5F, 0.75F,
             0.875F, 0.25F, averaging, state.data());
  for (int64_t i = 0; i < inputs; ++i) {
    for (int64_t j = 0; j < width; ++j) {
      const int64_t at = in_strips(inputs, i, j);
      long double gradient = before[at] / 2;
      for (int64_t k = 0; k < count; ++k) {
        gradient += a[k * inputs + i] * deltas[k * width + j];
      }
      const long double mean = 0.75L * before[at + size] + gradient / 4;
      const long double squares = 0.875L * before[at + 2 * size] + gradient * gradient / 8;
      const long double weight = before[at] - mean / std::sqrt(squares) / 4;
      const long double average = (1 - averaging) * before[at + 3 * size] + averaging * weight;
      EXPECT_NEAR(weight, state[at], 8 * FLT_EPSILON);
      EXPECT_NEAR(mean, state[at + size], FLT_EPSILON);
      EXPECT_NEAR(squares, state[at + 2 * size], 0);
      EXPECT_NEAR(average, state[at + 3 * size], 8 * FLT_EPSILON);
    }
  }
}

TEST(float_adam_takes_the_textbook_step) {
  for (int inputs = 1; inputs <= 27; ++inputs) {
    check_adam(inputs, 1 + inputs % 3, 1 + testing::below(9), inputs % 2 == 0 ? 0.25F : 0);
  }
}

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
