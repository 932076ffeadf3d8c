#include <fmt/format.h>

#include "app/cli/geometry_options.h"
#include "core/base/number.h"
#include "core/feature/cavities.h"
#include "core/feature/floors.h"

namespace burin::cli {
namespace {

void addPoints(const Slicer& slicer, double leastPersistence, Report& report) {
    nlohmann::ordered_json& list = report.json["points"] = nlohmann::ordered_json::array();
    report.text += fmt::format("{:<21}{:<6}{:<8}{:<13}position\n", "kind", "fold", "shape", "persistence");
    for (const CharacteristicPoint& point : slicer.points()) {
        if (point.persistence < leastPersistence) continue;
        nlohmann::ordered_json& entry = list.emplace_back();
        entry["kind"] = nameOf(point.kind);
        entry["position"] = jsonOfPoint(point.position);
        entry["fold"] = point.fold;
        entry["id"] = &point - slicer.points().data();
        entry["shape"] = nameOf(point.shape);
        entry["height"] = point.height;
        entry["persistence"] = point.persistence;
        entry["euler_index"] = point.eulerIndex;
        report.text += fmt::format("{:<21}{:<6}{:<8}{:<13}{}\n", nameOf(point.kind), point.fold, nameOf(point.shape),
                                   formatNumber(point.persistence, 4), textOfPoint(point.position));
    }
}

void addCavities(const std::vector<Cavity>& cavities, Report& report) {
    nlohmann::ordered_json& list = report.json["cavities"] = nlohmann::ordered_json::array();
    for (const Cavity& cavity : cavities) {
        nlohmann::ordered_json& entry = list.emplace_back();
        entry["depth"] = cavity.depth;
        entry["lowest"] = jsonOfPoint(cavity.lowest);
        entry["clearance"] = cavity.clearance;
        entry["point"] = cavity.point;
        report.text +=
            fmt::format("Cavity {} mm deep, lowest at {}\n", formatNumber(cavity.depth, 4), textOfPoint(cavity.lowest));
    }
}

void addFloors(const std::vector<FloorLevel>& floors, Report& report) {
    nlohmann::ordered_json& list = report.json["floors"] = nlohmann::ordered_json::array();
    for (const FloorLevel& floor : floors) {
        nlohmann::ordered_json& entry = list.emplace_back();
        entry["z"] = floor.z;
        entry["area"] = floor.area;
        report.text += fmt::format("Floor at {}, {} mm²\n", formatNumber(floor.z, 4), formatNumber(floor.area, 2));
    }
}

Report listPoints(const Arguments& arguments, const Context& context) {
    const SlicerParameters parameters = slicerParameters(arguments);
    const double leastPersistence = arguments.has("--persistence") ? arguments.number("--persistence") : 0;
    const Workpiece workpiece = loadPart(arguments, context.stage(0, 0.7));
    const Slicer slicer(workpiece.surface, parameters, context.stage(0.7, 1, "Finding the points"));

    Report report{.messages = workpiece.warnings};
    addPoints(slicer, leastPersistence, report);
    report.json["stock_height"] = slicer.top() - slicer.bottom();
    report.text += fmt::format("\nStock height {} mm\n", formatNumber(slicer.top() - slicer.bottom(), 4));
    addCavities(findCavities(slicer, leastPersistence, context), report);
    addFloors(floorLevels(*workpiece.surface, {.direction = parameters.direction}), report);
    return report;
}

}  // namespace

Command pointsCommand() {
    std::vector<Option> options = slicerOptions();
    options.push_back({"--persistence", "Leave out points and cavities that stand out by less than this. [0]"});
    return {"points", "List a part's peaks, pits and saddles, its cavities and its floors.", options, listPoints};
}

}  // namespace burin::cli
