#include "core/strategy/finishing/chamfers.h"

#include <map>

#include "core/base/error.h"
#include "core/strategy/finishing/side_passes.h"
#include "core/strategy/level_contours.h"

namespace burin {
namespace {

constexpr double kEdgeSpacing = 0.4;

struct EdgePoint {
    Vec3 at;
    Vec2 outward;
};

/// Finds the levels at which a cone's flank touches points, and cuts along them.
class FlankCutter {
public:
    explicit FlankCutter(const Machining& machining)
        : machining_(machining),
          cone_(assemblyOf(machining.tool)[0]),
          probe_(machining.probe().grown(-2 * machining.tolerance)) {
        if (machining.tool.shape != ToolShape::Cone) throw InputError("edges are cut with a cone");
    }

    double flankHeight() const { return cone_.rise(cone_.radius); }
    double lowering(double width) const { return width * cone_.tanFlank(); }

    /// The places of the axis from which the flank touches the points, with the tip at `level` and `room` under it.
    std::vector<Vec2> placesFor(std::span<const EdgePoint> points, double level, double room, const Context& context) {
        Probe point(probe_.tree(), {Profile{.radius = cone_.flat + 0.01, .flat = cone_.flat + 0.01}});
        std::vector<Vec2> places;
        for (const EdgePoint& each : points) {
            context.checkpoint();
            const double height = each.at.z() - level;
            const Vec2 axis =
                xy(each.at) +
                each.outward *
                    (cone_.flat + (height + std::max(0.0, machining_.allowance) / cone_.cosFlank) / cone_.tanFlank());
            if (height < 0 || height > flankHeight() || level - room < machining_.bottom ||
                probe_.hits(withZ(axis, level)) || (room > 0 && point.hits(withZ(axis, level - room))) ||
                (machining_.boundary && !contains(*machining_.boundary, axis)))
                continue;
            places.push_back(axis);
        }
        return places;
    }

    /// `height` is that of the stock that the cut may meet.
    void want(double level, std::span<const Vec2> places, double height) {
        if (places.empty()) return;
        Band& band = bands_[std::round(level * 1000) / 1000];
        band.places.insert(band.places.end(), places.begin(), places.end());
        band.height = std::max(band.height, height);
    }

    StrategyResult cut(double lowered, bool climb, const Context& context) {
        StrategyResult planned;
        for (const auto& [level, band] : bands_) planned.levels.push_back(level);
        if (bands_.empty()) return planned;
        const std::vector<std::vector<Pass>> contours = levelContours(
            machining_.probe(), planned.levels, machining_.pathTolerance(), context, nullptr, cone_.radius / 10);
        PathBuilder builder = machining_.builder();
        for (std::size_t i = 0; i < contours.size(); ++i) {
            const Band& band = bands_.at(planned.levels[i]);
            const int steps = int(std::ceil(band.height / (0.6 * cone_.radius)));
            for (std::vector<Pass> passes = passesBy(contours[i], band.places, kEdgeSpacing, 1.6 * cone_.radius, climb);
                 !passes.empty();) {
                const Pass pass = takeNearest(passes, xy(builder.position()));
                for (int step = steps - 1; step >= 0 && pass.size() > 1; --step) {
                    Pass shifted = pass;
                    for (Vec3& point : shifted) point.z() += band.height * step / steps - lowered;
                    cutAlong(builder, shifted, climb);
                }
            }
        }
        planned.path = builder.finish();
        return planned;
    }

private:
    struct Band {
        std::vector<Vec2> places;
        double height = 0;
    };

    const Machining& machining_;
    Profile cone_;
    Probe probe_;
    std::map<double, Band, std::greater<>> bands_;
};

/// Along each triangle's edges, a little inside it.
std::vector<EdgePoint> pointsLeftOn(const TriangleMesh& chamfer, const FinishedFaces& finished,
                                    const Context& context) {
    std::vector<EdgePoint> points;
    for (std::size_t triangle = 0; triangle < chamfer.triangles.size(); ++triangle) {
        context.checkpoint();
        const std::array<Vec3, 3> c = chamfer.corners(triangle);
        const Vec3 normal = doubleAreaOf(c).normalized(), middle = (c[0] + c[1] + c[2]) / 3;
        for (std::size_t corner = 0; corner < 3; ++corner) {
            const Vec3 edge = c[(corner + 1) % 3] - c[corner];
            const int count = int(edge.norm() / kEdgeSpacing) + 1;
            for (int i = 0; i < count; ++i) {
                const Vec3 at = 0.9 * (c[corner] + edge * ((i + 0.5) / count)) + 0.1 * middle;
                if (!finished.holds(at, normal)) points.push_back({at, xy(normal).normalized()});
            }
        }
    }
    return points;
}

}  // namespace

bool suitsChamfer(const Tool& cone, double slope) {
    return cone.shape == ToolShape::Cone && std::abs(90 - cone.angle / 2 - slope) < 0.6;
}

StrategyResult planChamfers(const Machining& machining, std::span<const TriangleMesh> chamfers,
                            const FinishedFaces& finished, bool climb, const Context& context) {
    FlankCutter cutter(machining);
    const double flank = cutter.flankHeight();
    for (const TriangleMesh& chamfer : chamfers) {
        const std::vector<EdgePoint> points = pointsLeftOn(chamfer, finished, context);
        const Box3 bounds = chamfer.bounds();
        const int count = int(std::ceil(bounds.sizes().z() / (0.9 * flank)));
        const double height = bounds.sizes().z() / count;
        for (int i = 0; i < count; ++i) {
            std::pair<double, std::vector<Vec2>> best;
            for (const double below : {std::min(1.0, (flank - height) / 2), std::min(0.2, (flank - height) / 2), 0.0}) {
                const double level = bounds.min().z() + height * i - below;
                if (std::vector<Vec2> places = cutter.placesFor(points, level, 0, context);
                    double(places.size()) > 1.02 * double(best.second.size()))
                    best = {level, std::move(places)};
            }
            cutter.want(best.first, best.second, height);
        }
    }
    return cutter.cut(0, climb, context);
}

StrategyResult planDeburring(const Machining& machining, std::span<const Stroke> edges, double width, bool climb,
                             const Context& context) {
    Machining touching = machining;
    touching.allowance = 0;
    FlankCutter cutter(touching);
    const double lowered = cutter.lowering(width), below = std::min(0.5, (cutter.flankHeight() - lowered) / 2);
    if (below <= 0) throw InputError("the edge break is wider than the cone's flank");
    touching.holderClearance += lowered;
    touching.fixtureClearance += lowered;
    for (const Stroke& edge : edges) {
        context.checkpoint();
        const Vec3 way = edge.to - edge.from;
        std::vector<EdgePoint> points(std::size_t(way.norm() / kEdgeSpacing) + 1);
        for (std::size_t i = 0; i < points.size(); ++i)
            points[i] = {edge.from + way * ((double(i) + 0.5) / double(points.size())), -leftOf(xy(way)).normalized()};
        const double level = edge.from.z() - below;
        cutter.want(level, cutter.placesFor(points, level, lowered, context), lowered);
    }
    return cutter.cut(lowered, climb, context);
}

}  // namespace burin
