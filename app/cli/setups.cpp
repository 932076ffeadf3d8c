#include <fmt/format.h>

#include "app/cli/geometry_options.h"
#include "app/cli/program_options.h"
#include "app/cli/reach_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/document/setups.h"
#include "core/pipeline/job_stock.h"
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

/// A job that finishes the part in the plan's set-ups, and in each first roughs it when there is stock.
void savePlan(const Arguments& arguments, const SetupPlan& plan, Job job) {
    if (job.tools.empty()) throw InputError("--save-job needs a real tool, not a line");
    if (plan.directions.empty()) throw InputError(arguments.text("PART") + ": the tool reaches none of the part");
    std::vector<std::string> kinds{strategyIn(arguments, &OperationKind::coversSurface).key};
    if (hasStock(job)) kinds.insert(kinds.begin(), "rough");
    addSetups(job, plan.directions, kinds, int(job.tools[0].number("number")));
    for (Operation& operation : job.operations) applyOptions(arguments, operation.parameters, {"tool"});
    saveJob(job, arguments.text("--save-job"));
}

Report runSetups(const Arguments& arguments, const Context& context) {
    Report report;
    Job job = jobForPart(arguments);
    applyStockOptions(arguments, job);
    SetupSearch search{.reach = reachSettings(arguments, job, report.messages)};
    search.maxTilt = arguments.has("--max-tilt") ? job.output.number("max_tilt") : maxTiltOf(job);
    Parameters finishing(operationKind("parallel").parameters);
    applyOptions(arguments, finishing, {"tool"});
    search.reach.holderClearance = finishing.number("holder_clearance");
    if (arguments.has("--cells"))
        search.cells = arguments.integer("--cells", SphereGrid::kFewestCells, kMostSetupCells);
    if (arguments.has("--most")) search.mostSetups = arguments.integer("--most", 1, 99);
    if (arguments.has("--least-gain")) search.leastGain = arguments.number("--least-gain") / 100;
    if (search.leastGain < 0 || search.leastGain > 1) throw InputError("--least-gain must be from 0 to 100");
    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.1));
    report.messages.insert(report.messages.end(), workpiece.warnings.begin(), workpiece.warnings.end());
    const SetupPlan plan = planSetups(*workpiece.surface, loadObstacles(arguments, job, workpiece, context), search,
                                      context.stage(0.1, 1));
    describePlan(plan, report);
    if (arguments.has("--save-job")) savePlan(arguments, plan, std::move(job));
    return report;
}

}  // namespace

Command setupsCommand() {
    std::vector<Option> options = reachOptions(SetupSearch().cells);
    options.push_back({"--least-gain", "The percentage of the surface that is worth another set-up. [0.1]"});
    options.push_back({"--most", "Propose no more set-ups than this. [24]"});
    const auto addOption = [&](const Parameters& parameters, std::string_view key) {
        addOptions(options, {&parameters.spec(key), 1});
    };
    for (const char* const key : {"machine", "max_tilt"}) addOption(Job().output, key);
    options.push_back({"--save-job", "Save a job that machines the part in these set-ups, for `run` or the window."});
    options.push_back(
        {"--strategy", "How that job finishes: " + strategiesWith(&OperationKind::coversSurface) + ". [auto]"});
    for (const char* const key : {"scallop", "holder_clearance"})
        addOption(Parameters(operationKind("parallel").parameters), key);
    options.push_back({"--stock", "The stock's corners, x0,y0,z0,x1,y1,z1. With stock, each set-up is roughed first."});
    options.push_back({"--stock-shape", "box or cylinder, round the part unless --stock is given."});
    return {"setups", "Propose the fewest directions from which a tool reaches the part.", options, runSetups};
}

}  // namespace burin::cli
