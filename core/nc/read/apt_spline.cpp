#include "core/nc/read/apt_spline.h"

#include <unsupported/Eigen/Splines>

#include "core/base/error.h"

namespace burin {
namespace {

using WeightedSpline = Eigen::Spline<double, 4>;

constexpr double kSplineDeviation = 2e-4;
constexpr int kHighestOrder = 8, kLeastHalvings = 2, kMostHalvings = 12;

Vec3 pointOn(const WeightedSpline& spline, double at) { return spline(at).matrix().hnormalized(); }

void appendSpan(const WeightedSpline& spline, double from, double to, int halvings, Pass& ends) {
    const double middle = (from + to) / 2;
    const Vec3 end = pointOn(spline, to);
    const bool straight = distanceToSegment(pointOn(spline, middle), pointOn(spline, from), end) <= kSplineDeviation;
    if (halvings == kMostHalvings || (halvings >= kLeastHalvings && straight)) return ends.push_back(end);
    appendSpan(spline, from, middle, halvings + 1, ends);
    appendSpan(spline, middle, to, halvings + 1, ends);
}

}  // namespace

Pass AptSpline::chordsFrom(const Vec3& start) const {
    const bool whole = knots.size() > 1 && knots[0] == knots[1] && knots.size() > points.size();
    std::vector<Eigen::Vector4d> all = points;
    const auto startKnots = std::ranges::count(knots, knots.empty() ? 0 : knots[0]);
    if (!whole || std::ssize(knots) - std::ssize(points) > startKnots) all.insert(all.begin(), start.homogeneous());
    const auto order = whole ? startKnots : std::ssize(all) - std::ssize(knots) + 1;
    std::vector<double> vector = knots;
    if (knots.empty() || order < 2 || order > kHighestOrder)
        throw InputError("the knots of a NURBS do not suit its control points");
    if (!whole) {
        vector.insert(vector.begin(), std::size_t(order), 0);
        vector.insert(vector.end(), std::size_t(order - 1), knots.back());
    }
    if (std::ssize(vector) != std::ssize(all) + order || !std::ranges::is_sorted(vector) ||
        std::ranges::count(vector, vector.front()) != order || std::ranges::count(vector, vector.back()) != order ||
        std::ssize(all) < order || vector.back() - vector.front() < 1e-9)
        throw InputError("the knots of a NURBS do not suit its control points");
    Eigen::Array<double, 4, Eigen::Dynamic> weighted(4, all.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
        if (all[i].w() < 1e-6) throw InputError("a control point's weight is not positive");
        weighted.col(Eigen::Index(i)) = Eigen::Vector4d(all[i].head<3>().homogeneous()) * all[i].w();
    }
    const WeightedSpline spline(
        Eigen::Map<const Eigen::Array<double, 1, Eigen::Dynamic>>(vector.data(), std::ssize(vector)), weighted);
    Pass ends;
    for (std::size_t i = 1; i < vector.size(); ++i)
        if (vector[i] > vector[i - 1]) appendSpan(spline, vector[i - 1], vector[i], 0, ends);
    if (!std::ranges::all_of(ends, [](const Vec3& end) { return end.allFinite(); }))
        throw InputError("the knots of a NURBS lie too close together");
    return ends;
}

}  // namespace burin
