#pragma once
#include <span>
#include <vector>

#include "render/path_shape.h"

namespace burin::render {

/// When the tool is where, for playing a program back.
class Timeline {
public:
    Timeline() = default;
    /// The blocks share `minutes` by their lengths and feeds.
    Timeline(std::span<const Block> blocks, double minutes);
    /// The same within each operation, whose minutes are given by its index.
    Timeline(std::span<const Block> blocks, std::span<const double> minutes);

    /// From the seconds that each block takes.
    explicit Timeline(std::span<const double> seconds);

    double secondsAt(const PathPlace& place) const;
    /// There must be a block. Times outside the program give its ends.
    PathPlace placeAt(double seconds) const;

private:
    std::vector<double> ends_;
};

/// Where the tool's tip is.
Vec3 positionAt(std::span<const Block> blocks, const PathPlace& place);

/// The share of the way along `block` at which the tip is nearest to `point`.
double shareNearest(const Block& block, const Vec3& point);

}  // namespace burin::render
