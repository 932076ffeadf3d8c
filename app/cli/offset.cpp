#include "core/region/offset.h"

#include <fmt/format.h>

#include <chrono>

#include "app/cli/region_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/parallel.h"

namespace burin::cli {
namespace {

nlohmann::ordered_json loopsAsJson(const Region& region, double tolerance) {
    nlohmann::ordered_json loops = nlohmann::ordered_json::array();
    for (const Polyline2& loop : flatten(region, tolerance)) {
        nlohmann::ordered_json& points = loops.emplace_back();
        for (const Vec2& point : loop) points.push_back({point.x(), point.y()});
    }
    return loops;
}

Report runOffset(const Arguments& arguments, const Context& context) {
    const std::vector<double> distances = arguments.numbers("--distance");
    if (distances.empty()) throw InputError("--distance is required");
    const double tolerance = arguments.has("--tolerance") ? arguments.number("--tolerance") : 0.001;
    if (tolerance < 1e-5) throw InputError("--tolerance must be 0.00001 at least");
    // The drawing's splines and the result's arcs share the tolerance.
    const Drawing drawing = loadRegion(arguments, tolerance / 2, context);

    const auto start = std::chrono::steady_clock::now();
    const RegionOffsetter offsetter(drawing.region);
    std::vector<Region> results(distances.size());
    parallelFor(distances.size(), context, [&](std::size_t i) { results[i] = offsetter.at(distances[i], context); });
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    if (arguments.has("--output")) writeDrawing(arguments.text("--output"), results, tolerance / 2);
    const Vec2 size = drawing.size();
    Report report{.messages = drawing.warnings};
    report.text = fmt::format("The drawing is {} × {} mm.\n", formatNumber(size.x(), 3), formatNumber(size.y(), 3));
    report.json["size_mm"] = {size.x(), size.y()};
    for (std::size_t i = 0; i < results.size(); ++i) {
        const std::size_t loops = results[i].loops.size();
        report.text += fmt::format("{} mm: {} mm² in {} loop{}\n", formatNumber(distances[i]),
                                   formatNumber(area(results[i]), 3), loops, loops == 1 ? "" : "s");
        if (!arguments.has("--json")) continue;
        report.json["offsets"].push_back({{"distance", distances[i]},
                                          {"area", area(results[i])},
                                          {"loops", loopsAsJson(results[i], tolerance / 2)}});
    }
    report.json["seconds"] = seconds.count();
    report.json["layers"] = drawing.layers;
    report.json["warnings"] = drawing.warnings;
    return report;
}

}  // namespace

Command offsetCommand() {
    std::vector<Option> options = regionOptions();
    options.push_back({"--distance", "How far to offset, in mm. Negative shrinks.", Option::Count::Repeated});
    options.push_back({"--tolerance", "How far the points given may stray from the true offset, in mm. [0.001]"});
    options.push_back({"-o,--output", "A .dxf, .svg or .json file for the offsets, a layer for each."});
    return {"offset", "Shrink or grow a region, with its islands.", options, runOffset};
}

}  // namespace burin::cli
