#include "core/operations/operation_kind.h"
#include "core/strategy/roughing/facing.h"

namespace burin {
namespace {

struct FaceOperation : OperationSettings {
    std::optional<double> level, stepover, stepdown;
    double lastCut = 0;

    void declare(Form& form) override {
        declareHead(form);
        form.length(level, "level", "Down to Z", 0, -1e6, 1e6, "The height of the face.")
            .unset("Part's top")
            .length(stepover, "stepover", "Stepover", 0, 0.001, 1000,
                    "The widest cut, where the stock takes several passes.")
            .unset("75% of the diameter")
            .length(stepdown, "stepdown", "Stepdown", 1, 0.001, 1000, "No cut is deeper than this.")
            .length(lastCut, "last_cut", "Finishing cut", 0.25, 0, 10, "The depth of a last, light cut. 0 for none.");
        declareAllowance(form, 0);
        declareLimits(form, false);
        declareLinking(form);
        declareFeeds(form);
    }

    /// Without a part, all that lies under the face stands for one.
    OperationShape shapeIn(const OperationPlace& place, const TriangleMesh&, const Context&) const override {
        if (place.workpiece.surface) return {};
        const std::optional<Box3> stock = stockSettingsOf(place.job).box;
        if (!stock) throw InputError("facing needs a part, or the stock's corners");
        const double around = 1.5 * toolNumbered(place.job, tool).diameter + 10;
        const Box2 swept(xy(stock->min()).array() - around, xy(stock->max()).array() + around);
        return {.recess = PocketShape{{{rectangleLoop(swept)}}, level.value_or(0)}};
    }

    StrategyResult plan(const Machining& machining, const OperationInputs&, const Context& context) const override {
        const Tool& cutter = machining.tool;
        const FacingSettings settings{
            .level = level.value_or(machining.part != nullptr ? machining.part->bounds().max().z() : 0) + allowance,
            .stepover = stepover.value_or(1.5 * assemblyOf(cutter)[0].flat),
            .stepdown = stepdown.value_or(1),
            .lastCut = allowance > 0 ? 0 : lastCut};
        if (cutter.fluteLength > 0 && settings.stepdown > cutter.fluteLength)
            throw InputError("the stepdown is more than the tool's flute length");
        return planFacing(machining, settings, context);
    }
};

}  // namespace

OperationKind faceKind() {
    return declaredBy<FaceOperation>({.key = "face",
                                      .label = "Face",
                                      .help = "Takes the whole top of the stock down to a level, in straight passes.",
                                      .startsFromStock = true,
                                      .usualTool = ToolShape::Flat,
                                      .finishesFaces = true});
}

}  // namespace burin
