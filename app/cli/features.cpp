#include "app/cli/geometry_options.h"
#include "app/cli/part_options.h"
#include "core/base/number.h"
#include "core/feature/faces.h"
#include "core/feature/holes.h"

namespace burin::cli {
namespace {

double toMicron(double length) { return std::round(length * 1e4) / 1e4; }

void addHoles(const std::vector<Hole>& holes, Report& report) {
    nlohmann::ordered_json& list = report.json["holes"] = nlohmann::ordered_json::array();
    for (const Hole& hole : holes) {
        nlohmann::ordered_json& entry = list.emplace_back();
        entry = {{"top", jsonOfPoint(hole.top)},
                 {"axis", jsonOfPoint(hole.axis)},
                 {"diameter", toMicron(hole.diameter)},
                 {"depth", toMicron(hole.depth)},
                 {"through", hole.through},
                 {"flat_bottom", hole.flatBottom},
                 {"clear_diameter", toMicron(hole.clearDiameter)}};
        if (hole.sinkDiameter > 0)
            entry["countersink"] = {{"diameter", toMicron(hole.sinkDiameter)},
                                    {"angle", std::round(hole.sinkAngle * 10) / 10}};
        report.text +=
            fmt::format("Hole {}, at {}, along {}\n", describe(hole), textOfPoint(hole.top), textOfPoint(hole.axis));
    }
}

void addFaces(const std::vector<Face>& faces, Report& report) {
    for (const auto& [kind, key] :
         {std::pair(FaceKind::Floor, "floors"), {FaceKind::Wall, "walls"}, {FaceKind::Chamfer, "chamfers"}}) {
        nlohmann::ordered_json& list = report.json[key] = nlohmann::ordered_json::array();
        double area = 0;
        for (const Face& face : faces) {
            if (face.kind != kind) continue;
            list.push_back({{"low", toMicron(face.low)},
                            {"high", toMicron(face.high)},
                            {"area", toMicron(face.area)},
                            {"slope", std::round(face.slope * 10) / 10}});
            area += face.area;
        }
        report.text += fmt::format("{} {}, {} mm²\n", list.size(), key, formatNumber(area, 1));
    }
}

}  // namespace

Command featuresCommand() {
    return {"features", "List a part's holes along any axis, and its floors, walls and chamfers.", partOptions(),
            [](const Arguments& arguments, const Context& context) {
                const Workpiece workpiece = loadPart(arguments, context.stage(0, 0.6));
                Report report{.messages = workpiece.warnings};
                addHoles(findHoles(*workpiece.surface, context.stage(0.6, 1, "Finding the features")), report);
                addFaces(findFaces(*workpiece.surface, Vec3::UnitZ(), context.stage(1, 1)), report);
                return report;
            }};
}

}  // namespace burin::cli
