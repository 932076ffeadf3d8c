#include "core/feature/cavities.h"
#include "core/operations/pass_settings.h"

namespace burin {
namespace {

/// The strategy knows the places where the tool fits but cannot ramp; these are where it does not fit at all.
std::vector<Vec3> untouchedCavities(const Machining& machining, const Workpiece& workpiece, double leastDepth,
                                    const Context& context) {
    Probe probe = machining.probe();
    std::vector<Vec3> untouched;
    for (const Cavity& cavity : findCavities(Slicer(workpiece.surface, {}, context), leastDepth, context)) {
        const double rim = cavity.lowest.z() + cavity.depth;
        const bool inside = !machining.boundary || contains(*machining.boundary, xy(cavity.lowest));
        if (inside && rim > machining.bottom && machining.stock->heightAt(xy(cavity.lowest)) > rim &&
            probe.drop(xy(cavity.lowest), machining.bottom) > rim)
            untouched.push_back(cavity.lowest);
    }
    return untouched;
}

struct RoughOperation : ClearingOperation {
    void declare(Form& form) override {
        declareHead(form);
        declareRings(form);
        declareAllowance(form, 0.3);
        declareLimits(form);
        declareEntry(form);
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const ClearingSettings settings = clearingWith(machining.tool, inputs);
        StrategyResult planned = planRough(machining, settings, context.stage(0, 0.97));
        const std::vector<Vec3> untouched =
            untouchedCavities(machining, inputs.place.workpiece, settings.stepdown, context);
        if (!untouched.empty()) planned.warnings.push_back(tooSmallWarning(untouched));
        return planned;
    }
};

}  // namespace

OperationKind roughKind() {
    return declaredBy<RoughOperation>(
        {.key = "rough",
         .label = "Rough",
         .help =
             "Clears the stock down to the part, level by level. After a larger tool, it cuts only what that one left.",
         .startsFromStock = true,
         .usualTool = ToolShape::Flat});
}

}  // namespace burin
