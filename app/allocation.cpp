// Allocation with few page faults, which otherwise take two fifths of the time to load a large part, and a quarter of
// an offset's. For programs only: a library must not replace `new`.
#include <malloc.h>
#include <sys/mman.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace {

constexpr std::size_t kPage = 4096, kLarge = std::size_t{4} << 20;

/// Starts the C library at the thresholds that it would grow to, so that work done over and over reuses its pages.
[[gnu::constructor]] void keepFreedPages() {
    ::mallopt(M_MMAP_THRESHOLD, 32 << 20);
    ::mallopt(M_TRIM_THRESHOLD, 64 << 20);
}

/// Linux often gives huge pages only on request.
void* withHugePages(void* memory, std::size_t size) {
    if (memory == nullptr) throw std::bad_alloc();
    if (size < kLarge) return memory;
    const std::size_t skipped = kPage - reinterpret_cast<std::uintptr_t>(memory) % kPage;
    ::madvise(static_cast<char*>(memory) + skipped, size - skipped, MADV_HUGEPAGE);  // Only advice, so it may fail.
    return memory;
}

}  // namespace

void* operator new(std::size_t size) { return withHugePages(std::malloc(std::max<std::size_t>(size, 1)), size); }

void* operator new(std::size_t size, std::align_val_t alignment) {
    void* memory = nullptr;
    const int error =
        ::posix_memalign(&memory, std::max(std::size_t(alignment), sizeof memory), std::max<std::size_t>(size, 1));
    return withHugePages(error == 0 ? memory : nullptr, size);
}

void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*alignment*/) noexcept { std::free(memory); }
