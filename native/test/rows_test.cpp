#include <algorithm>

#include "sample.h"
#include "vector_kernels.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

long double margin(const Sample& a, int row, const Doubles& x) {
  long double sum = x[a.columns()];
  for (int j = 0; j < a.columns(); ++j) {
    sum += a.at(row, j) * x[j];
  }
  return sum;
}

// The coefficient of one row under the phase loss, whose derivatives are polynomials.
long double coefficient(Kind kind, long double m, long double second, double y, double entry) {
  const long double slope = (m * m - y) * m;
  switch (kind) {
    case Kind::kDifference:
      return slope - (second * second - y) * second;
    case Kind::kHessian:
      return (3 * m * m - y) * second;
    case Kind::kWeighted:
      return entry * m;
    case Kind::kCurvatures:
      return 3 * m * m - y;
    case Kind::kMargins:
      return m;
    case Kind::kTransposed:
    case Kind::kSquares:
      return entry;
    default:
      return slope;
  }
}

void check_sweep(const Sample& a, Kind kind, int count, const Doubles& x) {
  const int d = a.columns();
  const auto batch = Sample::batch(count);
  const Doubles y = random_vector(Sample::kRows);
  const Doubles second = random_vector(d + 1);
  const Doubles given = random_vector(count);
  Doubles per_row = given;
  Doubles sum(d + 1);
  const double loss = sweep(a.rows(), static_cast<int>(kind), static_cast<int>(Loss::kPhase), 1,
                            true, false, batch.data(), 0, count, y.data(), x.data(), second.data(),
                            kind == Kind::kValue ? nullptr : per_row.data(), sum.data());
  const bool per_row_only = kind == Kind::kCurvatures || kind == Kind::kMargins;
  std::vector<long double> expected(d + 1);
  long double expected_loss = 0;
  long double slack = 0;
  for (int k = 0; k < count; ++k) {
    const int row = batch[k];
    const long double m = margin(a, row, x);
    const long double other = margin(a, row, second);
    const long double c = coefficient(kind, m, other, y[row], given[k]);
    // A margin's rounding, times a bound on how fast anything here changes with it.
    const long double error =
        (d + count) * DBL_EPSILON * std::pow(2 + std::fabs(m) + std::fabs(other), 4);
    slack += error;
    expected_loss += (m * m - y[row]) * (m * m - y[row]) / 4;
    if (per_row_only || kind == Kind::kGradient) {
      EXPECT_NEAR(c, per_row[k], error);
    } else if (kind == Kind::kGradientAndCurvatures) {
      EXPECT_NEAR(3 * m * m - y[row], per_row[k], error);
    }
    for (int j = 0; j <= d && !per_row_only && kind != Kind::kValue; ++j) {
      const long double value = j < d ? a.stored(row, j) : 1;
      expected[j] += c * (kind == Kind::kSquares ? value * value : value);
    }
  }
  const bool sums_loss =
      kind == Kind::kGradient || kind == Kind::kValue || kind == Kind::kGradientAndCurvatures;
  EXPECT_NEAR(sums_loss ? expected_loss : 0, loss, slack);
  const double unit = std::pow(a.rows()->divisor, kind == Kind::kSquares ? 2 : 1);
  for (int j = 0; j <= d; ++j) {
    EXPECT_NEAR(expected[j], sum[j], slack * unit);
  }
}

TEST(every_pass_agrees_with_extended_precision) {
  for_each_sample([](const Sample& a) {
    for (int kind = 0; kind <= static_cast<int>(Kind::kGradientAndCurvatures); ++kind) {
      for (const int count : {1, 7, 131}) {
        check_sweep(a, static_cast<Kind>(kind), count, random_vector(a.columns() + 1));
      }
    }
  });
}

TEST(only_weights_that_are_all_zero_skip_the_products) {
  for_each_sample([](const Sample& a) {
    for (const int from_end : {0, 1, 2}) {
      Doubles x(a.columns() + 1);
      x[std::max(0, a.columns() - from_end)] = 0.75;
      check_sweep(a, Kind::kGradient, 131, x);
      check_sweep(a, Kind::kGradientAndCurvatures, 131, x);
    }
  });
}

