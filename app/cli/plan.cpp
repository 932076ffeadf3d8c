#include <fmt/format.h>

#include "app/cli/geometry_options.h"
#include "app/cli/program_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/pipeline/job_stock.h"
#include "core/planner/auto_plan.h"

namespace burin::cli {
namespace {

void describeOperations(const Job& job, Report& report) {
    report.json["operations"] = nlohmann::ordered_json::array();
    for (const Operation& operation : job.operations) {
        const Parameters& parameters = operation.parameters;
        const Parameters* const setup = setupOf(job, operation);
        const auto number = int(parameters.number("tool"));
        report.json["operations"].push_back(
            {{"name", parameters.text("name")},
             {"kind", operation.kind},
             {"tool", number},
             {"direction", jsonOfPoint(setup != nullptr ? setup->vector("direction") : Vec3::UnitZ())},
             {"feed", parameters.number("feed")},
             {"speed", parameters.number("speed")}});
        report.text += fmt::format("{:<28} T{:<3} S{:<6} F{}\n", parameters.text("name"), number,
                                   formatNumber(parameters.number("speed")), formatNumber(parameters.number("feed")));
    }
}

Report reportOnPlan(const Plan& plan) {
    Report report;
    describeOperations(plan.job, report);
    for (const ToolChoice& tool : plan.tools) {
        report.json["tools"].push_back({{"number", tool.number},
                                        {"used", tool.stickout > 0},
                                        {"stickout", tool.stickout},
                                        {"note", tool.note},
                                        {"spec", tool.spec}});
        report.text += tool.note + '\n';
    }
    report.json["notes"] = plan.notes;
    for (const std::string& note : plan.notes) report.text += note + '\n';
    report.json["finished_fraction"] = plan.finished;
    report.json["uncut"] = nlohmann::ordered_json::array();
    report.text += fmt::format("The plan finishes {}% of the surface.", formatNumber(100 * plan.finished, 1));
    for (const Uncut& uncut : plan.uncut) {
        report.json["uncut"].push_back(
            {{"cause", keyOf(uncut.cause)}, {"fraction", uncut.share}, {"reason", uncut.reason}});
        report.text += '\n' + uncut.reason;
    }
    return report;
}

Report runPlan(const Arguments& arguments, const Context& context) {
    Job job = jobForPart(arguments);
    applyStockOptions(arguments, job);
    addFixtures(arguments, job);
    applyOptions(arguments, job.output);
    applyOptions(arguments, job.plan);
    if (arguments.has("--tool")) addTools(arguments, job);
    const std::vector<Parameters> materials =
        arguments.has("--materials") ? loadMaterials(arguments.text("--materials")) : userMaterials();
    if (arguments.has("--materials") && arguments.has("--material")) {  // `run` will not have that table.
        const Parameters& row = materialNamed(materials, arguments.text("--material"));
        for (const char* const key : {"specific_force", "force_exponent"})
            if (!job.output.isSet(key))
                job.output.set(key, row.number("specific_force") > 0 ? row.get(key) : defaultMaterials()[0].get(key));
    }
    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.2));
    const Plan plan = planJob(std::move(job), workpiece, materials, context.stage(0.2, 1));
    saveJob(plan.job, arguments.text("--output"));
    Report report = reportOnPlan(plan);
    report.messages = workpiece.warnings;
    if (const auto shortfall = shortfallOf(plan.job, loadWorkpiece(plan.job, context.stage(1, 1), &workpiece)))
        report.messages.push_back(*shortfall);
    report.json["warnings"] = report.messages;
    return report;
}

}  // namespace

Command planCommand() {
    std::vector<Option> options = partOptions();
    options.push_back(toolOption());
    options.back().help += ". Without any, the plan chooses from the tool library.";
    options.push_back({"-o,--output", "The job to write, for `run` or the window.", Option::Count::Required});
    addOptions(options, Job().plan.specs(), {"tools"});
    options.push_back({"--materials", "A table of materials, in place of your own or the built-in one."});
    addHoldingOptions(options);
    addOptions(options, Job().output.specs());
    return {"plan", "Choose set-ups, tools, operations and feeds for a part, and save them as a job.", options,
            runPlan};
}

}  // namespace burin::cli
