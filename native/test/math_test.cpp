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
