// Distances are measured on a lattice, in the blocks that the surface passes through. Each cell that it crosses gets a
// vertex, and each edge that it crosses joins the four round it.
#include "core/strategy/multiaxis/offset_surface.h"

#include <unordered_map>

#include "core/base/error.h"
#include "core/base/parallel.h"

namespace burin {
namespace {

using LatticeNode = Eigen::Array3i;

constexpr int kBlockCells = 6;
constexpr std::size_t kMostBlocks = 400'000;

std::uint64_t keyOfCell(const LatticeNode& cell) {
    return std::uint64_t(cell.x()) << 42U | std::uint64_t(cell.y()) << 21U | std::uint64_t(cell.z());
}

LatticeNode cornerOfCell(int corner) { return {corner & 1, corner >> 1 & 1, corner >> 2}; }

class OffsetLattice {
public:
    OffsetLattice(const Obstacles& obstacles, double distance, double cell, bool closed)
        : obstacles_(obstacles),
          distance_(distance),
          cell_(cell),
          closed_(closed),
          origin_(obstacles.nodes()[0].box.min().array() - distance - 2.37 * cell) {}

    /// Appends those within a cube of so many blocks.
    void findBlocks(const LatticeNode& low, int size, std::vector<LatticeNode>& blocks) const {
        const double half = size * kBlockCells * cell_ / 2;
        if (std::abs(heightAt(placeOf(low).array() + half)) > half * std::numbers::sqrt3) return;
        if (blocks.size() > kMostBlocks) throw InputError("the surface is too large for this scallop; check the units");
        if (size == 1) return blocks.push_back(low);
        for (int corner = 0; corner < 8; ++corner)
            findBlocks(low + cornerOfCell(corner) * (size / 2 * kBlockCells), size / 2, blocks);
    }

    struct CrossedCell {
        LatticeNode cell;
        Vec3 vertex;
        unsigned outside;  ///< A bit for each corner.
    };

    std::vector<CrossedCell> cellsIn(const LatticeNode& low) const {
        constexpr int kSide = kBlockCells + 1;
        const auto nodeOf = [](int i) { return LatticeNode(i % kSide, i / kSide % kSide, i / (kSide * kSide)); };
        std::array<double, std::size_t(kSide) * kSide * kSide> heights{};
        for (int i = 0; i < int(heights.size()); ++i) heights[i] = heightAt(placeOf(low + nodeOf(i)));
        std::vector<CrossedCell> cells;
        for (int i = 0; i < int(heights.size()); ++i) {
            if ((nodeOf(i) == kBlockCells).any()) continue;
            std::array<double, 8> corners{};
            unsigned outside = 0;
            for (int corner = 0; corner < 8; ++corner) {
                corners[corner] = heights[i + (cornerOfCell(corner) * LatticeNode(1, kSide, kSide * kSide)).sum()];
                outside |= (corners[corner] > 0 ? 1U : 0U) << unsigned(corner);
            }
            if (outside == 0 || outside == 255) continue;
            const Vec3 vertex = placeOf(low + nodeOf(i)) + cell_ * meanCrossing(corners);
            if (!closed_ || isOutside(vertex)) cells.push_back({low + nodeOf(i), vertex, outside});
        }
        return cells;
    }

private:
    Vec3 placeOf(const LatticeNode& node) const { return origin_ + node.cast<double>().matrix() * cell_; }

    double heightAt(const Vec3& place) const {
        Vec3 nearest = place;
        obstacles_.nearest(place, kInfinity, nearest);
        return (place - nearest).norm() - distance_;
    }

    bool isOutside(const Vec3& place) const {
        const SurfacePoint nearest = obstacles_.onPart(place);
        return (place - nearest.position).dot(nearest.normal) > 0;
    }

    static Vec3 meanCrossing(const std::array<double, 8>& heights) {
        Vec3 sum = Vec3::Zero();
        int count = 0;
        for (int corner = 0; corner < 8; ++corner) {
            for (int axis = 0; axis < 3; ++axis) {
                const double here = heights[corner], next = heights[corner | 1 << axis];
                if ((here > 0) == (next > 0)) continue;
                sum += cornerOfCell(corner).cast<double>().matrix() + Vec3::Unit(axis) * here / (here - next);
                ++count;
            }
        }
        return sum / count;
    }

    const Obstacles& obstacles_;
    double distance_, cell_;
    bool closed_;
    Vec3 origin_;
};

}  // namespace

TriangleMesh offsetSurface(const Obstacles& obstacles, double distance, double cell, bool closed,
                           const Context& context) {
    const OffsetLattice lattice(obstacles, distance, cell, closed);
    int size = 1;
    while (size * kBlockCells * cell < obstacles.nodes()[0].box.sizes().maxCoeff() + 2 * distance + 5 * cell) size *= 2;
    std::vector<LatticeNode> blocks;
    lattice.findBlocks(LatticeNode::Zero(), size, blocks);
    std::vector<std::vector<OffsetLattice::CrossedCell>> crossed(blocks.size());
    parallelFor(blocks.size(), context, [&](std::size_t i) { crossed[i] = lattice.cellsIn(blocks[i]); });

    TriangleMesh mesh;
    std::unordered_map<std::uint64_t, std::uint32_t> vertices;
    for (const auto& cells : crossed) {
        for (const OffsetLattice::CrossedCell& each : cells) {
            vertices.emplace(keyOfCell(each.cell), mesh.vertices.size());
            mesh.vertices.push_back(each.vertex);
        }
    }
    for (const auto& cells : crossed) {
        context.checkpoint();
        for (const auto& [place, vertex, outside] : cells) {
            for (unsigned axis = 0; axis < 3; ++axis) {
                if ((outside & 1U) == (outside >> (1U << axis) & 1U)) continue;
                const LatticeNode u = cornerOfCell(1 << (axis + 1) % 3), v = cornerOfCell(1 << (axis + 2) % 3);
                std::vector<std::uint32_t> quad;
                for (const LatticeNode& round :
                     {place, LatticeNode(place - u), LatticeNode(place - u - v), LatticeNode(place - v)})
                    if (const auto found = vertices.find(keyOfCell(round)); found != vertices.end())
                        quad.push_back(found->second);
                if (quad.size() < 4) continue;
                if ((outside & 1U) != 0) std::ranges::reverse(quad);
                mesh.triangles.insert(mesh.triangles.end(), {{quad[0], quad[1], quad[2]}, {quad[0], quad[2], quad[3]}});
            }
        }
    }
    return mesh;
}

}  // namespace burin
