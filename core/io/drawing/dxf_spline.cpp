#include "core/io/drawing/dxf_spline.h"

#include <fmt/format.h>

#include <algorithm>

namespace burin {
namespace {

constexpr std::size_t kHighestDegree = 25;

std::vector<double> knotsOf(const DxfRecord& spline, std::size_t points, std::size_t degree) {
    std::vector<double> knots = spline.numbers(40);
    if (knots.empty()) {
        for (std::size_t i = 0; i <= points + degree; ++i) knots.push_back(std::clamp(i, degree, points));
    }
    if (knots.size() != points + degree + 1) {
        spline.fail(fmt::format("of degree {} with {} control points needs {} knots, not {}", degree, points,
                                points + degree + 1, knots.size()));
    }
    if (!std::ranges::is_sorted(knots) || knots[degree] == knots[points]) spline.fail("has knots that do not rise");
    return knots;
}

void drawNurbs(const DxfRecord& spline, const std::vector<Vec2>& controls, CurvePen& pen) {
    const std::size_t degree = std::max(0, spline.integer(71, 3));
    if (degree < 1 || degree > kHighestDegree || degree >= controls.size()) {
        spline.fail(fmt::format("cannot have degree {} with {} control points", degree, controls.size()));
    }
    const std::vector<double> knots = knotsOf(spline, controls.size(), degree);
    std::vector<double> weights = spline.numbers(41);
    if (weights.empty()) weights.assign(controls.size(), 1);
    if (weights.size() != controls.size() || std::ranges::min(weights) <= 0) {
        spline.fail("needs one positive weight for each control point");
    }
    bool begun = false;
    for (std::size_t span = degree; span < controls.size(); ++span) {
        if (knots[span] == knots[span + 1]) continue;
        const auto deBoor = [&](double t) {
            std::array<Vec3, kHighestDegree + 1> work;
            const std::size_t first = span - degree;
            for (std::size_t i = 0; i <= degree; ++i) work[i] = withZ(controls[first + i], 1) * weights[first + i];
            for (std::size_t level = 1; level <= degree; ++level) {
                for (std::size_t i = degree; i >= level; --i) {
                    const double share = (t - knots[first + i]) / (knots[span + 1 + i - level] - knots[first + i]);
                    work[i] = work[i - 1] * (1 - share) + work[i] * share;
                }
            }
            return Vec2(xy(work[degree]) / work[degree].z());
        };
        if (!begun) pen.moveTo(deBoor(knots[span]));
        begun = true;
        pen.follow(deBoor, knots[span], knots[span + 1], static_cast<int>((degree + 1) / 2));
    }
}

/// The twice differentiable cubic through the points, by chord length. Ends without a tangent have no curvature.
void drawFitted(const DxfRecord& spline, const Transform& transform, bool closed, CurvePen& pen) {
    std::vector<Vec3> points = spline.points(11);
    points.erase(std::unique(points.begin(), points.end()), points.end());
    if (points.size() < 2) spline.fail("has neither control points nor two fit points");
    if (closed && points.front() == points.back()) points.pop_back();
    const std::size_t count = points.size();
    const auto chord = [&](std::size_t i) { return Vec3(points[(i + 1) % count] - points[i]); };
    std::vector<Vec3> slopes(count, Vec3::Zero());
    const auto atEnd = [&](int code, std::size_t span, std::size_t neighbour) {
        const Vec3 given = spline.point(code, Vec3::Zero());
        return given.isZero() ? Vec3((3 * chord(span).normalized() - slopes[neighbour]) / 2) : given.normalized();
    };
    // Each slope depends on its neighbours by a half in all, so each round gains a binary digit at least.
    for (int round = 0; round < 50; ++round) {
        for (std::size_t i = closed ? 0 : 1; i < (closed ? count : count - 1); ++i) {
            const std::size_t before = (i + count - 1) % count;
            const double share = chord(i).norm() / (chord(before).norm() + chord(i).norm());
            slopes[i] = (share * (3 * chord(before).normalized() - slopes[before]) +
                         (1 - share) * (3 * chord(i).normalized() - slopes[(i + 1) % count])) /
                        2;
        }
        if (closed) continue;
        slopes.front() = atEnd(12, 0, 1);
        slopes.back() = atEnd(13, count - 2, count - 2);
    }
    pen.moveTo(xy(transform * points[0]));
    for (std::size_t i = 0; i < (closed ? count : count - 1); ++i) {
        const std::size_t next = (i + 1) % count;
        const double third = chord(i).norm() / 3;
        pen.cubicTo(xy(transform * (points[i] + slopes[i] * third)),
                    xy(transform * (points[next] - slopes[next] * third)), xy(transform * points[next]));
    }
}

}  // namespace

void drawDxfSpline(const DxfRecord& spline, const Transform& transform, CurvePen& pen) {
    const bool closed = (spline.integer(70) & 1) != 0;
    std::vector<Vec2> controls;
    for (const Vec3& point : spline.points(10)) controls.push_back(xy(transform * point));
    if (controls.empty()) {
        drawFitted(spline, transform, closed, pen);
    } else {
        drawNurbs(spline, controls, pen);
    }
    if (closed) pen.close();
}

}  // namespace burin
