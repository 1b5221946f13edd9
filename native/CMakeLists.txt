cmake_minimum_required(VERSION 3.16)
project(unsaddle LANGUAGES CXX)

# Each is compiled once per instruction set.
set(kernels
  src/activations.cpp
  src/floats.cpp
  src/formula_data.cpp
  src/formula_entrywise.cpp
  src/formula_layout.cpp
  src/formula_products.cpp
  src/gram.cpp
  src/panels.cpp
  src/rating_blocks.cpp
  src/ratings.cpp
  src/scores.cpp
  src/sweep.cpp
  src/vectors.cpp
)

set(tests
  test/floats_test.cpp
  test/gram_test.cpp
  test/mappings_test.cpp
  test/math_test.cpp
  test/pages_test.cpp
  test/ratings_test.cpp
  test/rows_test.cpp
  test/scores_test.cpp
)

option(UNSADDLE_TESTS "Build the C++ tests" ON)

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  message(FATAL_ERROR "The kernels use the vector extensions of GCC and Clang.")
endif()
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/../cmake")
include(Sanitizers)
include(InstructionSets)

unsaddle_add_per_instruction_set(kernel_objects kernels ${kernels})
add_library(unsaddle STATIC src/dispatch.cpp src/mappings.cpp src/pages.cpp ${kernel_objects})
target_include_directories(unsaddle PUBLIC src)

if(UNSADDLE_JAVACPP_JAR)
  include(JavaCpp)
  unsaddle_add_jni_library(jniunsaddle unsaddle)
endif()

if(UNSADDLE_TESTS)
  enable_testing()
  unsaddle_add_per_instruction_set(test_objects tests ${tests})
  add_executable(unsaddle_tests test/main.cpp ${test_objects})
  target_link_libraries(unsaddle_tests PRIVATE unsaddle)
  foreach(isa IN LISTS UNSADDLE_INSTRUCTION_SETS)
    add_test(NAME ${isa} COMMAND unsaddle_tests ${isa})
    set_tests_properties(${isa} PROPERTIES SKIP_RETURN_CODE 77)
  endforeach()
endif()
