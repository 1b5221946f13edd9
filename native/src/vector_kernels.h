// Arithmetic on entries from to to - 1 of long vectors. VectorKernels in Java describes it.
#pragma once

#include <cstdint>

#include "dispatch.h"

namespace unsaddle {

UNSADDLE_KERNEL(double, vector_dot, const double* x, const double* y, int from, int to)

UNSADDLE_KERNEL(double, vector_combine, double a, const double* x, double b, const double* y,
                double* out, const double* probe, int from, int to)

// out = a * v + b * A v + c * out, on the rows order[from] to order[to - 1] of a compressed A.
UNSADDLE_KERNEL(void, vector_sparse_combine, const int32_t* order, const int32_t* starts,
                const int32_t* columns, const double* values, double a, double b, const double* v,
                double c, double* out, int from, int to)

}  // namespace unsaddle
