# Compiles one source for several instruction sets, each in a namespace of its own.

# The compiler is asked, so that naming a cross-compiler in CXX is enough.
execute_process(COMMAND "${CMAKE_CXX_COMPILER}" -dumpmachine OUTPUT_VARIABLE machine)
string(REGEX MATCH "^[^-]*" UNSADDLE_PROCESSOR "${machine}")
string(REPLACE aarch64 arm64 UNSADDLE_PROCESSOR "${UNSADDLE_PROCESSOR}")

set(UNSADDLE_INSTRUCTION_SETS baseline)
if(UNSADDLE_PROCESSOR STREQUAL x86_64)
  list(APPEND UNSADDLE_INSTRUCTION_SETS avx2 avx512)
elseif(UNSADDLE_PROCESSOR STREQUAL arm64)
  list(APPEND UNSADDLE_INSTRUCTION_SETS neon)
endif()

# src/dispatch.cpp asks the processor for the same features.
set(UNSADDLE_FLAGS_avx2 -mavx2 -mfma)
set(UNSADDLE_FLAGS_avx512 ${UNSADDLE_FLAGS_avx2} -mavx512f -mavx512dq -mavx512bw -mavx512vl)
set(UNSADDLE_FLAGS_neon -DUNSADDLE_NEON)

# Sets <objects> to the object files. The baseline comes first, so that of an inline function
# from the standard library the linker keeps the copy that runs everywhere.
function(unsaddle_add_per_instruction_set objects name)
  set(all "")
  foreach(isa IN LISTS UNSADDLE_INSTRUCTION_SETS)
    add_library(${name}_${isa} OBJECT ${ARGN})
    target_include_directories(${name}_${isa} PRIVATE src)
    target_compile_definitions(${name}_${isa} PRIVATE UNSADDLE_ISA=${isa})
    # Multiplies and adds fuse only where the source says, so a row rounds alike in every loop.
    target_compile_options(${name}_${isa} PRIVATE
      ${UNSADDLE_FLAGS_${isa}} -ffp-contract=off -Wall -Wextra -Wshadow)
    list(APPEND all $<TARGET_OBJECTS:${name}_${isa}>)
  endforeach()
  set(${objects} ${all} PARENT_SCOPE)
endfunction()
