#include "core/planner/five_axis_plan.h"

#include <set>

#include "core/document/job_post.h"
#include "core/document/setups.h"
#include "core/nc/post/description.h"

namespace burin {
namespace {

bool finishesSurface(const Step& step) { return step.kind == "auto"; }

}  // namespace

bool suitsFiveAxes(const Job& job, const Steps& steps) {
    constexpr std::size_t kFewestSetups = 3;  // With fewer, their overlaps cost less than rotary motion would.
    std::set<std::size_t> setups;
    for (const Step& step : steps.list) {
        if (!finishesSurface(step)) continue;
        if (step.tool->longest.shape != ToolShape::Ball) return false;
        setups.insert(step.setup);
    }
    const MachineSettings machine = outputSettingsOf(job).machine;
    const bool able = machine.axes != Machine::ThreeAxis && machine.tilt.wrap == RotaryWrap::None &&
                      machine.turn.wrap == RotaryWrap::None && postOf(job)->has(PostEvent::TurningFeed);
    return able && job.plan.flag("five_axes") && setups.size() >= kFewestSetups && steps.byBalls >= 0.5;
}

void shortenForLeaning(std::vector<KitTool>& kit) {
    constexpr double kShareOfLongest = 5.0 / 12;
    for (KitTool& each : kit) {
        Tool& tool = each.longest;
        if (each.fixed || !tool.mills()) continue;
        const double least = std::max(tool.fluteLength + 2, tool.shoulderLength);
        tool.stickout = std::min(tool.stickout, std::ceil(std::max(least, kShareOfLongest * longestStickout(tool))));
    }
}

void finishWithFiveAxes(Steps& steps) {
    std::vector<KitTool*> balls;
    for (const Step& step : steps.list)
        if (finishesSurface(step) && std::ranges::count(balls, step.tool) == 0) balls.push_back(step.tool);
    // The ball passes over the few facets that happen to be level or upright in a tilted set-up.
    std::erase_if(steps.list, [](const Step& step) {
        return finishesSurface(step) || (step.setup > 0 && (step.kind == "floors" || step.kind == "walls"));
    });
    std::ranges::stable_sort(balls, std::greater(), [](const KitTool* tool) { return tool->longest.diameter; });
    double before = 0;
    for (KitTool* const ball : balls) {
        if (ball->longest.diameter == before) continue;
        steps.list.push_back({.kind = "auto",
                              .tool = ball,
                              .rest = before > 0,
                              .restOf = before,
                              .name = before > 0 ? "Five-axis rest finish" : "Five-axis finish",
                              .values = {{"axis", std::string("auto")},
                                         {"skip_floors", false},
                                         {"try_scallop", false},
                                         {"along_corners", false}}});
        before = ball->longest.diameter;
    }
}

}  // namespace burin
