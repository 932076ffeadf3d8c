#include <fmt/format.h>

#include <BRepAdaptor_Surface.hxx>
#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_Context.hxx>
#include <BRepMesh_DefaultRangeSplitter.hxx>
#include <BRepMesh_DelaunayBaseMeshAlgo.hxx>
#include <BRepMesh_FaceDiscret.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepMesh_MeshAlgoFactory.hxx>
#include <BRepMesh_NodeInsertionMeshAlgo.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Poly_PolygonOnTriangulation.hxx>
#include <Poly_Triangulation.hxx>
#include <ShapeFix_Shape.hxx>
#include <Standard_ErrorHandler.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <algorithm>
#include <set>

#include "app/cad/model.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/parallel.h"
#include "core/io/mesh/mesh_file.h"
#include "core/mesh/mending.h"
#include "core/mesh/patch_refinement.h"

namespace burin::cad {
namespace {

constexpr std::size_t kMostFacesNamed = 5;

/// A body larger than this, in mm, is meshed no finer than that share of its size, or its triangles would not fit.
constexpr double kLargestSharp = 5000, kFinestOfLarge = 4e-6;

/// A face where it was drawn, before any assembly moved it.
struct FaceMesh {
    ParametricMesh patch;
    CadFace face;
    Refinement found;
    bool whole = false;  ///< Its triangles fill its border.
};

Vec3 vectorOf(const gp_XYZ& xyz) { return {xyz.X(), xyz.Y(), xyz.Z()}; }

CadFace describe(const BRepAdaptor_Surface& surface) {
    switch (surface.GetType()) {
        case GeomAbs_Plane:
            return {CadFace::Kind::Plane};
        case GeomAbs_Cylinder:
            return {CadFace::Kind::Cylinder, surface.Cylinder().Radius()};
        case GeomAbs_Cone:
            return {CadFace::Kind::Cone};
        case GeomAbs_Sphere:
            return {CadFace::Kind::Sphere, surface.Sphere().Radius()};
        case GeomAbs_Torus:
            return {CadFace::Kind::Torus, surface.Torus().MinorRadius()};
        default:
            return {};
    }
}

/// Open CASCADE divides the edges and makes a coarse first mesh. Its own control of the deviation inside a face is
/// slow and promises nothing, so that is left to `refinePatch`.
IMeshTools_Parameters firstMeshing(double deviation) {
    IMeshTools_Parameters parameters;
    parameters.Deflection = 1.5 * deviation;  // It keeps edges within half of this.
    parameters.DeflectionInterior = 64 * deviation;
    parameters.Angle = parameters.AngleInterior = 0.5;
    parameters.ControlSurfaceDeflection = false;
    parameters.ForceFaceDeflection = true;
    parameters.InParallel = true;
    return parameters;
}

/// Gives a free-form face no inner vertices: `refinePatch` places them better, and several times as fast.
class BorderOnlyForFreeForms : public BRepMesh_MeshAlgoFactory {
    Handle(IMeshTools_MeshAlgo)
        GetAlgo(GeomAbs_SurfaceType type, const IMeshTools_Parameters& parameters) const override {
        if (type <= GeomAbs_Torus) return BRepMesh_MeshAlgoFactory::GetAlgo(type, parameters);
        return new BRepMesh_NodeInsertionMeshAlgo<BRepMesh_DefaultRangeSplitter, BRepMesh_DelaunayBaseMeshAlgo>;
    }
};

/// Each knot, and two lines between it and the next; fewer when there are very many.
std::vector<double> linesAmong(const TColStd_Array1OfReal& knots) {
    constexpr int kMostLines = 600;
    const int all = 3 * (knots.Length() - 1), step = 1 + all / kMostLines;
    std::vector<double> lines;
    for (int i = 1; i < all; i += step) lines.push_back(std::lerp(knots(i / 3 + 1), knots(i / 3 + 2), i % 3 / 3.0));
    std::ranges::sort(lines);
    return lines;
}

RefinementSettings refinementOf(const BRepAdaptor_Surface& surface, double deviation) {
    if (surface.GetType() <= GeomAbs_Torus) return {.deviation = deviation};
    TColStd_Array1OfReal u(1, surface.NbUIntervals(GeomAbs_CN) + 1), v(1, surface.NbVIntervals(GeomAbs_CN) + 1);
    surface.UIntervals(u, GeomAbs_CN);
    surface.VIntervals(v, GeomAbs_CN);
    return {.deviation = deviation, .uLines = linesAmong(u), .vLines = linesAmong(v)};
}

/// Whether every open side of the triangles is a piece of the face's border, or too short to matter.
bool fillsItsBorder(const TopoDS_Face& face, const TriangleMesh& mesh, double deviation) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation)& triangulation = BRep_Tool::Triangulation(face, location);
    using Place = std::array<double, 3>;
    const auto placeOf = [&](std::size_t v) {
        return Place{mesh.vertices[v].x(), mesh.vertices[v].y(), mesh.vertices[v].z()};
    };
    std::set<std::pair<Place, Place>> border;
    for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
        const auto& nodes = BRep_Tool::PolygonOnTriangulation(TopoDS::Edge(edge.Current()), triangulation, location);
        for (int i = 1; !nodes.IsNull() && i < nodes->NbNodes(); ++i)
            border.insert(std::minmax(placeOf(nodes->Node(i) - 1), placeOf(nodes->Node(i + 1) - 1)));
    }
    const std::vector<Side> twins = twinSides(mesh);
    for (Side side = 0; side < twins.size(); ++side) {
        const std::uint32_t a = startOf(mesh, side), b = endOf(mesh, side);
        if (!isSide(twins[side]) && (mesh.vertices[a] - mesh.vertices[b]).norm() > 4 * deviation &&
            !border.contains(std::minmax(placeOf(a), placeOf(b))))
            return false;
    }
    return !twins.empty();
}

