// A test harness small enough that the tests need nothing but a compiler.
#pragma once

namespace unsaddle::testing {

// Registers a test for one instruction set. It holds no vector code, so it may run on any
// processor.
struct Test {
  Test(const char* isa_name, const char* test_name, void (*test_body)()) noexcept;

  const char* isa;
  const char* name;
  void (*body)();
  const Test* next;
};

// Records a failure unless actual is within tolerance of expected. NaN is near only to NaN.
void expect_near(long double expected, double actual, long double tolerance, const char* file,
                 int line);

// Seeded anew for each test: uniform on [-1, 1), and on 0 up to bound.
double uniform();
int below(int bound);

}  // namespace unsaddle::testing

#define UNSADDLE_QUOTED(word) #word
#define UNSADDLE_TEXT(macro) UNSADDLE_QUOTED(macro)

#define TEST(name)                                                             \
  void name();                                                                 \
  const testing::Test name##_test(UNSADDLE_TEXT(UNSADDLE_ISA), #name, (name)); \
  void name()

#define EXPECT_NEAR(expected, actual, tolerance) \
  testing::expect_near(expected, actual, tolerance, __FILE__, __LINE__)
