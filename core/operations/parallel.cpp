#include "core/strategy/finishing/parallel.h"
#include "core/operations/pass_settings.h"
#include "core/strategy/finishing/stock_faces.h"

namespace burin {
namespace {

struct ParallelOperation : OperationSettings {
    double scallop = 0, angle = 0;
    std::optional<double> stepover;
    bool zigzag = true;

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        declareScallop(form, scallop);
        form.length(stepover, "stepover", "Stepover", 0, 0.001, 1000,
                    "The distance between passes, in place of the scallop.")
            .unset("From scallop")
            .number(angle, Angle, "angle", "Angle", 0, -360, 360, "The direction of the passes, anticlockwise from X.")
            .choice(zigzag, {true, false}, "pattern", "Pattern", "zigzag=Zigzag|one-way=One way",
                    "Whether the tool cuts on the way back too, or lifts and returns.");
        declareAllowance(form, 0);
        declareLimits(form);
        declareTop(form);
        declareLinking(form);
        declareLead(form);
        declareFeeds(form);
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const ParallelSettings settings{finishingStepover(machining.tool, stepover, scallop), angle, zigzag,
                                        whereStockIs(machining, inputs.place.workpiece.surface->mesh())};
        return planParallel(machining, settings, context);
    }
};

}  // namespace

OperationKind parallelKind() {
    return declaredBy<ParallelOperation>({.key = "parallel",
                                          .label = "Parallel finish",
                                          .help = "Finishes shallow surfaces in straight, evenly spaced passes.",
                                          .finishes = true,
                                          .coversSurface = true});
}

}  // namespace burin
