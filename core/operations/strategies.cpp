#include "core/operations/strategies.h"

#include "core/base/error.h"
#include "core/feature/cavities.h"
#include "core/feature/floors.h"
#include "core/strategy/finishing/auto_finish.h"
#include "core/strategy/finishing/parallel.h"
#include "core/strategy/finishing/pencil.h"
#include "core/strategy/finishing/waterline.h"
#include "core/strategy/holes/drill.h"
#include "core/strategy/roughing/clearing.h"
#include "core/strategy/roughing/floor_finish.h"

namespace burin {
namespace {

/// Floors too small to matter to this tool get no level of their own.
std::vector<double> floorsFor(const Workpiece& workpiece, const Tool& tool) {
    std::vector<double> heights;
    if (!workpiece.surface) return heights;
    for (const FloorLevel& floor : floorLevels(*workpiece.surface, {.leastArea = square(tool.diameter / 10)}))
        heights.push_back(floor.z);
    return heights;
}

double stepoverOf(const Parameters& parameters, const Tool& tool) {
    const double stepover = parameters.numberOr("stepover", stepoverFor(tool, parameters.number("scallop")));
    if (stepover > tool.diameter) throw InputError("the stepover is more than the cutter's diameter");
    return stepover;
}

Planned runParallel(const Parameters& parameters, const Machining& machining, const Context& context) {
    return planParallel(
        machining,
        {stepoverOf(parameters, machining.tool), parameters.number("angle"), parameters.text("pattern") == "zigzag"},
        context);
}

Planned runAutoFinish(const Parameters& parameters, const Machining& machining, const StrategyInputs& inputs,
                      const Context& context) {
    if (parameters.numberOr("rest_of", kInfinity) <= machining.tool.diameter)
        throw InputError("rest finishing needs a tool smaller than the ball whose rest it cuts");
    return planAutoFinish(machining, inputs.workpiece.surface->mesh(),
                          {stepoverOf(parameters, machining.tool), parameters.number("angle"),
                           floorsFor(inputs.workpiece, machining.tool), parameters.numberOr("rest_of", 0),
                           parameters.flag("skip_floors")},
                          context);
}

Planned runWaterline(const Parameters& parameters, const Machining& machining, const StrategyInputs& inputs,
                     const Context& context) {
    WaterlineSettings settings{.minSlope = parameters.number("min_slope"),
                               .maxSlope = parameters.number("max_slope"),
                               .climb = parameters.text("direction") == "climb",
                               .rampAngle = parameters.number("ramp_angle")};
    if (settings.minSlope >= settings.maxSlope) throw InputError("the least slope must be less than the greatest");
    settings.stepdown =
        parameters.numberOr("stepdown", stepdownFor(machining.tool, parameters.number("scallop"), settings.minSlope));
    if (parameters.flag("floors")) settings.floors = floorsFor(inputs.workpiece, machining.tool);
    return planWaterline(machining, settings, context);
}

ClearingSettings clearingSettingsOf(const Parameters& parameters, const Machining& machining,
                                    const StrategyInputs& inputs) {
    const Tool& tool = machining.tool;
    const double flutes = tool.fluteLength > 0 ? tool.fluteLength : kInfinity;
    const double stepdown = parameters.numberOr("stepdown", std::min(tool.diameter / 3, flutes / 2));
    if (stepdown > flutes) throw InputError("the stepdown is more than the tool's flute length");
    return {.stepover = parameters.numberOr("stepover", clearingStepover(tool, stepdown)),
            .stepdown = stepdown,
            .floors = floorsFor(inputs.workpiece, tool),
            .climb = parameters.text("direction") == "climb",
            .helix = parameters.text("entry") == "helix",
            .rampAngle = parameters.number("ramp_angle"),
            .heavyFeed = parameters.number("heavy_feed") / 100,
            .rest = inputs.milled,
            .drilled = inputs.drilled};
}

Planned runRough(const Parameters& parameters, const Machining& machining, const StrategyInputs& inputs,
                 const Context& context) {
    const ClearingSettings settings = clearingSettingsOf(parameters, machining, inputs);
    Planned planned = planRough(machining, settings, context.stage(0, 0.97));

    // The strategy knows the places where the tool fits but cannot ramp; these are where it does not fit at all.
    Probe probe = machining.probe();
    std::vector<Vec3> untouched;
    for (const Cavity& cavity :
         findCavities(Slicer(inputs.workpiece.surface, {}, context), settings.stepdown, context)) {
        const double rim = cavity.lowest.z() + cavity.depth;
        const bool inside = !machining.boundary || contains(*machining.boundary, xy(cavity.lowest));
        if (inside && rim > machining.bottom && machining.stock->heightAt(xy(cavity.lowest)) > rim &&
            probe.drop(xy(cavity.lowest), machining.bottom) > rim)
            untouched.push_back(cavity.lowest);
    }
    if (!untouched.empty()) planned.warnings.push_back(tooSmallWarning(untouched));
    return planned;
}

Planned runFloors(const Parameters& parameters, const Machining& machining, const StrategyInputs& inputs,
                  const Context& context) {
    std::vector<Floor> floors;
    for (const FloorLevel& floor :
         floorLevels(*inputs.workpiece.surface, {.leastArea = square(machining.tool.diameter)}))
        floors.push_back({floor.z, floor.bounds});
    const ClearingSettings settings{
        .stepover = parameters.numberOr("stepover", 1.3 * assemblyOf(machining.tool)[0].flat),
        .climb = parameters.text("direction") == "climb",
        .heavyFeed = 1};
    return planFloorFinish(machining, floors, parameters.number("rough_allowance"), settings, context);
}

Planned runPocket(const Parameters& parameters, const Machining& machining, const StrategyInputs& inputs,
                  const Context& context) {
    ClearingSettings settings = clearingSettingsOf(parameters, machining, inputs);
    settings.wallStock = parameters.number("wall_pass");
    Planned planned = planPocket(machining, inputs.pocket->region, settings, context);
    planned.warnings.insert(planned.warnings.begin(), inputs.pocket->warnings.begin(), inputs.pocket->warnings.end());
    return planned;
}

Planned runDrill(const Parameters& parameters, const Machining& machining, const StrategyInputs& inputs,
                 const Context& context) {
    std::vector<Vec2> places;
    for (const Cavity& cavity :
         findCavities(Slicer(inputs.workpiece.surface, {}, context), parameters.number("least_depth"), context))
        places.push_back(xy(cavity.lowest));
    return planDrill(machining, places, machining.stock->stock().box.max().z(),
                     parameters.numberOr("peck", machining.tool.diameter), context);
}

}  // namespace

Planned runStrategy(const Operation& operation, const Machining& machining, const StrategyInputs& inputs,
                    const Context& context) {
    const Parameters& parameters = operation.parameters;
    if (operationKind(operation.kind).startsFromStock && machining.stock == nullptr)
        throw InputError("it needs stock, but the stock's shape is \"already roughed\"");
    if (operation.kind == "auto") return runAutoFinish(parameters, machining, inputs, context);
    if (operation.kind == "pencil") return planPencil(machining, {parameters.number("crease_angle")}, context);
    if (operation.kind == "waterline") return runWaterline(parameters, machining, inputs, context);
    if (operation.kind == "rough") return runRough(parameters, machining, inputs, context);
    if (operation.kind == "floors") return runFloors(parameters, machining, inputs, context);
    if (operation.kind == "pocket") return runPocket(parameters, machining, inputs, context);
    if (operation.kind == "drill") return runDrill(parameters, machining, inputs, context);
    return runParallel(parameters, machining, context);
}

}  // namespace burin
