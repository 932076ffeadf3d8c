#include "core/feature/holes.h"

#include <fmt/format.h>

#include <set>

#include "core/base/number.h"
#include "core/feature/hollow_cylinders.h"

namespace burin {
namespace {

/// What adjoins one end of a cylinder.
struct HoleEnd {
    double height = 0;
    double hollowEdges = 0, levelEdges = 0, conicalEdges = 0;  ///< Their lengths. The level ones are hollow too.
    std::vector<std::uint32_t> cone;
    double lean = 0;  ///< Of the cone's normals along the axis.
};

/// Whether the triangle is of a cone about the axis, which it faces.
bool isConical(const Facets& facets, std::uint32_t triangle, const Cylinder& shape) {
    const std::array<Vec3, 3> corners = facets.mesh().corners(triangle);
    const Vec3& normal = facets.normal(triangle);
    const double lean = std::abs(normal.dot(shape.axis));
    const Vec3 out = shape.outwardTo((corners[0] + corners[1] + corners[2]) / 3).normalized();
    return lean > 0.2 && lean < 0.97 && -normal.dot(out) > 0.9 * std::sqrt(1 - square(lean));
}

void growCone(const Facets& facets, const Cylinder& shape, HoleEnd& end) {
    std::set<std::uint32_t> taken(end.cone.begin(), end.cone.end());
    for (std::size_t i = 0; i < end.cone.size(); ++i) {
        for (int corner = 0; corner < 3; ++corner) {
            const std::uint32_t next = facets.neighbour(end.cone[i], corner);
            if (next != Facets::kNone && std::abs(facets.normal(next).dot(shape.axis) - end.lean) < 0.03 &&
                isConical(facets, next, shape) && taken.insert(next).second)
                end.cone.push_back(next);
        }
    }
}

/// The lower end along the axis, and the upper.
std::array<HoleEnd, 2> endsOf(const Facets& facets, const HollowCylinder& cylinder) {
    const Cylinder& shape = cylinder.shape;
    std::array<HoleEnd, 2> ends{{{.height = kInfinity}, {.height = -kInfinity}}};
    for (const std::uint32_t triangle : cylinder.triangles) {
        for (const Vec3& corner : facets.mesh().corners(triangle)) {
            ends[0].height = std::min(ends[0].height, shape.heightOf(corner));
            ends[1].height = std::max(ends[1].height, shape.heightOf(corner));
        }
    }
    for (const std::uint32_t triangle : cylinder.triangles) {
        for (int corner = 0; corner < 3; ++corner) {
            const std::uint32_t next = facets.neighbour(triangle, corner);
            if (next == Facets::kNone || std::ranges::binary_search(cylinder.triangles, next)) continue;
            const Vec3 edge = facets.edge(triangle, corner);
            // The wall lies on the edge's left.
            HoleEnd& end = ends[facets.normal(triangle).cross(edge).dot(shape.axis) < 0 ? 1 : 0];
            const double lean = facets.normal(next).dot(shape.axis), round = edge.cross(shape.axis).norm();
            const bool hollow = facets.bend(triangle, corner) > 1;
            end.hollowEdges += hollow ? round : 0;
            end.levelEdges += hollow && std::abs(lean) > 0.9999 ? round : 0;
            if (!isConical(facets, next, shape)) continue;
            end.conicalEdges += round;
            end.lean += lean * round;
            end.cone.push_back(next);
        }
    }
    for (HoleEnd& end : ends) {
        if (end.conicalEdges < 1.8 * kPi * shape.radius) end.cone.clear();
        end.lean /= std::max(end.conicalEdges, 1e-9);
        growCone(facets, shape, end);
    }
    return ends;
}

/// An axis that is all but X, Y or Z becomes that, and points the positive way of the last one that it has a share of.
Vec3 tidiedAxis(Vec3 axis) {
    axis = (axis.array().abs() < 2e-4).select(0, axis).matrix().normalized();
    const double last = axis.z() != 0 ? axis.z() : axis.y() != 0 ? axis.y() : axis.x();
    return axis * (last < 0 ? -1 : 1) + Vec3::Zero();
}

double clearRadiusOf(const Facets& facets, const HollowCylinder& cylinder) {
    double least = cylinder.shape.radius;
    for (const std::uint32_t triangle : cylinder.triangles) {
        const std::array<Vec3, 3> c = facets.mesh().corners(triangle);
        for (std::size_t i = 0; i < 3; ++i)
            least = std::min(least, distanceToSegment<Vec3>(Vec3::Zero(), cylinder.shape.outwardTo(c[i]),
                                                            cylinder.shape.outwardTo(c[(i + 1) % 3])));
    }
    return least;
}

void addCountersink(const Facets& facets, const Cylinder& shape, HoleEnd mouth, Hole& hole) {
    double widest = 0, highest = 0;
    for (const std::uint32_t triangle : mouth.cone) {
        for (const Vec3& corner : facets.mesh().corners(triangle)) {
            widest = std::max(widest, shape.outwardTo(corner).norm());
            highest = std::max(highest, (corner - hole.top).dot(hole.axis));
        }
    }
    if (mouth.cone.empty() || highest <= 0) return;
    hole.sinkDiameter = 2 * widest;
    hole.sinkAngle = 2 * degrees(std::atan2(widest - shape.radius, highest));
    hole.sink = std::move(mouth.cone);
}

std::optional<Hole> holeOf(const Facets& facets, HollowCylinder cylinder) {
    Cylinder& shape = cylinder.shape;
    shape.axis = tidiedAxis(shape.axis);
    std::array<HoleEnd, 2> ends = endsOf(facets, cylinder);
    const auto closed = [&](const HoleEnd& end) { return end.hollowEdges > kPi * shape.radius; };
    if (closed(ends[0]) && closed(ends[1])) return std::nullopt;  // A groove, or a void.
    const bool downward = closed(ends[1]) || (!closed(ends[0]) && ends[1].cone.empty() && !ends[0].cone.empty());
    if (downward) std::swap(ends[0], ends[1]);
    Hole hole{.top = shape.point + shape.axis * ends[1].height,
              .axis = shape.axis * (downward ? -1 : 1) + Vec3::Zero(),
              .diameter = 2 * shape.radius,
              .depth = std::abs(ends[1].height - ends[0].height),
              .through = !closed(ends[0]),
              .flatBottom = ends[0].levelEdges > kPi * shape.radius,
              .clearDiameter = 2 * clearRadiusOf(facets, cylinder),
              .triangles = std::move(cylinder.triangles)};
    addCountersink(facets, shape, std::move(ends[1]), hole);
    if (!hole.through) hole.point = std::move(ends[0].cone);
    // A ring of a sphere's or a torus's facets is as round, and far shallower.
    return hole.depth >= std::max(0.1, hole.diameter / 100) ? std::optional(std::move(hole)) : std::nullopt;
}

/// Whether something stands in the middle of its depth, as a hub does in a round pocket.
bool isOccupied(const Hole& hole, const TriangleMesh& mesh, std::span<const Box3> boxes) {
    const Cylinder shape{(hole.top + hole.bottom()) / 2, hole.axis, 0.45 * hole.clearDiameter};
    const Vec3 half = shape.radius * (1 - hole.axis.array().square()).max(0).sqrt();
    const Box3 disc(shape.point - half, shape.point + half);
    for (std::size_t triangle = 0; triangle < boxes.size(); ++triangle) {
        if (!boxes[triangle].intersects(disc)) continue;
        const std::array<Vec3, 3> c = mesh.corners(triangle);
        std::vector<Vec3> crossings;
        for (std::size_t i = 0; i < 3; ++i) {
            const double from = shape.heightOf(c[i]), to = shape.heightOf(c[(i + 1) % 3]);
            if ((from < 0) != (to < 0)) crossings.emplace_back(c[i] + (c[(i + 1) % 3] - c[i]) * from / (from - to));
        }
        if (crossings.size() == 2 && distanceToSegment(shape.point, crossings[0], crossings[1]) < shape.radius)
            return true;
    }
    return false;
}

void dropOccupied(const TriangleMesh& mesh, std::vector<Hole>& holes) {
    std::vector<Box3> boxes;
    for (std::size_t i = 0; i < mesh.triangles.size() && !holes.empty(); ++i) {
        const std::array<Vec3, 3> c = mesh.corners(i);
        boxes.push_back(Box3(c[0]).extend(c[1]).extend(c[2]));
    }
    std::erase_if(holes, [&](const Hole& hole) { return isOccupied(hole, mesh, boxes); });
}

/// A through hole is entered from the side of its counterbore.
void faceCounterbores(std::vector<Hole>& holes) {
    for (Hole& hole : holes) {
        if (!hole.through || hole.sinkDiameter > 0) continue;
        const auto hasStepToward = [&](const Vec3& end, const Vec3& way) {
            return std::ranges::any_of(holes, [&](const Hole& step) {
                const Vec3 gap = step.bottom() - end;
                return !step.through && step.axis.dot(way) > 1 - 1e-7 && gap.cross(way).norm() < 0.05 &&
                       std::abs(gap.dot(way)) < step.diameter / 2;
            });
        };
        if (!hasStepToward(hole.bottom(), -hole.axis) || hasStepToward(hole.top, hole.axis)) continue;
        hole.top = hole.bottom();
        hole.axis = Vec3::Zero() - hole.axis;
    }
}

}  // namespace

std::vector<Hole> findHoles(const Surface& surface, const Context& context) {
    const Facets facets(surface, context.stage(0, 0.3));
    std::vector<Hole> holes;
    for (HollowCylinder& cylinder : hollowCylinders(facets, context.stage(0.3, 1)))
        if (std::optional<Hole> hole = holeOf(facets, std::move(cylinder))) holes.push_back(std::move(*hole));
    dropOccupied(surface.mesh(), holes);
    faceCounterbores(holes);
    std::ranges::sort(holes, {}, [](const Hole& hole) {
        return std::array{std::round(hole.diameter * 200), std::round(hole.top.x() * 100),
                          std::round(hole.top.y() * 100), hole.top.z()};
    });
    return holes;
}

TriangleMesh withTrueHoles(const Surface& surface, std::span<const Hole> holes) {
    TriangleMesh mesh = surface.mesh();
    for (const Hole& hole : holes) {
        const Cylinder shape{hole.top, hole.axis};
        std::set<std::uint32_t> vertices;
        for (const std::vector<std::uint32_t>* const some : {&hole.triangles, &hole.sink, &hole.point})
            for (const std::uint32_t triangle : *some)
                vertices.insert(mesh.triangles[triangle].begin(), mesh.triangles[triangle].end());
        for (const std::uint32_t vertex : vertices)
            mesh.vertices[vertex] += shape.outwardTo(mesh.vertices[vertex]) * (hole.diameter / hole.clearDiameter - 1);
    }
    return mesh;
}

std::string describe(const Hole& hole) {
    std::string text = fmt::format("Ø{} {}, {} deep", formatNumber(hole.diameter, 3),
                                   hole.through ? "through" : "blind", formatNumber(hole.depth, 2));
    if (hole.sinkDiameter > 0)
        text +=
            fmt::format(", countersunk Ø{} × {}°", formatNumber(hole.sinkDiameter, 2), formatNumber(hole.sinkAngle, 0));
    return text;
}

}  // namespace burin
