// The tree is walked near to far with a list of the directions that are still free. Each node passes on only those that
// come near its ball, so a triangle is tested against few, and a node in the shadow of others against none.
#include "core/visibility/cone.h"

#include <algorithm>

#include "core/base/bisect.h"
#include "core/contact/assembly.h"

namespace burin {
namespace {

constexpr double kGrazing = -1e-3;  // The cosine to the normal of a wall that is parallel but for its rounded corners.
constexpr int kFlankSteps = 12;
constexpr double kTaperStep = 0.5;  // In radius, as long as that takes no more than `kFlankSteps`.

using Corners = std::array<Vec3, 3>;

/// The least d·q of a ray along d from the origin that comes within `reach` of q, where |q|² is `distance2`.
double leastAlong(double distance2, double reach) {
    return distance2 > reach * reach ? std::sqrt(distance2 - reach * reach) - 1e-7 : -kInfinity;
}

/// Ball and shank: all within `radius` of a ray from the origin. The ball itself is known to be clear.
struct CoreBody {
    double radius;
    Vec3 normal;

    /// It reaches no lower than the tangent plane.
    bool misses(const Vec3& centre, const Vec3& halfSizes) const {
        return normal.dot(centre) + normal.cwiseAbs().dot(halfSizes) < -radius;
    }
    double threshold(double distance2, double ballRadius) const {
        return std::max(leastAlong(distance2, radius + ballRadius), -ballRadius);
    }

    class Test {
    public:
        Test(const CoreBody& body, const Corners& corners) : corners_(corners), radius2_(square(body.radius)) {
            for (int i = 0; i < 3; ++i) {
                const Vec3& next = corners[(i + 1) % 3];
                sides_[i] = corners[i].cross(next);
                tangent2_[i] = corners[i].squaredNorm() - radius2_;
                length2_[i] = (next - corners[i]).squaredNorm();
                start_[i] = corners[i].dot(next - corners[i]);
                possible |= corners[i].dot(body.normal) >= -body.radius;
            }
            volume_ = sides_[0].dot(corners[2]);
        }

        bool hits(const Vec3& d) const {
            const std::array<double, 3> along{d.dot(corners_[0]), d.dot(corners_[1]), d.dot(corners_[2])};
            for (int i = 0; i < 3; ++i)
                if (along[i] * std::abs(along[i]) > tangent2_[i]) return true;
            const std::array<double, 3> side{d.dot(sides_[0]), d.dot(sides_[1]), d.dot(sides_[2])};
            for (int i = 0; i < 3; ++i) {
                const double climb = along[(i + 1) % 3] - along[i];
                const double across2 = length2_[i] - climb * climb;
                // An edge along the axis has no nearest point, and its ends have decided.
                if (side[i] * side[i] >= radius2_ * across2 || across2 < 1e-10 * length2_[i]) continue;
                const double share = climb * along[i] - start_[i];  // Times across2: the edge's point nearest the axis.
                if (share >= 0 && share <= across2 && along[i] * across2 + share * climb > 0) return true;
            }
            return volume_ != 0 && side[0] * volume_ >= 0 && side[1] * volume_ >= 0 && side[2] * volume_ >= 0;
        }

        bool possible = false;

    private:
        Corners corners_, sides_;
        std::array<double, 3> tangent2_{}, length2_{}, start_{};
        double radius2_, volume_ = 0;
    };
};

struct CylinderBody : AxialCylinder {
    static bool misses(const Vec3& /*centre*/, const Vec3& /*halfSizes*/) { return false; }
    double threshold(double distance2, double ballRadius) const {
        const double above = base - ballRadius;
        const double beside = leastAlong(distance2, radius + ballRadius);
        return above > -beside ? std::max(above, beside) : above;
    }

    struct Test {
        Test(const AxialCylinder& body, const Corners& triangle) : cylinder(body), corners(triangle) {}

        /// Cuts off what lies below the base, and looks at the rest along the axis.
        bool hits(const Vec3& d) const {
            const std::array<double, 3> along{d.dot(corners[0]), d.dot(corners[1]), d.dot(corners[2])};
            std::array<Vec3, 4> outline;
            int count = 0;
            for (int i = 0; i < 3; ++i) {
                const int next = (i + 1) % 3;
                if (along[i] > cylinder.base) {
                    outline[count] = corners[i] - along[i] * d;
                    if (outline[count++].squaredNorm() < square(cylinder.radius)) return true;
                }
                if ((along[i] > cylinder.base) == (along[next] > cylinder.base)) continue;
                const double share = (cylinder.base - along[i]) / (along[next] - along[i]);
                outline[count++] = corners[i] + share * (corners[next] - corners[i]) - cylinder.base * d;
            }
            int left = 0, right = 0;
            for (int i = 0; i < count; ++i) {
                const Vec3& next = outline[(i + 1) % count];
                const double turn = outline[i].cross(next).dot(d), shared = outline[i].dot(next);
                const double own2 = outline[i].squaredNorm(), next2 = next.squaredNorm();
                const bool passesAxis = shared < std::min(own2, next2);  // The edge is nearest between its ends.
                if (own2 < square(cylinder.radius) ||
                    (passesAxis && square(turn) < square(cylinder.radius) * (own2 + next2 - 2 * shared)))
                    return true;
                left += turn > 1e-9 ? 1 : 0;
                right += turn < -1e-9 ? 1 : 0;
            }
            return (left > 0) != (right > 0);
        }

