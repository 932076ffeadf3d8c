#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "core/base/error.h"
#include "core/mesh/mending.h"

namespace burin {
namespace {

constexpr std::uint32_t kNoVertex = 0xFFFFFFFF;

std::uint64_t hashOfPoint(const Vec3& point) {
    std::uint64_t hash = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const auto bits = std::bit_cast<std::uint64_t>(point[axis] + 0.0);  // Adding zero turns -0 into 0.
        hash = (hash ^ bits ^ bits >> 32) * 0x9E3779B97F4A7C15;
        hash ^= hash >> 29;
    }
    return hash;
}

/// Numbers distinct points in order of first appearance.
class PointTable {
public:
    explicit PointTable(std::size_t expected) : slots_(std::bit_ceil(2 * expected + 16), kNoVertex) {
        points_.reserve(expected);
    }

    std::uint32_t numberOf(const Vec3& point) {
        std::uint32_t& slot = slotOf(point);
        if (slot != kNoVertex) return slot;
        slot = std::uint32_t(points_.size());
        points_.push_back(point);
        if (2 * points_.size() > slots_.size()) {
            slots_.assign(2 * slots_.size(), kNoVertex);
            for (std::uint32_t i = 0; i < points_.size(); ++i) slotOf(points_[i]) = i;
        }
        return std::uint32_t(points_.size() - 1);
    }

    std::vector<Vec3> takePoints() { return std::move(points_); }

private:
    std::uint32_t& slotOf(const Vec3& point) {
        const std::size_t mask = slots_.size() - 1;
        std::size_t at = hashOfPoint(point) & mask;
        while (slots_[at] != kNoVertex && points_[slots_[at]] != point) at = (at + 1) & mask;
        return slots_[at];
    }

    std::vector<std::uint32_t> slots_;
    std::vector<Vec3> points_;
};

/// The vertices that stay, hashed by cells much wider than the tolerance, so that most searches see one cell.
/// A PointIndex would see eight for each, and in a mesh that is all cracks every vertex is searched for.
class AnchorGrid {
public:
    AnchorGrid(std::span<const Vec3> vertices, std::size_t expected, double tolerance)
        : vertices_(vertices),
          tolerance_(tolerance),
          heads_(std::bit_ceil(2 * expected), kNoVertex),
          next_(vertices.size(), kNoVertex) {}

    /// The nearest anchor within the tolerance; failing that, `vertex` becomes one.
    std::uint32_t anchorFor(std::uint32_t vertex) {
        const Vec3& point = vertices_[vertex];
        const Vec3 low = cellOf(point.array() - tolerance_);
        const Vec3 high = cellOf(point.array() + tolerance_);
        const int straddled = int(low.x() != high.x()) | int(low.y() != high.y()) << 1 | int(low.z() != high.z()) << 2;
        std::uint32_t anchor = vertex;
        double nearest = square(tolerance_);
        for (int corner = 0; corner < 8; ++corner) {
            if ((corner & ~straddled) != 0) continue;
            const Vec3 cell((corner & 1 ? high : low).x(), (corner & 2 ? high : low).y(),
                            (corner & 4 ? high : low).z());
            for (std::uint32_t other = headOf(cell); other != kNoVertex; other = next_[other]) {
                if (const double distance = (vertices_[other] - point).squaredNorm(); distance <= nearest) {
                    nearest = distance;
                    anchor = other;
                }
            }
        }
        if (anchor == vertex) next_[vertex] = std::exchange(headOf(cellOf(point)), vertex);
        return anchor;
    }

private:
    Vec3 cellOf(const Vec3& point) const { return (point.array() / (16 * tolerance_) + 0.37).floor(); }
    std::uint32_t& headOf(const Vec3& cell) { return heads_[hashOfPoint(cell) & (heads_.size() - 1)]; }

    std::span<const Vec3> vertices_;
    double tolerance_;
    std::vector<std::uint32_t> heads_;
    std::vector<std::uint32_t> next_;
};

}  // namespace

void mergeEqualVertices(TriangleMesh& mesh, const Context& context) {
    PointTable table(std::min(mesh.vertices.size(), mesh.triangles.size() * 5 / 8));
    for (TriangleMesh::Triangle& triangle : mesh.triangles) {
        context.checkpoint();
        for (std::uint32_t& vertex : triangle) {
            ensure(vertex < mesh.vertices.size(), "a triangle's vertex exists");
            if (!mesh.vertices[vertex].allFinite()) throw InputError("a vertex of the part is not a finite number");
            vertex = table.numberOf(mesh.vertices[vertex]);
        }
    }
    mesh.vertices = table.takePoints();
}

std::size_t weldCracks(TriangleMesh& mesh, std::span<const Side> twins, double tolerance, const Context& context) {
    std::vector<std::uint32_t> target(mesh.vertices.size(), kNoVertex);
    for (Side side = 0; side < twins.size(); ++side)
        if (twins[side] == kOpenSide)
            for (const std::uint32_t vertex : {startOf(mesh, side), endOf(mesh, side)}) target[vertex] = vertex;
    const std::size_t candidates = target.size() - std::ranges::count(target, kNoVertex);
    if (candidates == 0 || !(tolerance > 0)) return 0;

    AnchorGrid grid(mesh.vertices, candidates, tolerance);
    std::size_t moved = 0;
    for (std::uint32_t vertex = 0; vertex < target.size(); ++vertex) {
        context.checkpoint();
        target[vertex] = target[vertex] == kNoVertex ? vertex : grid.anchorFor(vertex);
        moved += target[vertex] != vertex;
    }
    if (moved == 0) return 0;
    for (TriangleMesh::Triangle& triangle : mesh.triangles)
        for (std::uint32_t& vertex : triangle) vertex = target[vertex];
    mergeEqualVertices(mesh, context);
    return moved;
}

}  // namespace burin
