// What several kinds of operation say about their passes.
#pragma once
#include "core/operations/operation_kind.h"
#include "core/strategy/roughing/clearing.h"

namespace burin {

void declareScallop(Form& form, double& scallop);
void declareDirection(Form& form, bool& climb);

/// `stepover`, or else the one that leaves `scallop`. Throws InputError when it is more than the diameter.
double finishingStepover(const Tool& tool, std::optional<double> stepover, double scallop);

/// The heights of the part's floors that are large enough to matter to this tool.
std::vector<double> floorHeightsFor(const Workpiece& workpiece, const Tool& tool);

/// The base of the kinds that clear stock in rings, level by level.
struct ClearingOperation : OperationSettings {
protected:
    void declareRings(Form& form);
    /// With the linking and the feeds.
    void declareEntry(Form& form);
    /// Throws InputError when the flutes are too short for the stepdown.
    ClearingSettings clearingWith(const Tool& cutter, const OperationInputs& inputs) const;
    double stepdownOf(const Tool& cutter) const;
    double stepoverOf(const Tool& cutter) const;
    bool leavesFins() const override { return adaptive; }

    std::optional<double> stepover, stepdown, stepUp;
    bool adaptive = false;
    bool climb = true, helix = true;
    double rampAngle = 0, heavyFeed = 0;
};

}  // namespace burin
