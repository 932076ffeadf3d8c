#include "core/operations/pass_settings.h"

#include "core/feature/floors.h"

namespace burin {

void declareScallop(Form& form, double& scallop) {
    form.length(scallop, "scallop", "Scallop", 0.01, 0.0001, 10, "The height of the ridges left between passes.");
}

void declareDirection(Form& form, bool& climb) {
    form.choice(climb, {true, false}, "direction", "Direction", "climb=Climb|conventional=Conventional",
                "Which way the tool goes along the material, with the spindle turning clockwise.");
}

double finishingStepover(const Tool& tool, std::optional<double> stepover, double scallop) {
    const double step = stepover.value_or(stepoverFor(tool, scallop));
    if (step > tool.diameter) throw InputError("the stepover is more than the cutter's diameter");
    return step;
}

std::vector<double> floorHeightsFor(const Workpiece& workpiece, const Tool& tool) {
    std::vector<double> heights;
    if (!workpiece.surface) return heights;
    for (const FloorLevel& floor : floorLevels(*workpiece.surface, {.leastArea = square(tool.diameter / 10)}))
        heights.push_back(floor.z);
    return heights;
}

void ClearingOperation::declareRings(Form& form) {
    form.choice(adaptive, {false, true}, "strategy", "Strategy", "rings=Rings|adaptive=Adaptive",
                "Rings follow the outline, and cut at full width in places. Adaptive clearing never cuts wider than "
                "the stepover, so it can go deep.")
        .length(stepover, "stepover", "Stepover", 0, 0.001, 1000,
                "The distance between rings, 45% of the diameter unless given; or the widest adaptive cut, 20%.")
        .unset("As usual")
        .length(stepdown, "stepdown", "Stepdown", 0, 0.001, 1000,
                "No cut is deeper than this. Unless given, a third of the diameter for rings, and one and a half "
                "diameters when adaptive.")
        .unset("As usual")
        .length(stepUp, "step_up", "Step-up", 0, 0.01, 1000, "The height of the terraces that stay on slopes.")
        .unset("A fifth of the diameter")
        .when("strategy", "adaptive");
    declareDirection(form, climb);
}

void ClearingOperation::declareEntry(Form& form) {
    using enum ParameterType;
    declareLinking(form);
    form.choice(helix, {true, false}, "entry", "Entry", "helix=Helix|ramp=Ramp",
                "The way down into closed stock. Where a helix does not fit, the tool ramps.")
        .number(rampAngle, Angle, "ramp_angle", "Ramp angle", 3, 0.1, 45, "No descent into stock is steeper than this.")
        .group("Feeds and speed")
        .number(heavyFeed, Number, "heavy_feed", "Heavy cuts, % of feed", 50, 1, 100,
                "The feed for entries, full-width cuts and tight corners, as a percentage of the feed.");
    declareFeeds(form);
}

double ClearingOperation::stepdownOf(const Tool& cutter) const {
    const double flutes = cutter.fluteLength > 0 ? cutter.fluteLength : kInfinity;
    const double reach = cutter.stickout > 0 ? cutter.stickout : kInfinity;
    return stepdown.value_or(adaptive ? std::min({1.5 * cutter.diameter, 0.95 * flutes, 0.8 * reach})
                                      : std::min(cutter.diameter / 3, flutes / 2));
}

double ClearingOperation::stepoverOf(const Tool& cutter) const {
    return stepover.value_or(adaptive ? cutter.diameter / 5 : clearingStepover(cutter, stepdownOf(cutter)));
}

ClearingSettings ClearingOperation::clearingWith(const Tool& cutter, const OperationInputs& inputs) const {
    if (cutter.fluteLength > 0 && stepdownOf(cutter) > cutter.fluteLength)
        throw InputError("the stepdown is more than the tool's flute length");
    return {.stepover = stepoverOf(cutter),
            .stepdown = stepdownOf(cutter),
            .floors = floorHeightsFor(inputs.place.workpiece, cutter),
            .climb = climb,
            .helix = helix,
            .rampAngle = rampAngle,
            .heavyFeed = heavyFeed / 100,
            .rest = inputs.milled,
            .drilled = inputs.drilled,
            .adaptive = adaptive,
            .stepUp = stepUp.value_or(cutter.diameter / 5)};
}

}  // namespace burin
