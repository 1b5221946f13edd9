// Runs the tests of the instruction set named on the command line.
#include <cmath>
#include <cstdio>
#include <random>
#include <string>

#include "dispatch.h"
#include "testing.h"

namespace unsaddle::testing {
namespace {

// CTest counts this status as skipped.
constexpr int kSkipped = 77;

const Test* first_test = nullptr;
int failures = 0;

std::mt19937_64& generator() {
  static std::mt19937_64 instance;  // NOLINT(cert-msc32-c,cert-msc51-cpp): tests must repeat.
  return instance;
}

int run(const std::string& isa) {
  // Only x86-64 has instruction sets that a processor may lack.
  const int needed = isa == "avx512" ? kAvx512 : isa == "avx2" ? kAvx2 : kBaseline;
  if (needed > best_instruction_set()) {
    return kSkipped;
  }
  int count = 0;
  for (const Test* test = first_test; test != nullptr; test = test->next) {
    if (isa == test->isa) {
      std::printf("%s\n", test->name);
      generator().seed(++count);
      test->body();
    }
  }
  std::printf("%d tests, %d failures\n", count, failures);
  return count > 0 && failures == 0 ? 0 : 1;
}

}  // namespace

Test::Test(const char* isa_name, const char* test_name, void (*test_body)()) noexcept
    : isa(isa_name), name(test_name), body(test_body), next(first_test) {
  first_test = this;
}

void expect_near(long double expected, double actual, long double tolerance, const char* file,
                 int line) {
  const bool near = std::isfinite(expected)
                        ? std::fabs(expected - actual) <= tolerance
                        : expected == actual || (std::isnan(expected) && std::isnan(actual));
  if (!near && ++failures <= 20) {
    std::printf("%s:%d: expected %.17Lg within %.2Lg, got %.17g\n", file, line, expected, tolerance,
                actual);
  }
}

double uniform() { return static_cast<double>(generator()() >> 11) * 0x1p-52 - 1; }

int below(int bound) { return static_cast<int>(generator()() % bound); }

}  // namespace unsaddle::testing

int main(int count, char** arguments) {
  return unsaddle::testing::run(count > 1 ? arguments[1] : "baseline");
}
