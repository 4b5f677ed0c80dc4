// A large uninitialised array, charged to the budget and backed by huge pages where Linux offers them.
#pragma once

#include <new>

#include "runtime/context.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace tropical {

// Asks for huge pages under a large array that is not ours, before it is first touched.
inline void preferHugePages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#ifdef __linux__
  constexpr size_t kPage = 65536;
  const size_t skipped = kPage - reinterpret_cast<uintptr_t>(data) % kPage;
  if (bytes > (size_t{4} << 20))
    madvise(static_cast<char*>(data) + skipped, (bytes - skipped) / kPage * kPage, MADV_HUGEPAGE);
#endif
}

// Gives back the whole pages of an array that is not ours. They read as zeros from then on.
inline void discardPages([[maybe_unused]] void* data, [[maybe_unused]] size_t bytes) {
#ifdef __linux__
  constexpr size_t kPage = 65536;
  const size_t skipped = kPage - reinterpret_cast<uintptr_t>(data) % kPage;
  if (bytes > 2 * kPage) madvise(static_cast<char*>(data) + skipped, (bytes - skipped) / kPage * kPage, MADV_DONTNEED);
#endif
}

template <typename T>
class Buffer {
 public:
  Buffer(Context& context, size_t count)
      : reservation_(context, static_cast<double>(count) * sizeof(T)), bytes_(count * sizeof(T)) {
#ifdef __linux__
    // Page faults and TLB misses would otherwise take a third of an easy solve. Mapping directly
    // also returns the memory to the system as soon as the solve ends.
    if (bytes_ >= kHugePage) {
      bytes_ = (bytes_ / kHugePage + 2) * kHugePage;
      mapping_ = mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      if (mapping_ == MAP_FAILED) throw std::bad_alloc();
      madvise(mapping_, bytes_, MADV_HUGEPAGE);
      const size_t skipped = kHugePage - reinterpret_cast<uintptr_t>(mapping_) % kHugePage;
      data_ = reinterpret_cast<T*>(static_cast<char*>(mapping_) + skipped);
      return;
    }
#endif
    data_ = static_cast<T*>(::operator new(bytes_, kCacheLine));
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() {
#ifdef __linux__
    if (mapping_) munmap(mapping_, bytes_);
#endif
    if (!mapping_) ::operator delete(data_, kCacheLine);
  }

  T* data() const { return data_; }

 private:
  static constexpr size_t kHugePage = size_t{2} << 20;
  static constexpr std::align_val_t kCacheLine{64};
  Reservation reservation_;
  size_t bytes_;
  void* mapping_ = nullptr;
  T* data_ = nullptr;
};

}  // namespace tropical
