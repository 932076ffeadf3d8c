#include "core/compound/ferguson.h"

#include <numeric>

#include "core/base/error.h"

namespace burin {
namespace {

/// Solves t[i-1] + 4 t[i] + t[i+1] = 3 (p[i+1] - p[i-1]), with no bending at the ends.
std::vector<Vec3> splineTangents(const std::vector<Vec3>& points) {
    const std::size_t last = points.size() - 1;
    std::vector<Vec3> tangents(last + 1);
    std::vector<double> upper(last + 1, 0.5);
    tangents[0] = 1.5 * (points[1] - points[0]);
    for (std::size_t i = 1; i <= last; ++i) {
        upper[i] = 1 / ((i == last ? 2 : 4) - upper[i - 1]);
        tangents[i] = (3 * (points[std::min(i + 1, last)] - points[i - 1]) - tangents[i - 1]) * upper[i];
    }
    for (std::size_t i = last; i-- > 0;) tangents[i] -= upper[i] * tangents[i + 1];
    return tangents;
}

/// Hermite's weights for the value and the tangent at one end of a span, and their derivatives.
struct Hermite {
    Hermite(double t, int end) {
        const double s = end == 0 ? t : 1 - t, sign = end == 0 ? 1 : -1;
        value = 1 - s * s * (3 - 2 * s);
        tangent = sign * s * square(1 - s);
        valueRate = sign * 6 * s * (s - 1);
        tangentRate = (1 - s) * (1 - 3 * s);
    }
    double value, tangent, valueRate, tangentRate;
};

std::vector<double> parametersFor(const std::vector<double>& steps) {
    std::vector<double> values;
    for (std::size_t span = 0; span < steps.size(); ++span)
        for (int i = 0; i < int(steps[span]); ++i) values.push_back(double(span) + i / steps[span]);
    values.push_back(double(steps.size()));
    return values;
}

}  // namespace

FergusonSurface::FergusonSurface(const PointGrid& grid)
    : points_(grid), alongV_(grid), columns_(int(grid[0].size()) - 1), rows_(int(grid.size()) - 1) {
    for (const std::vector<Vec3>& row : grid) alongU_.push_back(splineTangents(row));
    std::vector<Vec3> line(grid.size());
    for (int column = 0; column <= columns_; ++column) {
        for (int row = 0; row <= rows_; ++row) line[row] = grid[row][column];
        const std::vector<Vec3> tangents = splineTangents(line);
        for (int row = 0; row <= rows_; ++row) alongV_[row][column] = tangents[row];
    }
}

FergusonSurface::Point FergusonSurface::at(const Vec2& uv) const {
    const int column = std::clamp(int(uv.x()), 0, columns_ - 1), row = std::clamp(int(uv.y()), 0, rows_ - 1);
    // Summed about a corner, so that a level patch is level to the last bit.
    const Vec3& corner = points_[row][column];
    Point point{Vec3::Zero(), Vec3::Zero(), Vec3::Zero()};
    for (int j = 0; j < 2; ++j) {
        for (int i = 0; i < 2; ++i) {
            const Hermite u(uv.x() - column, i), v(uv.y() - row, j);
            const Vec3 p = points_[row + j][column + i] - corner;
            const Vec3 &pu = alongU_[row + j][column + i], &pv = alongV_[row + j][column + i];
            const Vec3 onRow = u.value * p + u.tangent * pu;
            point.position += v.value * onRow + v.tangent * u.value * pv;
            point.alongU += v.value * (u.valueRate * p + u.tangentRate * pu) + v.tangent * u.valueRate * pv;
            point.alongV += v.valueRate * onRow + v.tangentRate * u.value * pv;
        }
    }
    point.position += corner;
    return point;
}

std::optional<Vec2> FergusonSurface::solve(const Vec2& place, Vec2 uv) const {
    for (int step = 0; step < 40; ++step) {
        const Point point = at(uv);
        const Vec2 miss = place - xy(point.position), du = xy(point.alongU), dv = xy(point.alongV);
        if (miss.norm() < 1e-9) return uv;
        if (cross(du, dv) == 0) break;
        const Vec2 change = Vec2(cross(miss, dv), cross(du, miss)) / cross(du, dv);
        const Vec2 next = (uv + change / std::max(1.0, change.norm())).cwiseMax(0).cwiseMin(Vec2(columns_, rows_));
        if (next == uv) break;
        uv = next;
    }
    return std::nullopt;
}

std::optional<Vec2> FergusonSurface::over(const Vec2& place, const Vec2& guess) const {
    if (auto found = solve(place, guess)) return found;
    Vec2 nearest = guess;
    double least = kInfinity;
    for (int row = 0; row <= rows_; ++row) {
        for (int column = 0; column <= columns_; ++column) {
            const double distance2 = (xy(points_[row][column]) - place).squaredNorm();
            if (distance2 < least) nearest = Vec2(column, row);
            least = std::min(least, distance2);
        }
    }
    return solve(place, nearest);
}

std::array<std::array<Vec3, 4>, 4> FergusonSurface::bezierNet(int column, int row) const {
    constexpr std::array<double, 4> kAlongTangent{0, 1.0 / 3, -1.0 / 3, 0};
    std::array<std::array<Vec3, 4>, 4> net;
    for (int j = 0; j < 4; ++j) {
        for (int i = 0; i < 4; ++i) {
            const int r = row + j / 2, c = column + i / 2;
            net[j][i] = points_[r][c] + kAlongTangent[i] * alongU_[r][c] + kAlongTangent[j] * alongV_[r][c];
        }
    }
    return net;
}

PointGrid FergusonSurface::tessellate(double tolerance, std::size_t limit) const {
    // A triangle strays by at most (uu du² + 2 uv du dv + vv dv²) / 8, and the net bounds those derivatives.
    std::vector<double> stepsU(columns_, 1), stepsV(rows_, 1);
    for (int row = 0; row < rows_; ++row) {
        for (int column = 0; column < columns_; ++column) {
            const auto net = bezierNet(column, row);
            double uu = 0, uv = 0, vv = 0;
            for (int a = 0; a < 4; ++a) {
                for (int b = 0; b < 2; ++b) {
                    uu = std::max(uu, 6 * (net[a][b] - 2 * net[a][b + 1] + net[a][b + 2]).norm());
                    vv = std::max(vv, 6 * (net[b][a] - 2 * net[b + 1][a] + net[b + 2][a]).norm());
                }
                for (int b = 0; a < 3 && b < 3; ++b)
                    uv = std::max(uv, 9 * (net[a][b] - net[a][b + 1] - net[a + 1][b] + net[a + 1][b + 1]).norm());
            }
            stepsU[column] = std::max(stepsU[column], std::ceil(std::sqrt((uu + uv) / (4 * tolerance))));
            stepsV[row] = std::max(stepsV[row], std::ceil(std::sqrt((vv + uv) / (4 * tolerance))));
        }
    }
    if (std::reduce(stepsU.begin(), stepsU.end()) * std::reduce(stepsV.begin(), stepsV.end()) > double(limit))
        throw InputError("base: it needs too many triangles; raise the tolerance");
    const std::vector<double> us = parametersFor(stepsU);
    PointGrid grid;
    for (const double v : parametersFor(stepsV)) {
        std::vector<Vec3>& row = grid.emplace_back();
        for (const double u : us) row.push_back(at({u, v}).position);
    }
    return grid;
}

}  // namespace burin
