#include "core/feature/faces.h"

#include "core/feature/facets.h"

namespace burin {
namespace {

/// How far a triangle may stray from level or upright, over its size.
constexpr double kOffLevel = 0.001, kOffUpright = 0.01;
constexpr double kHighestChamfer = 6;
/// A lower wall needs a sharp edge, or it is only some facets of a fillet.
constexpr double kLowestSmoothWall = 1;
/// In degrees. A gentler edge is one between the facets of a fillet.
constexpr double kLeastEdge = 20;

class FaceFinder {
public:
    FaceFinder(const Facets& facets, const Vec3& up) : facets_(facets), up_(up), taken_(facets.count()) {
        kinds_.reserve(facets.count());
        for (std::uint32_t triangle = 0; triangle < facets.count(); ++triangle) kinds_.push_back(kindBySlope(triangle));
    }

    FaceKind kind(std::uint32_t triangle) const { return kinds_[triangle]; }

    std::vector<Face> find(const Context& context) {
        std::vector<Face> faces;
        for (std::uint32_t triangle = 0; triangle < facets_.count(); ++triangle) {
            context.checkpoint();
            if (taken_[triangle] || (kind(triangle) == FaceKind::Sculptured && breakingEdgesOf(triangle) == 0))
                continue;
            Face face = grownFrom(triangle);
            const double height = face.high - face.low;
            if (face.kind == FaceKind::Sculptured && height <= kHighestChamfer && breaksAnEdge(face))
                face.kind = FaceKind::Chamfer;
            if (face.kind != FaceKind::Sculptured &&
                (face.kind != FaceKind::Wall || height >= kLowestSmoothWall || hasSharpEdge(face)))
                faces.push_back(std::move(face));
        }
        return faces;
    }

private:
    double riseOf(std::uint32_t triangle) const { return facets_.normal(triangle).dot(up_); }

    FaceKind kindBySlope(std::uint32_t triangle) const {
        const std::array<Vec3, 3> c = facets_.mesh().corners(triangle);
        const auto [low, high] = std::minmax({c[0].dot(up_), c[1].dot(up_), c[2].dot(up_)});
        const double rise = riseOf(triangle);
        if (rise > 1 - 2e-6 && high - low <= kOffLevel) return FaceKind::Floor;
        const bool upright = std::abs(rise) < 0.01 && std::abs(rise) * (high - low) <= kOffUpright;
        return upright && !facets_.normal(triangle).isZero() ? FaceKind::Wall : FaceKind::Sculptured;
    }

    /// The length of the outer edges between a sloping triangle and a wall.
    double breakingEdgesOf(std::uint32_t triangle) const {
        double length = 0;
        for (int corner = 0; corner < 3 && riseOf(triangle) > 0.3 && riseOf(triangle) < 0.97; ++corner) {
            const std::uint32_t next = facets_.neighbour(triangle, corner);
            const Vec3 edge = facets_.edge(triangle, corner);
            if (next != Facets::kNone && kind(next) == FaceKind::Wall && facets_.bend(triangle, corner) < -kLeastEdge &&
                std::abs(edge.dot(up_)) < 0.01 * edge.norm())
                length += edge.norm();
        }
        return length;
    }

    /// Most of the band, as wide as it is, runs along a wall's edge, and it meets nothing smoothly above.
    bool breaksAnEdge(const Face& face) const {
        double length = 0, smooth = 0;
        for (const std::uint32_t triangle : face.triangles) {
            length += breakingEdgesOf(triangle);
            for (int corner = 0; corner < 3; ++corner) {
                const std::uint32_t next = facets_.neighbour(triangle, corner);
                if (next != Facets::kNone && !taken_[next] && std::abs(facets_.bend(triangle, corner)) < kLeastEdge / 2)
                    smooth += facets_.edge(triangle, corner).norm();
            }
        }
        return smooth < length / 2 && length * (face.high - face.low) / std::sin(radians(face.slope)) > 0.4 * face.area;
    }

    bool hasSharpEdge(const Face& face) const {
        return std::ranges::any_of(face.triangles, [&](std::uint32_t triangle) {
            return std::max({std::abs(facets_.bend(triangle, 0)), std::abs(facets_.bend(triangle, 1)),
                             std::abs(facets_.bend(triangle, 2))}) > 2 * kLeastEdge;
        });
    }

    Face grownFrom(std::uint32_t seed) {
        Face face{.kind = kind(seed), .triangles = {seed}};
        taken_[seed] = true;
        for (std::size_t i = 0; i < face.triangles.size(); ++i) {
            const std::uint32_t triangle = face.triangles[i];
            const std::array<Vec3, 3> corners = facets_.mesh().corners(triangle);
            const double area = doubleAreaOf(corners).norm() / 2;
            face.area += area;
            face.slope += area * degrees(std::acos(std::clamp(riseOf(triangle), -1.0, 1.0)));
            for (int corner = 0; corner < 3; ++corner) {
                face.low = std::min(face.low, corners[corner].dot(up_));
                face.high = std::max(face.high, corners[corner].dot(up_));
                const std::uint32_t next = facets_.neighbour(triangle, corner);
                if (next == Facets::kNone || taken_[next] || kind(next) != face.kind ||
                    std::abs(riseOf(next) - riseOf(seed)) > 0.02)
                    continue;
                taken_[next] = true;
                face.triangles.push_back(next);
            }
        }
        face.slope /= face.area;
        return face;
    }

    const Facets& facets_;
    Vec3 up_;
    std::vector<FaceKind> kinds_;
    std::vector<bool> taken_;
};

}  // namespace

std::vector<Face> findFaces(const Surface& surface, const Vec3& up, const Context& context) {
    const Facets facets(surface, context);
    return FaceFinder(facets, up).find(context);
}

std::vector<FaceKind> kindsOfTriangles(const Surface& surface, std::span<const Face> faces) {
    std::vector<FaceKind> kinds(surface.mesh().triangles.size(), FaceKind::Sculptured);
    for (const Face& face : faces)
        for (const std::uint32_t triangle : face.triangles) kinds[triangle] = face.kind;
    return kinds;
}

TriangleMesh meshOfTriangles(const Surface& surface, std::span<const std::uint32_t> triangles) {
    TriangleMesh mesh;
    for (const std::uint32_t triangle : triangles) {
        const std::array<Vec3, 3> corners = surface.mesh().corners(triangle);
        mesh.add(corners[0], corners[1], corners[2]);
    }
    return mesh;
}

std::vector<SharpEdge> sharpEdges(const Surface& surface, const Context& context) {
    const Facets facets(surface, context);
    const FaceFinder finder(facets, Vec3::UnitZ());
    std::vector<SharpEdge> edges;
    for (std::uint32_t triangle = 0; triangle < facets.count(); ++triangle) {
        for (int corner = 0; corner < 3 && finder.kind(triangle) == FaceKind::Floor; ++corner) {
            if (facets.bend(triangle, corner) > -kLeastEdge ||
                finder.kind(facets.neighbour(triangle, corner)) != FaceKind::Wall)
                continue;
            const Vec3 from = surface.mesh().corners(triangle)[corner];
            edges.push_back({from, from + facets.edge(triangle, corner)});
        }
    }
    return edges;
}

}  // namespace burin
