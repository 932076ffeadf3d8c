#include <fmt/format.h>

#include "app/cli/geometry_options.h"
#include "app/cli/reach_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/visibility/setup_plan.h"

namespace burin::cli {
namespace {

constexpr int kMostSetupCells = 80000;

void describePlan(const SetupPlan& plan, Report& report) {
    const auto percent = [](double share) { return formatNumber(100 * share, 1); };
    report.json = {{"directions", nlohmann::ordered_json::array()},
                   {"reached_fraction", plan.reached},
                   {"gains", plan.gains},
                   {"reachable_fraction", plan.reachable},
                   {"too_tight_fraction", plan.tooTight}};
    for (std::size_t i = 0; i < plan.directions.size(); ++i) {
        report.json["directions"].push_back(jsonOfPoint(plan.directions[i]));
        report.text += fmt::format("Set-up {}: from {}, for {}% of the surface\n", i + 1,
                                   textOfPoint(plan.directions[i]), percent(plan.gains[i]));
    }
    report.text += fmt::format("Reached: {}%. From all directions together: {}%. Too tight for the ball: {}%.",
                               percent(plan.reached), percent(plan.reachable), percent(plan.tooTight));
}

Report runSetups(const Arguments& arguments, const Context& context) {
    Report report;
    Job job = jobForPart(arguments);
    SetupSearch search{.reach = reachSettings(arguments, job, report.messages)};
    if (arguments.has("--cells"))
        search.cells = arguments.integer("--cells", SphereGrid::kFewestCells, kMostSetupCells);
    if (arguments.has("--most")) search.mostSetups = arguments.integer("--most", 1, 99);
    if (arguments.has("--least-gain")) search.leastGain = arguments.number("--least-gain") / 100;
    if (search.leastGain < 0 || search.leastGain > 1) throw InputError("--least-gain must be from 0 to 100");
    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.1));
    report.messages.insert(report.messages.end(), workpiece.warnings.begin(), workpiece.warnings.end());
    const SetupPlan plan =
        planSetups(*workpiece.surface, loadObstacles(arguments, workpiece, context), search, context.stage(0.1, 1));
    describePlan(plan, report);
    return report;
}

}  // namespace

Command setupsCommand() {
    std::vector<Option> options = reachOptions(SetupSearch().cells);
    options.push_back({"--least-gain", "The percentage of the surface that is worth another set-up. [0.1]"});
    options.push_back({"--most", "Propose no more set-ups than this. [24]"});
    return {"setups", "Propose the fewest directions from which a tool reaches the part.", options, runSetups};
}

}  // namespace burin::cli