/// The first mesh that Open CASCADE left on the face, refined.
FaceMesh meshOn(const TopoDS_Face& face, double deviation) {
    FaceMesh made;
    TopLoc_Location location;
    const Handle(Poly_Triangulation)& first = BRep_Tool::Triangulation(face, location);
    if (first.IsNull() || !first->HasUVNodes()) return made;
    for (int i = 1; i <= first->NbNodes(); ++i) {
        made.patch.mesh.vertices.push_back(vectorOf(first->Node(i).Transformed(location.Transformation()).XYZ()));
        made.patch.uv.emplace_back(first->UVNode(i).X(), first->UVNode(i).Y());
    }
    for (int i = 1; i <= first->NbTriangles(); ++i) {
        const Poly_Triangle& t = first->Triangle(i);
        made.patch.mesh.triangles.push_back(
            {std::uint32_t(t(1) - 1), std::uint32_t(t(2) - 1), std::uint32_t(t(3) - 1)});
    }
    made.whole = fillsItsBorder(face, made.patch.mesh, deviation);
    const BRepAdaptor_Surface surface(face, false);
    made.face = describe(surface);
    if (made.face.kind == CadFace::Kind::Plane) return made;
    const auto sample = [&surface](const Vec2& uv) {
        gp_Pnt at;
        gp_Vec du, dv;
        surface.D1(uv.x(), uv.y(), at, du, dv);
        return SurfaceSample{vectorOf(at.XYZ()), vectorOf(du.XYZ()), vectorOf(dv.XYZ())};
    };
    made.found = refinePatch(made.patch, sample, refinementOf(surface, deviation));
    return made;
}

