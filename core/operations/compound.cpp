#include "core/compound/interference.h"
#include "core/document/compound_part.h"
#include "core/operations/pass_settings.h"
#include "core/region/border_index.h"
#include "core/strategy/finishing/finish_demand.h"

namespace burin {
namespace {

struct CompoundOperation : OperationSettings {
    double scallop = 0, step = 0;
    std::optional<double> stepover;

    void declare(Form& form) override {
        declareHead(form);
        declareScallop(form, scallop);
        form.length(stepover, "stepover", "Stepover", 0, 0.001, 1000,
                    "The distance between passes, in place of the scallop.")
            .unset("From scallop")
            .length(step, "step", "Step", 0.5, 0.01, 100, "The distance between contact points.");
        declareAllowance(form, 0);
        declareLimits(form);
        declareTop(form);
        declareLinking(form);
        declareLead(form);
        declareFeeds(form);
    }

    std::vector<Pass> passesOn(const Machining& machining, const OperationPlace& place, double spacing,
                               const Context& context) const {
        const std::optional<CompoundSurface> surface = compoundOf(place.job);
        if (!surface) throw InputError("offset passes need a compound surface as the part");
        if (machining.tool.shape != ToolShape::Ball) throw InputError("offset passes are cut with a ball");
        const Transform& placement = place.workpiece.placement;
        if (!placement.linear().col(2).isApprox(Vec3::UnitZ()))
            throw InputError("offset passes need the compound surface upright, and unscaled");
        // The method lets its ball sink in by twice the surface's tolerance, so it is given a larger one.
        const double layer = allowance + std::max(0.0, 2 * surface->tolerance - 0.9 * machining.pathTolerance());
        InterferenceStudy study =
            studyInterference(*surface, {machining.tool.diameter / 2 + layer, spacing, step, true}, context);
        std::vector<Pass> passes;
        for (StudiedPass& studied : study.passes) {
            for (Vec3& point : studied.mended) point = placement * point + Vec3(0, 0, layer);
            passes.push_back(std::move(studied.mended));
        }
        return passes;
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const double spacing = finishingStepover(machining.tool, stepover, scallop);
        std::vector<Pass> passes =
            machining.withinArea(passesOn(machining, inputs.place, spacing, context.stage(0, 0.9)));
        Probe probe = machining.probe().grown(-machining.pathTolerance());
        std::optional<BorderIndex> border;
        if (machining.boundary) border.emplace(*machining.boundary);
        StrategyResult planned;
        const auto isAllowed = [&](const Vec3& at) {
            const bool held = probe.mayBeHeldOff() && probe.hits(at);
            if (held && planned.warnings.empty()) planned.warnings.push_back(heldOffWarning(machining));
            return !held && at.z() >= machining.bottom && (!border || border->contains(xy(at)));
        };
        const Machining limited = withDeepestCut(machining);
        FinishLinker linker(limited, spacing);
        for (Pass& pass : Wanted{isAllowed, machining.tool.diameter / 30}.of(std::move(passes))) {
            context.checkpoint();
            linker.cutFromNearest(std::move(pass), FreeSide::Above);
        }
        planned.path = linker.builder().finish();
        return planned;
    }
};

}  // namespace

OperationKind compoundKind() {
    return declaredBy<CompoundOperation>(
        {.key = "compound",
         .label = "Offset passes",
         .help =
             "Finishes a compound surface by offsetting its exact contact points, with their interference removed."});
}

}  // namespace burin
