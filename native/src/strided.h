// Vectors whose lanes lie apart in memory.
#pragma once

#include "simd.h"

namespace unsaddle::UNSADDLE_ISA {

template <class Lane>
Vec from_lanes(Lane lane) {
  Vec value = {};
#pragma GCC unroll 8
  for (int64_t l = 0; l < kLanes; ++l) {
    value[l] = lane(l);
  }
  return value;
}

inline Vec load_strided(const double* source, int64_t step) {
  return from_lanes([&](int64_t l) { return source[l * step]; });
}

// Stores the first count lanes, or all. A masked store is slower than this on some processors.
inline void store_strided(double* target, int64_t step, Vec value, int64_t count = kLanes) {
#pragma GCC unroll 8
  for (int64_t l = 0; l < kLanes; ++l) {
    if (l < count) {
      target[l * step] = value[l];
    }
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
