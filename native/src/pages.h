// Memory in huge pages. A fault on a small page can cost as much as a pass over it does.
#pragma once

#include <cstdint>

namespace unsaddle {

constexpr int64_t kHugePageBytes = 1 << 21;

// Returns zeros that start on a huge page, or 0 if the system has none to give.
int64_t map_pages(int64_t bytes) noexcept;

// Frees what map_pages returned for the same size.
void unmap_pages(int64_t address, int64_t bytes) noexcept;

}  // namespace unsaddle
