// What a sweep computes. RowPass and LinearLoss in Java describe these, and number them alike.
#pragma once

#include <cstdint>

namespace unsaddle {

enum class Kind : uint8_t {
  kGradient,
  kValue,
  kDifference,
  kHessian,
  kWeighted,
  kCurvatures,
  kMargins,
  kTransposed,
  kSquares,
  kGradientAndCurvatures
};

enum class Loss : uint8_t { kSigmoid, kLogistic, kSquared, kCauchy, kTukey, kPhase };

}  // namespace unsaddle
