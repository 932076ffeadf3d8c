#pragma once
#include <memory>
#include <optional>
#include <span>

#include "core/mesh/surface.h"
#include "core/section/characteristic_point.h"
#include "core/section/level.h"

namespace burin {

struct Terrain;

inline constexpr std::size_t kMaxLevels = 100'000;

struct SlicerParameters {
    Vec3 direction = Vec3::UnitZ();  ///< Up; of any length but zero.

    /// Heights this close are equal. By default, the rounding of coordinates that were once single precision.
    std::optional<double> tolerance;
};

/// Finds a surface's characteristic points once; after that a plane costs little more than the contours that it gives.
/// A vertex on a plane counts as above it, so a plane through a vertex, a saddle or a floor gives the limit of the
/// planes just below. Immutable, cheap to copy, and safe to share between threads.
class Slicer {
public:
    explicit Slicer(std::shared_ptr<const Surface> surface, const SlicerParameters& parameters = {},
                    const Context& context = {});

    /// Highest first.
    const std::vector<CharacteristicPoint>& points() const;

    /// The heights of the extremes: stock must be as thick as their difference.
    double top() const;
    double bottom() const;

    Level level(double z, const Context& context = {}) const;

    /// The same as `level` for each height, in the order given, but each plane starts from the one above it.
    std::vector<Level> levels(std::span<const double> heights, const Context& context = {}) const;

    /// The multiples of `step` strictly between the extremes, highest first. Throws InputError past `kMaxLevels`.
    std::vector<double> heightsAtStep(double step) const;

    /// The features, as numbers in `points`, of the surface that rises from a region of the level `z`.
    std::vector<std::uint32_t> featuresAbove(const SliceRegion& region, double z) const;

    /// Those of the surface that sinks from a loop: for an island, its cavity.
    std::vector<std::uint32_t> featuresBelow(const SliceLoop& loop, double z) const;

    /// Where a point of the level `z` lies in the surface's coordinates.
    Vec3 toSpace(const Vec2& point, double z) const;

    /// Declared in terrain.h, for this folder's own use.
    const Terrain& terrain() const { return *terrain_; }

private:
    std::shared_ptr<const Terrain> terrain_;
};

}  // namespace burin
