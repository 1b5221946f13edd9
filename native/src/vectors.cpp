#include "simd.h"
#include "vector_kernels.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// Adds up term(j, count) over the range. Four sums hide the latency of the additions.
template <class Term>
double sum_over(int64_t from, int64_t to, Term term) {
  Vec first{};
  Vec second{};
  Vec third{};
  Vec fourth{};
  int64_t j = from;
  for (; j + 4 * kLanes <= to; j += 4 * kLanes) {
    first += term(j, kLanes);
    second += term(j + kLanes, kLanes);
    third += term(j + 2 * kLanes, kLanes);
    fourth += term(j + 3 * kLanes, kLanes);
  }
  for (; j < to; j += kLanes) {
    first += term(j, least(kLanes, to - j));
  }
  return add_lanes((first + second) + (third + fourth));
}

inline Vec read(const double* source, int64_t count) {
  return count == kLanes ? load(source) : load_first(source, count);
}

}  // namespace

double vector_dot(const double* x, const double* y, int from, int to) noexcept {
  return sum_over(
      from, to, [=](int64_t j, int64_t count) { return read(x + j, count) * read(y + j, count); });
}

double vector_combine(double a, const double* x, double b, const double* y, double* out,
                      const double* probe, int from, int to) noexcept {
  return sum_over(from, to, [=](int64_t j, int64_t count) {
    const Vec value = mul_add(broadcast(b), read(y + j, count), a * read(x + j, count));
    if (count == kLanes) {
      store(out + j, value);
    } else {
      store_first(out + j, value, count);
    }
    return probe == nullptr ? Vec{} : read(out + j, count) * read(probe + j, count);
  });
}

void vector_sparse_combine(const int32_t* order, const int32_t* starts, const int32_t* columns,
                           const double* values, double a, double b, const double* v, double c,
                           double* out, int from, int to) noexcept {
  for (int64_t k = from; k < to; ++k) {
    const int64_t i = order[k];
    double even = 0;
    double odd = 0;
    int64_t p = starts[i];
    const int64_t end = starts[i + 1];
    for (; p + 2 <= end; p += 2) {
      even += values[p] * v[columns[p]];
      odd += values[p + 1] * v[columns[p + 1]];
      // Rows are mostly too short to repay the vectorised loop that GCC would make of this.
      asm volatile("");
    }
    if (p < end) {
      even += values[p] * v[columns[p]];
    }
    out[i] = a * v[i] + b * (even + odd) + (c == 0 ? 0 : c * out[i]);
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