/// Meshes a mended copy of the face by itself, in another way. Its border may then part from its neighbours' by the
/// deviation, which is better than a hole.
FaceMesh meshAgain(const TopoDS_Face& face, double deviation, int attempt) {
    ShapeFix_Shape mending(BRepBuilderAPI_Copy(face).Shape());
    if (attempt > 0) mending.Perform();
    IMeshTools_Parameters parameters = firstMeshing(attempt == 2 ? deviation / 8 : deviation);
    parameters.InternalVerticesMode = parameters.InParallel = false;
    if (attempt == 3) parameters.MeshAlgo = IMeshTools_MeshAlgoType_Delabella;
    const BRepMesh_IncrementalMesh meshing(mending.Shape(), parameters);
    FaceMesh all{.whole = true};
    for (TopExp_Explorer piece(mending.Shape(), TopAbs_FACE); piece.More(); piece.Next()) {
        const FaceMesh made = meshOn(TopoDS::Face(piece.Current()), deviation);
        for (std::size_t t = 0; t < made.patch.mesh.triangles.size(); ++t) {
            const auto [a, b, c] = made.patch.mesh.corners(t);
            all.patch.mesh.add(a, b, c);
        }
        all.face = made.face;
        all.whole = all.whole && made.whole;
        all.found = {std::max(all.found.deviation, made.found.deviation), std::max(all.found.gap, made.found.gap)};
    }
    all.whole = all.whole && !all.patch.mesh.triangles.empty();
    return all;
}

/// An empty mesh when Open CASCADE throws.
FaceMesh guarded(const std::function<FaceMesh()>& make) {
    try {
        OCC_CATCH_SIGNALS
        return make();
    } catch (const Standard_Failure&) {
        return {};
    }
}

void sendFace(const FaceMesh& made, const TopoDS_Shape& placed) {
    const gp_Trsf& placement = placed.Location().Transformation();
    std::vector<std::array<double, 3>> vertices;
    for (const Vec3& v : made.patch.mesh.vertices) {
        const gp_Pnt point = gp_Pnt(v.x(), v.y(), v.z()).Transformed(placement);
        vertices.push_back({point.X(), point.Y(), point.Z()});
    }
    const bool reversed = (placed.Orientation() == TopAbs_REVERSED) != placement.IsNegative();
    std::vector<TriangleMesh::Triangle> triangles;
    for (const auto& [a, b, c] : made.patch.mesh.triangles)  // At a pole, two corners are one point.
        if (vertices[a] != vertices[b] && vertices[b] != vertices[c] && vertices[c] != vertices[a])
            triangles.push_back({a, reversed ? c : b, reversed ? b : c});
    const FaceHeading heading{made.face, made.found.deviation, vertices.size(), triangles.size()};
    send(Message::Face, {std::as_bytes(std::span(&heading, 1)), std::as_bytes(std::span(vertices)),
                         std::as_bytes(std::span(triangles))});
}

std::string whereIs(const TopoDS_Shape& face) {
    Bnd_Box box;
    BRepBndLib::Add(face, box, false);
    if (box.IsVoid() || box.IsOpen()) return "without bounds";
    const Vec3 low = vectorOf(box.CornerMin().XYZ()), high = vectorOf(box.CornerMax().XYZ()), at = (low + high) / 2;
    return fmt::format("{} mm across, around {}, {}, {} in the file", formatNumber((high - low).norm(), 2),
                       formatNumber(at.x(), 2), formatNumber(at.y(), 2), formatNumber(at.z(), 2));
}

TopoDS_Shape asDrawn(const TopoDS_Shape& face) { return face.Located({}).Oriented(TopAbs_FORWARD); }

