#include "core/planner/auto_plan.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/operations/registry.h"
#include "core/pipeline/job_stock.h"
#include "core/planner/directions.h"
#include "core/planner/five_axis_plan.h"
#include "core/planner/grip.h"
#include "core/planner/second_side.h"
#include "core/planner/steps.h"
#include "core/strategy/roughing/clearing.h"
#include "core/visibility/area_map.h"

namespace burin {
namespace {

constexpr std::size_t kSurveyPoints = 40000;

/// Besides the upright one, ahead of finishing with five axes.
constexpr std::size_t kMostRoughingDirections = 6;

/// Finishing takes a skin like this in its stride, so it is not worth rest roughing.
constexpr double kLeastRest = 0.1;

/// Stick-out, in diameters, from which a tool is called slender.
constexpr double kSlender = 8;

/// Boxes in work coordinates would not turn with the part.
bool mayTurn(const Job& job) {
    return job.plan.flag("orient") && !job.stock.isSet("box") &&
           std::ranges::all_of(job.fixtures, [](const Parameters& fixture) { return fixture.text("shape") == "vice"; });
}

std::vector<Survey> surveysOf(Job job, const Workpiece& workpiece, std::span<const Vec3> directions,
                              const Context& context) {
    addOperation(job, "auto", 1);
    for (const Vec3& direction : directions) {
        const int number = addNumberedSetup(job, direction);
        addOperation(job, "auto", 1).parameters.set("setup", double(number));
    }
    std::vector<Survey> surveys;
    for (const Stage& stage : stagesOf(job)) surveys.emplace_back(job, workpiece, stage, context);
    return surveys;
}

/// The job gets the tools as they are needed. Of the library's it gets only those, numbered in the order of their use.
void fitTools(const Steps& steps, std::vector<KitTool>& kit, Job& job) {
    if (job.plan.text("tools") != "library") {
        for (Parameters& entry : job.tools)
            entry = std::ranges::find(kit, int(entry.number("number")), &KitTool::number)->fitted();
        return;
    }
    std::vector<KitTool*> used;
    for (const Step& step : steps.list)
        if (std::ranges::find(used, step.tool) == used.end()) used.push_back(step.tool);
    for (KitTool* const tool : used) {
        if (!tool->ownNumber) {
            const auto taken = [&](int number) {
                return std::ranges::any_of(
                    used, [&](const KitTool* other) { return other->ownNumber && other->number() == number; });
            };
            int number = 1;
            while (taken(number)) ++number;
            tool->entry.set("number", double(number));
            tool->ownNumber = true;
        }
    }
    job.tools.clear();
    for (const KitTool* const tool : used) job.tools.push_back(tool->fitted());
}

std::string nameOfStep(const Step& step, const Job& job, int setup) {
    std::string name = !step.name.empty()     ? step.name
                       : step.kind == "rough" ? (step.rest ? "Rest rough" : "Rough")
                                              : (step.rest ? "Rest finish" : "Finish");
    const std::string where = setup > 0 ? fmt::format(", set-up {}", setup) : "";
    const auto taken = [&](const std::string& each) {
        return std::ranges::count(job.operations, each + where,
                                  [](const Operation& other) { return other.parameters.text("name"); }) > 0;
    };
    if (taken(name) && name.find("Ø") == std::string::npos) name += " Ø" + formatNumber(step.tool->longest.diameter, 3);
    std::string own = name;
    for (int serial = 2; taken(own); ++serial) own = fmt::format("{} ({})", name, serial);
    return own + where;
}

/// A bounded width lets the cut go three times as deep as the table's, which must suit a slot. Harder materials, whose
/// table takes a thinner chip, get a narrower cut.
void setAdaptiveCut(const Step& step, const CuttingData& data, const Parameters& material, Parameters& parameters) {
    constexpr double kForcePerSquare = 7.5, kMostForce = 1000;  // In N, for each mm² of the diameter's square.
    const Tool tool = toolOf(step.tool->fitted());
    const auto rounded = [](double length) { return std::max(0.01, std::floor(length * 100 + 1e-6) / 100); };
    const double stepdown =
        std::min({3 * data.stepdown, tool.fluteLength > 0 ? 0.95 * tool.fluteLength : kInfinity, tool.stickout - 2});
    const double share = std::clamp(1.2 * material.number("stepover") / 100 * material.number("chip"), 0.1, 0.48);
    parameters.parse("strategy", "adaptive");
    parameters.set("stepdown", rounded(stepdown));
    parameters.set("stepover", rounded(share * tool.diameter));
    parameters.set("step_up", rounded(std::min(step.mostStepdown, data.stepdown)));
    parameters.set("most_force", std::ceil(std::min(kMostForce, kForcePerSquare * square(tool.diameter))));
}

void addStep(const Step& step, int setup, bool facesDone, const Parameters& material, Job& job) {
    const std::string name = nameOfStep(step, job, setup);
    const CuttingData data = cuttingDataFor(material, step.tool->fitted(), machineLimitsOf(job));
    Parameters& parameters = addOperation(job, step.kind, step.tool->number()).parameters;
    parameters.set("name", name);
    if (setup > 0) parameters.set("setup", double(setup));
    parameters.set("speed", data.speed);
    parameters.set("feed", data.feed);
    parameters.set("plunge_feed", data.plungeFeed);
    parameters.set("coolant", material.get("coolant"));
    if (parameters.declares("feeds") && step.kind != "bore" && hasStock(job)) {
        parameters.parse("feeds", "load");
        if (step.tool->entry.isSet("feed")) parameters.set("most_feed", data.feed);
        if (!isFaceMill(step.tool->longest)) parameters.set("feed", data.fullFeed);
    }
    if (step.kind == "rough" && !step.rest && roughsAdaptively(step.tool->longest)) {
        setAdaptiveCut(step, data, material, parameters);
        parameters.set("allowance", job.plan.get("allowance"));
    } else if (step.kind == "rough") {
        const double stepdown = std::min(data.stepdown, step.mostStepdown);
        const bool flat = step.tool->longest.shape == ToolShape::Flat;
        const double stepover =
            flat ? data.stepover : std::min(data.stepover, clearingStepover(step.tool->longest, stepdown));
        parameters.set("stepdown", stepdown);
        // A ball leaves the terraces to finishing, and takes only what lies in corners.
        if (step.rest)
            parameters.set("least_rest", step.tool->longest.shape == ToolShape::Ball ? step.tool->longest.diameter / 2.5
                                                                                     : kLeastRest);
        parameters.set("stepover", std::max(0.001, std::floor(stepover * 1000 + 1e-6) / 1000));
        parameters.set("allowance", job.plan.get("allowance"));
    } else if (step.kind == "auto") {
        parameters.set("scallop", job.plan.get("scallop"));
        parameters.set("skip_floors", facesDone);
        parameters.set("try_scallop", step.tool->longest.shape == ToolShape::Ball && step.restOf == 0);
        parameters.set("along_corners", step.restOf > 0);
        if (step.restOf > 0) parameters.set("rest_of", step.restOf);
    }
    if (step.kind == "holes")
        parameters.set("plunge_feed", step.tool->longest.mills() ? std::ceil(data.feed / 6) : data.plungeFeed);
    for (const auto& [key, value] : step.values) parameters.set(key, value);
}

void addSteps(const Steps& steps, std::span<const Vec3> directions, const Parameters& material, Job& job) {
    std::size_t current = 0;
    int setup = 0;
    bool facesDone = false;
    for (const Step& step : steps.list) {
        if (step.setup != current) {
            current = step.setup;
            setup = current > 0 ? addNumberedSetup(job, directions[current - 1]) : 0;
        }
        facesDone |= operationKind(step.kind).finishesFaces;
        addStep(step, setup, facesDone, material, job);
    }
}

ToolChoice choiceOf(const KitTool& tool) {
    const Tool fitted = toolOf(tool.fitted());
    if (tool.needed == 0)
        return {tool.number(), 0, tool.label() + " is not used: it would save no time and reach no more.",
                specOf(fitted)};
    const double needed = tool.fixed ? std::min(fitted.stickout, std::ceil(tool.needed)) : fitted.stickout;
    std::string note =
        tool.fixed ? fmt::format("{} keeps its stick-out of {} mm", tool.label(), formatNumber(fitted.stickout, 1))
                   : fmt::format("{} needs a stick-out of {} mm, from a holder up to {} mm across", tool.label(),
                                 formatNumber(needed, 1), formatNumber(fitted.holderDiameter, 1));
    if (needed < fitted.stickout - 1) note += fmt::format("; {} mm would do", formatNumber(needed, 1));
    if (fitted.stickout > kSlender * std::max(fitted.diameter, fitted.shankDiameter))
        note += ". That is slender, so its cuts are lighter";
    if (tool.unroughed)
        note += fmt::format(". No roughing tool gets in ahead of it at X{} Y{} Z{}, so there it steps down by ramps",
                            formatNumber(tool.unroughed->x(), 1), formatNumber(tool.unroughed->y(), 1),
                            formatNumber(tool.unroughed->z(), 1));
    return {tool.number(), needed, note + '.', specOf(fitted)};
}

}  // namespace

Plan planJob(Job job, const Workpiece& workpiece, std::span<const Parameters> materials, const Context& context) {
    if (!workpiece.surface) throw InputError("planning needs a part: choose the part's file");
    if (!(workpiece.surface->report().area > 0)) throw InputError("the part has no area");
    const Parameters& material = materialNamed(materials, job.plan.text("material"));
    job.plan.set("material", material.get("name"));
    if (job.tools.empty()) job.plan.parse("tools", "library");
    if (job.stock.text("shape") == "auto") job.stock.parse("shape", "box");
    job.operations.clear();
    job.setups.clear();
    dropGrip(job);
    dropSecondSide(job);
    for (const Parameters& fixture : job.fixtures)
        if (fixture.flag("enabled") && fixture.numberOr("setup", 0) != 0)
            throw InputError(fixture.text("name") + ": it belongs to a set-up that planning would replace");
    if (mayTurn(job)) {
        const Vec3 up =
            bestUp(job, loadWorkpiece(job, context.stage(0, 0), &workpiece), context.stage(0, 0.1, "Turning the part"));
        job.setup.set("up", std::vector<double>(up.begin(), up.end()));
    }
    const Workpiece placed = loadWorkpiece(job, context.stage(0.1, 0.15), &workpiece);

    std::vector<KitTool> kit = kitOf(job, material);
    std::vector<Vec3> directions =
        furtherDirections(job, placed, finishersOf(kit).back()->longest, context.stage(0.15, 0.5));
    const SecondSide second = holdSecondSide(job, placed, directions, kit);
    if (!second.frame) leaveGrip(job, placed, !directions.empty() && machineOf(job) == Machine::ThreeAxis);

    const Context choosing = context.stage(0.5, 1, "Choosing tools");
    const std::vector<Survey> surveys = surveysOf(job, placed, directions, choosing.stage(0, 0));
    const std::vector<SurfacePoint> points = AreaSampler(placed.surface->mesh(), {}, context).points(0, kSurveyPoints);
    Steps steps = chooseSteps(job, placed, surveys, points, kit, choosing);
    if (suitsFiveAxes(job, steps)) {
        const Context again = choosing.stage(1, 1);
        kit = kitOf(job, material);
        shortenForLeaning(kit);
        directions = furtherDirections(job, placed, finishersOf(kit).back()->longest, again);
        if (!job.plan.isSet("setups")) directions.resize(std::min(directions.size(), kMostRoughingDirections));
        steps = chooseSteps(job, placed, surveysOf(job, placed, directions, again), points, kit, again);
        finishWithFiveAxes(steps);
    }
    keepInFrame(second, job, placed, kit, steps);
    fitTools(steps, kit, job);
    addSteps(steps, directions, material, job);
    concludeSecondSide(second, job);

    Plan plan{.finished = double(std::ranges::count(steps.misses, Miss::None)) / double(points.size()),
              .uncut = uncutOf(job, points, steps.misses, steps.smallest->longest, steps.tooShort)};
    plan.notes = steps.notes;
    const bool fromLibrary = job.plan.text("tools") == "library";
    for (const KitTool& tool : kit)
        if (!fromLibrary || std::ranges::count(steps.list, &tool, &Step::tool) > 0)
            plan.tools.push_back(choiceOf(tool));
    std::ranges::sort(plan.tools, {}, &ToolChoice::number);
    plan.job = std::move(job);
    return plan;
}

}  // namespace burin
