// The kernels of matrix completion. RatingLoops in Java describes each, and the layout of a point.
#pragma once

#include <cstdint>

#include "dispatch.h"

namespace unsaddle {

// Numbered as RatingLoops.Work.
enum class RatingWork : std::uint8_t {
  kValue,
  kGradient,
  kDifference,
  kProduct,
  kResiduals,
  kCachedProduct
};

// The most unknowns in one block of the preconditioner, as RatingBlocks.MAX_WIDTH.
constexpr int kMaxBlockWidth = 65;

UNSADDLE_KERNEL(double, sweep_nodes, int work, int nodes, int rank, bool offsets,
                const int32_t* starts, const int32_t* others, const double* targets, int from,
                int to, double scale, double l2, const double* x, const double* second, double* out)

UNSADDLE_KERNEL(double, sweep_triples, int work, int nodes, int rank, bool offsets,
                const int32_t* ends, const double* targets, const int32_t* batch, int from, int to,
                double scale, const double* x, const double* second, double* out)

// For these two, from is a multiple of 8, and blocks has room for a multiple of 8 nodes.
UNSADDLE_KERNEL(void, factor_blocks, int rank, bool offsets, const int32_t* starts,
                const int32_t* others, int from, int to, double scale, double jitter, double shift,
                const double* x, double* blocks)

UNSADDLE_KERNEL(void, solve_blocks, int nodes, int rank, bool offsets, bool lower, bool upper,
                int from, int to, const double* blocks, double* v)

}  // namespace unsaddle
