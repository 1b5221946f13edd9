#include "pages.h"

#include <algorithm>
#include <initializer_list>

#include "testing.h"

namespace unsaddle::UNSADDLE_ISA {
namespace {

#ifdef __linux__

TEST(mapped_pages_are_aligned_zeros_up_to_the_last_byte) {
  for (const int64_t bytes :
       {int64_t{1}, kHugePageBytes - 1, kHugePageBytes + 1, 5 * kHugePageBytes + 7}) {
    const int64_t address = map_pages(bytes);
    EXPECT_NEAR(0, address == 0 || address % kHugePageBytes != 0, 0);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): Java holds addresses as numbers.
    auto* start = reinterpret_cast<char*>(address);
    EXPECT_NEAR(bytes, std::count(start, start + bytes, 0), 0);
    std::fill(start, start + bytes, 1);
    unmap_pages(address, bytes);
  }
}

#endif

}  // namespace
}  // namespace unsaddle::UNSADDLE_ISA
