// A path sorted into bands by a figure of its blocks, such as their load.
#pragma once
#include <functional>

#include "render/path_shape.h"

namespace burin::render {

/// From the least figure to the greatest. The lightness rises evenly, so that colour-blind eyes keep the order.
inline constexpr std::array<Rgb, 6> kBandColours{0x46237a, 0x3b568f, 0x24878e, 0x2fb07d, 0x9bd43c, 0xfdc527};

struct PathBands {
    double least = 0, most = 0;
    std::array<SharedShape, kBandColours.size()> shapes;

    /// Where a band begins, and the one before it ends.
    double border(std::size_t band) const { return std::lerp(least, most, double(band) / double(shapes.size())); }
};

/// Bands of equal width, of the feed moves that pass. `figureOf` takes a block's index.
PathBands pathBands(std::span<const Block> blocks, const PathFilter& filter,
                    const std::function<double(std::size_t)>& figureOf, const Context& context = {});

}  // namespace burin::render
