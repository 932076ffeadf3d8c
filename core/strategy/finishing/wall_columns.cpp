#include "core/strategy/finishing/wall_columns.h"

#include "core/base/parallel.h"

namespace burin {
namespace {

/// The tool goes this far below a wall that ends in the open.
constexpr double kPastWall = 0.3;

/// The upright line through a triangle.
struct WallStrip {
    Vec2 at, normal;
    double low = kInfinity, high = -kInfinity;
};

std::vector<WallStrip> stripsOf(const std::array<Vec3, 3>& corners, double spacing) {
    const Vec2 normal = xy(doubleAreaOf(corners)).normalized(), along = leftOf(normal);
    const Vec3 places(xy(corners[0]).dot(along), xy(corners[1]).dot(along), xy(corners[2]).dot(along));
    const double out = std::max({xy(corners[0]).dot(normal), xy(corners[1]).dot(normal), xy(corners[2]).dot(normal)});
    std::vector<WallStrip> strips(std::size_t(std::ceil((places.maxCoeff() - places.minCoeff()) / spacing)));
    for (std::size_t i = 0; i < strips.size(); ++i) {
        const double place = std::lerp(places.minCoeff(), places.maxCoeff(), (double(i) + 0.5) / double(strips.size()));
        strips[i] = {along * place + normal * out, normal};
        for (int from = 0; from < 3; ++from) {
            const int to = (from + 1) % 3;
            if ((places[from] < place) == (places[to] < place)) continue;
            const double z =
                std::lerp(corners[from].z(), corners[to].z(), (place - places[from]) / (places[to] - places[from]));
            strips[i].low = std::min(strips[i].low, z);
            strips[i].high = std::max(strips[i].high, z);
        }
    }
    return strips;
}

/// Infinite when all of the strip is finished, or is the stock's own face.
double lowestLeft(const WallStrip& strip, const Machining& machining, const FinishedFaces& finished) {
    const double inset = 3 * machining.tolerance;
    if (strip.high - strip.low < 2 * inset) return kInfinity;
    const Stock* const stock = machining.stock != nullptr ? &machining.stock->stock() : nullptr;
    if (stock != nullptr && stock->distanceTo(strip.at + strip.normal * machining.tolerance) > 0) return kInfinity;
    const int steps = int(strip.high - strip.low) + 1;
    for (int i = 0; i <= steps; ++i) {
        const Vec3 point = withZ(strip.at, std::lerp(strip.low + inset, strip.high - inset, double(i) / steps));
        if (!finished.holds(point, withZ(strip.normal, 0))) return std::max(strip.low, point.z() - 1);
    }
    return kInfinity;
}

/// Whether the wall ends in a fillet that is not yet finished, and that the cutter's corner fits.
bool leavesFillet(const WallStrip& strip, const Profile& cutter, double foot, const FinishedFaces& finished) {
    constexpr double kSine = std::numbers::sqrt2 / 2;
    if (cutter.corner == 0 || std::abs(foot + cutter.corner - strip.low) > 0.2 * cutter.corner) return false;
    const double inset = cutter.corner * (1 - kSine);
    return !finished.holds(withZ(strip.at + strip.normal * inset, foot + inset), withZ(strip.normal * kSine, kSine));
}

std::vector<WallColumn> columnsOf(const TriangleMesh& wall, const Machining& machining, const FinishedFaces& finished,
                                  double spacing, const Context& context) {
    Probe probe = machining.probe();
    const Profile cutter = probe.cutter();
    const double aside = 1.5 * machining.tolerance;  // A hollow wall's next facet would otherwise hold the tool up.
    std::vector<WallColumn> columns;
    double lowest = kInfinity;
    for (std::size_t triangle = 0; triangle < wall.triangles.size(); ++triangle) {
        context.checkpoint();
        for (WallStrip strip : stripsOf(wall.corners(triangle), spacing)) {
            const Vec2 axis = strip.at + strip.normal * (cutter.radius + aside);
            if (machining.boundary && !contains(*machining.boundary, axis)) continue;
            const double foot = probe.drop(axis, machining.bottom);
            const bool fillet = leavesFillet(strip, cutter, foot, finished);
            strip.low = std::max(strip.low, foot + cutter.corner + cutter.base);
            const double left = fillet ? strip.low : lowestLeft(strip, machining, finished);
            if (left == kInfinity) continue;
            lowest = std::min(lowest, left);
            const double onEdge = probe.drop(strip.at + strip.normal * (cutter.radius - aside), machining.bottom);
            columns.push_back(
                {axis, foot, std::max(strip.high - cutter.corner - aside, onEdge - kPastWall), false, fillet});
        }
    }
    const double enough =
        std::floor(2 * (lowest - cutter.corner - kPastWall)) / 2;  // So that walls share their levels.
    for (WallColumn& column : columns) {
        column.level = column.foot <= std::max(enough, machining.bottom);
        column.foot = std::max(column.foot, enough);
    }
    return columns;
}

}  // namespace

std::vector<WallColumn> wallColumns(const Machining& machining, std::span<const TriangleMesh> walls,
                                    std::span<const double> floors, const FinishedFaces& finished, double spacing,
                                    const Context& context) {
    std::vector<std::vector<WallColumn>> found(walls.size());
    parallelFor(walls.size(), context,
                [&](std::size_t i) { found[i] = columnsOf(walls[i], machining, finished, spacing, context); });
    std::vector<WallColumn> columns;
    for (const std::vector<WallColumn>& some : found) columns.insert(columns.end(), some.begin(), some.end());
    for (WallColumn& column : columns) {
        const auto floor = std::ranges::find_if(
            floors, [&](double z) { return std::abs(z + machining.allowance - column.foot) < 0.002; });
        if (floor == floors.end()) continue;
        column.foot = std::max(*floor + machining.allowance, machining.bottom);
        column.level = true;
    }
    return columns;
}

}  // namespace burin
