#include "core/blend/trim.h"

namespace burin {
namespace {

constexpr double kFacetShare = 0.1;  // Of the tolerance.

std::vector<Box3> spineBoxes(std::span<const Blend> blends) {
    std::vector<Box3> boxes;
    for (const Blend& blend : blends)
        for (std::size_t i = 1; i < blend.sections.size() && !blend.corner; ++i)
            boxes.push_back(Box3(blend.sections[i - 1].centre).extend(blend.sections[i].centre));
    return boxes;
}

double pastContactOf(const BlendSection& section, double offset, const Vec3& point, int surface) {
    const Vec3 &own = section.normals[surface], &other = section.normals[1 - surface];
    return (point - section.centre).dot((other - own * own.dot(other)).normalized()) * (offset > 0 ? -1 : 1);
}

/// How deep a point lies in what a convex ball corner takes off, with the margins of `BlendZone::inCorner`.
double inBallCorner(const Blend& corner, const Vec3& point) {
    const BlendSection& first = corner.sections.front();
    const std::array normals{first.normals[0], first.normals[1], corner.sections.back().normals[1]};
    const Vec3 out = point - first.centre;
    const double margin = -corner.offset / 20;
    double depth = out.norm() + corner.offset;
    for (int k = 0; k < 3; ++k) {
        const Vec3 side = normals[(k + 1) % 3].cross(normals[(k + 2) % 3]).normalized();
        depth = std::min({depth, margin + out.dot(side) * (side.dot(normals[k]) > 0 ? 1 : -1),
                          margin - corner.offset - out.dot(normals[k])});
    }
    return depth;
}

/// Adds triangles to a mesh, less the parts where a measure is positive.
struct Carver {
    TriangleMesh& out;
    double finest;
    std::function<double(const Vec3&)> measure;  ///< Empty when all is kept.

    /// Pieces on the border are dropped. The gap that leaves is too narrow for a cutter to sink into.
    void add(std::array<Vec3, 3> corners) const {
        const Vec3 middle = (corners[0] + corners[1] + corners[2]) / 3;
        double reach = 0;
        for (const Vec3& corner : corners) reach = std::max(reach, (corner - middle).norm());
        const double depth = measure ? measure(middle) : -kInfinity;
        if (depth < -reach) return out.add(corners[0], corners[1], corners[2]);
        if (depth > reach || reach < finest) return;
        int longest = 0;
        const auto length2 = [&](int k) { return (corners[(k + 1) % 3] - corners[k]).squaredNorm(); };
        for (int k = 1; k < 3; ++k) longest = length2(k) > length2(longest) ? k : longest;
        const Vec3 &from = corners[longest], &to = corners[(longest + 1) % 3], &apex = corners[(longest + 2) % 3];
        if ((to - from).cross(apex - from).squaredNorm() < 1e-20) return;
        add({from, (from + to) / 2, apex});
        add({(from + to) / 2, to, apex});
    }
};

void addCurved(const Sheet& sheet, std::uint32_t triangle, double deviation, const Carver& carver) {
    const int parts = int(std::min(24.0, std::ceil(std::sqrt(bulgeOf(sheet, triangle) / deviation))));
    if (parts <= 1) return carver.add(sheet.mesh.corners(triangle));
    const auto at = [&](int i, int j) { return contactAt(sheet, {triangle, Vec3(parts - i - j, i, j) / parts}).point; };
    for (int i = 0; i < parts; ++i) {
        for (int j = 0; i + j < parts; ++j) {
            carver.add({at(i, j), at(i + 1, j), at(i, j + 1)});
            if (i + j + 1 < parts) carver.add({at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)});
        }
    }
}

}  // namespace

BlendZone::BlendZone(std::span<const Blend> blends) : tree_(spineBoxes(blends)) {
    for (const Blend& blend : blends) {
        if (blend.corner) corners_.push_back(&blend);
        for (std::size_t i = 1; i < blend.sections.size() && !blend.corner; ++i) steps_.emplace_back(&blend, i);
    }
}

