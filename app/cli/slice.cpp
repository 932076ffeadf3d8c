#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "app/cli/geometry_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/drawing/contour_file.h"

namespace burin::cli {
namespace {

nlohmann::ordered_json jsonOfPath(const Slicer& slicer, std::span<const Vec2> points, double z) {
    nlohmann::ordered_json::array_t path;
    path.reserve(points.size());
    for (const Vec2& point : points) path.push_back(jsonOfPoint(slicer.toSpace(point, z)));
    return path;
}

nlohmann::ordered_json jsonOfLoop(const Slicer& slicer, const SliceLoop& loop, const Level& level) {
    nlohmann::ordered_json entry;
    entry["contours"] = loop.contours;
    if (loop.contours.empty() || !level.contours[loop.contours[0]].closed)
        entry["points"] = jsonOfPath(slicer, loop.points, level.z);
    return entry;
}

nlohmann::ordered_json jsonOfLevel(const Slicer& slicer, const Level& level) {
    nlohmann::ordered_json::array_t contours, regions;
    for (const Contour& contour : level.contours) {
        nlohmann::ordered_json& entry = contours.emplace_back();
        entry["closed"] = contour.closed;
        entry["points"] = jsonOfPath(slicer, contour.points, level.z);
    }
    for (const SliceRegion& region : level.regions) {
        nlohmann::ordered_json::array_t islands;
        for (const SliceLoop& island : region.islands)
            islands.emplace_back(jsonOfLoop(slicer, island, level))["features"] = slicer.featuresBelow(island, level.z);
        nlohmann::ordered_json& entry = regions.emplace_back();
        entry["area"] = region.area;
        entry["features"] = slicer.featuresAbove(region, level.z);
        entry["outer"] = jsonOfLoop(slicer, region.outer, level);
        entry["islands"] = std::move(islands);
    }
    nlohmann::ordered_json entry;
    entry["z"] = level.z;
    entry["contours"] = nullptr;  // Adding a key copies the values before it, so the large one is set last.
    entry["regions"] = std::move(regions);
    entry["contours"] = std::move(contours);
    return entry;
}

std::string textOfLevel(const Level& level) {
    const std::size_t closed = std::ranges::count(level.contours, true, &Contour::closed);
    std::size_t islands = 0;
    double area = 0;
    for (const SliceRegion& region : level.regions) {
        islands += region.islands.size();
        area += region.area;
    }
    return fmt::format("{:>10.4f}{:>8}{:>8}{:>9}{:>9}{:>14.3f}\n", level.z, closed, level.contours.size() - closed,
                       level.regions.size(), islands, area);
}

Report slicePart(const Arguments& arguments, const Context& context) {
    if (arguments.has("--z") == arguments.has("--step")) throw InputError("slice takes either --z or --step");
    if (arguments.has("--output")) checkContourPath(arguments.text("--output"));
    const SlicerParameters parameters = slicerParameters(arguments);
    std::vector<double> heights = arguments.numbers("--z");
    const Workpiece workpiece = loadPart(arguments, context.stage(0, 0.6));

    const auto start = std::chrono::steady_clock::now();
    const Slicer slicer(workpiece.surface, parameters, context.stage(0.6, 0.7, "Finding the points"));
    if (heights.empty()) heights = slicer.heightsAtStep(arguments.number("--step"));
    const std::vector<Level> levels = slicer.levels(heights, context.stage(0.7, 1, "Slicing"));
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    if (arguments.has("--output")) writeContours(levels, arguments.text("--output"), context.stage(1, 1, "Writing"));

    Report report{.messages = workpiece.warnings};
    if (std::ranges::all_of(levels, [](const Level& level) { return level.contours.empty(); }))
        report.messages.push_back(fmt::format("No plane cuts the part, which reaches from {} to {}.",
                                              formatNumber(slicer.bottom(), 4), formatNumber(slicer.top(), 4)));
    report.json["seconds"] = seconds.count();
    nlohmann::ordered_json& list = report.json["levels"] = nlohmann::ordered_json::array();
    report.text =
        fmt::format("{:>10}{:>8}{:>8}{:>9}{:>9}{:>14}\n", "z", "closed", "open", "regions", "islands", "area");
    for (const Level& level : levels) {
        context.checkpoint();
        if (arguments.has("--json")) list.push_back(jsonOfLevel(slicer, level));
        report.text += textOfLevel(level);
    }
    return report;
}

}  // namespace

Command sliceCommand() {
    std::vector<Option> options = slicerOptions();
    options.push_back({"--z", "The height of a plane. May be repeated.", Option::Count::Repeated});
    options.push_back({"--step", "Put a plane at each multiple of this between the part's top and bottom."});
    options.push_back({"-o,--output", "Write the contours as .dxf or .svg."});
    return {"slice", "Cut a part with parallel planes into contours and regions.", options, slicePart};
}

}  // namespace burin::cli
