#include "sample.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

struct alignas(64) Scratch {
  unsigned char bytes[kGramScratchBytes];
};

void check_gram(const Sample& a, bool weighted) {
  const int d = a.columns();
  // Narrow samples take several panels, and an odd row.
  const int count = d < 20 ? 771 : 5;
  const auto batch = Sample::batch(count);
  const Doubles w = weighted ? random_vector(count) : Doubles(count, 1);
  const double* weights = weighted ? w.data() : nullptr;
  std::vector<Scratch> scratch(1);
  Doubles whole(int64_t{d} * d);
  Doubles banded(whole.size());
  add_gram(a.rows(), batch.data(), weights, count, 0, d, whole.data(), d, scratch.data());
  add_gram(a.rows(), batch.data(), weights, count, 0, d / 3, banded.data(), d, scratch.data());
  add_gram(a.rows(), batch.data(), weights, count, d / 3, d, banded.data(), d, scratch.data());
  const bool integers = !weighted && a.rows()->type == kByte;
  for (int64_t i = 0; i < d; ++i) {
    for (int64_t j = 0; j < d; ++j) {
      Exact entry;
      for (int k = 0; k < count && j <= i; ++k) {
        entry.add(w[k] * a.stored(batch[k], i) * a.stored(batch[k], j));
      }
      EXPECT_NEAR(entry.sum(), whole[i * d + j], integers ? 0 : entry.bound());
      EXPECT_NEAR(whole[i * d + j], banded[i * d + j], 0);
    }
  }
}

TEST(gram_is_exact_and_the_same_for_any_bands) {
  for_each_sample([](const Sample& a) {
    check_gram(a, true);
    check_gram(a, false);
  });
}

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
