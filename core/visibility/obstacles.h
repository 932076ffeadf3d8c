#pragma once
#include <span>

#include "core/base/context.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// A place on the part.
struct SurfacePoint {
    Vec3 position = Vec3::Zero();
    Vec3 normal = Vec3::UnitZ();  ///< Outward, of length 1.
    std::uint32_t triangle = 0;
};

/// What a tool must miss, indexed for queries from any direction. Immutable, and safe to share between threads.
/// It is no BoxTree, because cones walk its nodes themselves and need a ball round each.
class Obstacles {
public:
    /// Triangles keep their numbers, and the fixtures' follow the part's. `part` must have a triangle, and face outward
    /// as a Surface's mesh does.
    explicit Obstacles(const TriangleMesh& part, const TriangleMesh& fixtures = {}, const Context& context = {});

    /// The point of the part nearest to `point`. On an edge or a corner the normal is the mean of those that meet
    /// there.
    SurfacePoint onPart(const Vec3& point) const;

    /// The point of part or fixtures nearest to `point`; nothing changes and false is returned unless it is `within`.
    bool nearest(const Vec3& point, double within, Vec3& found) const;

    /// A ball that holds some triangles.
    struct Ball {
        Vec3 centre;
        double radius;
    };
    struct Facet {
        std::array<Vec3, 3> corners;
        Ball ball;
        std::uint32_t number;
    };
    /// With `count` facets from `first`, or, when that is 0, with the two nodes from `first` as its children.
    struct Node {
        Box3 box;
        Ball ball;
        std::uint32_t first = 0, count = 0;
        Vec3 corner = Vec3::Zero();  ///< One of its triangles', near its middle.
    };
    std::span<const Node> nodes() const { return nodes_; }  ///< The root comes first.
    std::span<const Facet> facets() const { return facets_; }

private:
    void build(std::size_t node, std::size_t begin, std::size_t end, const Context& context);
    template <class Visit>
    void visitNear(std::size_t node, const Vec3& point, const double& within2, Visit& visit) const;

    std::size_t partTriangles_;
    std::vector<Facet> facets_;
    std::vector<Node> nodes_;
};

/// Apart from the blends' `nearestWeights`: without weights it is quicker, and the two round differently on edges.
Vec3 nearestOnTriangle(const Vec3& point, const std::array<Vec3, 3>& corners);

}  // namespace burin
