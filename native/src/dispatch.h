// Chooses among the builds of a kernel at run time.
#pragma once

#include <cstdint>

namespace unsaddle {

// Numbered as InstructionSet in Java.
constexpr int kBaseline = 0;
constexpr int kAvx2 = 1;
constexpr int kAvx512 = 2;
constexpr int kNeon = 3;

// The widest instruction set that both this library and this processor have.
int best_instruction_set() noexcept;

// Given one Java array twice, tells whether the JVM lends arrays in place of copying them.
bool same_array(const double* first, const double* second) noexcept;

}  // namespace unsaddle

// Within namespace unsaddle, declares a kernel for every instruction set, and name(isa, ...), which
// calls one of them. Java has checked every size and index; no kernel allocates or throws.
#define UNSADDLE_KERNEL(Result, name, ...)                \
  namespace baseline {                                    \
  Result name(__VA_ARGS__) noexcept;                      \
  }                                                       \
  namespace avx2 {                                        \
  Result name(__VA_ARGS__) noexcept;                      \
  }                                                       \
  namespace avx512 {                                      \
  Result name(__VA_ARGS__) noexcept;                      \
  }                                                       \
  namespace neon {                                        \
  Result name(__VA_ARGS__) noexcept;                      \
  }                                                       \
  template <class... Arguments>                           \
  Result name(int isa, Arguments... arguments) noexcept { \
    return UNSADDLE_CHOOSE(isa, name)(arguments...);      \
  }

#if defined(__x86_64__)
#define UNSADDLE_CHOOSE(isa, name) \
  ((isa) == kAvx512 ? avx512::name : (isa) == kAvx2 ? avx2::name : baseline::name)
#elif defined(__aarch64__)
#define UNSADDLE_CHOOSE(isa, name) ((isa) == kNeon ? neon::name : baseline::name)
#else
#define UNSADDLE_CHOOSE(isa, name) (static_cast<void>(isa), baseline::name)
#endif
