#include "core/strategy/finishing/auto_finish.h"

#include "core/operations/pass_settings.h"
#include "core/operations/surface_finish.h"
#include "core/strategy/quickest.h"

namespace burin {
namespace {

struct AutoFinishOperation : SurfaceFinishOperation {
    double angle = 0, steepAngle = 0;
    bool bothWays = true, alongCorners = false, triesScallop = false;

    void declarePattern(Form& form) override {
        using enum ParameterType;
        form.number(angle, Angle, "angle", "Angle", 0, -360, 360,
                    "The direction of the passes on shallow areas, anticlockwise from X.")
            .number(steepAngle, Angle, "steep_angle", "Steep from", 45, 15, 75,
                    "Steeper faces and corners get waterline passes.")
            .choice(bothWays, {true, false}, "direction", "Direction", "both=Both ways|climb=One way",
                    "One way, waterline passes climb, and the tool lifts between open passes.")
            .add(alongCorners, Flag, "along_corners", "Follow the corners", false,
                 "With a reference ball: passes run along shallow corners from the outside in, and across steep ones.")
            .add(triesScallop, Flag, "try_scallop", "Constant scallop if quicker", false,
                 "Also computes constant-scallop passes, and keeps those if the machine takes less time over them.");
    }

    std::optional<double> spacingAllRound(const Tool& cutter) const override { return spacingFor(cutter); }

    StrategyResult finish(const Machining& machining, const OperationInputs& inputs, const TriangleMesh& faces,
                          const FinishSettings& settings, const Context& context) const override {
        const AutoFinishSettings own{.stepover = settings.stepover,
                                     .angle = angle,
                                     .floors = floorHeightsFor(inputs.place.workpiece, machining.tool),
                                     .largerBall = settings.largerBall,
                                     .skipFloors = settings.skipFloors,
                                     .largerTool = settings.largerTool,
                                     .finished = settings.finished,
                                     .steepAngle = steepAngle,
                                     .bothWays = bothWays,
                                     .alongCorners = alongCorners};
        const Strategy mixed = [&](const Machining& on, const Context& within) {
            return planAutoFinish(on, faces, own, within);
        };
        const Strategy rings = [&](const Machining& on, const Context& within) {
            return planScallop(on, faces, {settings}, within);
        };
        return triesScallop ? quickerOf(mixed, rings, machining, inputs.timeOf, context) : mixed(machining, context);
    }
};

}  // namespace

OperationKind autoKind() {
    return declaredBy<AutoFinishOperation>(
        {.key = "auto",
         .label = "Finish",
         .help = "Finishes the whole surface: waterline on the steep, parallel on the shallow, then the creases.",
         .finishes = true,
         .coversSurface = true});
}

}  // namespace burin
