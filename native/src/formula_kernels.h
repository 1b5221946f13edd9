// The kernels of formulas. Kernels in Java's formula package describes each. Matrices are stored by
// columns, a stride apart, unless both of their steps are given.
#pragma once

#include "dispatch.h"
#include "rows.h"

namespace unsaddle {

UNSADDLE_KERNEL(void, entrywise, const int32_t* code, int length, double* memory, int scratch,
                int tile_rows, int tile_columns, int top, int bottom, int left, int right)

UNSADDLE_KERNEL(void, zero_entries, double* out, int count)

UNSADDLE_KERNEL(void, copy_scaled, int rows, int columns, double factor, const double* in,
                int in_stride, bool add, double* out, int out_stride)

UNSADDLE_KERNEL(void, gather_rows, const double* source, int width, const int32_t* indices,
                int first, int count, double* out, int stride)

UNSADDLE_KERNEL(void, scatter_rows, const double* in, int stride, const int32_t* indices, int first,
                int count, double* target, int width)

UNSADDLE_KERNEL(void, reduce_rows, bool maximum, int rows, int columns, const double* in,
                int stride, double* out)

UNSADDLE_KERNEL(void, sum_columns, int rows, int columns, const double* in, int stride, bool add,
                double* out)

UNSADDLE_KERNEL(void, multiply_small, int rows, int columns, int depth, const double* a,
                int a_row_step, int a_column_step, const double* b, int b_row_step,
                int b_column_step, bool add, double* out, int stride)

UNSADDLE_KERNEL(void, data_columns, const Rows* rows, const int32_t* indices, int first, int count,
                double* out, int stride)

UNSADDLE_KERNEL(void, data_multiply, const Rows* rows, const int32_t* indices, int first, int count,
                const double* u, int width, double* out, int stride)

UNSADDLE_KERNEL(void, data_add_transposed, const Rows* rows, const int32_t* indices, int first,
                int count, const double* z, int stride, int width, double* out)

}  // namespace unsaddle
