#include "core/operations/pass_settings.h"
#include "core/operations/surface_finish.h"

namespace burin {
namespace {

struct SpiralOperation : SurfaceFinishOperation {
    bool climb = true;

    void declarePattern(Form& form) override { declareDirection(form, climb); }

    StrategyResult finish(const Machining& machining, const OperationInputs& /*inputs*/, const TriangleMesh& faces,
                          const FinishSettings& settings, const Context& context) const override {
        return planScallop(machining, faces,
                           {settings, SurfacePattern::Spiral, climb ? CutDirection::Climb : CutDirection::Conventional},
                           context);
    }
};

}  // namespace

OperationKind spiralKind() {
    return declaredBy<SpiralOperation>({.key = "spiral",
                                        .label = "Spiral finish",
                                        .help = "Finishes an area in one spiral, without a step from pass to pass.",
                                        .finishes = true,
                                        .coversSurface = true});
}

}  // namespace burin
