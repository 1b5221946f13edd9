// Arithmetic on entries from to to - 1 of long vectors. VectorKernels in Java describes it.
#pragma once

#include "dispatch.h"

namespace unsaddle {

UNSADDLE_KERNEL(double, vector_dot, const double* x, const double* y, int from, int to)

UNSADDLE_KERNEL(double, vector_combine, double a, const double* x, double b, const double* y,
                double* out, const double* probe, int from, int to)

}  // namespace unsaddle