        AxialCylinder cylinder;
        Corners corners;
        bool possible = true;
    };
};

/// A cylinder of a flat or bull-nose cutter, whose axis lies beside the ball, on a side that depends on the direction.
struct ShiftedCylinderBody {
    AxialCylinder cylinder;
    const RestingTool* resting;
    bool cuts;

    /// The cutter reaches no lower than the tangent plane.
    bool misses(const Vec3& centre, const Vec3& halfSizes) const {
        return cuts && CoreBody{resting->core, resting->contact.normal}.misses(centre, halfSizes);
    }
    double threshold(double distance2, double ballRadius) const {
        return CylinderBody{{cylinder.radius + resting->flat, cylinder.base}}.threshold(distance2, ballRadius);
    }

    struct Test {
        Test(const ShiftedCylinderBody& shifted, const Corners& triangle) : body(shifted), corners(triangle) {
            possible = !body.cuts || std::ranges::any_of(corners, [&](const Vec3& corner) {
                return corner.dot(body.resting->contact.normal) >= -body.resting->core;
            });
        }

        bool hits(const Vec3& d) const {
            const Vec3 shift = body.resting->shift(d);
            return CylinderBody::Test(body.cylinder, {corners[0] - shift, corners[1] - shift, corners[2] - shift})
                .hits(d);
        }

        const ShiftedCylinderBody& body;
        Corners corners;
        bool possible;
    };
};

class Walk {
public:
    /// With `blockers`, every triangle that blocks is listed there, and no direction is ever struck off.
    Walk(const Obstacles& obstacles, const RestingTool& resting, std::span<const Vec3> directions,
         std::vector<std::uint32_t>* blockers = nullptr)
        : obstacles_(obstacles), resting_(resting), directions_(directions), blockers_(blockers) {}

    /// Of the directions whose cosine to the normal is above `least`, those that stay free.
    BitSet run(double least) {
        free_.resize(directions_.size());
        for (std::uint32_t i = 0; i < directions_.size(); ++i) {
            free_[i] = directions_[i].dot(resting_.contact.normal) > least ? 1 : 0;
            if (free_[i] != 0) lists_.push_back(i);
        }
        const std::size_t count = lists_.size();
        const Obstacles::Node& root = obstacles_.nodes()[0];
        if (resting_.flat == 0)
            for (const AxialCylinder& cylinder : resting_.sleeves) visit(CylinderBody{cylinder}, root, 0, count);
        if (resting_.core >= 0) visit(CoreBody{resting_.core, resting_.contact.normal}, root, 0, count);
        if (resting_.flat > 0) {
            for (const AxialCylinder& cylinder : resting_.sleeves)
                visit(ShiftedCylinderBody{cylinder, &resting_, false}, root, 0, count);
            for (const AxialCylinder& cylinder : resting_.end)
                visit(ShiftedCylinderBody{cylinder, &resting_, true}, root, 0, count);
        }
        BitSet result(directions_.size());
        for (std::size_t i = 0; i < count; ++i) result.set(lists_[i], free_[lists_[i]] != 0);
        return result;
    }

private:
    /// Lists, from `end` on, the free directions between `begin` and `end` that come near the ball. Returns the new
    /// end.
    template <class Body>
    std::size_t narrow(const Body& body, const Obstacles::Ball& ball, std::size_t begin, std::size_t end) {
        const Vec3 centre = ball.centre - resting_.centre;
        const double threshold = body.threshold(centre.squaredNorm(), ball.radius);
        if (threshold > 0 && threshold * threshold > centre.squaredNorm()) return end;
        if (lists_.size() < 2 * end - begin) lists_.resize(2 * (2 * end - begin));
        std::uint32_t* const lists = lists_.data();
        std::size_t kept = end;
        for (std::size_t i = begin; i < end; ++i) {
            const std::uint32_t index = lists[i];
            lists[kept] = index;
            kept += std::size_t(directions_[index].dot(centre) >= threshold) & free_[index];
        }
        return kept;
    }

