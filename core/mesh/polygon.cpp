#include "core/mesh/polygon.h"

#include <algorithm>

namespace burin {
namespace {

/// The corners in the polygon's mean plane, anticlockwise. Dropping an axis keeps collinear points collinear.
std::vector<Vec2> flattened(std::span<const Vec3> vertices, std::span<const std::uint32_t> corners) {
    const Vec3& origin = vertices[corners[0]];
    Vec3 normal = Vec3::Zero();
    for (std::size_t i = 2; i < corners.size(); ++i)
        normal += (vertices[corners[i - 1]] - origin).cross(vertices[corners[i]] - origin);
    int axis = 0;
    normal.cwiseAbs().maxCoeff(&axis);
    const int u = (axis + (normal[axis] < 0 ? 2 : 1)) % 3;
    const int v = 3 - axis - u;
    std::vector<Vec2> points;
    points.reserve(corners.size());
    for (const std::uint32_t corner : corners)
        points.emplace_back(vertices[corner][u] - origin[u], vertices[corner][v] - origin[v]);
    return points;
}

/// A ring of corners from which ears are cut.
class EarRing {
public:
    explicit EarRing(std::vector<Vec2> points) : points_(std::move(points)), links_(points_.size()) {
        const std::size_t count = points_.size();
        Box2 box;
        for (std::size_t i = 0; i < count; ++i) {
            links_[i] = {(i + count - 1) % count, (i + 1) % count};
            box.extend(points_[i]);
        }
        noise_ = 1e-14 * box.sizes().squaredNorm();
        for (std::size_t i = 0; i < count; ++i)
            if (turn(i) <= noise_) reflex_.push_back(i);
    }

    std::size_t before(std::size_t i) const { return links_[i].before; }
    std::size_t after(std::size_t i) const { return links_[i].after; }
    bool isFlat(std::size_t i) const { return std::abs(turn(i)) <= noise_; }

    bool isEar(std::size_t i) const {
        const Vec2 &a = points_[before(i)], &b = points_[i], &c = points_[after(i)];
        if (turn(i) <= noise_) return isFlat(i) && (a - b).dot(c - b) >= 0;  // A spike or a repeated corner.
        return std::ranges::none_of(reflex_, [&](std::size_t other) {
            const Vec2& p = points_[other];
            return cross(c - a, p - a) <= noise_ && cross(b - a, p - a) >= -noise_ && cross(c - b, p - b) >= -noise_ &&
                   p != a && p != b && p != c;
        });
    }

    void cut(std::size_t i) {
        links_[before(i)].after = after(i);
        links_[after(i)].before = before(i);
        std::erase_if(reflex_,
                      [&](std::size_t other) { return other == i || other == before(i) || other == after(i); });
        for (const std::size_t neighbour : {before(i), after(i)})
            if (turn(neighbour) <= noise_) reflex_.push_back(neighbour);
    }

private:
    struct Link {
        std::size_t before, after;
    };

    double turn(std::size_t i) const { return cross(points_[i] - points_[before(i)], points_[after(i)] - points_[i]); }

    std::vector<Vec2> points_;
    std::vector<Link> links_;
    std::vector<std::size_t> reflex_;  ///< Only these can lie inside an ear.
    double noise_ = 0;
};

}  // namespace

bool triangulatePolygon(std::span<const Vec3> vertices, std::span<const std::uint32_t> corners,
                        std::span<TriangleMesh::Triangle> triangles, const Context& context) {
    EarRing ring(flattened(vertices, corners));
    bool simple = true;
    std::size_t at = 1;
    for (std::size_t done = 0; done < triangles.size(); ++done) {
        const std::size_t left = corners.size() - done;
        std::size_t tried = 0;
        for (; simple && tried < left && !ring.isEar(at); ++tried) {
            context.checkpoint();
            at = ring.after(at);
        }
        if (tried == left) {
            for (tried = 0; tried < left && !ring.isFlat(at); ++tried) at = ring.after(at);
            simple = tried < left;
        }
        context.checkpoint();
        triangles[done] = {corners[ring.before(at)], corners[at], corners[ring.after(at)]};
        ring.cut(at);
        at = ring.after(ring.after(at));  // Skipping a corner gives fatter triangles than a fan.
    }
    return simple;
}

}  // namespace burin
