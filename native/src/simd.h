// Vectors as wide as the instruction set being compiled. The only file with intrinsics: arithmetic,
// comparisons and ?: on Vec are the compiler's own.
#pragma once

#include <cstdint>
#include <cstring>

#ifdef __AVX2__
// GCC 12 warns of the deliberately undefined registers in its own header.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#pragma GCC diagnostic ignored "-Wuninitialized"
#include <immintrin.h>
#pragma GCC diagnostic pop
#elif defined(UNSADDLE_NEON)
#include <arm_neon.h>
#endif

namespace unsaddle::UNSADDLE_ISA {

#if defined(__AVX512F__)
constexpr int64_t kLanes = 8;
#elif defined(__AVX2__)
constexpr int64_t kLanes = 4;
#else
constexpr int64_t kLanes = 2;
#endif

using Vec = double __attribute__((vector_size(8 * kLanes)));
using Bits = uint64_t __attribute__((vector_size(8 * kLanes)));
// Twice as many lanes as Vec.
using Ints = int32_t __attribute__((vector_size(8 * kLanes)));
using Floats = float __attribute__((vector_size(8 * kLanes)));

template <class To>
inline To load_as(const void* source) {
  To value;
  std::memcpy(&value, source, sizeof value);
  return value;
}

template <class To, class From>
inline To bit_cast(From value) {
  static_assert(sizeof(To) == sizeof(From));
  return load_as<To>(&value);
}

inline Vec broadcast(double value) { return value - Vec{}; }
inline Vec load(const double* source) { return load_as<Vec>(source); }
inline void store(double* target, Vec value) { std::memcpy(target, &value, sizeof value); }

// The empty statement is a side effect. Without one, GCC deletes every call to a function that does
// nothing but prefetch.
template <int kLocality>
void request(const void* address) {
  __builtin_prefetch(address, 0, kLocality);
  asm volatile("");
}
inline void prefetch(const void* address) { request<3>(address); }
// Only as far as the second-level cache, which leaves the first to the data in use.
inline void prefetch_far(const void* address) { request<2>(address); }

// Each branch defines: load, which widens to double; mul_add, a * b + c; widen, of bytes to Ints;
// and dot_pairs, which multiplies 16-bit halves and adds the two products of each lane.
#if defined(__AVX512F__)

inline Vec load(const float* source) { return _mm512_cvtps_pd(_mm256_loadu_ps(source)); }
inline Vec load(const uint8_t* source) {
  return _mm512_cvtepi64_pd(_mm512_cvtepu8_epi64(_mm_cvtsi64_si128(load_as<int64_t>(source))));
}
inline Vec mul_add(Vec a, Vec b, Vec c) { return _mm512_fmadd_pd(a, b, c); }
inline Ints widen(const uint8_t* source) {
  return bit_cast<Ints>(_mm512_cvtepu8_epi32(load_as<__m128i>(source)));
}
inline Ints dot_pairs(Ints a, Ints b) {
  return bit_cast<Ints>(_mm512_madd_epi16(bit_cast<__m512i>(a), bit_cast<__m512i>(b)));
}

#elif defined(__AVX2__)

inline Vec load(const float* source) { return _mm256_cvtps_pd(_mm_loadu_ps(source)); }
inline Vec load(const uint8_t* source) {
  return _mm256_cvtepi32_pd(_mm_cvtepu8_epi32(_mm_cvtsi32_si128(load_as<int32_t>(source))));
}
inline Vec mul_add(Vec a, Vec b, Vec c) { return _mm256_fmadd_pd(a, b, c); }
inline Ints widen(const uint8_t* source) {
  return bit_cast<Ints>(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(load_as<int64_t>(source))));
}
inline Ints dot_pairs(Ints a, Ints b) {
  return bit_cast<Ints>(_mm256_madd_epi16(bit_cast<__m256i>(a), bit_cast<__m256i>(b)));
}

#elif defined(UNSADDLE_NEON)

inline Vec load(const float* source) { return vcvt_f64_f32(vld1_f32(source)); }
// A table lookup spreads bytes over wider lanes, and gives 0 for an index past the table.
template <class Packed>
uint8x16_t spread(const uint8_t* source, Bits places) {
  const Bits table{load_as<Packed>(source), 0};
  return vqtbl1q_u8(bit_cast<uint8x16_t>(table), bit_cast<uint8x16_t>(places));
}
inline Vec load(const uint8_t* source) {
  const Bits places{0xffffffffffffff00, 0xffffffffffffff01};
  return vcvtq_f64_u64(vreinterpretq_u64_u8(spread<uint16_t>(source, places)));
}
inline Vec mul_add(Vec a, Vec b, Vec c) { return vfmaq_f64(c, a, b); }
inline Ints widen(const uint8_t* source) {
  return bit_cast<Ints>(spread<uint32_t>(source, Bits{0xffffff01ffffff00, 0xffffff03ffffff02}));
}
inline Ints dot_pairs(Ints a, Ints b) {
  const auto x = bit_cast<int16x8_t>(a);
  const auto y = bit_cast<int16x8_t>(b);
  return vpaddq_s32(vmull_s16(vget_low_s16(x), vget_low_s16(y)), vmull_high_s16(x, y));
}

#else

