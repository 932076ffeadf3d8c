// From cells to a closed mesh.
#include <utility>

#include "core/base/error.h"
#include "core/compound/cell_map.h"
#include "core/mesh/polygon.h"

namespace burin {

/// Each point of the plan becomes a stack of vertices, one for each height that its cells give it. A wall uses all
/// the vertices of a stack between its foot and its top, so walls that meet share their edges.
class CellMap::Builder {
public:
    explicit Builder(CellMap& map) : map_(map) {}

    TriangleMesh build(double thickness, const Context& context) {
        findNeighbours();
        context.checkpoint();
        if (divideTwistedWalls()) findNeighbours();
        context.checkpoint();
        stackVertices(thickness);
        std::unordered_map<std::uint32_t, std::uint32_t> border;
        for (const Cell& cell : map_.cells_) {
            context.checkpoint();
            addTop(cell);
            forEachSide(cell, [&](std::uint32_t a, std::uint32_t b, const Cell* other) {
                if (other == nullptr) border[stacks_[b]] = stacks_[a];
                addWall(other ? vertexOf(*other, a) : stacks_[a], vertexOf(cell, a),
                        other ? vertexOf(*other, b) : stacks_[b], vertexOf(cell, b));
            });
        }
        addBottom(border);
        return std::move(mesh_);
    }

private:
    /// Heights nearer than this are one vertex.
    static constexpr double kSameHeight = 1e-4;

    void findNeighbours() {
        owners_.clear();
        for (Cell& cell : map_.cells_) {
            map_.complete(cell);
            for (std::size_t i = 0; i < cell.ring.size(); ++i)
                owners_.emplace_back(keyOf(cell.ring[i], cell.ring[(i + 1) % cell.ring.size()]), &cell);
        }
        std::ranges::sort(owners_);
    }

    void forEachSide(const Cell& cell, const std::function<void(std::uint32_t, std::uint32_t, const Cell*)>& visit) {
        for (std::size_t i = 0; i < cell.ring.size(); ++i) {
            const std::uint32_t a = cell.ring[i], b = cell.ring[(i + 1) % cell.ring.size()];
            const auto found = std::ranges::lower_bound(owners_, keyOf(b, a), {}, &Owner::first);
            visit(a, b, found != owners_.end() && found->first == keyOf(b, a) ? found->second : nullptr);
        }
    }

    /// A wall that faces one way at one end and the other way at the other gets a point where it has no height.
    bool divideTwistedWalls() {
        const std::size_t before = map_.points_.size();
        for (const Cell& cell : map_.cells_) {
            forEachSide(cell, [&](std::uint32_t a, std::uint32_t b, const Cell* other) {
                if (other == nullptr || a > b) return;
                const double atA = cell.height(map_.points_[a]) - other->height(map_.points_[a]);
                const double atB = cell.height(map_.points_[b]) - other->height(map_.points_[b]);
                if (std::min(atA, atB) < -kSameHeight && std::max(atA, atB) > kSameHeight)
                    map_.divide(a, b, atA / (atA - atB));
            });
        }
        return map_.points_.size() > before;
    }

    /// Each stack begins with a vertex on the bottom, which only the border uses.
    void stackVertices(double thickness) {
        struct Corner {
            std::uint32_t point;
            double z, steepness;
        };
        std::vector<Corner> corners;
        double lowest = kInfinity;
        for (const Cell& cell : map_.cells_) {
            for (const std::uint32_t p : cell.ring) {
                corners.push_back({p, cell.height(map_.points_[p]), cell.height.slope.squaredNorm()});
                lowest = std::min(lowest, corners.back().z);
            }
        }
        std::ranges::sort(corners, {}, [](const Corner& corner) { return std::pair(corner.point, corner.z); });
        stacks_.resize(map_.points_.size());
        double flattest = 0;
        for (std::size_t i = 0; i < corners.size(); ++i) {
            const Corner& corner = corners[i];
            const bool fresh = i == 0 || corners[i - 1].point != corner.point;
            if (fresh) {
                stacks_[corner.point] = std::uint32_t(mesh_.vertices.size());
                mesh_.vertices.push_back(withZ(map_.points_[corner.point], lowest - thickness));
                reaches_.push_back(-kInfinity);
            }
            if (fresh || corner.z > reaches_.back() + kSameHeight) {
                mesh_.vertices.push_back(withZ(map_.points_[corner.point], corner.z));
                reaches_.push_back(corner.z);
                flattest = kInfinity;
            }
            reaches_.back() = corner.z;
            if (corner.steepness >= flattest) continue;
            flattest = corner.steepness;  // The flattest cell says where the vertex is, so that floors stay level.
            mesh_.vertices.back().z() = corner.z;
        }
    }

