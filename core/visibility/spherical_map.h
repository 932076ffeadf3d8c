// The binary spherical map: which cells of a SphereGrid are free, and which blocked.
#pragma once
#include <optional>

#include "core/visibility/sphere_grid.h"

namespace burin {

/// A set of the whole numbers below `size()`. Sets that are combined must be of one size.
class BitSet {
public:
    BitSet() = default;
    explicit BitSet(std::size_t size, bool full = false);

    std::size_t size() const { return size_; }
    std::size_t count() const;
    /// `count()` as a share of `size()`; for a map, of the whole sphere.
    double fraction() const { return size_ > 0 ? double(count()) / double(size_) : 0; }

    bool operator[](std::size_t i) const { return (words_[i / 64] >> (i % 64) & 1) != 0; }
    void set(std::size_t i, bool member = true) {
        words_[i / 64] = (words_[i / 64] & ~(std::uint64_t(1) << (i % 64))) | std::uint64_t(member) << (i % 64);
    }

    /// In rising order.
    std::vector<std::uint32_t> members() const;

    /// The size of this set without `other`'s members.
    std::size_t countWithout(const BitSet& other) const;

    BitSet& operator&=(const BitSet& other);
    BitSet& operator|=(const BitSet& other);
    BitSet& operator-=(const BitSet& other);
    BitSet operator~() const { return BitSet(size_, true) -= *this; }
    friend BitSet operator&(BitSet a, const BitSet& b) { return a &= b; }
    friend BitSet operator|(BitSet a, const BitSet& b) { return a |= b; }
    friend BitSet operator-(BitSet a, const BitSet& b) { return a -= b; }
    bool operator==(const BitSet&) const = default;

private:
    std::size_t size_ = 0;
    std::vector<std::uint64_t> words_;
};

/// The free cells of a grid.
using SphericalMap = BitSet;

/// The cells whose centres lie within `angle` degrees of `direction`.
SphericalMap capAround(const SphereGrid& grid, const Vec3& direction, double angle);

/// The free cells in groups that join along edges, largest first.
std::vector<std::vector<std::uint32_t>> patchesOf(const SphereGrid& grid, const SphericalMap& map);

struct SafestDirection {
    std::size_t cell = 0;
    Vec3 direction = Vec3::UnitZ();
    double margin = 0;  ///< The angle to the nearest blocked cell's centre, in degrees.
};

/// The free cell that is farthest from any blocked one; nothing when none is free.
std::optional<SafestDirection> safestDirection(const SphereGrid& grid, const SphericalMap& map);

}  // namespace burin