    /// Most blocked directions hold some corner, which is far quicker to tell than a triangle. False when none is left.
    bool strikeOff(const AxialCylinder& cylinder, const Vec3& corner, std::size_t begin, std::size_t end) {
        const Vec3 out = corner - resting_.centre;
        const double least = std::max(cylinder.base, leastAlong(out.squaredNorm(), cylinder.radius)) + 1e-6;
        bool any = false;
        for (std::size_t i = begin; i < end; ++i) {
            const bool stays = directions_[lists_[i]].dot(out) <= least;
            free_[lists_[i]] = stays ? 1 : 0;
            any |= stays;
        }
        return any;
    }

    template <class Body>
    void visit(const Body& body, const Obstacles::Node& node, std::size_t begin, std::size_t end) {
        if (body.misses(node.ball.centre - resting_.centre, node.box.sizes() / 2)) return;
        const std::size_t kept = narrow(body, node.ball, begin, end);
        if (kept == end) return;
        if constexpr (std::is_same_v<Body, CylinderBody>)
            if (blockers_ == nullptr && !strikeOff(body, node.corner, end, kept)) return;
        for (const Obstacles::Facet& facet : obstacles_.facets().subspan(node.count > 0 ? node.first : 0, node.count))
            test(body, facet, end, kept);
        if (node.count > 0) return;
        const Obstacles::Node* const children = &obstacles_.nodes()[node.first];
        const bool swapped = (children[1].ball.centre - resting_.centre).squaredNorm() <
                             (children[0].ball.centre - resting_.centre).squaredNorm();
        visit(body, children[swapped ? 1 : 0], end, kept);
        visit(body, children[swapped ? 0 : 1], end, kept);
    }

    template <class Body>
    void test(const Body& body, const Obstacles::Facet& facet, std::size_t begin, std::size_t end) {
        const std::size_t kept = narrow(body, facet.ball, begin, end);
        if (kept == end) return;
        const Vec3& centre = resting_.centre;
        const typename Body::Test triangle(
            body, {facet.corners[0] - centre, facet.corners[1] - centre, facet.corners[2] - centre});
        for (std::size_t i = end; triangle.possible && i < kept; ++i) {
            if (!triangle.hits(directions_[lists_[i]])) continue;
            if (blockers_ != nullptr)
                blockers_->push_back(facet.number);
            else
                free_[lists_[i]] = 0;
        }
    }

