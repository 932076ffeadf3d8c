#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/mesh/mending.h"

namespace burin {
namespace {

/// The sides of all triangles, sorted so that those of one edge are adjacent.
class EdgeTable {
public:
    EdgeTable(const TriangleMesh& mesh, std::span<const Side> twins, const Context& context)
        : ends_(mesh.vertices.size() + 1) {
        const auto eachSide = [&](const auto& visit) {
            for (Side first = 0; first < twins.size(); first += 3) {
                if (first % 65536 == 0) context.checkpoint();
                if (twins[first] == kUnusedSide) continue;
                const auto [a, b, c] = mesh.triangles[first / 3];
                visit(first, std::min(a, b), std::max(a, b));
                visit(first + 1, std::min(b, c), std::max(b, c));
                visit(first + 2, std::min(c, a), std::max(c, a));
            }
        };
        eachSide([&](Side, std::uint32_t low, std::uint32_t) { ++ends_[low + 1]; });
        std::partial_sum(ends_.begin(), ends_.end(), ends_.begin());
        entries_.resize(ends_.back());
        eachSide([&](Side side, std::uint32_t low, std::uint32_t high) {
            entries_[ends_[low]++] = std::uint64_t(high) << 32 | side;
        });
        ends_.pop_back();
        std::uint32_t begin = 0;
        for (const std::uint32_t end : ends_) {
            context.checkpoint();
            std::sort(entries_.begin() + std::exchange(begin, end), entries_.begin() + end);
        }
    }

    /// Calls `visit` with the sides of each edge, in order of their numbers.
    template <class Visit>
    void eachEdge(const Context& context, const Visit& visit) const {
        std::vector<Side> sides;
        std::uint32_t at = 0;
        for (const std::uint32_t end : ends_) {
            context.checkpoint();
            while (at < end) {
                sides.clear();
                for (const std::uint64_t high = entries_[at] >> 32; at < end && entries_[at] >> 32 == high; ++at)
                    sides.push_back(Side(entries_[at]));
                visit(sides);
            }
        }
    }

private:
    std::vector<std::uint32_t> ends_;     ///< Of each lower vertex's run of entries.
    std::vector<std::uint64_t> entries_;  ///< The higher vertex, then the side.
};

void joinSides(std::vector<Side>& twins, Side a, Side b) {
    twins[a] = b;
    twins[b] = a;
}

/// Removes the sides of triangles that repeat an earlier one with the same winding. Each of such a triangle's three
/// edges comes to the same verdict.
void dropRepeats(const TriangleMesh& mesh, std::vector<Side>& sides, std::vector<Side>& twins, std::size_t& dropped) {
    const auto shape = [&](Side side) { return std::pair(startOf(mesh, side), startOf(mesh, previousSide(side))); };
    std::ranges::stable_sort(sides, {}, shape);
    for (std::size_t i = 1; i < sides.size(); ++i) {
        if (shape(sides[i]) != shape(sides[i - 1])) continue;
        twins[sides[i]] = kUnusedSide;
        dropped += sides[i] % 3 == 0;
    }
    std::erase_if(sides, [&](Side side) { return twins[side] == kUnusedSide; });
}

/// Going round the edge, one winding enters the material and the other leaves it. They are matched like brackets, so
/// solids that touch stay apart. What finds no match stays open.
void pairAroundEdge(const TriangleMesh& mesh, std::span<const Side> sides, std::vector<Side>& twins) {
    constexpr double kTouching = 1e-4;  // Radians. Of two faces this close, the one that leaves comes first.
    const std::uint32_t origin = startOf(mesh, sides[0]);
    const Vec3 axis = (mesh.vertices[endOf(mesh, sides[0])] - mesh.vertices[origin]).normalized();
    const Vec3 u = axis.unitOrthogonal();
    const Vec3 v = axis.cross(u);
    const auto enters = [&](Side side) { return startOf(mesh, side) != origin; };

    std::vector<std::pair<double, Side>> around;
    for (const Side side : sides) {
        const Vec3 wing = mesh.vertices[startOf(mesh, previousSide(side))] - mesh.vertices[origin];
        const double angle = std::atan2(wing.dot(v), wing.dot(u)) + (enters(side) ? kTouching : 0);
        around.emplace_back(std::isnan(angle) ? 0 : std::fmod(angle + 2 * kPi, 2 * kPi), side);
    }
    std::ranges::sort(around);
    std::vector<Side> entered;
    for (int lap = 0; lap < 2; ++lap) {
        for (const auto& [angle, side] : around) {
            if (enters(side)) {
                if (lap == 0) entered.push_back(side);
            } else if (twins[side] == kOpenSide && !entered.empty()) {
                joinSides(twins, side, entered.back());
                entered.pop_back();
            }
        }
    }
}

}  // namespace

std::vector<Side> pairSides(const TriangleMesh& mesh, Junctions junctions, SurfaceReport& report,
                            const Context& context) {
    std::vector<Side> twins(3 * mesh.triangles.size(), kOpenSide);
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t)
        if (const auto [a, b, c] = mesh.triangles[t]; a == b || b == c || c == a)
            std::fill_n(&twins[3 * t], 3, kUnusedSide);

    report.boundaryEdges = report.nonManifoldEdges = report.duplicateTriangles = 0;
    EdgeTable(mesh, twins, context).eachEdge(context, [&](std::vector<Side>& sides) {
        if (sides.size() > 2 || (sides.size() == 2 && startOf(mesh, sides[0]) == startOf(mesh, sides[1])))
            dropRepeats(mesh, sides, twins, report.duplicateTriangles);
        if (sides.size() == 1) {
            ++report.boundaryEdges;
        } else if (sides.size() == 2) {
            joinSides(twins, sides[0], sides[1]);
        } else {
            ++report.nonManifoldEdges;
            if (junctions == Junctions::Pair) pairAroundEdge(mesh, sides, twins);
        }
    });
    return twins;
}

}  // namespace burin
