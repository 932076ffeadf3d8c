#include "core/compound/solid_shape.h"

#include <numeric>

#include "core/base/error.h"
#include "core/mesh/polygon.h"
#include "core/region/region.h"

namespace burin {
namespace {

constexpr int kMostSphereSectors = 1200;

/// Of a box or a prism, anticlockwise.
std::vector<Vec2> cornersOf(const Solid& solid) {
    const double x = solid.length / 2, y = solid.width / 2;
    if (solid.kind == SolidKind::Box) return {{-x, -y}, {x, -y}, {x, y}, {-x, y}};
    std::vector<Vec2> corners = solid.outline;
    if (signedArea(loopThrough(corners)) < 0) std::ranges::reverse(corners);
    return corners;
}

double radiusAtTop(const Solid& solid) { return solid.kind == SolidKind::Cone ? solid.topRadius : solid.radius; }

/// A multiple of four, so that a round solid keeps its extent along the axes.
int sectorsFor(double radius, double tolerance) {
    return 4 * std::max(2, int(std::ceil(kPi / 4 * std::sqrt(radius / (2 * tolerance)))));
}

/// `profile` holds (radius, height) from the bottom upward.
std::vector<SolidFace> revolvedFaces(const std::vector<Vec2>& profile, int sectors) {
    const auto at = [&](const Vec2& p, int sector) {
        const double angle = 2 * kPi * (sector % sectors) / sectors;
        return Vec3(p.x() * std::cos(angle), p.x() * std::sin(angle), p.y());
    };
    std::vector<SolidFace> faces(2);
    for (int s = 0; s < sectors; ++s) {
        faces[0].push_back(at(profile.front(), sectors - s));
        faces[1].push_back(at(profile.back(), s));
        for (std::size_t i = 1; i < profile.size(); ++i)
            faces.push_back(
                {at(profile[i - 1], s), at(profile[i - 1], s + 1), at(profile[i], s + 1), at(profile[i], s)});
    }
    return faces;
}

std::vector<SolidFace> extrudedFaces(const std::vector<Vec2>& corners, double height) {
    std::vector<SolidFace> faces;
    std::vector<Vec3> foot;
    const Vec3 up(0, 0, height);
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const Vec3 a = withZ(corners[i], 0), b = withZ(corners[(i + 1) % corners.size()], 0);
        faces.push_back({a, b, b + up, a + up});
        foot.push_back(a);
    }
    std::vector<std::uint32_t> ring(corners.size());
    std::iota(ring.begin(), ring.end(), 0);
    std::vector<TriangleMesh::Triangle> cap(corners.size() - 2);
    ensure(triangulatePolygon(foot, ring, cap), "a valid outline can be covered by triangles");
    for (const auto& [a, b, c] : cap) {
        faces.push_back({foot[c], foot[b], foot[a]});
        faces.push_back({foot[a] + up, foot[b] + up, foot[c] + up});
    }
    return faces;
}

std::vector<SolidFace> ownFaces(const Solid& solid, double tolerance) {
    if (solid.kind == SolidKind::Box || solid.kind == SolidKind::Prism)
        return extrudedFaces(cornersOf(solid), solid.height);
    if (solid.kind != SolidKind::Sphere)
        return revolvedFaces({{solid.radius, 0}, {radiusAtTop(solid), solid.height}},
                             sectorsFor(std::max(solid.radius, radiusAtTop(solid)), tolerance));
    const int sectors = sectorsFor(solid.radius, tolerance / 2);
    if (sectors > kMostSphereSectors) throw InputError("a sphere needs too many triangles; raise the tolerance");
    std::vector<Vec2> profile{{0, -solid.radius}};
    for (int ring = 1 - sectors / 4; ring < sectors / 4; ++ring)
        profile.emplace_back(solid.radius *
                             Vec2(std::cos(2 * kPi * ring / sectors), std::sin(2 * kPi * ring / sectors)));
    profile.emplace_back(0, solid.radius);
    return revolvedFaces(profile, sectors);
}

/// The furthest place at which a line, in a solid's own coordinates, meets the solid.
class SolidRay {
public:
    SolidRay(Vec3 origin, Vec3 direction) : origin_(std::move(origin)), direction_(std::move(direction)) {}

