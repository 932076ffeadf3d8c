#include "core/operations/surface_finish.h"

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

}  // namespace

void SurfaceFinishOperation::declare(Form& form) {
    using enum ParameterType;
    declareHead(form);
    declareScallop(form, scallop_);
    form.length(stepover_, "stepover", "Stepover", 0, 0.001, 1000,
                "The distance between passes on a plane, in place of the scallop.")
        .unset("From scallop");
    declarePattern(form);
    declareAllowance(form, 0);
    declareLimits(form);
    declareTop(form);
    form.length(restOf, "rest_of", "Reference ball", 0, 0.01, 1000,
                "The diameter of a larger ball that has finished the part. Only what it could not touch is cut.")
        .unset("Whole surface")
        .add(skipFloors_, Flag, "skip_floors", "Skip finished faces", false,
             "Leaves out the floors, walls, holes and chamfers that earlier operations have finished.")
        .add(skipWalls_, Flag, "skip_walls", "Skip upright walls", false,
             "Leaves them all to flat cutters, their corners too. It does not apply to an area.");
    declareLinking(form);
    declareLead(form);
    declareFeeds(form);
}

double SurfaceFinishOperation::spacingFor(const Tool& cutter) const {
    return finishingStepover(cutter, stepover_, scallop_);
}

StrategyResult SurfaceFinishOperation::plan(const Machining& machining, const OperationInputs& inputs,
                                            const Context& context) const {
    if (restOf && *restOf <= machining.tool.diameter)
        throw InputError("rest finishing needs a tool smaller than the ball whose rest it cuts");
    const FinishedFaces finished = skipFloors_ ? finishedBefore(inputs) : FinishedFaces();
    const FinishSettings settings{.stepover = spacingFor(machining.tool),
                                  .largerBall = restOf.value_or(0),
                                  .skipFloors = skipFloors_,
                                  .largerTool = restOf ? ballBefore(inputs.place, *restOf) : std::nullopt,
                                  .finished = skipFloors_ || skipWalls_ ? &finished : nullptr};
    if (!skipWalls_ || inputs.area != nullptr) return finish(machining, inputs, inputs.faces(), settings, context);
    return finish(machining, inputs, withoutWalls(*inputs.place.workpiece.surface, context.stage(0, 0)), settings,
                  context);
}

}  // namespace burin
