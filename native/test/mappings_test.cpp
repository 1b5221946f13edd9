#include "mappings.h"

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#endif

#include "testing.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

#ifdef __linux__

void* bus_handler() {
  struct sigaction action = {};
  sigaction(SIGBUS, nullptr, &action);
  return reinterpret_cast<void*>(action.sa_sigaction);
}

TEST(a_guarded_file_that_shrinks_reads_as_zeros_and_says_so) {
  constexpr int64_t kBytes = 1 << 18;
  const int file = memfd_create("rows", 0);
  EXPECT_NEAR(1, pwrite(file, "\7", 1, kBytes - 1), 0);
  void* mapped = mmap(nullptr, kBytes, PROT_READ, MAP_SHARED, file, 0);
  const volatile char* last = static_cast<char*>(mapped) + kBytes - 1;
  const void* before = bus_handler();
  const int32_t guard = guard_mapping(reinterpret_cast<intptr_t>(mapped) + 128, kBytes - 128);
  EXPECT_NEAR(7, *last, 0);
  EXPECT_NEAR(0, mapping_failed(guard), 0);
  EXPECT_NEAR(0, ftruncate(file, 1), 0);
  EXPECT_NEAR(0, *last, 0);
  EXPECT_NEAR(1, mapping_failed(guard), 0);
  release_mapping(guard);
  EXPECT_NEAR(1, bus_handler() == before, 0);
  munmap(mapped, kBytes);
  close(file);
}

#endif

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
