// The steps of a dense network in float32. FloatKernels in Java describes them.
#pragma once

#include "dispatch.h"
#include "rows.h"

namespace unsaddle {

// Weights are stored in strips of this many columns, each strip by rows. As in FloatKernels.
constexpr int64_t kFloatStrip = 16;

// What float_multiply does with its target. Numbered as FloatKernels.Into.
constexpr int kIntoSet = 0;
constexpr int kIntoAdd = 1;
constexpr int kIntoTimes = 2;

UNSADDLE_KERNEL(void, float_gather, const Rows* rows, const int32_t* batch, int from, int to,
                float* out, int stride)

UNSADDLE_KERNEL(void, float_multiply, int into, int from, int to, int depth, int strips,
                const float* a, int a_stride, const float* b, float* out, int out_stride)

UNSADDLE_KERNEL(void, float_activate, bool softplus, int from, int to, int strips, float* values,
                float* slopes, int stride)

// state holds four matrices like the weights: they, the two moments, and the average.
UNSADDLE_KERNEL(void, float_adam, int from, int to, int inputs, int strips, int count,
                const float* a, int a_stride, const float* deltas, int delta_stride, float l2,
                float momentum, float memory, float step, float averaging, float* state)

}  // namespace unsaddle
