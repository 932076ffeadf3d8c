#include "core/compound/compound_surface.h"

#include <fmt/format.h>

#include "core/base/error.h"

namespace burin {
namespace {

constexpr double kSmallest = 0.01, kLargest = 1e4;
constexpr std::size_t kMostGridLines = 200, kMostSolids = 500, kMostPrismCorners = 1000;

void requireWithin(double value, double least, double most, std::string_view place) {
    if (!(value >= least && value <= most))
        throw InputError(fmt::format("{}: {:g} is not from {:g} to {:g}", place, value, least, most));
}

void requireNear(std::span<const double> point, std::string_view place) {
    for (const double coordinate : point) requireWithin(coordinate, -kLargest, kLargest, place);
}

bool sidesMeet(const Vec2& a, const Vec2& b, const Vec2& c, const Vec2& d) {
    if (cross(b - a, c - a) * cross(b - a, d - a) < 0 && cross(d - c, a - c) * cross(d - c, b - c) < 0) return true;
    return std::min({distanceToSegment(a, c, d), distanceToSegment(b, c, d), distanceToSegment(c, a, b),
                     distanceToSegment(d, a, b)}) < 1e-4;
}

void validateOutline(const std::vector<Vec2>& outline, const std::string& place) {
    const std::size_t count = outline.size();
    if (count < 3 || count > kMostPrismCorners)
        throw InputError(fmt::format("{}: a prism has 3 to {} corners, not {}", place, kMostPrismCorners, count));
    for (const Vec2& corner : outline) requireNear({corner.data(), 2}, place);
    for (std::size_t i = 0; i < count; ++i) {
        const Vec2 &a = outline[i], &b = outline[(i + 1) % count], &c = outline[(i + 2) % count];
        if (std::min(distanceToSegment(c, a, b), distanceToSegment(a, b, c)) < 1e-4)
            throw InputError(fmt::format("{}: it doubles back or repeats at corner {}", place, (i + 1) % count + 1));
        for (std::size_t j = i + 2; j < count - (i == 0 ? 1 : 0); ++j)
            if (sidesMeet(a, b, outline[j], outline[(j + 1) % count]))
                throw InputError(fmt::format("{}: sides {} and {} cross or touch", place, i + 1, j + 1));
    }
}

void validateGrid(const PointGrid& grid) {
    if (grid.size() < 2 || grid.size() > kMostGridLines || grid[0].size() < 2 || grid[0].size() > kMostGridLines)
        throw InputError(fmt::format("base: it needs 2 to {0} rows of 2 to {0} points", kMostGridLines));
    for (std::size_t row = 0; row < grid.size(); ++row) {
        if (grid[row].size() != grid[0].size())
            throw InputError(
                fmt::format("base[{}]: {} points, but the first row has {}", row, grid[row].size(), grid[0].size()));
        for (std::size_t i = 0; i < grid[row].size(); ++i)
            requireNear({grid[row][i].data(), 3}, fmt::format("base[{}][{}]", row, i));
    }
}

Vec2 cosineAndSine(double angle) {
    const Vec2 both(std::cos(radians(angle)), std::sin(radians(angle)));
    return both.unaryExpr([](double value) { return std::abs(value) < 1e-15 ? 0 : value; });
}

}  // namespace

std::vector<SolidSize> sizesOf(SolidKind kind) {
    constexpr SolidSize kLength{"length", "Length", &Solid::length, kSmallest, kLargest};
    constexpr SolidSize kWidth{"width", "Width", &Solid::width, kSmallest, kLargest};
    constexpr SolidSize kHeight{"height", "Height", &Solid::height, kSmallest, kLargest};
    constexpr SolidSize kRadius{"radius", "Radius", &Solid::radius, kSmallest, kLargest};
    constexpr SolidSize kFoot{"radius", "Bottom radius", &Solid::radius, 0, kLargest};
    constexpr SolidSize kTop{"top_radius", "Top radius", &Solid::topRadius, 0, kLargest};
    constexpr SolidSize kTilt{"tilt", "Tilt", &Solid::tilt, -360, 360, true};
    constexpr SolidSize kTurn{"turn", "Rotation", &Solid::turn, -360, 360, true};
    switch (kind) {
        case SolidKind::Box:
            return {kLength, kWidth, kHeight, kTilt, kTurn};
        case SolidKind::Cylinder:
            return {kRadius, kHeight, kTilt, kTurn};
        case SolidKind::Cone:
            return {kFoot, kTop, kHeight, kTilt, kTurn};
        case SolidKind::Prism:
            return {kHeight, kTilt, kTurn};
        case SolidKind::Sphere:
            break;
    }
    return {kRadius};
}

std::string_view nameOf(SolidKind kind) {
    constexpr std::array<std::string_view, 5> kNames{"box", "cylinder", "cone", "sphere", "prism"};
    return kNames[std::size_t(kind)];
}

Transform placementOf(const Solid& solid) {
    const bool round = solid.kind == SolidKind::Sphere;
    const Vec2 tilt = cosineAndSine(round ? 0 : solid.tilt), turn = cosineAndSine(round ? 0 : solid.turn);
    Transform placement = Transform::Identity();
    placement.linear().col(0) = withZ(turn, 0);
    placement.linear().col(1) = withZ(leftOf(turn) * tilt.x(), tilt.y());
    placement.linear().col(2) = withZ(leftOf(turn) * -tilt.y(), tilt.x());
    placement.translation() = solid.at;
    return placement;
}

void validate(const CompoundSurface& surface) {
    requireWithin(surface.tolerance, 0.0005, 1, "tolerance");
    requireWithin(surface.thickness, kSmallest, kLargest, "thickness");
    validateGrid(surface.base);
    if (surface.solids.size() > kMostSolids) throw InputError(fmt::format("solids: the limit is {}", kMostSolids));
    for (std::size_t i = 0; i < surface.solids.size(); ++i) {
        const Solid& solid = surface.solids[i];
        const std::string place = fmt::format("solids[{}].", i);
        requireNear({solid.at.data(), 3}, place + "at");
        for (const SolidSize& size : sizesOf(solid.kind))
            requireWithin(solid.*size.value, size.least, size.most, place + std::string(size.key));
        if (solid.kind == SolidKind::Cone && std::max(solid.radius, solid.topRadius) < kSmallest)
            throw InputError(place + "radius: a cone needs a radius at one end at least");
        if (solid.kind == SolidKind::Prism) validateOutline(solid.outline, place + "outline");
    }
}

}  // namespace burin
