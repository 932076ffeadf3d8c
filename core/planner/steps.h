// The choice of tools, and of what each does in each set-up.
#pragma once
#include "core/planner/kit.h"
#include "core/planner/step.h"
#include "core/planner/uncut.h"

namespace burin {

struct Steps {
    std::vector<Step> list;    ///< In machining order.
    std::vector<Miss> misses;  ///< For each point, the nearest that any tool came to finishing it.
    const KitTool* smallest = nullptr;
    std::optional<ShortTool> tooShort;  ///< The tool whose holder leaves the most.
    std::vector<std::string> notes;     ///< Of the tools that the plan lacks.
    double byBalls = 0;                 ///< Their share of all that is finished.
};

/// `points` lie evenly over the part. The tools' `needed` is raised to the stick-out that their steps take.
Steps chooseSteps(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                  std::span<const SurfacePoint> points, std::vector<KitTool>& kit, const Context& context);

}  // namespace burin
