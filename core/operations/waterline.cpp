#include "core/strategy/finishing/waterline.h"
#include "core/operations/pass_settings.h"
#include "core/strategy/finishing/stock_faces.h"

namespace burin {
namespace {

struct WaterlineOperation : OperationSettings {
    double scallop = 0, minSlope = 0, maxSlope = 0, rampAngle = 0;
    std::optional<double> stepdown;
    bool levelsAtFloors = true, climb = true;

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        declareScallop(form, scallop);
        form.length(stepdown, "stepdown", "Stepdown", 0, 0.001, 1000,
                    "The most between two levels, in place of the scallop.")
            .unset("From scallop")
            .add(levelsAtFloors, Flag, "floors", "Levels at floors", true,
                 "Adds a level on each flat floor, so that walls end cleanly.");
        declareDirection(form, climb);
        declareAllowance(form, 0);
        declareLimits(form);
        declareTop(form);
        form.number(minSlope, Angle, "min_slope", "Least slope", 0, 0, 90,
                    "Flatter areas are left out. 0 is level, 90 upright.")
            .number(maxSlope, Angle, "max_slope", "Greatest slope", 90, 0, 90, "Steeper areas are left out.");
        declareLinking(form);
        form.number(rampAngle, Angle, "ramp_angle", "Ramp angle", 10, 0.1, 45,
                    "The slope of the way from one level to the next.");
        declareLead(form);
        declareFeeds(form);
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        if (minSlope >= maxSlope) throw InputError("the least slope must be less than the greatest");
        WaterlineSettings settings{.stepdown = stepdown.value_or(stepdownFor(machining.tool, scallop, minSlope)),
                                   .minSlope = minSlope,
                                   .maxSlope = maxSlope,
                                   .climb = climb,
                                   .rampAngle = rampAngle,
                                   .wanted = whereStockIs(machining, inputs.place.workpiece.surface->mesh())};
        if (levelsAtFloors) settings.floors = floorHeightsFor(inputs.place.workpiece, machining.tool);
        return planWaterline(machining, settings, context);
    }
};

}  // namespace

OperationKind waterlineKind() {
    return declaredBy<WaterlineOperation>({.key = "waterline",
                                           .label = "Waterline finish",
                                           .help = "Finishes steep walls level by level.",
                                           .finishes = true,
                                           .coversSurface = true});
}

}  // namespace burin
