#include "core/strategy/holes/bore.h"

#include "core/base/error.h"
#include "core/strategy/roughing/entry.h"

namespace burin {
namespace {

/// What the opening helix leaves on the wall, and what roughing may have left on the floor.
constexpr double kLastBoreCut = 0.15, kOnBoreFloor = 0.5;

class Borer {
public:
    Borer(const Machining& machining, bool anticlockwise)
        : machining_(machining),
          builder_(machining.builder()),
          probe_(machining.probe()),
          radius_(machining.tool.bodyDiameter() / 2),
          anticlockwise_(anticlockwise) {}

    /// The lowest that the tool can go all round a circle.
    double lowestOn(const Vec2& centre, double radius, double floor) {
        // Together, the places on the circle are one wider tool.
        Machining swept = machining_;
        swept.holderClearance += radius;

        Assembly bodies = planningAssembly(swept.tool, swept.allowance, swept.holderClearance);
        bodies[0].radius += radius - machining_.pathTolerance();
        bodies[0].flat += radius - machining_.pathTolerance();
        floor = Probe(*machining_.part, bodies).drop(centre, std::max(floor, machining_.bottom));
        for (int i = 0; i < 36; ++i)
            floor = probe_.drop(centre + std::max(0.0, radius - 2 * machining_.pathTolerance()) *
                                             Vec2(std::cos(radians(10 * i)), std::sin(radians(10 * i))),
                                floor);
        return floor;
    }

    /// How high stock stands within `radius` of the centre.
    double stockWithin(const Vec2& centre, double radius, double floor) const {
        return machining_.stock == nullptr
                   ? floor
                   : machining_.stock->clearOver({.radius = radius, .flat = radius}, Box2(centre), floor);
    }

    /// Half turns from where the tool is, on the circle, to the height `z`.
    void turn(const Vec2& centre, double z, double halves, MoveKind kind) {
        const Vec3 start = builder_.position();
        const Vec2 out = xy(start) - centre;
        // The cutter's edge runs faster than its axis.
        const double feed =
            std::round(machining_.linking.feeds.cut * std::max(0.35, out.norm() / (out.norm() + radius_)));
        const int count = std::max(1, int(std::ceil(halves - 1e-9)));
        for (int i = 1; i <= count; ++i)
            builder_.add({.to = withZ(centre + out * (i % 2 == 0 ? 1 : -1), std::lerp(start.z(), z, double(i) / count)),
                          .kind = kind,
                          .curve = anticlockwise_ ? Curve::Anticlockwise : Curve::Clockwise,
                          .feed = feed,
                          .centre = withZ(centre, z)});
    }

    /// A half circle that touches the hole's circle, between it and the centre.
    void swingTo(const Vec2& to) {
        const Vec3 from = builder_.position();
        turn((xy(from) + to) / 2, from.z(), 1, MoveKind::Lead);
    }

    /// From `top` to `bottom` and once round there: at the ramp angle below `gentleFrom`, and by the stepdown above.
    void helix(const Vec2& centre, double radius, double top, double gentleFrom, double bottom,
               const BoreSettings& settings) {
        const double gentle =
            std::min(settings.stepdown / 2, 0.98 * kPi * radius * std::tan(radians(settings.rampAngle)));
        builder_.travelTo(withZ(centre + Vec2(radius, 0), top));
        if (gentleFrom < top)
            turn(centre, gentleFrom, 2 * (top - gentleFrom) / std::min(settings.stepdown, 4 * radius), MoveKind::Cut);
        const double from = builder_.position().z();
        if (from > bottom) turn(centre, bottom, (from - bottom) / gentle, MoveKind::Ramp);
        turn(centre, bottom, 2, MoveKind::Cut);
        const Vec2 here = xy(builder_.position());
        swingTo(here + (centre - here) * std::min(1.0, 1.5 / radius));
    }

