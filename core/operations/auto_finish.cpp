#include "core/strategy/finishing/auto_finish.h"
#include "core/document/job_settings.h"
#include "core/operations/feature_settings.h"
#include "core/operations/pass_settings.h"
#include "core/operations/registry.h"

namespace burin {
namespace {

/// The tool of the operation just before, if that finishes with a ball of this diameter.
std::optional<Tool> ballBefore(const OperationPlace& place, double diameter) {
    if (place.index == 0) return std::nullopt;
    const Operation& before = place.job.operations[place.index - 1];
    if (!isEnabled(before) || !operationKind(before.kind).coversSurface ||
        setupNumberOf(before) != setupNumberOf(place.job.operations[place.index]))
        return std::nullopt;
    const Tool tool = toolNumbered(place.job, toolNumberOf(before));
    return tool.shape == ToolShape::Ball && tool.diameter == diameter ? std::optional(tool) : std::nullopt;
}

TriangleMesh withoutWalls(const Surface& part, const Context& context) {
    const std::vector<FaceKind> kinds = kindsOfTriangles(part, findFaces(part, Vec3::UnitZ(), context));
    TriangleMesh mesh{part.mesh().vertices};
    for (std::size_t i = 0; i < kinds.size(); ++i)
        if (kinds[i] != FaceKind::Wall) mesh.triangles.push_back(part.mesh().triangles[i]);
    return mesh;
}

struct AutoFinishOperation : OperationSettings {
    double scallop = 0, angle = 0;
    std::optional<double> stepover;
    bool skipFloors = false, skipWalls = false;

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        declareScallop(form, scallop);
        form.length(stepover, "stepover", "Stepover", 0, 0.001, 1000,
                    "The distance between passes on a plane, in place of the scallop.")
            .unset("From scallop")
            .number(angle, Angle, "angle", "Angle", 0, -360, 360,
                    "The direction of the passes on shallow areas, anticlockwise from X.");
        declareAllowance(form, 0);
        declareLimits(form);
        form.length(restOf, "rest_of", "Rest of a ball of", 0, 0.01, 1000,
                    "The diameter of a larger ball that has finished the part. Only what it could not touch is cut.")
            .unset("Whole surface")
            .add(skipFloors, Flag, "skip_floors", "Skip finished faces", false,
                 "Leaves out the floors, walls, holes and chamfers that earlier operations have finished.")
            .add(skipWalls, Flag, "skip_walls", "Skip upright walls", false,
                 "Leaves them all to flat cutters, their corners too.");
        declareLinking(form);
        declareLead(form);
        declareFeeds(form);
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        if (restOf && *restOf <= machining.tool.diameter)
            throw InputError("rest finishing needs a tool smaller than the ball whose rest it cuts");
        const Workpiece& workpiece = inputs.place.workpiece;
        const FinishedFaces finished = skipFloors ? finishedBefore(inputs) : FinishedFaces();
        const AutoFinishSettings settings{.stepover = finishingStepover(machining.tool, stepover, scallop),
                                          .angle = angle,
                                          .floors = floorHeightsFor(workpiece, machining.tool),
                                          .largerBall = restOf.value_or(0),
                                          .skipFloors = skipFloors,
                                          .largerTool = restOf ? ballBefore(inputs.place, *restOf) : std::nullopt,
                                          .finished = skipFloors || skipWalls ? &finished : nullptr};
        if (!skipWalls) return planAutoFinish(machining, workpiece.surface->mesh(), settings, context);
        return planAutoFinish(machining, withoutWalls(*workpiece.surface, context.stage(0, 0)), settings, context);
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
