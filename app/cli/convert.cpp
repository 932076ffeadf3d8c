#include <fmt/format.h>

#include "app/cli/part_options.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/io/mesh/mesh_file.h"

namespace burin::cli {

Command convertCommand() {
    std::vector<Option> options = partOptions();
    options.push_back({"-o,--output", "The STL file to write.", Option::Count::Required});
    return {"convert", "Write a part as binary STL in mm: placed, welded and facing outward.", options,
            [](const Arguments& arguments, const Context& context) {
                const std::string& output = arguments.text("--output");
                if (const std::string extension = extensionOf(output); extension != ".stl" && !extension.empty())
                    throw InputError(output + ": a part is written as .stl");
                const Workpiece workpiece = loadPart(arguments, context.stage(0, 0.8));
                const TriangleMesh& mesh = workpiece.surface->mesh();
                writeStl(mesh, output, context.stage(0.8, 1, "Writing"));
                Report report{.text = fmt::format("{}: {} triangles", output, mesh.triangles.size()),
                              .messages = workpiece.warnings};
                report.json["triangles"] = mesh.triangles.size();
                return report;
            }};
}

}  // namespace burin::cli
