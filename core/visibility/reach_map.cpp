#include "core/visibility/reach_map.h"

#include "core/base/bisect.h"
#include "core/base/parallel.h"
#include "core/contact/probe.h"

namespace burin {
namespace {

using PatchCorners = std::array<Vec3, 3>;

constexpr double kPatchesAcross = 200;

/// Strips across the longest side, so that a sliver gives no more patches than its length needs.
void splitPatch(PatchCorners corners, double longest, std::vector<PatchCorners>& out) {
    const auto side = [&](int i) { return (corners[(i + 1) % 3] - corners[i]).norm(); };
    const int first = side(0) >= std::max(side(1), side(2)) ? 0 : side(1) >= side(2) ? 1 : 2;
    if (side(first) <= longest) return out.push_back(corners);
    std::ranges::rotate(corners, corners.begin() + first);
    const Vec3 foot = nearestOnSegment(corners[2], corners[0], corners[1]);
    const Vec3 height = corners[2] - foot;
    for (const Vec3& end : {corners[0], corners[1]}) {
        const int strips = int(std::ceil((foot - end).norm() / longest));
        for (int strip = 0; strip < strips; ++strip) {
            const int rows = int(std::ceil(height.norm() * (strip + 1) / strips / longest));
            const auto at = [&](int along, int row) -> Vec3 {
                return end + (foot - end + height * row / rows) * along / strips;
            };
            for (int row = 0; row < rows; ++row) {
                out.push_back({at(strip, row), at(strip + 1, row), at(strip + 1, row + 1)});
                if (strip > 0) out.push_back({at(strip, row), at(strip + 1, row + 1), at(strip, row + 1)});
            }
        }
    }
}

/// Whether `shrunk` is clear when the whole cutter lies against the surface at `point`.
bool touchesCleanly(Probe& shrunk, const Profile& cutter, const Vec3& point, const Vec3& normal) {
    const Vec2 outward = xy(normal).normalized();
    if (cutter.hasFlank() && normal.z() < cutter.cosFlank)  // Steeper than the flank: the rim touches.
        return !shrunk.hits(point + withZ(outward * cutter.radius, -cutter.rise(cutter.radius)));
    const Vec3 tip = point + cutter.corner * (normal - Vec3::UnitZ());
    if (xy(normal).norm() > 1e-4 || cutter.flat == 0) return !shrunk.hits(tip + withZ(outward * cutter.flat, 0));
    // Any point of a flat end can lie on a floor. Wide strides round the rim find a free side early.
    constexpr int kSides = 128;
    constexpr int kStride = 49;
    for (int i = 0; i < kSides; ++i) {
        const double angle = 2 * kPi * i * kStride / kSides;
        if (!shrunk.hits(tip + cutter.flat * Vec3(std::cos(angle), std::sin(angle), 0))) return true;
    }
    return !shrunk.hits(tip);
}

/// A smaller ball mill on the same point lies within a larger one, so the size can be found by halving.
double largestBallAt(const HeightTree& tree, const Vec3& point, const Vec3& normal, double most, double tolerance) {
    const auto fits = [&](double radius) {
        const Profile ball{.radius = radius, .corner = radius};
        return !Probe(tree, {ball.grown(-tolerance)}).hits(point + radius * (normal - Vec3::UnitZ()));
    };
    double small = 2 * tolerance;
    double large = most / 2;
    if (fits(large)) return most;
    if (!fits(small)) return 0;
    while (large - small > most / 2000) bisect(small, large, fits);
    return 2 * small;
}

}  // namespace

ReachMap reachMap(const TriangleMesh& mesh, const HeightTree& tree, const Tool& tool, double tolerance,
                  const Context& context) {
    constexpr std::size_t kRun = 16;
    const double longest = tree.bounds().diagonal().norm() / kPatchesAcross;
    const Probe whole(tree, assemblyOf(tool));
    std::vector<ReachMap> parts(mesh.triangles.size() / kRun + 1);
    parallelRuns(mesh.triangles.size(), kRun, context, [&](std::size_t begin, std::size_t end) {
        ReachMap& part = parts[begin / kRun];
        Probe shrunk = whole.grown(-tolerance);
        std::vector<PatchCorners> patches;
        for (std::size_t i = begin; i < end; ++i) {
            const Vec3 normal = doubleAreaOf(mesh.corners(i)).normalized();
            if (normal.z() < -1e-4 || normal.isZero()) continue;
            context.checkpoint();
            patches.clear();
            splitPatch(mesh.corners(i), longest, patches);
            for (const PatchCorners& corners : patches) {
                const Vec3 middle = (corners[0] + corners[1] + corners[2]) / 3;
                const double area = doubleAreaOf(corners).norm() / 2;
                part.area += area;
                if (touchesCleanly(shrunk, whole.cutter(), middle, normal)) continue;
                part.unreachedArea += area;
                part.patches.push_back({corners, largestBallAt(tree, middle, normal, tool.diameter, tolerance)});
            }
        }
    });
    ReachMap map;
    for (const ReachMap& part : parts) {
        map.patches.insert(map.patches.end(), part.patches.begin(), part.patches.end());
        map.area += part.area;
        map.unreachedArea += part.unreachedArea;
    }
    return map;
}

}  // namespace burin
