// The sphere of directions as a picture.
#pragma once
#include "core/visibility/area_map.h"
#include "render/camera.h"
#include "render/shape.h"

namespace burin::render {

/// A shaded ball. It remembers the cell under each pixel, so new colours cost little while the camera rests.
class SpherePicture {
public:
    /// Rows of `size` pixels from the top, as premultiplied 0xAARRGGBB. `colours` has one for each cell. Only the
    /// camera's direction counts.
    std::span<const std::uint32_t> pixels(const SphereGrid& grid, std::span<const Rgb> colours, const Camera& camera,
                                          int size);

private:
    struct Spot {
        std::uint32_t cell = 0;
        std::uint8_t cover = 0, shade = 0, gleam = 0;
    };
    void aim(const SphereGrid& grid, const Camera& camera, int size);

    std::array<double, 4> aimedAt_{};
    std::vector<Spot> spots_;
    std::vector<std::uint32_t> pixels_;
};

/// From dark blue at 0 through green to yellow at 1, rising evenly in lightness.
Rgb heatColour(double share);

/// The greatest share that one of `cells` reaches.
double bestShare(const AreaMap& map, const SphericalMap& cells);

/// `heatColour` of each direction's share, over `top`.
std::vector<Rgb> heatColours(const AreaMap& map, double top);

/// Lays `colour` over `cells`, with that opacity.
void tint(std::vector<Rgb>& colours, const SphericalMap& cells, Rgb colour, double opacity = 1);

}  // namespace burin::render
