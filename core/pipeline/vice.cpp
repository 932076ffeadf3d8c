#include "core/pipeline/vice.h"

#include <algorithm>

#include "core/base/error.h"

namespace burin {
namespace {

constexpr int kRaysAlong = 96, kRaysUp = 48;
/// A jaw has enough to bear on with this share of the blank's length, or this area in mm².
constexpr double kEnoughShare = 0.2, kEnoughArea = 100;

/// The bounds of as much of the part as lies below `top`.
Box3 boundsBelow(const TriangleMesh& part, const Eigen::Matrix3d& toPart, double top) {
    Box3 bounds;
    for (std::size_t i = 0; i < part.triangles.size(); ++i) {
        std::array<Vec3, 3> corners = part.corners(i);
        for (Vec3& corner : corners) corner = toPart.transpose() * corner;
        for (std::size_t k = 0; k < 3; ++k) {
            const Vec3 &a = corners[k], &b = corners[(k + 1) % 3];
            if (a.z() <= top) bounds.extend(a);
            if ((a.z() <= top) != (b.z() <= top)) bounds.extend(a + (b - a) * (top - a.z()) / (b.z() - a.z()));
        }
    }
    return bounds;
}

/// The nearest of `exact` that lies within `reach`; else `measured`.
double snapped(double measured, std::initializer_list<double> exact, double reach) {
    const double nearest = std::ranges::min(exact, {}, [&](double each) { return std::abs(each - measured); });
    return std::abs(nearest - measured) <= reach ? nearest : measured;
}

}  // namespace

std::array<Box3, 3> viceBodies(const FixtureSettings& vice, const Box3& work) {
    if (vice.grip > vice.jawHeight) throw InputError("the grip is more than the jaws' height");
    const int across = vice.closingAxis;
    const int along = 1 - across;
    Box3 whole = work;
    const double width = vice.jawWidth.value_or(work.sizes()[along]);
    whole.min()[along] = work.center()[along] - width / 2;
    whole.max()[along] = work.center()[along] + width / 2;
    whole.min()[across] -= vice.jawThickness;
    whole.max()[across] += vice.jawThickness;
    whole.max().z() = work.min().z() + vice.grip;
    whole.min().z() = whole.max().z() - vice.jawHeight;

    Box3 near = whole, far = whole, bed = whole;
    near.max()[across] = work.min()[across];
    far.min()[across] = work.max()[across];
    bed.max().z() = whole.min().z();
    bed.min().z() -= vice.jawThickness / 2;
    return {near, far, bed};
}

Bearing closeOn(const FixtureSettings& vice, const Box3& blank, const StandingStock& stock,
                const Eigen::Matrix3d& toPart, const TriangleMesh* part) {
    const int across = vice.closingAxis, along = 1 - across;
    const double length = std::min(vice.jawWidth.value_or(kInfinity), blank.sizes()[along]);
    const double step = stock.resolution() / 2;
    const double ragged = 2.5 * step;  // A flat wall through the cells' centres is in and out by a whole cell.
    Bearing bearing{blank, kInfinity};
    const double bottom = bearing.work.min().z() = stock.atStart().box.min().z();
    const double height = std::min(vice.grip, blank.max().z() - bottom);
    const Box3 ofPart = part != nullptr ? boundsBelow(*part, toPart, bottom + vice.grip) : Box3();

    for (const int side : {-1, 1}) {
        const double start = side < 0 ? blank.min()[across] : blank.max()[across];
        std::vector<double> travels;  // Of rays from the blank's face, each until it meets stock.
        double least = blank.sizes()[across];
        for (int i = 0; i < kRaysAlong * kRaysUp; ++i) {
            const int row = kRaysUp - 1 - i / kRaysAlong, column = i % kRaysAlong;
            Vec3 at(0, 0, bottom + height * (row + 0.5) / kRaysUp);
            at[along] = blank.center()[along] + length * ((column + 0.5) / kRaysAlong - 0.5);
            for (int steps = 0; steps * step <= least + ragged; ++steps) {
                at[across] = start - side * (steps * step + 1e-6);
                if (!stock.contains(toPart * at)) continue;
                travels.push_back(steps * step);
                least = std::min(least, travels.back());
                break;
            }
        }
        const auto flat = std::ranges::count_if(travels, [&](double travel) { return travel <= least + ragged; });
        bearing.contact = std::min(bearing.contact, length * height * double(flat) / (kRaysAlong * kRaysUp));
        if (travels.empty()) continue;
        const double face =
            snapped(start - side * least, {start, side < 0 ? ofPart.min()[across] : ofPart.max()[across]},
                    2 * step + stock.skin());
        if (side < 0)
            bearing.work.min()[across] = face;
        else
            bearing.work.max()[across] = face;
    }
    bearing.enough = bearing.contact > 0 && bearing.contact >= std::min(kEnoughArea, kEnoughShare * length * height);
    return bearing;
}

}  // namespace burin
