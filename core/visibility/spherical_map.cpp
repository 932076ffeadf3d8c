#include "core/visibility/spherical_map.h"

#include <algorithm>
#include <bit>

#include "core/base/error.h"

namespace burin {
namespace {

template <class Combine>
void combineWords(std::vector<std::uint64_t>& words, const std::vector<std::uint64_t>& others, Combine combine) {
    ensure(words.size() == others.size(), "sets of different sizes were combined");
    std::ranges::transform(words, others, words.begin(), combine);
}

}  // namespace

BitSet::BitSet(std::size_t size, bool full) : size_(size), words_((size + 63) / 64, full ? ~std::uint64_t(0) : 0) {
    if (size % 64 != 0) words_.back() >>= 64 - size % 64;
}

std::size_t BitSet::count() const {
    std::size_t sum = 0;
    for (const std::uint64_t word : words_) sum += std::popcount(word);
    return sum;
}

std::size_t BitSet::countWithout(const BitSet& other) const {
    ensure(size_ == other.size_, "sets of different sizes were compared");
    std::size_t sum = 0;
    for (std::size_t i = 0; i < words_.size(); ++i)
        if (const std::uint64_t word = words_[i] & ~other.words_[i]; word != 0) sum += std::popcount(word);
    return sum;
}

std::vector<std::uint32_t> BitSet::members() const {
    std::vector<std::uint32_t> found;
    for (std::size_t i = 0; i < words_.size(); ++i)
        for (std::uint64_t word = words_[i]; word != 0; word &= word - 1)
            found.push_back(std::uint32_t(i * 64 + std::countr_zero(word)));
    return found;
}

BitSet& BitSet::operator&=(const BitSet& other) {
    combineWords(words_, other.words_, std::bit_and());
    return *this;
}

BitSet& BitSet::operator|=(const BitSet& other) {
    combineWords(words_, other.words_, std::bit_or());
    return *this;
}

BitSet& BitSet::operator-=(const BitSet& other) {
    combineWords(words_, other.words_, [](std::uint64_t a, std::uint64_t b) { return a & ~b; });
    return *this;
}

SphericalMap capAround(const SphereGrid& grid, const Vec3& direction, double angle) {
    SphericalMap cap(grid.size());
    const double least = std::cos(radians(std::min(angle, 180.0))) * direction.norm();
    for (std::size_t cell = 0; cell < grid.size(); ++cell) cap.set(cell, grid.centres()[cell].dot(direction) >= least);
    return cap;
}

std::vector<std::vector<std::uint32_t>> patchesOf(const SphereGrid& grid, const SphericalMap& map) {
    std::vector<std::vector<std::uint32_t>> patches;
    SphericalMap left = map;
    for (const std::uint32_t seed : map.members()) {
        if (!left[seed]) continue;
        left.set(seed, false);
        std::vector<std::uint32_t>& patch = patches.emplace_back(1, seed);
        for (std::size_t i = 0; i < patch.size(); ++i) {
            for (const std::uint32_t next : grid.neighbours(patch[i])) {
                if (left[next]) patch.push_back(next);
                left.set(next, false);
            }
        }
    }
    std::ranges::stable_sort(patches, std::greater(), &std::vector<std::uint32_t>::size);
    return patches;
}

std::optional<SafestDirection> safestDirection(const SphereGrid& grid, const SphericalMap& map) {
    const std::vector<std::uint32_t> free = map.members();
    if (free.empty()) return std::nullopt;
    BitSet touched(grid.vertices().size());
    for (const std::uint32_t cell : free)
        for (const std::uint32_t corner : grid.corners(cell)) touched.set(corner);
    std::vector<Vec3> rim;
    for (const std::uint32_t cell : (~map).members())
        if (std::ranges::any_of(grid.corners(cell), [&](std::uint32_t corner) { return touched[corner]; }))
            rim.push_back(grid.centres()[cell]);

    std::size_t best = free[0];
    double bestCosine = rim.empty() ? -1 : kInfinity;
    for (const std::uint32_t cell : free) {
        double cosine = -1;
        for (std::size_t i = 0; i < rim.size() && cosine < bestCosine; ++i) {
            cosine = std::max(cosine, rim[i].dot(grid.centres()[cell]));
            if (cosine >= bestCosine) std::swap(rim[i], rim[0]);  // It is likely to rule out the next cell too.
        }
        if (cosine >= bestCosine) continue;
        best = cell;
        bestCosine = cosine;
    }
    return SafestDirection{best, grid.centres()[best], degrees(std::acos(std::min(1.0, bestCosine)))};
}

}  // namespace burin
