#include "dispatch.h"

namespace unsaddle {

int best_instruction_set() noexcept {
#if defined(__x86_64__)
  // These also check that the operating system saves the wide registers.
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
    return wide ? kAvx512 : kAvx2;
  }
  return kBaseline;
#elif defined(__aarch64__)
  // Every such processor has it.
  return kNeon;
#else
  return kBaseline;
#endif
}

bool same_array(const double* first, const double* second) noexcept { return first == second; }

}  // namespace unsaddle
