#pragma once
#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "core/base/vec.h"

namespace burin {

enum class PointKind {
    InteriorMax,
    InteriorMin,
    InteriorSaddle,
    BoundaryMax,
    BoundaryMin,
    BoundaryMaxSaddle,
    BoundaryMinSaddle
};

/// The kind as JSON spells it.
constexpr std::string_view nameOf(PointKind kind) {
    constexpr std::array kNames = {"interior-max", "interior-min",        "interior-saddle",    "boundary-max",
                                   "boundary-min", "boundary-max-saddle", "boundary-min-saddle"};
    return kNames[std::size_t(kind)];
}

/// What the joined vertices of one height form. A face may have holes; a ring has no area.
enum class PointShape { Vertex, Edge, Ring, Face };

constexpr std::string_view nameOf(PointShape shape) {
    constexpr std::array kNames = {"vertex", "edge", "ring", "face"};
    return kNames[std::size_t(shape)];
}

/// A feature at which the contours of a sinking plane are born, die, split or join.
struct CharacteristicPoint {
    PointKind kind = PointKind::InteriorMax;
    PointShape shape = PointShape::Vertex;
    Vec3 position = Vec3::Zero();  ///< On the feature, near its middle.
    double height = 0;             ///< Along the direction.

    /// An interior saddle's number of ridges (2 for a plain one); a boundary max-saddle's inner ridges; a boundary
    /// min-saddle's inner valleys. 1 for the extremes.
    int fold = 1;

    /// What the feature adds to the Euler characteristic of the surface above the plane.
    int eulerIndex = 0;

    /// A peak's height over the saddle that joins it to a higher one, a pit's depth likewise, and for a saddle the most
    /// that it joins. What nothing cancels has its shell's whole height. Small values mark noise.
    double persistence = 0;

    std::vector<std::uint32_t> vertices;  ///< Numbers in `Surface::mesh()`.
};

}  // namespace burin