    std::uint32_t vertexOf(const Cell& cell, std::uint32_t point) const {
        const double z = cell.height(map_.points_[point]);
        std::uint32_t vertex = stacks_[point];
        while (reaches_[vertex] < z - kSameHeight / 2) ++vertex;
        return vertex;
    }

    /// Takes off the fattest ear each time, but never one that would leave only points in line.
    void addTop(const Cell& cell) {
        std::vector<std::uint32_t> ring = cell.ring;
        for (std::uint32_t& p : ring) p = vertexOf(cell, p);
        const auto at = [&](std::size_t i) { return xy(mesh_.vertices[ring[i % ring.size()]]); };
        while (ring.size() >= 3) {
            double area = 0, fattest = -kInfinity;
            for (std::size_t i = 2; i < ring.size(); ++i) area += cross(at(i - 1) - at(0), at(i) - at(0));
            std::size_t best = 0;
            for (std::size_t i = 0; i < ring.size(); ++i) {
                const double ear = cross(at(i + 1) - at(i), at(i + 2) - at(i));
                const double fatness = std::min(ear, area - ear) / (at(i + 2) - at(i)).squaredNorm();
                if (fatness > fattest) best = i;
                fattest = std::max(fattest, fatness);
            }
            mesh_.triangles.push_back({ring[best], ring[(best + 1) % ring.size()], ring[(best + 2) % ring.size()]});
            ring.erase(ring.begin() + std::ptrdiff_t((best + 1) % ring.size()));
        }
    }

    /// Climbs the two stacks of a cell's side, from the neighbour's vertices to the cell's own where those are higher.
    void addWall(std::uint32_t a, std::uint32_t topA, std::uint32_t b, std::uint32_t topB) {
        if (a > topA && b < topB) a = topA;  // Twisted within rounding: the neighbour climbs the other stack.
        if (b > topB && a < topA) b = topB;
        while (a < topA || b < topB) {
            const bool climbA = b >= topB || (a < topA && mesh_.vertices[a + 1].z() < mesh_.vertices[b + 1].z());
            std::uint32_t& climbing = climbA ? a : b;
            mesh_.triangles.push_back({a, b, climbing + 1});
            ++climbing;
        }
    }

    void addBottom(const std::unordered_map<std::uint32_t, std::uint32_t>& border) {
        std::vector<std::uint32_t> ring{stacks_[0]};
        Vec2 centre = Vec2::Zero();
        while (border.at(ring.back()) != ring.front() && ring.size() <= border.size())
            ring.push_back(border.at(ring.back()));
        ensure(ring.size() == border.size(), "the border is one loop");
        const auto at = [&](std::size_t i) { return xy(mesh_.vertices[ring[i % ring.size()]]); };
        for (std::size_t i = 0; i < ring.size(); ++i) centre += at(i) / double(ring.size());
        bool inSight = true;
        for (std::size_t i = 0; i < ring.size(); ++i) inSight &= cross(at(i) - centre, at(i + 1) - centre) < 0;
        const std::size_t first = mesh_.triangles.size();
        if (inSight) {
            mesh_.vertices.push_back(withZ(centre, mesh_.vertices[ring[0]].z()));
            for (std::size_t i = 0; i < ring.size(); ++i)
                mesh_.triangles.push_back(
                    {ring[i], ring[(i + 1) % ring.size()], std::uint32_t(mesh_.vertices.size() - 1)});
            return;
        }
        mesh_.triangles.resize(first + ring.size() - 2);
        if (!triangulatePolygon(mesh_.vertices, ring, std::span(mesh_.triangles).subspan(first)))
            throw InputError("base: seen from above, its border crosses itself");
    }

    using Owner = std::pair<std::uint64_t, const Cell*>;

    CellMap& map_;
    std::vector<Owner> owners_;          ///< The cell on the left of each side, sorted by side.
    std::vector<std::uint32_t> stacks_;  ///< Each point's first vertex.
    std::vector<double> reaches_;        ///< The greatest height that each vertex stands for.
    TriangleMesh mesh_;
};

TriangleMesh CellMap::solid(double thickness, const Context& context) && {
    TriangleMesh mesh = Builder(*this).build(thickness, context);
    constexpr std::uint32_t kUnused = std::numeric_limits<std::uint32_t>::max();
    std::vector<std::uint32_t> numbers(mesh.vertices.size(), kUnused);
    const std::vector<Vec3> all = std::exchange(mesh.vertices, {});
    for (TriangleMesh::Triangle& triangle : mesh.triangles) {
        for (std::uint32_t& vertex : triangle) {
            if (numbers[vertex] == kUnused) {
                numbers[vertex] = std::uint32_t(mesh.vertices.size());
                mesh.vertices.push_back(all[vertex]);
            }
            vertex = numbers[vertex];
        }
    }
    return mesh;
}

}  // namespace burin
