// The activations of a network. Activations in Java describes them.
#pragma once

#include "dispatch.h"

namespace unsaddle {

UNSADDLE_KERNEL(void, activate, bool softplus, int rows, int width, const double* x, int bias_at,
                double* values, double* slopes)

}  // namespace unsaddle
