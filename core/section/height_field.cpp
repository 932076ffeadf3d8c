#include "core/section/height_field.h"

#include <algorithm>
#include <numeric>

#include "core/base/error.h"

namespace burin {
namespace {

double roundingOf(const Box3& bounds) {
    if (bounds.isEmpty()) return 0;
    const double reach = bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).norm();
    return std::min(1.5e-7 * reach, 5e-5);
}

std::uint32_t firstOfPlateau(std::vector<std::uint32_t>& plateau, std::uint32_t vertex) {
    while (plateau[vertex] != vertex) vertex = plateau[vertex] = plateau[plateau[vertex]];
    return vertex;
}

/// Joins the ends of level edges. A plateau stops growing at the tolerance, so a gentle slope does not become one.
/// True when that changed a height.
bool joinPlateaus(HeightField& field, double tolerance, const Context& context) {
    std::vector<HalfedgeHandle> level;
    for (int index = 0; index < int(field.links().n_halfedges()); index += 2) {
        if (index % 65536 == 0) context.checkpoint();
        const HalfedgeHandle edge(index);
        if (std::abs(field.height(field.head(edge)) - field.height(field.tail(edge))) <= tolerance)
            level.push_back(edge);
    }
    if (level.empty()) return false;
    std::ranges::stable_partition(
        level, [&](HalfedgeHandle edge) { return field.height(field.head(edge)) == field.height(field.tail(edge)); });

    std::vector<float> rise(field.points.size()), fall(field.points.size());  // From a plateau's first vertex.
    for (const HalfedgeHandle edge : level) {
        context.checkpoint();
        const auto [first, other] = std::minmax(
            {firstOfPlateau(field.plateau, field.head(edge)), firstOfPlateau(field.plateau, field.tail(edge))});
        const double step = field.height(other) - field.height(first);
        const double above = std::max<double>(rise[first], rise[other] + step);
        const double below = std::max<double>(fall[first], fall[other] - step);
        if (above + below > 2 * tolerance) continue;
        field.plateau[other] = first;
        rise[first] = float(above);
        fall[first] = float(below);
    }
    bool changed = false;
    for (std::uint32_t vertex = 0; vertex < field.points.size(); ++vertex) {
        const std::uint32_t first = field.plateau[vertex] = firstOfPlateau(field.plateau, vertex);
        changed = changed || field.height(vertex) != field.height(first);
        field.points[vertex].z() = field.height(first);
    }
    return changed;
}

void findSlopes(HeightField& field, const Context& context) {
    field.ascent.resize(field.points.size());
    field.descent.resize(field.points.size());
    std::vector<float> rise(field.points.size(), -1), fall(field.points.size(), -1);
    for (int index = 0; index < int(field.links().n_halfedges()); index += 2) {
        if (index % 65536 == 0) context.checkpoint();
        const double step =
            field.height(field.head(HalfedgeHandle(index))) - field.height(field.tail(HalfedgeHandle(index)));
        if (step == 0) continue;
        const HalfedgeHandle down(index + int(step > 0)), up(index + int(step < 0));
        const std::uint32_t high = field.plateau[field.head(up)], low = field.plateau[field.head(down)];
        const auto size = float(std::abs(step));
        field.descent[high] = size > fall[high] ? down : field.descent[high];
        field.ascent[low] = size > rise[low] ? up : field.ascent[low];
        fall[high] = std::max(fall[high], size);
        rise[low] = std::max(rise[low], size);
    }
    for (std::size_t vertex = 0; vertex < field.points.size(); ++vertex) {
        field.ascent[vertex] = field.ascent[field.plateau[vertex]];
        field.descent[vertex] = field.descent[field.plateau[vertex]];
    }
}

}  // namespace

Eigen::Matrix3d axesAround(const Vec3& direction) {
    if (!direction.allFinite() || direction.isZero(0)) throw InputError("the direction must not be zero");
    const Vec3 up = (direction / direction.cwiseAbs().maxCoeff()).normalized();
    const Vec3 hint = std::abs(up.x()) < 0.9 ? Vec3::UnitX() : Vec3::UnitY();
    Eigen::Matrix3d axes;
    axes.col(0) = (hint - up * up.dot(hint)).normalized();
    axes.col(1) = up.cross(Vec3(axes.col(0)));
    axes.col(2) = up;
    return axes;
}

HeightField::HeightField(std::shared_ptr<const Surface> of, const SlicerParameters& parameters, const Context& context)
    : surface(std::move(of)),
      axes(axesAround(parameters.direction)),
      tolerance(parameters.tolerance.value_or(roundingOf(surface->bounds()))) {
    ensure(tolerance >= 0, "the tolerance of heights is not negative");
    points.reserve(surface->mesh().vertices.size());
    for (const Vec3& vertex : surface->mesh().vertices) points.emplace_back(axes.transpose() * vertex);
    plateau.resize(points.size());
    std::iota(plateau.begin(), plateau.end(), 0);
    if (joinPlateaus(*this, tolerance, context)) joinPlateaus(*this, 0, context);  // Neighbours may now be level.
    findSlopes(*this, context);
}

std::vector<HalfedgeHandle> HeightField::flatTriangles(std::span<const std::uint32_t> plateauVertices) const {
    std::vector<HalfedgeHandle> triangles;
    for (const std::uint32_t vertex : plateauVertices) {
        eachSpoke(vertex, [&](HalfedgeHandle spoke) {
            const std::uint32_t b = head(spoke), c = head(links().next_halfedge_handle(spoke));
            if (!links().is_boundary(spoke) && vertex < b && vertex < c && plateau[b] == plateau[vertex] &&
                plateau[c] == plateau[vertex])
                triangles.push_back(spoke);
        });
    }
    return triangles;
}

std::array<Vec2, 3> HeightField::cornersOf(HalfedgeHandle triangle) const {
    return {xy(points[tail(triangle)]), xy(points[head(triangle)]),
            xy(points[head(links().next_halfedge_handle(triangle))])};
}

}  // namespace burin
