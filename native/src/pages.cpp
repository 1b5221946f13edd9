#include "pages.h"

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

namespace unsaddle {

#ifdef __linux__

namespace {

int64_t round_up(int64_t value, int64_t unit) { return (value + unit - 1) / unit * unit; }

// A last huge page is resident whole, so it is taken only if that wastes little.
int64_t mapped_size(int64_t bytes) {
  const int64_t whole = round_up(bytes, kHugePageBytes);
  return whole - bytes <= bytes / 3 ? whole : round_up(bytes, sysconf(_SC_PAGESIZE));
}

}  // namespace

int64_t map_pages(int64_t bytes) noexcept {
  const int64_t size = mapped_size(bytes);
  void* mapped = mmap(nullptr, size + kHugePageBytes, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) {
    return 0;
  }
  const auto address = reinterpret_cast<intptr_t>(mapped);
  const int64_t lead = round_up(address, kHugePageBytes) - address;
  char* start = static_cast<char*>(mapped) + lead;
  if (lead > 0) {
    munmap(mapped, lead);
  }
  munmap(start + size, kHugePageBytes - lead);
  // Where the advice is refused, small pages serve as well.
  madvise(start, size, MADV_HUGEPAGE);
  return address + lead;
}

void unmap_pages(int64_t address, int64_t bytes) noexcept {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds addresses as numbers.
  munmap(reinterpret_cast<void*>(address), mapped_size(bytes));
}

#else

int64_t map_pages(int64_t /*bytes*/) noexcept { return 0; }

void unmap_pages(int64_t /*address*/, int64_t /*bytes*/) noexcept {}

#endif

}  // namespace unsaddle
