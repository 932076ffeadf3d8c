#include "core/mesh/surface.h"

#include <fmt/format.h>

#include "core/mesh/mending.h"
#include "core/mesh/topology.h"

namespace burin {
namespace {

constexpr double kWeldShareOfSize = 1e-6;
constexpr double kWeldAtMost = 0.0005;

/// Junctions are paired by winding, so the patches between them are mended first, each on its own. A junction is no
/// evidence of which way a patch should face.
void mendWinding(TriangleMesh& mesh, std::vector<Side>& twins, SurfaceReport& report, const Context& context) {
    const std::vector<TriangleMesh::Triangle> given = mesh.triangles;
    if (report.nonManifoldEdges > 0) {
        twins = pairSides(mesh, Junctions::LeaveOpen, report, context);
        unifyWinding(mesh, twins, context);
        twins = pairSides(mesh, Junctions::Pair, report, context);
    }
    orientShells(mesh, twins, report, context);
    for (std::size_t t = 0; t < given.size(); ++t) report.flippedTriangles += given[t] != mesh.triangles[t];
}

/// Gives each fan of triangles around a vertex a vertex of its own. Returns how many vertices had several.
std::size_t splitFans(TriangleMesh& mesh, std::span<const Side> twins, const Context& context) {
    std::vector<std::uint8_t> seen(twins.size());
    std::vector<std::uint8_t> fans(mesh.vertices.size());
    std::size_t split = 0;
    for (Side first = 0; first < twins.size(); ++first) {
        if (seen[first] || twins[first] == kUnusedSide) continue;
        context.checkpoint();
        std::uint32_t vertex = startOf(mesh, first);
        split += fans[vertex] == 1;
        fans[vertex] = std::min(fans[vertex] + 1, 2);
        if (fans[vertex] > 1) {
            mesh.vertices.push_back(Vec3(mesh.vertices[vertex]));
            vertex = std::uint32_t(mesh.vertices.size() - 1);
        }
        const auto claim = [&](Side side) {
            seen[side] = 1;
            mesh.triangles[side / 3][side % 3] = vertex;
        };
        Side side = first;
        for (; isSide(side) && !seen[side]; side = twins[previousSide(side)]) claim(side);
        if (side == first) continue;
        for (Side twin = twins[first]; isSide(twin); twin = twins[nextSide(twin)]) claim(nextSide(twin));
    }
    return split;
}

/// Sets the links directly: `add_face` would search for each edge again, and refuses two edges with the same ends.
std::shared_ptr<const Topology> linkTopology(const TriangleMesh& mesh, std::span<const Side> twins,
                                             const Context& context) {
    std::vector<HalfedgeHandle> halfedges(twins.size());
    int edges = 0;
    for (Side side = 0; side < twins.size(); ++side) {
        if (twins[side] == kUnusedSide || twins[side] < side) continue;
        halfedges[side] = HalfedgeHandle(2 * edges);
        if (isSide(twins[side])) halfedges[twins[side]] = HalfedgeHandle(2 * edges + 1);
        ++edges;
    }
    auto topology = std::make_shared<Topology>();
    topology->request_face_status();
    topology->resize(mesh.vertices.size(), edges, mesh.triangles.size());
    for (Side side = 0; side < twins.size(); ++side) {
        if (side % 65536 == 0) context.checkpoint();
        const FaceHandle face(int(side / 3));
        if (twins[side] == kUnusedSide) {
            topology->status(face).set_deleted(true);
            continue;
        }
        const HalfedgeHandle halfedge = halfedges[side];
        topology->set_vertex_handle(halfedge, VertexHandle(int(endOf(mesh, side))));
        topology->set_face_handle(halfedge, face);
        topology->set_next_halfedge_handle(halfedge, halfedges[nextSide(side)]);
        topology->set_halfedge_handle(VertexHandle(int(startOf(mesh, side))), halfedge);
        topology->set_halfedge_handle(face, halfedge);
    }
    // OpenMesh wants a boundary vertex to point at its boundary halfedge, which also finds each one's successor.
    const auto outside = [&](Side side) { return HalfedgeHandle(halfedges[side].idx() + 1); };
    for (Side side = 0; side < twins.size(); ++side)
        if (twins[side] == kOpenSide)
            topology->set_halfedge_handle(VertexHandle(int(endOf(mesh, side))), outside(side));
    for (Side side = 0; side < twins.size(); ++side) {
        if (twins[side] != kOpenSide) continue;
        const VertexHandle reached(int(startOf(mesh, side)));
        topology->set_vertex_handle(outside(side), reached);
        topology->set_next_halfedge_handle(outside(side), topology->ArrayKernel::halfedge_handle(reached));
    }
    return topology;
}

void measureAreas(const TriangleMesh& mesh, SurfaceReport& report) {
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
        const double area = doubleAreaOf(mesh.corners(t)).norm() / 2;
        report.area += area;
        report.degenerateTriangles += area == 0;
    }
}

std::vector<std::string> warningsOf(const SurfaceReport& report, std::size_t triangles) {
    std::vector<std::string> warnings;
    const auto note = [&](std::size_t count, std::string_view what) {
        if (count > 0) warnings.push_back(fmt::format("{}: {}.", what, count));
    };
    note(report.boundaryEdges, "The surface is open. Edges with only one triangle");
    note(report.nonManifoldEdges, "Non-manifold edges, split with all their triangles kept");
    if (report.nonManifoldEdges == 0) note(report.nonManifoldVertices, "Non-manifold vertices, split");
    const std::size_t mayStay = report.degenerateTriangles + report.duplicateTriangles;
    if (report.flippedTriangles > 0 && report.flippedTriangles + mayStay >= triangles)
        warnings.emplace_back("The surface was inside out, and has been turned.");
    else
        note(report.flippedTriangles, "Triangles that faced inward, and have been turned");
    note(report.twistedEdges, "Edges at which the winding cannot be made to agree");
    note(report.degenerateTriangles, "Triangles without area");
    note(report.duplicateTriangles, "Triangles that repeat another");
    return warnings;
}

}  // namespace

Surface::Surface(TriangleMesh mesh, const Context& context) : mesh_(std::move(mesh)) {
    context.checkpoint();
    mergeEqualVertices(mesh_, context);
    context.report(0.3);
    for (const Vec3& vertex : mesh_.vertices) bounds_.extend(vertex);
    std::vector<Side> twins = pairSides(mesh_, Junctions::Pair, report_, context);
    if (report_.boundaryEdges > 0) {
        const double tolerance = std::min(kWeldShareOfSize * bounds_.diagonal().norm(), kWeldAtMost);
        report_.weldedVertices = weldCracks(mesh_, twins, tolerance, context);
    }
    if (report_.weldedVertices > 0) {
        twins = pairSides(mesh_, Junctions::Pair, report_, context);
        bounds_ = mesh_.bounds();
    }
    context.report(0.6);
    mendWinding(mesh_, twins, report_, context);
    report_.nonManifoldVertices = splitFans(mesh_, twins, context);
    context.report(0.8);
    topology_ = linkTopology(mesh_, twins, context);
    measureAreas(mesh_, report_);
    report_.closed = report_.boundaryEdges == 0 && report_.shells > 0;
    report_.warnings = warningsOf(report_, mesh_.triangles.size());
}

}  // namespace burin
