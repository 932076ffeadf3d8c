#include <fmt/format.h>

#include "app/cli/geometry_options.h"
#include "core/base/number.h"

namespace burin::cli {
namespace {

Report describePart(const Arguments& arguments, const Context& context) {
    const Workpiece workpiece = loadPart(arguments, context);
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
    for (const std::string& warning : workpiece.warnings) report.text += fmt::format("Warning    {}\n", warning);
    return report;
}

}  // namespace

Command infoCommand() {
    return {"info", "Say what a part file holds, and what is wrong with it.", partOptions(), describePart};
}

}  // namespace burin::cli