inline Vec load(const float* source) { return Vec{source[0], source[1]}; }
inline Vec load(const uint8_t* source) {
  return Vec{static_cast<double>(source[0]), static_cast<double>(source[1])};
}
inline Vec mul_add(Vec a, Vec b, Vec c) { return a * b + c; }
inline Ints widen(const uint8_t* source) {
  return Ints{source[0], source[1], source[2], source[3]};
}
inline Ints dot_pairs(Ints a, Ints b) {
  return (a & 0xffff) * (b & 0xffff) + (a >> 16) * (b >> 16);
}

#endif

struct Pair {
  Vec low;
  Vec high;
};

// Two vectors in a row.
template <class T>
Pair load_pair(const T* source) {
  return {load(source), load(source + kLanes)};
}

#if defined(__AVX2__) && !defined(__AVX512F__)

// Quicker than converting: a shuffle sets each byte b into the mantissa of 4096, which gives
// exactly 4096 + b.
inline Pair load_pair(const uint8_t* source) {
  const Vec base = broadcast(4096);
  const auto mixed =
      bit_cast<__m256i>(Vec(_mm256_blend_pd(_mm256_set1_pd(load_as<double>(source)), base, 0xa)));
  const auto pick = [&](uint64_t first) {
    // From the top: two bytes of the base, the byte wanted, and five zeros.
    const Bits places = ((Bits{0, 1, 2, 3} + first) << 40) | 0x0f0e008080808080;
    return bit_cast<Vec>(_mm256_shuffle_epi8(mixed, bit_cast<__m256i>(places))) - base;
  };
  return {pick(0), pick(kLanes)};
}

#endif

inline double add_lanes(Vec value) {
#if defined(__AVX512F__)
  return _mm512_reduce_add_pd(value);
#elif defined(__AVX2__)
  return (value[0] + value[2]) + (value[1] + value[3]);
#else
  return value[0] + value[1];
#endif
}

inline Vec sqrt(Vec value) {
#if defined(__AVX512F__)
  return _mm512_sqrt_pd(value);
#elif defined(__AVX2__)
  return _mm256_sqrt_pd(value);
#else
  return Vec{__builtin_sqrt(value[0]), __builtin_sqrt(value[1])};
#endif
}

#if defined(__AVX512F__)
inline Floats mul_add(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
inline Floats sqrt(Floats value) { return _mm512_sqrt_ps(value); }
#elif defined(__AVX2__)
inline Floats mul_add(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
inline Floats sqrt(Floats value) { return _mm256_sqrt_ps(value); }
#elif defined(UNSADDLE_NEON)
inline Floats mul_add(Floats a, Floats b, Floats c) { return vfmaq_f32(c, a, b); }
inline Floats sqrt(Floats value) { return vsqrtq_f32(value); }
#else
inline Floats mul_add(Floats a, Floats b, Floats c) { return a * b + c; }
inline Floats sqrt(Floats value) {
  return Floats{__builtin_sqrtf(value[0]), __builtin_sqrtf(value[1]), __builtin_sqrtf(value[2]),
                __builtin_sqrtf(value[3])};
}
#endif

// The first count lanes, with 0 <= count <= kLanes. They touch no memory past those, and the other
// lanes load as zeros.
#if defined(__AVX512F__)

inline Vec load_first(const double* source, int64_t count) {
  return _mm512_maskz_loadu_pd((1U << count) - 1, source);
}
inline void store_first(double* target, Vec value, int64_t count) {
  _mm512_mask_storeu_pd(target, (1U << count) - 1, value);
}

#elif defined(__AVX2__)

inline __m256i first_lanes(int64_t count) {
  return _mm256_cmpgt_epi64(_mm256_set1_epi64x(count), _mm256_setr_epi64x(0, 1, 2, 3));
}
inline Vec load_first(const double* source, int64_t count) {
  return _mm256_maskload_pd(source, first_lanes(count));
}
inline void store_first(double* target, Vec value, int64_t count) {
  _mm256_maskstore_pd(target, first_lanes(count), value);
}

#else

inline Vec load_first(const double* source, int64_t count) {
  return Vec{count > 0 ? source[0] : 0, count > 1 ? source[1] : 0};
}
inline void store_first(double* target, Vec value, int64_t count) {
  for (int64_t j = 0; j < count; ++j) {
    target[j] = value[j];
  }
}

#endif

// Not std::min, whose copy for a wide instruction set the linker might share with the baseline.
inline int64_t least(int64_t a, int64_t b) { return a < b ? a : b; }
inline int64_t most(int64_t a, int64_t b) { return a < b ? b : a; }

// Asks for count doubles, wherever in a cache line they begin.
inline void prefetch_all(const double* source, int64_t count) {
  for (int64_t j = 0; j < count; j += 8) {
    prefetch(source + j);
  }
  prefetch(source + count - 1);
}

// out += factor * source.
inline void add_scaled(double factor, const double* source, double* out, int64_t count) {
  int64_t j = 0;
  for (; j + kLanes <= count; j += kLanes) {
    store(out + j, mul_add(broadcast(factor), load(source + j), load(out + j)));
  }
  if (j < count) {
    const int64_t rest = count - j;
    store_first(out + j,
                mul_add(broadcast(factor), load_first(source + j, rest), load_first(out + j, rest)),
                rest);
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