TEST(gather_scales_rows_into_a_panel) {
  for_each_sample([](const Sample& a) {
    const int d = a.columns();
    const auto batch = Sample::batch(9);
    const Doubles factors = random_vector(9);
    Doubles panel = random_vector(int64_t{7} * d);
    gather(a.rows(), batch.data(), 2, 7, factors.data(), panel.data(), d);
    for (int64_t i = 0; i < 7; ++i) {
      for (int j = 0; j < d; ++j) {
        EXPECT_NEAR(a.at(batch[2 + i], j) * factors[2 + i], panel[i * d + j], 2 * DBL_EPSILON);
      }
    }
  });
}

void check_thin_products(const Sample& a, int width) {
  const int d = a.columns();
  const Doubles u = random_vector(int64_t{d} * width);
  Doubles z = random_vector(int64_t{Sample::kRows} * width);
  Doubles back(u.size());
  sparse_multiply(a.rows(), nullptr, 0, Sample::kRows, u.data(), width, width, z.data(), width);
  for (const int part : {0, 1}) {
    sparse_add_transposed(a.rows(), nullptr, 0, Sample::kRows, z.data(), width, width, d * part / 2,
                          d * (part + 1) / 2, back.data(), width);
  }
  for (int c = 0; c < width; ++c) {
    std::vector<Exact> by_row(Sample::kRows);
    for (int64_t j = 0; j < d; ++j) {
      Exact by_column;
      for (int64_t i = 0; i < Sample::kRows; ++i) {
        by_row[i].add(a.at(i, j) * u[j * width + c]);
        by_column.add(a.at(i, j) * z[i * width + c]);
      }
      EXPECT_NEAR(by_column.sum(), back[j * width + c], by_column.bound());
    }
    for (int64_t i = 0; i < Sample::kRows; ++i) {
      EXPECT_NEAR(by_row[i].sum(), z[i * width + c], by_row[i].bound());
    }
  }
}

void check_scatter(const Sample& a) {
  const int d = a.columns();
  const Doubles c = random_vector(Sample::kRows);
  Doubles sum(d);
  scatter(a.rows(), false, nullptr, 0, Sample::kRows, c.data(), 0, d / 2, sum.data());
  scatter(a.rows(), false, nullptr, 0, Sample::kRows, c.data(), d / 2, d, sum.data());
  for (int j = 0; j < d; ++j) {
    Exact entry;
    for (int i = 0; i < Sample::kRows; ++i) {
      entry.add(c[i] * a.stored(i, j));
    }
    EXPECT_NEAR(entry.sum(), sum[j], entry.bound());
  }
}

TEST(sparse_products_by_column_ranges_are_exact) {
  for_each_sample([](const Sample& a) {
    if (a.rows()->sparse != 0) {
      check_thin_products(a, 1);
      check_thin_products(a, 11);
      check_thin_products(a, 53);
      check_scatter(a);
    }
  });
}

// Row i holds the first i columns, and out is not to be read if its factor is zero.
TEST(compressed_rows_of_every_length_combine_exactly) {
  constexpr int kSize = 19;
  std::vector<int32_t> starts = {0};
  std::vector<int32_t> columns;
  std::vector<int32_t> order;
  for (int i = 0; i < kSize; ++i) {
    order.push_back(kSize - 1 - i);
    for (int j = 0; j < i; ++j) {
      columns.push_back(j);
    }
    starts.push_back(static_cast<int32_t>(columns.size()));
  }
  const Doubles values = random_vector(starts.back());
  const Doubles v = random_vector(kSize);
  for (const double c : {0.0, -1.0}) {
    Doubles out(kSize, c == 0 ? NAN : 3);
    vector_sparse_combine(order.data(), starts.data(), columns.data(), values.data(), 2, -4,
                          v.data(), c, out.data(), 0, kSize);
    for (int i = 0; i < kSize; ++i) {
      Exact entry;
      entry.add(2 * v[i]);
      entry.add(3 * c);
      for (int j = 0; j < i; ++j) {
        entry.add(-4.0L * values[starts[i] + j] * v[j]);
      }
      EXPECT_NEAR(entry.sum(), out[i], entry.bound());
    }
  }
}

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
