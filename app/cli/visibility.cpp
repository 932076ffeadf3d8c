#include <fmt/format.h>

#include <chrono>

#include "app/cli/geometry_options.h"
#include "app/cli/reach_options.h"
#include "core/base/error.h"
#include "core/base/number.h"

namespace burin::cli {
namespace {

constexpr int kConeCells = 20000;

Vec3 tripleOf(const Arguments& arguments, const std::string& flag) {
    const std::optional<std::vector<double>> numbers = parseNumbers(arguments.text(flag));
    if (!numbers || numbers->size() != 3 || Vec3(numbers->data()).cwiseAbs().maxCoeff() > 1e6)
        throw InputError(
            fmt::format("{}: expected x,y,z, each within a million, not \"{}\"", flag, arguments.text(flag)));
    return Vec3(numbers->data());
}

void reportDirection(const Obstacles& obstacles, const RestingTool& resting, const ReachSettings& settings,
                     const Vec3& direction, Report& report) {
    const bool clear = isClear(obstacles, resting, direction);
    const std::optional<double> stickout = shortestStickout(obstacles, resting.contact, direction, settings);
    report.json["direction"] = jsonOfPoint(direction);
    report.json["clear"] = clear;
    report.json["shortest_stickout"] = stickout ? nlohmann::ordered_json(*stickout) : nullptr;
    report.text += fmt::format("Along {} the tool is {}.", textOfPoint(direction), clear ? "clear" : "blocked");
    if (stickout)
        report.text += fmt::format(" The holder clears from a stick-out of {} mm.", formatNumber(*stickout, 2));
}

Report runVisibility(const Arguments& arguments, const Context& context) {
    Report report;
    Job job = jobForPart(arguments);
    const ReachSettings settings = reachSettings(arguments, job, report.messages);
    const Vec3 asked = tripleOf(arguments, "--point");
    Parameters along = job.setup;  // Its "up" reads every way to write a direction.
    try {
        if (arguments.has("--direction")) along.parse("up", arguments.text("--direction"));
    } catch (const InputError& error) {
        throw InputError(fmt::format("--direction: {}", error.what()));
    }
    const SphereGrid grid(cellsOf(arguments, kConeCells));
    const Workpiece workpiece = loadWorkpiece(job, context);
    const Obstacles obstacles = loadObstacles(arguments, job, workpiece, context);
    report.messages.insert(report.messages.end(), workpiece.warnings.begin(), workpiece.warnings.end());

    const auto start = std::chrono::steady_clock::now();
    const SurfacePoint point = obstacles.onPart(asked);
    const RestingTool resting = restingToolAt(obstacles, point, settings);
    const SphericalMap cone = visibilityCone(obstacles, resting, grid);
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

    if (const double gap = (point.position - asked).norm(); gap > settings.tolerance)
        report.messages.push_back(fmt::format("The point is {} mm off the part; its nearest point, {}, is used.",
                                              formatNumber(gap, 3), textOfPoint(point.position)));
    const std::optional<SafestDirection> best = safestDirection(grid, cone);
    report.json = {{"cells", grid.size()},
                   {"free_fraction", cone.fraction()},
                   {"gouged", resting.gouged},
                   {"feasible_radius", resting.radius},
                   {"best_direction", best ? jsonOfPoint(best->direction) : nullptr},
                   {"seconds", seconds.count()},
                   {"margin_deg", best ? best->margin : 0},
                   {"patches", patchesOf(grid, cone).size()},
                   {"point", jsonOfPoint(point.position)},
                   {"normal", jsonOfPoint(point.normal)}};
    if (resting.gouged)
        report.text = fmt::format("The ball gouges here. The largest that fits has the radius {} mm, and for that:\n",
                                  formatNumber(resting.radius, 3));
    report.text += fmt::format("{} of {} cells are free, {}% of the sphere.\n", cone.count(), grid.size(),
                               formatNumber(100 * cone.fraction(), 3));
    if (best)
        report.text += fmt::format("The safest direction is {}, {}° from the nearest blocked one.\n",
                                   textOfPoint(best->direction), formatNumber(best->margin, 1));
    if (arguments.has("--direction"))
        reportDirection(obstacles, resting, settings, along.vector("up").stableNormalized(), report);
    else if (best)
        reportDirection(obstacles, resting, settings, best->direction, report);
    return report;
}

}  // namespace

Command visibilityCommand() {
    std::vector<Option> options = reachOptions(kConeCells);
    options.push_back({"--point", "A point on the part, x,y,z.", Option::Count::Required});
    options.push_back({"--direction", "The direction to give the shortest stick-out for. [the safest]"});
    return {"visibility", "Find the directions from which a tool reaches a point.", options, runVisibility};
}

}  // namespace burin::cli
