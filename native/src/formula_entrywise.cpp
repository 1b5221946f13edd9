// Runs a chain of entry-wise operations on one tile after another, so that its intermediate values
// stay in the first-level cache.
#include "formula_kernels.h"
#include "strided.h"
#include "vector_math.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

// Numbered as Primitive in Java.
enum class Primitive : uint8_t {
  kExpand,
  kAdd,
  kSub,
  kMul,
  kDiv,
  kPow,
  kIntegerPower,
  kSquare,
  kSqrt,
  kExp,
  kLog,
  kLog1p,
  kTanh,
  kSigmoid,
  kSoftplus,
  kSin,
  kCos
};

// As Chain in Java writes an instruction: the primitive, then the result and two arguments.
constexpr int64_t kOperandInts = 4;
constexpr int64_t kInstructionInts = 1 + 3 * kOperandInts;
constexpr int32_t kWhole = 0;
constexpr int32_t kTile = 2;

struct Operand {
  double* start;
  // 0 where one row stands for all, else 1.
  int64_t row_step;
  int64_t column_step;
};

struct Tile {
  int64_t rows;
  int64_t columns;
  Operand out;
  Operand a;
  Operand b;
};

template <bool kAVaries, bool kBVaries, class Function>
void for_entries(const Tile tile, Function f) {
  for (int64_t j = 0; j < tile.columns; ++j) {
    double* out = tile.out.start + j * tile.out.column_step;
    const double* a = tile.a.start + j * tile.a.column_step;
    const double* b = tile.b.start + j * tile.b.column_step;
    const Vec a0 = broadcast(*a);
    const Vec b0 = broadcast(*b);
    int64_t i = 0;
#pragma GCC unroll 2
    for (; i + kLanes <= tile.rows; i += kLanes) {
      store(out + i, f(kAVaries ? load(a + i) : a0, kBVaries ? load(b + i) : b0));
    }
    if (const int64_t rest = tile.rows - i; rest > 0) {
      const Vec value =
          f(kAVaries ? load_first(a + i, rest) : a0, kBVaries ? load_first(b + i, rest) : b0);
      store_strided(out + i, 1, value, rest);
    }
  }
}

// At least one argument has the result's rows, so in a single row either may be read as varying.
template <class Function>
void binary(const Tile& tile, Function f) {
  if (tile.a.row_step == 0) {
    for_entries<false, true>(tile, f);
  } else if (tile.b.row_step == 0) {
    for_entries<true, false>(tile, f);
  } else {
    for_entries<true, true>(tile, f);
  }
}

template <Vec (*kFunction)(Vec)>
__attribute__((flatten)) void unary(const Tile& tile) {
  for_entries<true, false>(tile, [](Vec a, Vec) { return kFunction(a); });
}

Vec square(Vec a) { return a * a; }

void expand(const Tile& tile) {
  const auto first = [](Vec a, Vec) { return a; };
  if (tile.a.row_step == 0) {
    for_entries<false, false>(tile, first);
  } else {
    for_entries<true, false>(tile, first);
  }
}

void integer_power(const Tile& tile) {
  const auto exponent = static_cast<int64_t>(*tile.b.start);
  for_entries<true, false>(tile, [exponent](Vec a, Vec) {
    Vec power = broadcast(1);
    for (int64_t bits = most(exponent, -exponent); bits != 0; bits >>= 1, a *= a) {
      power = (bits & 1) != 0 ? power * a : power;
    }
    return exponent < 0 ? 1 / power : power;
  });
}

void apply(Primitive primitive, const Tile& tile) {
  switch (primitive) {
    case Primitive::kExpand:
      return expand(tile);
    case Primitive::kAdd:
      return binary(tile, [](Vec a, Vec b) { return a + b; });
    case Primitive::kSub:
      return binary(tile, [](Vec a, Vec b) { return a - b; });
    case Primitive::kMul:
      return binary(tile, [](Vec a, Vec b) { return a * b; });
    case Primitive::kDiv:
      return binary(tile, [](Vec a, Vec b) { return a / b; });
    case Primitive::kPow:
      return binary(tile, [](Vec a, Vec b) { return exp(b * log(a)); });
    case Primitive::kIntegerPower:
      return integer_power(tile);
    case Primitive::kSquare:
      return unary<square>(tile);
    case Primitive::kSqrt:
      return unary<sqrt>(tile);
    case Primitive::kExp:
      return unary<exp>(tile);
    case Primitive::kLog:
      return unary<log>(tile);
    case Primitive::kLog1p:
      return unary<log1p>(tile);
    case Primitive::kTanh:
      return unary<tanh>(tile);
    case Primitive::kSigmoid:
      return unary<sigmoid>(tile);
    case Primitive::kSoftplus:
      return unary<softplus>(tile);
    case Primitive::kSin:
      return unary<sin>(tile);
    case Primitive::kCos:
      return unary<cos>(tile);
  }
}

}  // namespace

void entrywise(const int32_t* code, int length, double* memory, int scratch, int tile_rows,
               int tile_columns, int top, int bottom, int left, int right) noexcept {
  for (int64_t j = left; j < right; j += tile_columns) {
    for (int64_t i = top; i < bottom; i += tile_rows) {
      const auto operand = [&](const int32_t* words) {
        const int64_t base = words[0] == kWhole ? 0 : scratch;
        const int64_t corner = words[0] == kTile ? 0 : i * words[2] + j * words[3];
        return Operand{memory + base + words[1] + corner, words[2], words[3]};
      };
      for (const int32_t* at = code; at < code + length; at += kInstructionInts) {
        apply(static_cast<Primitive>(*at),
              {least(tile_rows, bottom - i), least(tile_columns, right - j), operand(at + 1),
               operand(at + 1 + kOperandInts), operand(at + 1 + 2 * kOperandInts)});
      }
    }
  }
}

}  // namespace unsaddle::UNSADDLE_ISA
