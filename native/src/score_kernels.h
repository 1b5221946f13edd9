// Dense rows times a few rows of weights. ScoreSweeper in Java describes the use; matrices are
// row-major, and scores has no gaps.
#pragma once

#include "dispatch.h"
#include "rows.h"

namespace unsaddle {

// The most rows in one call.
constexpr int kScoreRows = 64;

// scores = A weights'.
UNSADDLE_KERNEL(void, row_scores, const Rows* rows, const int32_t* batch, int first, int count,
                const double* weights, int stride, int classes, double* scores)

// Replaces scores by the derivatives of the cross-entropy, whose sum it returns. Any probabilities
// are written from start on. Softmax in Java is the portable twin.
UNSADDLE_KERNEL(double, softmax_rows, double* scores, int count, int classes, const int32_t* labels,
                double* probabilities, int start)

// sum += scores' A.
UNSADDLE_KERNEL(void, add_scored_rows, const Rows* rows, const int32_t* batch, int first, int count,
                const double* scores, int classes, double* sum, int stride)

}  // namespace unsaddle
