#include "core/feature/floors.h"
#include "core/operations/pass_settings.h"
#include "core/strategy/roughing/floor_finish.h"

namespace burin {
namespace {

struct FloorsOperation : OperationSettings {
    std::optional<double> stepover;
    double roughAllowance = 0;
    bool climb = true;

    void declare(Form& form) override {
        declareHead(form);
        form.length(stepover, "stepover", "Stepover", 0, 0.001, 1000,
                    "The distance between rings, up to 90% of the cutter's flat end.")
            .unset("65% of the flat end")
            .length(roughAllowance, "rough_allowance", "Left by roughing", 0.3, 0.001, 100,
                    "The stock to leave of the roughing before it, which stays on the walls.");
        declareDirection(form, climb);
        declareAllowance(form, 0);
        declareLimits(form);
        declareLinking(form);
        declareFeeds(form);
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        std::vector<Floor> floors;
        for (const FloorLevel& floor :
             floorLevels(*inputs.place.workpiece.surface, {.leastArea = square(machining.tool.diameter / 4)}))
            floors.push_back({floor.z, floor.bounds});
        const ClearingSettings settings{
            .stepover = stepover.value_or(1.3 * assemblyOf(machining.tool)[0].flat), .climb = climb, .heavyFeed = 1};
        return planFloorFinish(machining, floors, roughAllowance, settings, context);
    }
};

}  // namespace

OperationKind floorsKind() {
    return declaredBy<FloorsOperation>({.key = "floors",
                                        .label = "Finish floors",
                                        .help = "Skims the level faces with the flat cutter that roughed them.",
                                        .startsFromStock = true,
                                        .usualTool = ToolShape::Flat,
                                        .finishesFaces = true});
}

}  // namespace burin
