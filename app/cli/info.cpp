#include <fmt/format.h>

#include <algorithm>

#include "app/cli/geometry_options.h"
#include "core/base/number.h"
#include "core/document/part_file.h"
#include "core/io/mesh/bodies.h"

namespace burin::cli {
namespace {

void describeBodies(const Job& job, const Workpiece& workpiece, Report& report) {
    const MeshFile& file = *workpiece.file;
    if (!file.cadFaces.empty()) {
        std::vector<std::uint32_t> faces = workpiece.chosen->cadFaceOfTriangle;
        const auto count = std::ranges::unique(faces).begin() - faces.begin();
        const double deviation =
            std::ranges::max(workpiece.chosen->bodies, {}, &MeshBody::deviation).deviation * job.part.number("scale");
        report.json["cad_faces"] = count;
        report.json["deviation_mm"] = deviation;
        report.text += fmt::format("CAD faces  {}, meshed within {} mm\n", count, formatNumber(deviation, 5));
    }
    const std::vector<std::size_t> chosen = bodiesNamed(file, textOf(job.part.get("bodies")));
    for (std::size_t i = 0; i < file.bodies.size(); ++i) {
        const MeshBody& body = file.bodies[i];
        const bool isChosen = std::ranges::binary_search(chosen, i), empty = body.firstTriangle == body.endTriangle;
        const Box3 box = empty ? Box3(Vec3::Zero()) : placedBounds(workpiece, body);
        report.json["bodies"].push_back(
            {{"number", i + 1},
             {"name", body.name},
             {"chosen", isChosen},
             {"triangles", body.endTriangle - body.firstTriangle},
             {"bounds", {{"min", jsonOfPoint(box.min())}, {"max", jsonOfPoint(box.max())}}}});
        report.text += fmt::format("Body {:<5} {}: {} mm{}\n", i + 1, body.name, textOfPoint(box.sizes()),
                                   isChosen ? "" : " (left out)");
    }
}

Report describePart(const Arguments& arguments, const Context& context) {
    const Job job = jobForPart(arguments);
    const Workpiece workpiece = loadWorkpiece(job, context);
    const TriangleMesh& mesh = workpiece.surface->mesh();
    const Box3& bounds = workpiece.surface->bounds();
    const SurfaceReport& found = workpiece.surface->report();

    Report report;
    report.json["triangles"] = mesh.triangles.size();
    report.json["bounds"]["min"] = jsonOfPoint(bounds.min());
    report.json["bounds"]["max"] = jsonOfPoint(bounds.max());
    report.json["closed"] = found.closed;
    report.json["warnings"] = workpiece.warnings;
    report.json["area"] = found.area;
    report.json["volume"] = found.volume;
    for (const auto& [key, count] : {std::pair("vertices", mesh.vertices.size()),
                                     {"shells", found.shells},
                                     {"boundary_edges", found.boundaryEdges},
                                     {"non_manifold_edges", found.nonManifoldEdges},
                                     {"non_manifold_vertices", found.nonManifoldVertices},
                                     {"welded_vertices", found.weldedVertices},
                                     {"degenerate_triangles", found.degenerateTriangles},
                                     {"duplicate_triangles", found.duplicateTriangles},
                                     {"flipped_triangles", found.flippedTriangles}})
        report.json[key] = count;
    if (workpiece.suggestedUnit) report.json["suggested_units"] = nameOf(*workpiece.suggestedUnit);

    report.text = fmt::format("Triangles  {}\nSize       {} mm\nFrom       {}\nTo         {}\nSurface    {}\n",
                              mesh.triangles.size(), textOfPoint(bounds.sizes()), textOfPoint(bounds.min()),
                              textOfPoint(bounds.max()), found.closed ? "closed" : "open");
    report.text += fmt::format("Shells     {}\nArea       {} mm²\n", found.shells, formatNumber(found.area, 3));
    if (found.closed) report.text += fmt::format("Volume     {} mm³\n", formatNumber(found.volume, 3));
    describeBodies(job, workpiece, report);
    for (const std::string& warning : workpiece.warnings) report.text += fmt::format("Warning    {}\n", warning);
    return report;
}

}  // namespace

Command infoCommand() {
    return {"info", "Say what a part file holds, and what is wrong with it.", partOptions(), describePart};
}

}  // namespace burin::cli
