// The kernels over rows. RowLoops in Java describes each; matrices are row-major with a stride.
#pragma once

#include "dispatch.h"
#include "pass.h"
#include "rows.h"

namespace unsaddle {

// With defer, out receives each row's coefficient and not the sum.
UNSADDLE_KERNEL(double, sweep, const Rows* rows, int kind, int loss, double scale, bool intercept,
                bool defer, const int32_t* batch, int from, int to, const double* labels,
                const double* x, const double* second, double* per_row, double* out)

UNSADDLE_KERNEL(void, scatter, const Rows* rows, bool squares, const int32_t* batch, int from,
                int to, const double* coefficients, int low, int high, double* sum)

UNSADDLE_KERNEL(void, gather, const Rows* rows, const int32_t* batch, int first, int count,
                const double* factors, double* out, int stride)

UNSADDLE_KERNEL(void, sparse_multiply, const Rows* rows, const int32_t* batch, int first, int count,
                const double* u, int u_stride, int width, double* out, int out_stride)

UNSADDLE_KERNEL(void, sparse_add_transposed, const Rows* rows, const int32_t* batch, int first,
                int count, const double* z, int z_stride, int width, int low, int high, double* out,
                int out_stride)

// The bytes of scratch space that add_gram needs for dense rows, aligned to 64.
constexpr int kGramScratchBytes = 1 << 19;

// Null weights are ones, and on dense bytes give exact sums in integers.
UNSADDLE_KERNEL(void, add_gram, const Rows* rows, const int32_t* batch, const double* weights,
                int count, int low, int high, double* out, int stride, void* scratch)

}  // namespace unsaddle
