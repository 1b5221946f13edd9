// Keeps a mapped file that shrinks, or whose disk fails, from ending the process with SIGBUS.
#pragma once

#include <cstdint>

namespace unsaddle {

// From now on, a fault in this read-only mapping turns all of it into zeros, and is recorded.
// Returns the guard's number, or -1 if none is left. While any guard exists, so does a handler of
// SIGBUS, which passes every other fault on to the one before it.
// Only one thread at a time may call this or release_mapping.
int32_t guard_mapping(int64_t address, int64_t bytes) noexcept;

// Whether the mapping has had a fault, so that what was read from it is worthless.
bool mapping_failed(int32_t guard) noexcept;

// Ends a guard. It must end before its range is unmapped.
void release_mapping(int32_t guard) noexcept;

}  // namespace unsaddle
