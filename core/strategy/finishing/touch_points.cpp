#include "core/strategy/finishing/touch_points.h"

#include <atomic>
#include <unordered_map>

#include "core/base/parallel.h"
#include "core/region/border_index.h"

namespace burin {
namespace {

/// Calls `visit(point, side, other side)` for columns of points along the longest edge, so that slivers are covered to
/// their ends.
template <class Visit>
void sampleTriangle(std::array<Vec3, 3> c, double spacing, Visit visit) {
    while ((c[1] - c[0]).squaredNorm() < std::max((c[2] - c[1]).squaredNorm(), (c[0] - c[2]).squaredNorm()))
        std::ranges::rotate(c, c.begin() + 1);
    const Vec3 base = c[1] - c[0];
    if (base.squaredNorm() == 0) return;
    const double foot = (c[2] - c[0]).dot(base) / base.squaredNorm();
    const Vec3 height = c[2] - c[0] - base * foot;
    const int columns = int(std::ceil(base.norm() / spacing));
    for (int column = 0; column < columns; ++column) {
        const double along = (column + 0.5) / columns;
        const Vec3 up = height * (along < foot ? along / foot : (1 - along) / (1 - foot));
        const int count = int(std::ceil(up.norm() / spacing));
        for (int i = 0; i < count; ++i)
            visit(c[0] + base * along + up * ((i + 0.5) / count), Vec3(base / columns), Vec3(up / count));
    }
}

/// Samples what lies above `lowest`, which may be a band much thinner than the spacing.
template <class Visit>
void sampleAbove(std::array<Vec3, 3> c, double lowest, double spacing, Visit visit) {
    std::ranges::sort(c, {}, [](const Vec3& p) { return p.z(); });
    const auto cut = [&](int low, int high) -> Vec3 {
        return c[low] + (c[high] - c[low]) * ((lowest - c[low].z()) / (c[high].z() - c[low].z()));
    };
    if (c[0].z() >= lowest) {
        sampleTriangle(c, spacing, visit);
    } else if (c[1].z() >= lowest) {
        sampleTriangle({cut(0, 1), c[1], c[2]}, spacing, visit);
        sampleTriangle({cut(0, 1), c[2], cut(0, 2)}, spacing, visit);
    } else if (c[2].z() > lowest) {
        sampleTriangle({cut(0, 2), cut(1, 2), c[2]}, spacing, visit);
    }
}

/// On a fine mesh many triangles put the tip in one place, and the first of them stands for all. Gives for each
/// triangle how many times its own area it stands for; nothing where every one stands for itself.
std::vector<float> sharesOfSmallTriangles(const TriangleMesh& part, const Profile& cutter, double spacing,
                                          const Context& context) {
    constexpr std::size_t kFewestToThin = 200'000;
    if (part.triangles.size() < kFewestToThin) return {};
    struct First {
        std::size_t triangle;
        double area;
    };
    const double side = spacing / 2;
    const Vec3 origin = part.bounds().min().array() - 2 * cutter.radius - std::abs(cutter.base);
    std::unordered_map<std::uint64_t, First> firsts;
    std::vector<float> shares(part.triangles.size(), 1);
    for (std::size_t i = 0; i < shares.size(); ++i) {
        if (i % 4096 == 0) context.checkpoint();
        const std::array<Vec3, 3> c = part.corners(i);
        const Vec3 twice = doubleAreaOf(c);
        const double area = twice.norm();
        if (Box3(c[0]).extend(c[1]).extend(c[2]).sizes().maxCoeff() > side ||
            std::abs(twice.z()) <= kUprightFace * area)
            continue;
        const Vec3 tip = (c[0] + c[1] + c[2]) / 3 + tipOffset(cutter, twice / std::copysign(area, twice.z()));
        const auto cube = ((tip - origin) / side).cwiseMax(0.0).cast<std::uint64_t>().eval();
        const auto [first, isNew] = firsts.try_emplace(cube.x() << 42U ^ cube.y() << 21U ^ cube.z(), First{i, area});
        if (isNew) continue;
        shares[first->second.triangle] += float(area / first->second.area);
        shares[i] = 0;
    }
    return shares;
}

}  // namespace

Vec3 tipOffset(const Profile& body, const Vec3& normal) {
    const double sine = xy(normal).norm();
    const double distance = sine > body.sinFlank ? body.radius : body.flat + body.corner * sine;
    const Vec2 outward = sine > 1e-9 ? Vec2(xy(normal) / sine) : Vec2::Zero();
    return withZ(outward * distance, -body.rise(distance) - body.base);
}

std::vector<TouchPoint> touchPoints(const Machining& machining, const TriangleMesh& part, double spacing,
                                    double largerBall, const Context& context, bool* heldOff,
                                    const std::optional<Tool>& largerTool) {
    constexpr std::size_t kRun = 64;
    const Profile cutter = machining.probe().cutter();
    const Probe shrunk = machining.probe().grown(-machining.pathTolerance() / 2);
    const Probe larger = Machining{.part = machining.part,
                                   .tool = largerTool.value_or(Tool{.diameter = std::max(largerBall, 1e-3)}),
                                   .allowance = machining.allowance,
                                   .fixtures = machining.fixtures,
                                   .fixtureClearance = machining.fixtureClearance}
                             .probe();
    std::optional<BorderIndex> boundary;
    if (machining.boundary) boundary.emplace(*machining.boundary);

    const std::vector<float> shares = sharesOfSmallTriangles(part, cutter, spacing, context);
    std::vector<std::vector<TouchPoint>> found(part.triangles.size() / kRun + 1);
    std::atomic<bool> held = false;
    parallelRuns(part.triangles.size(), kRun, context, [&](std::size_t begin, std::size_t end) {
        Probe probe = shrunk;
        Probe alone = shrunk.cutterAlone();
        Probe lenient = shrunk.grown(-std::min(spacing / 3, cutter.radius / 10));
        Probe before = larger.grown(-2 * machining.tolerance);
        for (std::size_t i = begin; i < end; ++i) {
            const double share = shares.empty() ? 1 : shares[i];
            if (share == 0) continue;
            const std::array<Vec3, 3> corners = part.corners(i);
            const Vec3 twice = doubleAreaOf(corners);
            if (twice.norm() < 1e-12) continue;
            for (const double side : {1, -1}) {
                const Vec3 normal = side * twice.normalized();
                if (normal.z() < -kUprightFace) continue;
                const Vec3 offset = tipOffset(cutter, normal);
                const Vec3 largerOffset = tipOffset(larger.cutter(), normal);
                sampleAbove(corners, machining.bottom - offset.z() - 1e-6, spacing,
                            [&](const Vec3& point, const Vec3& along, const Vec3& up) {
                                context.checkpoint();
                                Vec3 tip = point + offset;
                                if (boundary && !boundary->contains(xy(tip))) return;
                                tip.z() = std::max(tip.z(), machining.bottom);
                                const Vec3 largerTip = point + largerOffset;
                                const bool done = largerBall > 0 && largerTip.z() > machining.bottom - 1e-6 &&
                                                  !before.hits(largerTip);
                                if (done) return;
                                const bool clear = !probe.hits(tip);
                                if (!clear && probe.mayBeHeldOff() && !held && !alone.hits(tip)) held = true;
                                if (!clear && lenient.hits(tip)) return;
                                found[begin / kRun].push_back({tip, normal, share * along.norm() * up.norm(), clear});
                                found[begin / kRun].back().sides << along.cast<float>(), up.cast<float>();
                            });
            }
        }
    });
    if (heldOff != nullptr) *heldOff = held;
    std::vector<TouchPoint> points;
    std::size_t count = 0;
    for (const std::vector<TouchPoint>& some : found) count += some.size();
    points.reserve(count);
    for (std::vector<TouchPoint>& some : found) {
        context.checkpoint();
        points.insert(points.end(), some.begin(), some.end());
        some = std::vector<TouchPoint>();
    }
    return points;
}

}  // namespace burin
