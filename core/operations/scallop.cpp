#include "core/operations/surface_finish.h"

namespace burin {
namespace {

struct ScallopOperation : SurfaceFinishOperation {
    CutDirection direction = CutDirection::Climb;

    void declarePattern(Form& form) override {
        using enum CutDirection;
        form.choice(direction, {Climb, Conventional, BothWays}, "direction", "Direction",
                    "climb=Climb|conventional=Conventional|both=Both ways",
                    "Which way the tool goes along the material, with the spindle turning clockwise.");
    }

    std::optional<double> spacingAllRound(const Tool& cutter) const override { return spacingFor(cutter); }

    StrategyResult finish(const Machining& machining, const OperationInputs& /*inputs*/, const TriangleMesh& faces,
                          const FinishSettings& settings, const Context& context) const override {
        return planScallop(machining, faces, {settings, SurfacePattern::Rings, direction}, context);
    }
};

}  // namespace

OperationKind scallopKind() {
    return declaredBy<ScallopOperation>(
        {.key = "scallop",
         .label = "Constant scallop",
         .help = "Finishes in rings from the border inward, evenly spaced on the surface.",
         .finishes = true,
         .coversSurface = true});
}

}  // namespace burin