    PathBuilder& builder() { return builder_; }

private:
    const Machining& machining_;
    PathBuilder builder_;
    Probe probe_;
    double radius_;
    bool anticlockwise_;
};

}  // namespace

StrategyResult planBores(const Machining& machining, std::vector<HolePlace> holes, const BoreSettings& settings,
                         const Context& context) {
    const Tool& tool = machining.tool;
    if (!tool.mills() || assemblyOf(tool)[0].hasFlank())
        throw InputError("holes are bored with an end mill, and threaded with a thread mill");
    const Profile cutter = assemblyOf(tool)[0];
    Borer borer(machining, settings.climb);
    std::vector<Vec2> barred, unfinished;
    for (const HolePlace& hole : inShortOrder(std::move(holes), xy(machining.part->bounds().min()))) {
        context.checkpoint();
        const double wall = hole.diameter / 2 - machining.allowance, last = wall - cutter.radius;
        const double bottom = 2 * wall < kSmallestBore * tool.diameter
                                  ? kInfinity
                                  : borer.lowestOn(hole.at, last, hole.bottom - cutter.corner - 0.2);
        if (bottom >= hole.top) {
            barred.push_back(hole.at);
            continue;
        }
        if (bottom > std::max(hole.bottom + machining.allowance, machining.bottom) + 0.05)
            unfinished.push_back(hole.at);
        const double top = borer.stockWithin(hole.at, wall - 3 * machining.tolerance, hole.top) + 0.1;
        if (tool.shape == ToolShape::Ball && last < cutter.radius / 2) {  // So near its axis, one helix does both.
            borer.helix(hole.at, last, top, top, bottom, settings);
            continue;
        }
        const double floorTop = std::min(top, bottom + kOnBoreFloor);
        // Each opening helix leaves no stud, and takes no more than the cutter's flat end.
        for (double radius = 0; radius < last - 2 * kLastBoreCut || radius == 0;) {
            radius = std::min(radius + (radius == 0 ? 0.9 : 1.5) * std::max(cutter.flat, cutter.radius / 4),
                              std::max(last - kLastBoreCut, 0.6 * last));
            const double solid = borer.stockWithin(
                hole.at, std::min(radius + cutter.radius, wall - std::min(0.6, cutter.radius / 2)), floorTop);
            if (solid > floorTop) borer.helix(hole.at, radius, solid + 0.1, solid + 0.1, bottom, settings);
        }
        borer.helix(hole.at, last, top, floorTop, bottom, settings);
    }
    StrategyResult planned{borer.builder().finish()};
    if (!barred.empty()) planned.warnings.push_back(aboutHoles(barred, "this tool has no room, so nothing is cut"));
    if (!unfinished.empty())
        planned.warnings.push_back(
            aboutHoles(unfinished, "the tool stops short, for its holder, a fixture or the bottom"));
    return planned;
}

StrategyResult planThreads(const Machining& machining, std::vector<HolePlace> holes, std::optional<double> major,
                           const Context& context) {
    const Tool& tool = machining.tool;
    Borer borer(machining, true);
    std::vector<Vec2> barred;
    for (const HolePlace& hole : inShortOrder(std::move(holes), xy(machining.part->bounds().min()))) {
        context.checkpoint();
        const double radius = (major.value_or(hole.diameter + tool.pitch) - tool.diameter) / 2;
        double bottom = tool.diameter >= hole.diameter || radius <= 0
                            ? kInfinity
                            : borer.lowestOn(hole.at, radius, hole.bottom - tool.pitch);
        if (bottom > hole.bottom - 1e-3) bottom += tool.pitch / 2;
        if (tool.fluteLength > 0) bottom = std::max(bottom, hole.top - tool.fluteLength);
        if (bottom > hole.top - tool.pitch) {
            barred.push_back(hole.at);
            continue;
        }
        if (borer.stockWithin(hole.at, tool.bodyDiameter() / 2, bottom) > bottom + tool.diameter / 2)
            throw InputError(aboutHoles({hole.at}, "stock still stands; drill it first"));
        borer.builder().travelTo(withZ(hole.at, bottom));
        borer.swingTo(hole.at + Vec2(radius, 0));
        const double halves = std::ceil(2 * (hole.top - bottom) / tool.pitch) + 1;
        borer.turn(hole.at, bottom + halves * tool.pitch / 2, halves, MoveKind::Cut);
        borer.swingTo(hole.at);
    }
    StrategyResult planned{borer.builder().finish()};
    if (!barred.empty())
        planned.warnings.push_back(aboutHoles(barred, "this thread mill has no room, so nothing is cut"));
    return planned;
}

}  // namespace burin
