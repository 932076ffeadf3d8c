#include "core/strategy/holes/drill.h"
#include "core/feature/cavities.h"
#include "core/operations/operation_kind.h"

namespace burin {
namespace {

struct DrillOperation : OperationSettings {
    double leastDepth = 0;
    std::optional<double> peck;

    void declare(Form& form) override {
        declareHead(form);
        form.length(leastDepth, "least_depth", "Cavities deeper than", 3, 0.01, 1000, "Shallower cavities get no hole.")
            .length(peck, "peck", "Peck", 0, 0.01, 1000, "The tool comes out to clear chips after each such depth.")
            .unset("The diameter");
        declareAllowance(form, 0.3);
        declareLimits(form);
        declareLinking(form);
        declareFeeds(form, false);
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        std::vector<Vec2> places;
        for (const Cavity& cavity :
             findCavities(Slicer(inputs.place.workpiece.surface, {}, context), leastDepth, context))
            places.push_back(xy(cavity.lowest));
        return planDrill(machining, places, machining.stock->stock().box.max().z(),
                         peck.value_or(machining.tool.diameter), context);
    }
};

}  // namespace

OperationKind drillKind() {
    return declaredBy<DrillOperation>(
        {.key = "drill",
         .label = "Drill entries",
         .help = "Drills at the lowest point of each cavity. Roughing with a narrower tool then goes down these holes.",
         .startsFromStock = true,
         .drillsEntries = true,
         .usualTool = ToolShape::Cone});
}

}  // namespace burin
