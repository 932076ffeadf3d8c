#include "core/mesh/flat_face.h"

#include <algorithm>

#include "core/base/error.h"
#include "core/mesh/topology.h"

namespace burin {
namespace {

double loopArea(const std::vector<Vec3>& loop, const Vec3& normal) {
    double area = 0;
    for (std::size_t i = 2; i < loop.size(); ++i) area += (loop[i - 1] - loop[0]).cross(loop[i] - loop[0]).dot(normal);
    return area / 2;
}

std::vector<std::vector<Vec3>> borderLoops(const Surface& surface, const std::vector<std::uint32_t>& triangles,
                                           const std::vector<bool>& inFace) {
    const Topology& topology = surface.topology();
    const auto isBorder = [&](HalfedgeHandle halfedge) {
        const FaceHandle beyond = topology.opposite_face_handle(halfedge);
        return !beyond.is_valid() || !inFace[beyond.idx()];
    };
    std::vector<std::vector<Vec3>> loops;
    std::vector<bool> walked(topology.n_halfedges());
    for (const std::uint32_t triangle : triangles) {
        for (HalfedgeHandle halfedge : topology.fh_range(FaceHandle(int(triangle)))) {
            if (walked[halfedge.idx()] || !isBorder(halfedge)) continue;
            std::vector<Vec3>& loop = loops.emplace_back();
            while (!walked[halfedge.idx()]) {
                walked[halfedge.idx()] = true;
                loop.push_back(surface.mesh().vertices[topology.to_vertex_handle(halfedge).idx()]);
                halfedge = topology.next_halfedge_handle(halfedge);
                while (!isBorder(halfedge)) halfedge = topology.cw_rotated_halfedge_handle(halfedge);
            }
        }
    }
    return loops;
}

/// A triangle that the topology leaves out stands for the one that it repeats.
std::size_t originalOf(const Surface& surface, std::size_t triangle) {
    const auto takesPart = [&](std::size_t t) { return !surface.topology().status(FaceHandle(int(t))).deleted(); };
    if (takesPart(triangle)) return triangle;
    const std::array<Vec3, 3> corners = surface.mesh().corners(triangle);
    for (std::size_t t = 0; t < triangle; ++t)
        if (takesPart(t) && std::ranges::is_permutation(surface.mesh().corners(t), corners)) return t;
    return triangle;
}

}  // namespace

FlatFace flatFaceAround(const Surface& surface, std::size_t triangle, double tolerance) {
    const TriangleMesh& mesh = surface.mesh();
    ensure(triangle < mesh.triangles.size(), "the picked triangle exists");
    triangle = originalOf(surface, triangle);
    FlatFace face{.triangles = {std::uint32_t(triangle)}};
    Vec3 area = doubleAreaOf(mesh.corners(triangle)) / 2;
    if (area.isZero(0)) return face;

    // The plane follows the growing face: a small triangle's own normal is too rough to reach across a large one.
    const Vec3 origin = mesh.corners(triangle)[0];
    std::vector<bool> inFace(mesh.triangles.size());
    inFace[triangle] = true;
    for (std::size_t at = 0; at < face.triangles.size(); ++at) {
        for (const FaceHandle neighbour : surface.topology().ff_range(FaceHandle(int(face.triangles[at])))) {
            if (inFace[neighbour.idx()]) continue;
            const Vec3 added = doubleAreaOf(mesh.corners(neighbour.idx())) / 2;
            const Vec3 normal = area.normalized();
            const auto inPlane = [&](const Vec3& p) { return std::abs((p - origin).dot(normal)) <= tolerance; };
            if (added.dot(normal) < -square(tolerance) || !std::ranges::all_of(mesh.corners(neighbour.idx()), inPlane))
                continue;
            inFace[neighbour.idx()] = true;
            face.triangles.push_back(neighbour.idx());
            area += added;
        }
    }
    face.normal = area.normalized();
    face.area = area.norm();
    face.loops = borderLoops(surface, face.triangles, inFace);
    std::ranges::stable_sort(face.loops, std::greater(), [&](const auto& loop) { return loopArea(loop, face.normal); });
    return face;
}

}  // namespace burin
