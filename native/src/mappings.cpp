#include "mappings.h"

#ifndef _WIN32
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#endif

namespace unsaddle {

#ifndef _WIN32

namespace {

constexpr int32_t kMostGuards = 1 << 14;

// Free while its start is 0.
struct Guard {
  std::atomic<int64_t> start;
  std::atomic<int64_t> bytes;
  std::atomic<bool> failed;
};

std::array<Guard, kMostGuards> guards;
int32_t guards_in_use = 0;
bool installed = false;
struct sigaction previous;

bool replace_by_zeros(int64_t address) {
  for (Guard& guard : guards) {
    const int64_t start = guard.start;
    const int64_t bytes = guard.bytes;
    if (start != 0 && address >= start && address - start < bytes && guard.start == start) {
      guard.failed = true;
      // NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds addresses as numbers.
      return mmap(reinterpret_cast<void*>(start), bytes, PROT_READ,
                  MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) != MAP_FAILED;
    }
  }
  return false;
}

void on_bus_error(int number, siginfo_t* info, void* context) {
  const int saved = errno;
  const bool ours = replace_by_zeros(reinterpret_cast<intptr_t>(info->si_addr));
  errno = saved;
  if (ours) {
    return;
  }
  if (previous.sa_handler == SIG_DFL || previous.sa_handler == SIG_IGN) {
    sigaction(number, &previous, nullptr);
    raise(number);
  } else if ((previous.sa_flags & SA_SIGINFO) != 0) {
    previous.sa_sigaction(number, info, context);
  } else {
    previous.sa_handler(number);
  }
}

void install() {
  sigaction(SIGBUS, nullptr, &previous);
  // The earlier handler is called from ours, so it gets the mask and the stack that it asked for.
  struct sigaction action = previous;
  action.sa_sigaction = on_bus_error;
  action.sa_flags = (previous.sa_flags & SA_ONSTACK) | SA_SIGINFO | SA_RESTART;
  installed = sigaction(SIGBUS, &action, nullptr) == 0;
}

// A handler that was installed after ours may pass faults on to it, and then ours must stay.
void uninstall() {
  struct sigaction current = {};
  sigaction(SIGBUS, nullptr, &current);
  if (current.sa_sigaction == on_bus_error) {
    installed = sigaction(SIGBUS, &previous, nullptr) != 0;
  }
}

}  // namespace

int32_t guard_mapping(int64_t address, int64_t bytes) noexcept {
  if (!installed) {
    install();
  }
  const int64_t lead = address % sysconf(_SC_PAGESIZE);
  for (int32_t number = 0; installed && number < kMostGuards; ++number) {
    Guard& guard = guards[number];
    if (guard.start == 0) {
      guard.failed = false;
      guard.bytes = bytes + lead;
      guard.start = address - lead;
      ++guards_in_use;
      return number;
    }
  }
  return -1;
}

bool mapping_failed(int32_t guard) noexcept { return guards[guard].failed; }

void release_mapping(int32_t guard) noexcept {
  guards[guard].start = 0;
  if (--guards_in_use == 0) {
    uninstall();
  }
}

#else

// Windows lets no one shorten a mapped file.

int32_t guard_mapping(int64_t /*address*/, int64_t /*bytes*/) noexcept { return 0; }

bool mapping_failed(int32_t /*guard*/) noexcept { return false; }

void release_mapping(int32_t /*guard*/) noexcept {}

#endif

}  // namespace unsaddle
