#include "core/feature/hollow_cylinders.h"

#include <algorithm>

namespace burin {
namespace {

/// In degrees. An octagon is meant as one.
constexpr double kLeastBend = 0.2, kMostBend = 41;
/// How far a vertex may lie from the cylinder, besides what a facet's own chord does.
constexpr double kNoise = 0.004;

class CylinderGrower {
public:
    explicit CylinderGrower(const Facets& facets) : facets_(facets), attempts_(facets.count()) {}

    bool hasTried(std::uint32_t triangle) const { return attempts_[triangle] != 0; }

    std::optional<HollowCylinder> from(std::uint32_t triangle, int corner) {
        ++attempt_;
        patch_.clear();
        take(triangle);
        take(facets_.neighbour(triangle, corner));
        sag_ = 1 - std::cos(radians(facets_.bend(triangle, corner) / 2));
        Vec3 axis = facets_.edge(triangle, corner).normalized();
        std::optional<Cylinder> shape;
        for (std::size_t before = 0; patch_.size() > before;) {
            before = patch_.size();
            grow(axis, shape);
            const std::vector<Vec3> points = vertices();
            shape = fitCylinder(points, axis);
            if (!shape || !std::ranges::all_of(points, [&](const Vec3& at) { return liesOn(*shape, at); }))
                return std::nullopt;
            axis = shape->axis;
        }
        if (!shape || !closesRound(*shape)) return std::nullopt;
        shape = throughOutermost(*shape);
        if (!isTrue(*shape)) return std::nullopt;
        std::ranges::sort(patch_);
        return HollowCylinder{*shape, patch_};
    }

private:
    void take(std::uint32_t triangle) {
        attempts_[triangle] = attempt_;
        patch_.push_back(triangle);
    }

    bool liesOn(const Cylinder& shape, const Vec3& at) const {
        return std::abs(shape.distanceTo(at)) <= kNoise + shape.radius * sag_;
    }

    /// To twice its size at most, since a fit says little about what lies far beyond its points.
    void grow(const Vec3& axis, const std::optional<Cylinder>& shape) {
        constexpr double kMostLean = 0.12;
        const std::size_t most = std::max<std::size_t>(6, 2 * patch_.size());
        for (std::size_t i = 0; i < patch_.size() && patch_.size() < most; ++i) {
            for (int corner = 0; corner < 3; ++corner) {
                const std::uint32_t next = facets_.neighbour(patch_[i], corner);
                if (next == Facets::kNone || attempts_[next] == attempt_ ||
                    std::abs(facets_.normal(next).dot(axis)) > kMostLean ||
                    std::abs(facets_.bend(patch_[i], corner)) > kMostBend)
                    continue;
                if (!shape || std::ranges::all_of(facets_.mesh().corners(next),
                                                  [&](const Vec3& at) { return liesOn(*shape, at); }))
                    take(next);
            }
        }
    }

    std::vector<Vec3> vertices() const {
        std::vector<std::uint32_t> numbers;
        for (const std::uint32_t triangle : patch_)
            std::ranges::copy(facets_.mesh().triangles[triangle], std::back_inserter(numbers));
        std::ranges::sort(numbers);
        numbers.erase(std::ranges::unique(numbers).begin(), numbers.end());
        std::vector<Vec3> points;
        points.reserve(numbers.size());
        for (const std::uint32_t number : numbers) points.push_back(facets_.mesh().vertices[number]);
        return points;
    }

    /// Seen along the axis, the facets face it and leave no gap, and none is wide.
    bool closesRound(const Cylinder& shape) const {
        constexpr int kSectors = 360;
        const Vec3 u = shape.axis.unitOrthogonal(), v = shape.axis.cross(u);
        std::array<bool, kSectors> covered{};
        for (const std::uint32_t triangle : patch_) {
            const std::array<Vec3, 3> corners = facets_.mesh().corners(triangle);
            if (shape.outwardTo(corners[0]).dot(facets_.normal(triangle)) > 0) return false;
            const auto angleOf = [&](int i) {
                return degrees(std::atan2((corners[i] - shape.point).dot(v), (corners[i] - shape.point).dot(u)));
            };
            const double first = angleOf(0);
            const auto [low, high] =
                std::minmax({0.0, std::remainder(angleOf(1) - first, 360), std::remainder(angleOf(2) - first, 360)});
            if (high - low > kMostBend) return false;
            for (auto sector = int(std::floor(first + low)); sector <= first + high; ++sector)
                covered[(sector + 2 * kSectors) % kSectors] = true;
        }
        return std::ranges::all_of(covered, std::identity());
    }

    /// Where facets have been cut, new vertices lie on their chords. Only the outermost are on the true surface.
    Cylinder throughOutermost(Cylinder shape) const {
        std::vector<Vec3> points = vertices();
        for (int round = 0; round < 4; ++round) {
            if (std::erase_if(points, [&](const Vec3& at) { return shape.distanceTo(at) < -kNoise / 4; }) == 0 ||
                points.size() < 12)
                break;
            shape = fitCylinder(points, shape.axis).value_or(shape);
        }
        return shape;
    }

    /// Coarse facets allow the patch much slack, but their corners must lie on the cylinder, and nothing outside it.
    bool isTrue(const Cylinder& shape) const {
        const std::vector<Vec3> points = vertices();
        const double slack = 2 * kNoise + shape.radius / 1000;
        const auto within =
            std::ranges::count_if(points, [&](const Vec3& at) { return shape.distanceTo(at) > -slack; });
        return 4 * within >= std::ssize(points) &&
               std::ranges::all_of(points, [&](const Vec3& at) { return shape.distanceTo(at) < 2 * slack; });
    }

    const Facets& facets_;
    std::vector<std::uint32_t> attempts_;  ///< For each triangle, the last that took it.
    std::uint32_t attempt_ = 0;
    std::vector<std::uint32_t> patch_;
    double sag_ = 0;  ///< Of a facet, as a share of the radius.
};

}  // namespace

std::vector<HollowCylinder> hollowCylinders(const Facets& facets, const Context& context) {
    CylinderGrower grower(facets);
    std::vector<HollowCylinder> found;
    std::vector<bool> taken(facets.count());
    for (std::uint32_t triangle = 0; triangle < facets.count(); ++triangle) {
        if (triangle % 1024 == 0) context.report(double(triangle) / facets.count());
        for (int corner = 0; corner < 3 && !grower.hasTried(triangle); ++corner) {
            if (const double bend = facets.bend(triangle, corner); bend < kLeastBend || bend > kMostBend) continue;
            std::optional<HollowCylinder> cylinder = grower.from(triangle, corner);
            if (!cylinder ||
                std::ranges::any_of(cylinder->triangles, [&](std::uint32_t each) { return bool(taken[each]); }))
                continue;
            for (const std::uint32_t each : cylinder->triangles) taken[each] = true;
            found.push_back(std::move(*cylinder));
        }
    }
    return found;
}

}  // namespace burin
