#include "core/planner/five_axis_plan.h"

#include <set>

#include "core/document/job_post.h"
#include "core/document/setups.h"
#include "core/nc/post/description.h"

namespace burin {
namespace {

/// With fewer, the overlaps between set-ups cost less than rotary motion would.
constexpr std::size_t kFewestSetups = 3;

bool mayMoveFiveAxes(const Job& job) {
    const MachineSettings machine = outputSettingsOf(job).machine;
    return job.plan.flag("five_axes") && machine.axes != Machine::ThreeAxis && machine.tilt.wrap == RotaryWrap::None &&
           machine.turn.wrap == RotaryWrap::None && postOf(job)->has(PostEvent::TurningFeed);
}

}  // namespace

void finishWithFiveAxes(const Job& job, Steps& steps) {
    const auto finishes = [](const Step& step) { return step.kind == "auto"; };
    std::set<std::size_t> setups;
    std::vector<KitTool*> balls;
    for (const Step& step : steps.list) {
        if (!finishes(step)) continue;
        setups.insert(step.setup);
        if (std::ranges::count(balls, step.tool) == 0) balls.push_back(step.tool);
    }
    const auto isBall = [](const KitTool* tool) { return tool->longest.shape == ToolShape::Ball; };
    if (setups.size() < kFewestSetups || steps.byBalls < 0.5 || !std::ranges::all_of(balls, isBall) ||
        !mayMoveFiveAxes(job))
        return;
    std::erase_if(steps.list, finishes);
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
