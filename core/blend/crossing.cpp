#include "core/blend/crossing.h"

#include "core/base/parallel.h"
#include "core/blend/chains.h"

namespace burin {
namespace {

/// An offset polyhedron. Its vertices are shaken by a millionth of a millimetre, always in the same way, so that no
/// edge meets an edge exactly: rasters on common planes would do so everywhere.
struct OffsetSheet {
    OffsetSheet(const Sheet& sheet, double offset, std::uint64_t seed) : triangles(sheet.mesh.triangles) {
        vertices.reserve(sheet.normals.size());
        for (std::size_t i = 0; i < sheet.normals.size(); ++i) {
            Vec3& vertex = vertices.emplace_back(sheet.mesh.vertices[i] + offset * sheet.normals[i]);
            for (double& along : vertex) {
                seed = seed * 6364136223846793005U + 1442695040888963407U;
                along += 1e-6 * (double(seed >> 40U) / double(1U << 24U) - 0.5);
            }
        }
        runs = runsOf(triangles, vertices);
    }

    Box3 boxOf(std::uint32_t triangle) const {
        const TriangleMesh::Triangle& t = triangles[triangle];
        return Box3(vertices[t[0]]).extend(vertices[t[1]]).extend(vertices[t[2]]);
    }

    const std::vector<TriangleMesh::Triangle>& triangles;
    std::vector<Vec3> vertices;
    TriangleRuns runs;
};

struct Crossings {
    std::vector<JointKey> keys;
    std::vector<CrossingKnot> knots;
};

/// Adds the points where the edges of the triangle of sheet `edged` pass through that of the other.
void addPiercings(const std::array<const OffsetSheet*, 2>& sheets, const std::array<std::uint32_t, 2>& pair,
                  std::uint32_t edged, Crossings& out) {
    const OffsetSheet &own = *sheets[edged], &other = *sheets[1 - edged];
    const TriangleMesh::Triangle &edges = own.triangles[pair[edged]], &face = other.triangles[pair[1 - edged]];
    const Vec3& origin = other.vertices[face[0]];
    const Vec3 normal = (other.vertices[face[1]] - origin).cross(other.vertices[face[2]] - origin);
    Vec3 heights;
    for (int k = 0; k < 3; ++k) heights[k] = (own.vertices[edges[k]] - origin).dot(normal);
    for (int k = 0; k < 3; ++k) {
        int low = k, high = (k + 1) % 3;
        if ((heights[low] > 0) == (heights[high] > 0)) continue;
        if (edges[low] > edges[high]) std::swap(low, high);  // Both triangles on the edge then reckon alike.
        const Vec3& from = own.vertices[edges[low]];
        const Vec3 along = own.vertices[edges[high]] - from;
        Vec3 weights;
        for (int c = 0; c < 3; ++c)
            weights[c] =
                (other.vertices[face[(c + 1) % 3]] - from).cross(other.vertices[face[(c + 2) % 3]] - from).dot(along);
        if (weights.minCoeff() <= 0 && weights.maxCoeff() >= 0) continue;
        const double share = heights[low] / (heights[low] - heights[high]);
        CrossingKnot& knot = out.knots.emplace_back();
        knot[edged] = {pair[edged], (1 - share) * Vec3::Unit(low) + share * Vec3::Unit(high)};
        knot[1 - edged] = {pair[1 - edged], weights / weights.sum()};
        out.keys.push_back({edged, edges[low], edges[high], pair[1 - edged]});
    }
}

void crossRuns(const OffsetSheet& a, std::size_t runOfA, const OffsetSheet& b, std::size_t runOfB, Crossings& out) {
    for (std::uint32_t i = a.runs.starts[runOfA]; i < a.runs.starts[runOfA + 1]; ++i) {
        const Box3 box = a.boxOf(i);
        if (!box.intersects(b.runs.boxes[runOfB])) continue;
        for (std::uint32_t j = b.runs.starts[runOfB]; j < b.runs.starts[runOfB + 1]; ++j) {
            if (!box.intersects(b.boxOf(j))) continue;
            const std::size_t before = out.keys.size();
            for (const std::uint32_t edged : {0U, 1U}) addPiercings({&a, &b}, {i, j}, edged, out);
            if (out.keys.size() == before + 2) continue;
            out.keys.resize(before);
            out.knots.resize(before);
        }
    }
}

}  // namespace

std::vector<CrossingCurve> crossOffsets(const Sheet& first, const Sheet& second, double offset,
                                        const Context& context) {
    constexpr std::size_t kBatch = 256;
    const OffsetSheet a(first, offset, 1);
    context.report(0.2);
    const OffsetSheet b(second, offset, 2);
    context.report(0.4);
    const BoxTree tree(b.runs.boxes, context);
    std::vector<Crossings> batches(a.runs.boxes.size() / kBatch + 1);
    parallelRuns(a.runs.boxes.size(), kBatch, context.stage(0.6, 1), [&](std::size_t begin, std::size_t end) {
        for (std::size_t run = begin; run < end; ++run)
            tree.meeting(a.runs.boxes[run],
                         [&](std::uint32_t other) { crossRuns(a, run, b, other, batches[begin / kBatch]); });
    });
    Crossings all;
    for (const Crossings& batch : batches) {
        all.keys.insert(all.keys.end(), batch.keys.begin(), batch.keys.end());
        all.knots.insert(all.knots.end(), batch.knots.begin(), batch.knots.end());
    }
    std::vector<CrossingCurve> curves;
    for (const SegmentChain& chain : chainSegments(all.keys)) {
        CrossingCurve& curve = curves.emplace_back(CrossingCurve{{}, chain.closed});
        for (const std::uint32_t entry : chain.entries)
            curve.segments.push_back({all.knots[entry], all.knots[entry ^ 1U]});
    }
    return curves;
}

}  // namespace burin