    void meetSphere(double radius) {
        const double along = -origin_.dot(direction_), half2 = square(radius) - at(along).squaredNorm();
        if (half2 >= 0) offer(along + std::sqrt(half2), at(along + std::sqrt(half2)), 0);
    }

    void meetEnds(double height, const std::function<bool(const Vec2&, bool top)>& covers) {
        if (direction_.z() == 0) return;
        for (const bool top : {false, true}) {
            const double along = ((top ? height : 0) - origin_.z()) / direction_.z();
            if (covers(xy(at(along)), top)) offer(along, Vec3::UnitZ(), top ? 1 : 0);
        }
    }

    void meetFlank(double foot, double top, double height) {
        const double slope = (top - foot) / height, radius = foot + slope * origin_.z(), rate = slope * direction_.z();
        const double a = xy(direction_).squaredNorm() - square(rate),
                     b = xy(origin_).dot(xy(direction_)) - radius * rate;
        const double c = xy(origin_).squaredNorm() - square(radius);
        if (b * b < a * c - 1e-12) return;
        const double q = -(b + std::copysign(std::sqrt(std::max(0.0, b * b - a * c)), b));
        for (const double along : {q / a, c / q}) {
            const Vec3 p = at(along);
            if (!(p.z() >= 0 && p.z() <= height)) continue;
            offer(along, xy(p).norm() > 1e-9 ? withZ(xy(p).normalized(), -slope) : Vec3::UnitZ(), 2);
        }
    }

    void meetSide(const Vec2& a, const Vec2& b, double height, int face) {
        const double facing = cross(xy(direction_), b - a);
        if (std::abs(facing) < 1e-12) return;
        const double along = cross(a - xy(origin_), b - a) / facing,
                     share = cross(a - xy(origin_), xy(direction_)) / facing;
        if (share >= 0 && share <= 1 && at(along).z() >= 0 && at(along).z() <= height)
            offer(along, withZ(leftOf(b - a), 0), face);
    }

    /// Its `z` is the distance along the line.
    const std::optional<SolidHit>& furthest() const { return furthest_; }

private:
    Vec3 at(double along) const { return origin_ + along * direction_; }
    void offer(double along, const Vec3& normal, int face) {
        if (!furthest_ || along > furthest_->z) furthest_ = {along, normal.normalized(), face};
    }

    Vec3 origin_, direction_;
    std::optional<SolidHit> furthest_;
};

}  // namespace

std::vector<SolidFace> facesOf(const Solid& solid, double tolerance) {
    std::vector<SolidFace> faces = ownFaces(solid, tolerance);
    const Transform placement = placementOf(solid);
    for (SolidFace& face : faces) {
        face.erase(std::unique(face.begin(), face.end()), face.end());
        if (face.front() == face.back()) face.pop_back();
        for (Vec3& corner : face) corner = placement * corner;
    }
    std::erase_if(faces, [](const SolidFace& face) { return face.size() < 3; });
    return faces;
}

std::optional<SolidHit> hitOn(const Solid& solid, const Vec2& place) {
    const Eigen::Matrix3d rotation = placementOf(solid).linear();
    const double sign = solid.removed ? -1 : 1;
    SolidRay ray(rotation.transpose() * withZ(place - xy(solid.at), 0), sign * rotation.row(2).transpose());
    if (solid.kind == SolidKind::Sphere) {
        ray.meetSphere(solid.radius);
    } else if (solid.kind == SolidKind::Box || solid.kind == SolidKind::Prism) {
        const std::vector<Vec2> corners = cornersOf(solid);
        ray.meetEnds(solid.height, [&](const Vec2& p, bool) { return encloses(loopThrough(corners), p); });
        for (std::size_t i = 0; i < corners.size(); ++i)
            ray.meetSide(corners[i], corners[(i + 1) % corners.size()], solid.height, 2 + int(i));
    } else {
        ray.meetEnds(solid.height,
                     [&](const Vec2& p, bool top) { return p.norm() <= (top ? radiusAtTop(solid) : solid.radius); });
        ray.meetFlank(solid.radius, radiusAtTop(solid), solid.height);
    }
    if (!ray.furthest()) return std::nullopt;
    const Vec3 normal = rotation * ray.furthest()->normal;
    return SolidHit{solid.at.z() + sign * ray.furthest()->z, normal.z() < 0 ? Vec3(-normal) : normal,
                    ray.furthest()->face};
}

}  // namespace burin
