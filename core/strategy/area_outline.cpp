#include "core/strategy/area_outline.h"

#include <map>
#include <numeric>

#include "core/mesh/shared_edges.h"
#include "core/region/boolean.h"
#include "core/strategy/finishing/touch_points.h"

namespace burin {
namespace {

/// Each loop is the corners that its edges leave.
std::vector<std::vector<std::uint32_t>> borderLoops(const TriangleMesh& faces, const Context& context) {
    std::vector<std::uint32_t> all(faces.triangles.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<bool> inner(3 * all.size());
    for (const auto& [one, other] : sharedEdges(faces, all, context)) inner[one] = inner[other] = true;
    const auto vertexOf = [&](std::uint32_t corner) { return faces.triangles[corner / 3][corner % 3]; };
    std::multimap<std::uint32_t, std::uint32_t> leaving;
    for (std::uint32_t corner = 0; corner < inner.size(); ++corner)
        if (!inner[corner]) leaving.emplace(vertexOf(corner), corner);
    std::vector<std::vector<std::uint32_t>> loops;
    while (!leaving.empty()) {
        std::vector<std::uint32_t>& loop = loops.emplace_back();
        for (auto edge = leaving.begin(); edge != leaving.end();
             edge = leaving.find(vertexOf(nextCorner(loop.back())))) {
            loop.push_back(edge->second);
            leaving.erase(edge);
        }
    }
    return loops;
}

}  // namespace

/// The border, moved by the tool's offset from each face, winds once round every place at which the tool touches them.
Region contactOutline(const TriangleMesh& faces, const Profile& cutter, const Context& context) {
    const auto normalOf = [&](std::uint32_t corner) -> Vec3 {
        return doubleAreaOf(faces.corners(corner / 3)).normalized();
    };
    std::vector<Polyline2> loops, bands;
    for (const std::vector<std::uint32_t>& border : borderLoops(faces, context)) {
        Polyline2& loop = loops.emplace_back();
        for (std::size_t i = 0; i < border.size(); ++i) {
            context.checkpoint();
            const Vec3 before = normalOf(border[(i + border.size() - 1) % border.size()]), after = normalOf(border[i]);
            const Vec3 vertex = faces.corners(border[i] / 3)[border[i] % 3];
            const int steps = int(12 * (after - before).norm()) + 1;
            for (int k = 0; k <= steps; ++k)
                loop.push_back(xy(vertex + tipOffset(cutter, (before + (after - before) * k / steps).normalized())));
        }
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const Vec2 &from = loop[i], &to = loop[(i + 1) % loop.size()];
            const Vec2 along = (to - from).normalized() * kWallBand, left = leftOf(along);
            if (from != to)
                bands.push_back({from - along - left, to + along - left, to + along + left, from - along + left});
        }
    }
    return unite(fillLoops(loops, FillRule::Positive), fillLoops(bands, FillRule::NonZero));
}

}  // namespace burin
