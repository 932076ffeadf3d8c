#include "render/sphere_picture.h"

#include <algorithm>

namespace burin::render {
namespace {

/// Cells of fewer pixels than this get no outline.
constexpr double kOutlinedCell = 60;

Rgb blended(Rgb under, Rgb over, double share) {
    Rgb colour = 0;
    for (const unsigned shift : {0U, 8U, 16U})
        colour |= Rgb(std::lround(std::lerp(double(under >> shift & 255U), double(over >> shift & 255U), share)))
                  << shift;
    return colour;
}

}  // namespace

void SpherePicture::aim(const SphereGrid& grid, const Camera& camera, int size) {
    const std::array<double, 4> wanted{camera.azimuth, camera.elevation, double(size), double(grid.size())};
    if (wanted == aimedAt_) return;
    aimedAt_ = wanted;
    Eigen::Matrix3d axes;
    axes << camera.right(), camera.up(), camera.towardEye();
    const Vec3 light = Vec3(-0.4, 0.55, 0.75).normalized(), halfway = (light + Vec3::UnitZ()).normalized();
    const double radius = size / 2.0;
    const bool outlined = kPi * size * size / double(grid.size()) > kOutlinedCell;
    spots_.assign(std::size_t(size) * size, {});
    for (int y = 1; y < size; ++y) {
        for (int x = 1; x < size; ++x) {
            const Vec2 at(x + 0.5 - radius, radius - y - 0.5);
            const double cover = std::min(1.0, radius - 1 - at.norm());
            if (cover <= 0) continue;
            const Vec3 facing = withZ(at / radius, std::sqrt(1 - at.squaredNorm() / square(radius)));
            const std::size_t index = std::size_t(y) * size + x;
            const auto cell = std::uint32_t(grid.cellAt(axes * facing));
            const bool border = outlined && (cell != spots_[index - 1].cell || cell != spots_[index - size].cell);
            const double shade = (0.7 + 0.3 * std::max(0.0, facing.dot(light))) * (border ? 0.88 : 1);
            double gleam = facing.dot(halfway);
            for (int i = 0; i < 5; ++i) gleam *= gleam;
            spots_[index] = {cell, std::uint8_t(255 * cover), std::uint8_t(255 * shade * cover),
                             std::uint8_t(22 * gleam * cover)};
        }
    }
}

std::span<const std::uint32_t> SpherePicture::pixels(const SphereGrid& grid, std::span<const Rgb> colours,
                                                     const Camera& camera, int size) {
    aim(grid, camera, size);
    pixels_.resize(spots_.size());
    std::ranges::transform(spots_, pixels_.begin(), [colours](const Spot& spot) {
        const auto channel = [&](unsigned shift) {
            const std::uint32_t lit = (colours[spot.cell] >> shift & 255U) * spot.shade / 255 + spot.gleam;
            return std::min<std::uint32_t>(lit, spot.cover) << shift;
        };
        return std::uint32_t(spot.cover) << 24U | channel(16) | channel(8) | channel(0);
    });
    return pixels_;
}

Rgb heatColour(double share) {
    constexpr std::array<Rgb, 5> kStops{0x33196b, 0x365ba3, 0x1f9a94, 0x6ccd62, 0xfbe934};
    const double place = std::clamp(share, 0.0, 1.0) * (kStops.size() - 1);
    const std::size_t stop = std::min(kStops.size() - 2, std::size_t(place));
    return blended(kStops[stop], kStops[stop + 1], place - double(stop));
}

double bestShare(const AreaMap& map, const SphericalMap& cells) {
    double best = 0;
    for (const std::uint32_t cell : cells.members()) best = std::max(best, map.share(cell));
    return best;
}

std::vector<Rgb> heatColours(const AreaMap& map, double top) {
    std::vector<Rgb> colours(map.reached.size());
    for (std::size_t i = 0; i < colours.size(); ++i) colours[i] = heatColour(top > 0 ? map.share(i) / top : 0);
    return colours;
}

void tint(std::vector<Rgb>& colours, const SphericalMap& cells, Rgb colour, double opacity) {
    for (const std::uint32_t cell : cells.members()) colours[cell] = blended(colours[cell], colour, opacity);
}

}  // namespace burin::render