    const Obstacles& obstacles_;
    const RestingTool& resting_;
    std::span<const Vec3> directions_;
    std::vector<std::uint32_t>* blockers_;
    std::vector<std::uint8_t> free_;
    std::vector<std::uint32_t> lists_;  ///< One list for each level of the walk, end to end.
};

/// The largest ball, up to `radius`, that touches `point` along `normal` and holds nothing. Each step takes the ball
/// through the nearest intruder, which converges in a few.
double largestBall(const Obstacles& obstacles, const Vec3& point, const Vec3& normal, double radius) {
    Vec3 intruder;
    while (radius > 1e-9 && obstacles.nearest(point + radius * normal, radius * (1 - 1e-9), intruder)) {
        const double through = (intruder - point).squaredNorm() / (2 * normal.dot(intruder - point));
        radius = through > 0 ? std::min(through, radius * (1 - 1e-9)) : 0;
    }
    return radius;
}

/// A flat tip between flanks is rounded off to the ball that touches all three, or to one of the cutter's diameter.
Profile withRoundTip(Profile cutter) {
    if (!cutter.hasFlank() || cutter.flat == 0) return cutter;
    const double ball = cutter.flat / cutter.mitre();
    if (ball >= cutter.radius) return {.radius = cutter.radius, .corner = cutter.radius};
    cutter.flat = 0;
    cutter.corner = ball;
    return cutter;
}

/// Cylinders that enclose what does not cut, the highest first, with their bases above the tip.
std::vector<AxialCylinder> cylindersAround(const Assembly& bodies) {
    std::vector<AxialCylinder> cylinders;
    for (std::size_t i = bodies.size() - 1; i > 0; --i) {
        const Profile& body = bodies[i];
        const int steps = std::clamp(int(std::ceil((body.radius - body.flat) / kTaperStep)), 1, kFlankSteps);
        const auto radiusAt = [&](int step) { return std::lerp(body.flat, body.radius, double(step) / steps); };
        for (int step = steps; step > 0; --step)
            cylinders.push_back({radiusAt(step), body.base + body.rise(radiusAt(step - 1))});
    }
    return cylinders;
}

std::size_t holderCylinderCount(Tool tool) {
    const std::size_t all = cylindersAround(assemblyOf(tool)).size();
    tool.holderDiameter = 0;
    tool.holderOutline.clear();
    return all - cylindersAround(assemblyOf(tool)).size();
}

}  // namespace

RestingTool restingToolAt(const Obstacles& obstacles, const SurfacePoint& point, const ReachSettings& settings) {
    const double tolerance = settings.tolerance;
    const Assembly bodies = settings.tool ? assemblyOf(*settings.tool) : Assembly{Profile()};
    const Profile cutter = withRoundTip(bodies[0]);
    RestingTool resting{.contact = point, .radius = cutter.corner, .flat = cutter.flat};
    if (const double core = resting.radius - tolerance; core > 0) {
        const double fitting = largestBall(obstacles, point.position + tolerance * point.normal, point.normal, core);
        resting.gouged = fitting < core;
        if (resting.gouged) resting.radius = fitting;
    }
    resting.core = std::max(0.0, resting.radius - tolerance);
    resting.centre = point.position + (resting.core + tolerance) * point.normal;

    const int steps = resting.core > 0 ? kFlankSteps : 1;
    for (int step = 0; resting.flat > 0 && step < steps; ++step) {
        const double angle = kPi / 2 * step / std::max(1, steps - 1);
        resting.end.push_back({resting.flat + resting.core * std::cos(angle) - (resting.core > 0 ? 0 : tolerance),
                               -resting.core * std::sin(angle)});
    }

    const double margin = settings.holderClearance - tolerance;
    resting.sleeves = cylindersAround(bodies);
    for (AxialCylinder& cylinder : resting.sleeves)
        cylinder = {cylinder.radius + margin, cylinder.base - resting.radius - margin};
    for (int step = kFlankSteps; cutter.hasFlank() && step > 0; --step) {
        const double radius = std::lerp(cutter.cornerEnd(), cutter.radius, double(step) / kFlankSteps);
        if (radius - tolerance > resting.core)
            resting.sleeves.push_back({radius - tolerance, cutter.rise(radius) - resting.radius});
    }
    return resting;
}

BitSet freeDirections(const Obstacles& obstacles, const RestingTool& resting, std::span<const Vec3> directions,
                      bool grazing) {
    BitSet free = Walk(obstacles, resting, directions).run(grazing ? kGrazing : 0);
    // Square on the surface, a flat end may lie to any side of the point.
    for (std::size_t i = 0; resting.flat > 0 && i < directions.size(); ++i) {
        constexpr int kSides = 24;
        const Vec3& normal = resting.contact.normal;
        if (free[i] || directions[i].dot(normal) < 1 - 1e-8) continue;
        std::vector<Vec3> sides;
        sides.reserve(kSides);
        for (int side = 0; side < kSides; ++side)
            sides.push_back(
                (normal + 1e-5 * (Eigen::AngleAxisd(2 * kPi * side / kSides, normal) * normal.unitOrthogonal()))
                    .normalized());
        free.set(i, Walk(obstacles, resting, sides).run(0).count() > 0);
    }
    return free;
}

bool isClear(const Obstacles& obstacles, const RestingTool& resting, const Vec3& direction) {
    return freeDirections(obstacles, resting, {&direction, 1}, true)[0];
}

std::vector<std::uint32_t> blockersOf(const Obstacles& obstacles, const RestingTool& resting, const Vec3& direction) {
    RestingTool unlimited = resting;
    if (direction.dot(resting.contact.normal) < 0)
        unlimited.contact.normal = direction;  // No plane rules anything out.
    std::vector<std::uint32_t> blockers;
    Walk(obstacles, unlimited, {&direction, 1}, &blockers).run(-kInfinity);
    std::ranges::sort(blockers);
    blockers.erase(std::unique(blockers.begin(), blockers.end()), blockers.end());
    return blockers;
}

std::optional<double> shortestStickout(const Obstacles& obstacles, const SurfacePoint& point, const Vec3& direction,
                                       const ReachSettings& settings) {
    if (!settings.tool || settings.tool->holderDiameter <= 0) return std::nullopt;
    RestingTool resting = restingToolAt(obstacles, point, settings);
    std::vector<double> faceAboveBases(holderCylinderCount(*settings.tool));
    for (std::size_t i = 0; i < faceAboveBases.size(); ++i)
        faceAboveBases[i] = settings.tool->stickout - resting.sleeves[i].base;
    const auto clears = [&](double stickout) {
        for (std::size_t i = 0; i < faceAboveBases.size(); ++i) resting.sleeves[i].base = stickout - faceAboveBases[i];
        return isClear(obstacles, resting, direction);
    };
    const Obstacles::Ball& all = obstacles.nodes()[0].ball;
    double enough = (all.centre - resting.centre).norm() + all.radius + std::abs(faceAboveBases.back()) + 1;
    if (!clears(enough)) return std::nullopt;
    for (double tooShort = 0; enough - tooShort > 1e-4;) bisect(enough, tooShort, clears);
    return enough + settings.tolerance;  // At which it does not touch at all.
}

}  // namespace burin
