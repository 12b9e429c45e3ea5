#pragma once

#include <sys/mman.h>

#include <cstdlib>
#include <memory>
#include <new>

#include "nashlag/lanes.h"

namespace nashlag {

/// Room for what waits many iterations. It is left unwritten, so a part that is never used takes no memory. It
/// asks for huge pages, since each visit to a small page would first have to look up its address.
class LargeArray {
 public:
  explicit LargeArray(std::size_t count) {
    constexpr std::size_t kHugePage = 2 << 20;
    const std::size_t bytes = count * sizeof(Lanes);
    const std::size_t unit = bytes > kHugePage / 2 ? kHugePage : sizeof(Lanes);
    const std::size_t whole = (bytes / unit + 1) * unit;
    lanes_.reset(static_cast<Lanes*>(std::aligned_alloc(unit, whole)));
    if (!lanes_) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
    if (unit == kHugePage) ::madvise(lanes_.get(), whole, MADV_HUGEPAGE);  // Small pages do if it fails.
#endif
  }

  Lanes* data() const { return lanes_.get(); }

 private:
  struct Free {
    void operator()(Lanes* lanes) const { std::free(lanes); }
  };

  std::unique_ptr<Lanes, Free> lanes_;
};

}  // namespace nashlag
