#include "sample.h"
#include "score_kernels.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

void check_products(const Sample& a, int classes, int count) {
  const int d = a.columns();
  const auto batch = Sample::batch(count);
  const Doubles w = random_vector(int64_t{classes} * d);
  Doubles scores(int64_t{count} * classes);
  Doubles sum = w;
  row_scores(a.rows(), batch.data(), 0, count, w.data(), d, classes, scores.data());
  add_scored_rows(a.rows(), batch.data(), 0, count, scores.data(), classes, sum.data(), d);
  for (int64_t c = 0; c < classes; ++c) {
    std::vector<Exact> by_row(count);
    for (int64_t j = 0; j < d; ++j) {
      Exact by_column;
      by_column.add(w[c * d + j]);
      for (int64_t r = 0; r < count; ++r) {
        by_row[r].add(a.at(batch[r], j) * w[c * d + j]);
        by_column.add(a.at(batch[r], j) * scores[r * classes + c]);
      }
      EXPECT_NEAR(by_column.sum(), sum[c * d + j], by_column.bound());
    }
    for (int64_t r = 0; r < count; ++r) {
      EXPECT_NEAR(by_row[r].sum(), scores[r * classes + c], by_row[r].bound());
    }
  }
}

TEST(products_with_classes_are_exact) {
  for_each_sample([](const Sample& a) {
    if (a.rows()->sparse == 0) {
      check_products(a, 3, 5);
      check_products(a, 14, a.columns() < 20 ? kScoreRows : 3);
    }
  });
}

// With a lead, every row is sure of its label, and the loss is tiny.
void check_softmax(int classes, int count, double lead) {
  Doubles scores = random_vector(int64_t{count} * classes);
  std::vector<int32_t> labels(count);
  for (int64_t r = 0; r < count; ++r) {
    labels[r] = testing::below(classes);
    scores[r * classes + labels[r]] += lead;
  }
  Doubles slopes = scores;
  Doubles p(1 + scores.size());
  const double loss = softmax_rows(slopes.data(), count, classes, labels.data(), p.data(), 1);
  long double expected = 0;
  for (int64_t r = 0; r < count; ++r) {
    const long double own = scores[r * classes + labels[r]];
    long double others = 0;
    for (int64_t c = 0; c < classes; ++c) {
      others += c == labels[r] ? 0 : std::exp(scores[r * classes + c] - own);
    }
    expected += std::log1p(others);
    for (int64_t c = 0; c < classes; ++c) {
      const long double chance = std::exp(scores[r * classes + c] - own) / (1 + others);
      const long double slope = c == labels[r] ? -others / (1 + others) : chance;
      EXPECT_NEAR(chance, p[1 + r * classes + c], 1e-13 * chance);
      EXPECT_NEAR(slope, slopes[r * classes + c], 1e-13 * std::fabs(slope));
    }
  }
  EXPECT_NEAR(expected, loss, 1e-13 * expected);
}

TEST(softmax_keeps_the_digits_of_small_terms) {
  for (const int classes : {3, 8, 21}) {
    for (const int count : {1, 7, kScoreRows}) {
      check_softmax(classes, count, 0);
      check_softmax(classes, count, 60);
    }
  }
}

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