void sendBody(const Body& body, const TopTools_IndexedMapOfShape& faces, const std::vector<FaceMesh>& meshes,
              double deviation) {
    sendText(Message::Body, body.name);
    std::size_t number = 0, failed = 0;
    Refinement worst;
    for (TopExp_Explorer face(body.shape, TopAbs_FACE); face.More(); face.Next()) {
        const FaceMesh& made = meshes[std::size_t(faces.FindIndex(asDrawn(face.Current()))) - 1];
        sendFace(made, face.Current());
        ++number;
        worst = {std::max(worst.deviation, made.found.deviation), std::max(worst.gap, made.found.gap)};
        if (!made.whole && ++failed <= kMostFacesNamed)
            sendText(
                Message::BodyWarning,
                fmt::format("face {} ({}) could not be meshed{}. The part has a hole there, which the tool may enter.",
                            number, whereIs(face.Current()), made.patch.mesh.triangles.empty() ? "" : " in full"));
    }
    if (failed > kMostFacesNamed)
        sendText(Message::BodyWarning, fmt::format("{} more faces could not be meshed.", failed - kMostFacesNamed));
    // Up to the whole tolerance, `info` gives the figure but nobody is troubled with it.
    if (worst.gap > deviation / kCadShareOfTolerance)
        sendText(Message::BodyWarning, fmt::format("the file's edges lie up to {} mm off their faces, which is more "
                                                   "than the tolerance.",
                                                   formatNumber(worst.gap, 4)));
    else if (worst.deviation > deviation / kCadShareOfTolerance)
        sendText(Message::BodyWarning, fmt::format("the mesh strays up to {} mm from its faces, which is more than the "
                                                   "tolerance.",
                                                   formatNumber(worst.deviation, 4)));
}

}  // namespace

double sizeOf(const TopoDS_Shape& shape) {
    Bnd_Box box;
    BRepBndLib::Add(shape, box, false);
    return box.IsVoid() || box.IsOpen() ? 0 : std::sqrt(box.SquareExtent());
}

void sendMeshes(const std::vector<Body>& bodies, double deviation) {
    if (bodies.size() > kMaxBodies) throw InputError(fmt::format("it is over the limit of {} bodies", kMaxBodies));
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    TopTools_IndexedMapOfShape faces;  // A body that an assembly repeats is meshed once.
    for (const Body& body : bodies) {
        BRep_Builder().Add(all, body.shape);
        for (TopExp_Explorer face(body.shape, TopAbs_FACE); face.More(); face.Next())
            faces.Add(asDrawn(face.Current()));
    }
    double largest = 0;
    for (const Body& body : bodies) largest = std::max(largest, sizeOf(body.shape));
    if (largest > kMaxCoordinate)
        throw InputError(fmt::format("a body is {:g} mm across, which is past the limit", largest));
    if (largest > kLargestSharp && deviation < largest * kFinestOfLarge) {
        deviation = largest * kFinestOfLarge;
        sendText(Message::Warning, fmt::format("The part is {} m across, so its faces are meshed only within {} mm.",
                                               formatNumber(largest / 1000, 1), formatNumber(deviation, 4)));
    }
    const Handle(Progress) progress = new Progress(0.35, 0.55);
    const Handle(BRepMesh_Context) steps = new BRepMesh_Context;
    steps->SetFaceDiscret(new BRepMesh_FaceDiscret(new BorderOnlyForFreeForms));
    BRepMesh_IncrementalMesh meshing;
    meshing.SetShape(all);
    meshing.ChangeParameters() = firstMeshing(deviation);
    meshing.Perform(steps, progress->Start());

    std::vector<FaceMesh> meshes(std::size_t(faces.Extent()));
    const auto faceAt = [&](std::size_t i) { return TopoDS::Face(faces(int(i) + 1)); };
    const Context refining([](double done, std::string_view) { sendProgress(0.55 + 0.45 * done); });
    parallelFor(meshes.size(), refining,
                [&](std::size_t i) { meshes[i] = guarded([&] { return meshOn(faceAt(i), deviation); }); });
    for (std::size_t i = 0; i < meshes.size(); ++i) {
        for (int attempt = 0; attempt < 4 && !meshes[i].whole; ++attempt)
            if (FaceMesh made = guarded([&] { return meshAgain(faceAt(i), deviation, attempt); }); made.whole)
                meshes[i] = std::move(made);
    }
    for (const Body& body : bodies) sendBody(body, faces, meshes, deviation);
}

}  // namespace burin::cad