BlendZone::Placed BlendZone::place(const Vec3& point) const {
    double least = kInfinity;
    std::uint32_t nearest = 0;
    tree_.around(point, least, [&](std::uint32_t step) {
        const auto& [blend, end] = steps_[step];
        const double distance = distanceToSegment(point, blend->sections[end - 1].centre, blend->sections[end].centre);
        if (distance < least) std::tie(least, nearest) = std::pair(distance, step);
        return least;
    });
    const auto& [blend, end] = steps_[nearest];
    const BlendSection &from = blend->sections[end - 1], &to = blend->sections[end];
    const Vec3 along = to.centre - from.centre;
    const double share = std::clamp((point - from.centre).dot(along) / std::max(along.squaredNorm(), 1e-300), 0.0, 1.0);
    Placed placed{between(from, to, share)};
    placed.offset = blend->offsetAt(placed.section);
    if (blend->closed) return placed;
    if (end == 1) placed.inside = (point - from.centre).dot(from.forward().normalized());
    if (end + 1 == blend->sections.size())
        placed.inside = std::min(placed.inside, (to.centre - point).dot(to.forward().normalized()));
    return placed;
}

double BlendZone::pastContact(const Vec3& point, int surface) const {
    const Placed placed = place(point);
    return pastContactOf(placed.section, placed.offset, point, surface);
}

double BlendZone::replaced(const Vec3& point, int surface) const {
    const Placed placed = place(point);
    return std::min(pastContactOf(placed.section, placed.offset, point, surface), placed.inside);
}

double BlendZone::inCorner(const Vec3& point) const {
    const auto [section, offset, inside] = place(point);
    const Vec3 out = point - section.centre;
    // The faces themselves and one that closes the end lie on the corner's border: the margin puts them well inside.
    const double margin = -offset / 20;
    double depth = std::min(inside + margin, out.norm() + offset);
    for (int k = 0; k < 2; ++k)
        depth =
            std::min({depth, pastContactOf(section, offset, point, k), margin - offset - out.dot(section.normals[k])});
    for (const Blend* const corner : corners_) depth = std::max(depth, inBallCorner(*corner, point));
    return depth;
}

std::optional<Vec3> BlendZone::normalUnder(const Vec3& centre, double radius, double slack) const {
    const auto [section, offset, inside] = place(centre);
    const Vec3 along = section.forward().normalized();
    Vec3 normal = (section.centre - centre) / (offset - radius);
    normal -= along * along.dot(normal);
    const bool within = std::min({inside, pastContactOf(section, offset, centre, 0),
                                  pastContactOf(section, offset, centre, 1)}) > -slack;
    if (!within || !(std::abs((normal.norm() - 1) * (offset - radius)) < slack) || std::abs(offset - radius) < slack)
        return std::nullopt;
    return normal.normalized();
}

TriangleMesh blendedSolid(std::span<const Blend> blends, const std::array<const Sheet*, 2>& sheets,
                          const TriangleMesh* part, double tolerance, const Context& context) {
    TriangleMesh solid = meshOf(blends, kFacetShare * tolerance);
    std::size_t expected = solid.triangles.size() + (part != nullptr ? part->triangles.size() : 0);
    for (const Sheet* const sheet : sheets) expected += sheet != nullptr ? sheet->mesh.triangles.size() : 0;
    solid.triangles.reserve(expected + expected / 4);
    solid.vertices.reserve(3 * solid.triangles.capacity());
    const BlendZone zone(blends);
    const bool convex = blends[0].offset < 0;
    Carver carver{solid, 5 * tolerance};
    for (int k = 0; k < 2; ++k) {
        if (convex)
            carver.measure = [&, k](const Vec3& point) {
                return blends.back().corner ? zone.inCorner(point) : zone.replaced(point, k);
            };
        for (std::uint32_t i = 0; sheets[k] != nullptr && i < sheets[k]->mesh.triangles.size(); ++i) {
            context.checkpoint();
            addCurved(*sheets[k], i, kFacetShare * tolerance, carver);
        }
    }
    if (convex) carver.measure = [&](const Vec3& point) { return zone.inCorner(point); };
    for (std::size_t i = 0; part != nullptr && i < part->triangles.size(); ++i) {
        context.checkpoint();
        carver.add(part->corners(i));
    }
    return solid;
}

}  // namespace burin
