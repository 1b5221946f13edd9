#include <cfloat>
#include <cmath>
#include <initializer_list>

#include "losses.h"
#include "testing.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

TEST(exp_matches_the_standard_library) {
  for (int i = 0; i < 100000; ++i) {
    const double x = -std::fabs(testing::uniform()) * (i % 2 == 0 ? 700 : 2);
    const long double expected = std::exp(static_cast<long double>(x));
    EXPECT_NEAR(expected, exp_nonpositive(broadcast(x))[0], 2 * DBL_EPSILON * expected);
  }
  EXPECT_NEAR(1, exp_nonpositive(broadcast(0))[0], 0);
  EXPECT_NEAR(0, exp_nonpositive(broadcast(-1e300))[0], 0);
  EXPECT_NEAR(0, exp_nonpositive(broadcast(-HUGE_VAL))[0], 0);
  EXPECT_NEAR(NAN, exp_nonpositive(broadcast(NAN))[0], 0);
}

TEST(log1p_matches_the_standard_library) {
  for (int i = 0; i < 100000; ++i) {
    const double x = std::exp(testing::uniform() * (i % 2 == 0 ? 700 : 3));
    const long double expected = std::log1p(static_cast<long double>(x));
    EXPECT_NEAR(expected, log1p_nonnegative(broadcast(x))[0], 3 * DBL_EPSILON * expected);
  }
  EXPECT_NEAR(0, log1p_nonnegative(broadcast(0))[0], 0);
  EXPECT_NEAR(HUGE_VAL, log1p_nonnegative(broadcast(HUGE_VAL))[0], 0);
  EXPECT_NEAR(NAN, log1p_nonnegative(broadcast(NAN))[0], 0);
}

// Within a few roundings, at the special values and over every magnitude.
void check_function(Vec (*function)(Vec), long double (*reference)(long double)) {
  const auto check = [&](double x) {
    const double expected = static_cast<double>(reference(x));
    const double actual = function(broadcast(x))[0];
    if (std::isinf(expected)) {
      EXPECT_NEAR(1, expected == actual ? 1 : 0, 0);
    } else {
      EXPECT_NEAR(expected, actual, 4 * DBL_EPSILON * std::fabs(expected) + 1e-306);
    }
  };
  for (const double x : {0.0, 1.0, -1.0, 709.7, 709.9, 1e-320, HUGE_VAL, -HUGE_VAL, double{NAN}}) {
    check(x);
  }
  for (int i = 0; i < 20000; ++i) {
    check(testing::uniform() * std::exp(testing::uniform() * (i % 2 == 0 ? 700 : 15)));
  }
}

TEST(functions_of_any_argument_match_the_standard_library) {
  check_function(exp, expl);
  check_function(log, logl);
  check_function(log1p, log1pl);
  check_function(tanh, tanhl);
  check_function(sin, sinl);
  check_function(cos, cosl);
  check_function(sigmoid, [](long double x) { return 1 / (1 + expl(-x)); });
  check_function(softplus, [](long double x) { return x > 50 ? x : log1pl(expl(x)); });
}

template <Loss kLoss>
void check_derivatives() {
  constexpr double kStep = 1e-6;
  for (int i = 0; i < 1000; ++i) {
    const Vec m = broadcast(3 * testing::uniform());
    const Vec y = broadcast(i % 2 == 0 ? 1 : -1);
    const Terms above = terms<kLoss>(m + kStep, y, 1.5);
    const Terms below = terms<kLoss>(m - kStep, y, 1.5);
    const Terms at = terms<kLoss>(m, y, 1.5);
    EXPECT_NEAR((above.value[0] - below.value[0]) / (2 * kStep), at.slope[0], 1e-6);
    EXPECT_NEAR((above.slope[0] - below.slope[0]) / (2 * kStep), at.curvature[0], 1e-5);
  }
  EXPECT_NEAR(NAN, terms<kLoss>(broadcast(NAN), broadcast(1), 1).value[0], 0);
  EXPECT_NEAR(NAN, terms<kLoss>(broadcast(NAN), broadcast(1), 1).slope[0], 0);
}

TEST(losses_agree_with_finite_differences) {
  check_derivatives<Loss::kSigmoid>();
  check_derivatives<Loss::kLogistic>();
  check_derivatives<Loss::kSquared>();
  check_derivatives<Loss::kCauchy>();
  check_derivatives<Loss::kTukey>();
  check_derivatives<Loss::kPhase>();
}

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
