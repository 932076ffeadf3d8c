#include "core/visibility/obstacles.h"

#include <algorithm>

#include "core/base/checked_sort.h"
#include "core/base/error.h"

namespace burin {
namespace {

constexpr std::size_t kFacetsPerLeaf = 4;

/// The smallest ball round a triangle: on its longest edge, unless it is acute.
Obstacles::Ball ballAround(const std::array<Vec3, 3>& corners) {
    const Vec3 u = corners[1] - corners[0];
    const Vec3 v = corners[2] - corners[0];
    const Vec3 normal = u.cross(v);
    Vec3 centre = corners[0];
    if (normal.squaredNorm() > 0)
        centre += (u.squaredNorm() * v - v.squaredNorm() * u).cross(normal) / (2 * normal.squaredNorm());
    for (int i = 0; i < 3; ++i) {
        const Vec3& a = corners[(i + 1) % 3];
        const Vec3& b = corners[(i + 2) % 3];
        if ((a - corners[i]).dot(b - corners[i]) <= 0) centre = (a + b) / 2;
    }
    double radius = 0;
    for (const Vec3& corner : corners) radius = std::max(radius, (corner - centre).norm());
    return {centre, radius};
}

/// The angle of the triangle that lies round `point`, a point of it.
double angleAround(const Vec3& point, const std::array<Vec3, 3>& corners, double slack) {
    double angle = 2 * kPi;
    for (int i = 0; i < 3; ++i) {
        const Vec3 a = corners[(i + 1) % 3] - corners[i];
        const Vec3 b = corners[(i + 2) % 3] - corners[i];
        if ((point - corners[i]).norm() <= slack) return std::atan2(a.cross(b).norm(), a.dot(b));
        if (distanceToSegment(point, corners[i], corners[(i + 1) % 3]) <= slack) angle = kPi;
    }
    return angle;
}

}  // namespace

Vec3 nearestOnTriangle(const Vec3& point, const std::array<Vec3, 3>& corners) {
    const Vec3 normal = doubleAreaOf(corners);
    Vec3 best = corners[0];
    bool inside = true;
    for (int i = 0; i < 3; ++i) {
        const Vec3& next = corners[(i + 1) % 3];
        if ((next - corners[i]).cross(point - corners[i]).dot(normal) > 0) continue;
        inside = false;
        const Vec3 onEdge = nearestOnSegment(point, corners[i], next);
        if ((onEdge - point).squaredNorm() < (best - point).squaredNorm()) best = onEdge;
    }
    return inside ? Vec3(point - normal * (normal.dot(point - corners[0]) / normal.squaredNorm())) : best;
}

Obstacles::Obstacles(const TriangleMesh& part, const TriangleMesh& fixtures, const Context& context)
    : partTriangles_(part.triangles.size()) {
    ensure(partTriangles_ > 0, "obstacles need a triangle");
    facets_.reserve(partTriangles_ + fixtures.triangles.size());
    for (const TriangleMesh* const mesh : {&part, &fixtures}) {
        for (std::size_t i = 0; i < mesh->triangles.size(); ++i) {
            context.checkpoint();
            facets_.push_back({mesh->corners(i), ballAround(mesh->corners(i)), std::uint32_t(facets_.size())});
        }
    }
    nodes_.reserve(facets_.size() + 1);  // A leaf holds two facets at least.
    nodes_.resize(1);
    build(0, 0, facets_.size(), context);
}

void Obstacles::build(std::size_t node, std::size_t begin, std::size_t end, const Context& context) {
    context.checkpoint();
    const std::span<Facet> own(&facets_[begin], end - begin);
    Box3 box, centres;
    for (const Facet& facet : own) {
        for (const Vec3& corner : facet.corners) box.extend(corner);
        centres.extend(facet.ball.centre);
    }
    double radius2 = 0;
    double least2 = kInfinity;
    Vec3 central = Vec3::Zero();
    for (const Facet& facet : own) {
        for (const Vec3& corner : facet.corners) {
            const double distance2 = (corner - box.center()).squaredNorm();
            radius2 = std::max(radius2, distance2);
            if (distance2 < least2) std::tie(least2, central) = std::pair(distance2, corner);
        }
    }
    nodes_[node] = {box, {box.center(), std::sqrt(radius2)}, std::uint32_t(begin), std::uint32_t(own.size()), central};
    if (own.size() <= kFacetsPerLeaf) return;

    Eigen::Index axis = 0;
    centres.sizes().maxCoeff(&axis);
    const std::size_t half = own.size() / 2;
    const auto before = [axis](const Facet& a, const Facet& b) { return a.ball.centre[axis] < b.ball.centre[axis]; };
    std::size_t calls = 0;
    std::nth_element(own.begin(), own.begin() + std::ptrdiff_t(half), own.end(),
                     withCheckpoints(before, calls, context));
    const std::size_t children = nodes_.size();
    nodes_[node].first = std::uint32_t(children);
    nodes_[node].count = 0;
    nodes_.resize(children + 2);
    build(children, begin, begin + half, context);
    build(children + 1, begin + half, end, context);
}

/// Visits the facets of the leaves within a squared distance, nearer first; `visit` may lessen it.
template <class Visit>
void Obstacles::visitNear(std::size_t node, const Vec3& point, const double& within2, Visit& visit) const {
    const Node& own = nodes_[node];
    for (std::uint32_t i = 0; i < own.count; ++i) visit(facets_[own.first + i]);
    if (own.count > 0) return;
    const std::array<double, 2> gaps{nodes_[own.first].box.squaredExteriorDistance(point),
                                     nodes_[own.first + 1].box.squaredExteriorDistance(point)};
    const int nearer = gaps[1] < gaps[0] ? 1 : 0;
    for (const int child : {nearer, 1 - nearer})
        if (gaps[child] <= within2) visitNear(own.first + child, point, within2, visit);
}

bool Obstacles::nearest(const Vec3& point, double within, Vec3& found) const {
    double best2 = within * within;
    const auto visit = [&](const Facet& facet) {
        const Vec3 normal = doubleAreaOf(facet.corners);
        if (square(normal.dot(point - facet.corners[0])) > best2 * normal.squaredNorm() * (1 + 1e-9) ||
            (point - facet.ball.centre).norm() - facet.ball.radius > std::sqrt(best2) + 1e-9)
            return;
        const Vec3 candidate = nearestOnTriangle(point, facet.corners);
        if ((candidate - point).squaredNorm() >= best2) return;
        best2 = (candidate - point).squaredNorm();
        found = candidate;
    };
    visitNear(0, point, best2, visit);
    return best2 < within * within;
}

SurfacePoint Obstacles::onPart(const Vec3& point) const {
    const auto normalOf = [&](const Facet& facet) -> Vec3 {
        if (facet.number >= partTriangles_) return Vec3::Zero();
        return doubleAreaOf(facet.corners).normalized();
    };
    SurfacePoint best{point};
    double within2 = kInfinity;
    const auto approach = [&](const Facet& facet) {
        const Vec3 candidate = nearestOnTriangle(point, facet.corners);
        if ((candidate - point).squaredNorm() >= within2 || normalOf(facet).isZero()) return;
        within2 = (candidate - point).squaredNorm();
        best = {candidate, normalOf(facet), facet.number};
    };
    visitNear(0, point, within2, approach);

    constexpr double kSlack = 1e-6;
    Vec3 sum = Vec3::Zero();
    const auto gather = [&](const Facet& facet) {
        if ((nearestOnTriangle(best.position, facet.corners) - best.position).norm() <= kSlack)
            sum += normalOf(facet) * angleAround(best.position, facet.corners, kSlack);
    };
    visitNear(0, best.position, kSlack * kSlack, gather);
    if (sum.norm() > 0.01) best.normal = sum.normalized();
    return best;
}

}  // namespace burin
