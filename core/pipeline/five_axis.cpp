#include "core/pipeline/five_axis.h"

#include "core/document/job_machine.h"
#include "core/document/setups.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/job_stock.h"
#include "core/strategy/multiaxis/centre_passes.h"
#include "core/strategy/multiaxis/tilted_passes.h"
#include "core/verify/scene.h"
#include "core/visibility/map_text.h"

namespace burin {
namespace {

FiveAxisSetting fiveAxisSettingOf(const Machining& machining, const OperationPlace& place, const Context& context) {
    const Job& job = place.job;
    const MachineSettings machine = outputSettingsOf(job).machine;
    const Surface& part = *place.workpiece.surface;
    FiveAxisSetting setting{.part = &part.mesh(),
                            .closed = part.report().closed,
                            .fixtures = fixturesOf(job, place.workpiece, nullptr, context),
                            .fixtureClearance = machining.fixtureClearance,
                            .machine = machine.axes,
                            .limits = {machine.leastTilt, machine.mostTilt, machine.leastTurn.value_or(-kInfinity),
                                       machine.mostTurn.value_or(kInfinity)},
                            .topFeed = machineLimitsOf(job).topFeed,
                            .rotaryRate = machine.rotaryRate};
    if (machine.turn.wrap != RotaryWrap::None || machine.tilt.wrap != RotaryWrap::None)
        throw InputError("five axes at once need rotary axes that do not wrap");
    if (const std::string& text = job.plan.text("forbidden"); !text.empty())
        setting.allows = [forbidden = mapOfText(storedGrid(), text)](const Vec3& axis) {
            return !forbidden[storedGrid().cellAt(axis)];
        };
    double radius = farthestCorner(part.bounds());
    if (machining.fixtures != nullptr) radius = std::max(radius, farthestCorner(machining.fixtures->bounds()));
    if (const std::optional<Stock> stock = stockOf(job, place.workpiece))
        radius = std::max(radius, farthestCorner(stock->box));
    const SetupSettings setup = setupSettingsOf(job);
    setting.turningHeight = std::ceil(radius + std::max(0.0, machining.allowance) + machining.fixtureClearance +
                                      setup.clearance + setup.safeHeight);
    return setting;
}

/// As the ball alone would cut them from above.
std::vector<Pass> uprightCentres(const OperationSettings& settings, Machining machining, const OperationInputs& inputs,
                                 double spacing, const Context& context) {
    const double radius = assemblyOf(machining.tool)[0].corner;
    machining.tool = {.diameter = 2 * radius};
    machining.stock = nullptr;
    machining.standing = nullptr;
    return centresOf(settings.plan(machining, inputs, context).path, radius, spacing);
}

}  // namespace

StrategyResult planWithFiveAxes(const OperationSettings& settings, const Machining& machining,
                                const OperationInputs& inputs, const Context& context) {
    if (machineOf(inputs.place.job) == Machine::ThreeAxis)
        throw InputError("five axes at once need a machine with a rotary table");
    if (settings.setup) throw InputError("with five axes at once it chooses its own directions, and takes no set-up");
    if (machining.avoided != nullptr)
        throw InputError("with five axes at once, avoided faces take no stock to leave of their own");
    const FiveAxisSetting setting = fiveAxisSettingOf(machining, inputs.place, context);
    const BallSpace space(machining, setting, context);
    const std::optional<double> step =
        settings.boundary || settings.boundaryFile ? std::nullopt : settings.spacingAllRound(machining.tool);
    const double spacing = std::min(step.value_or(kInfinity), space.radius() / 3);
    const Context finding = context.stage(0, 0.4);
    const std::vector<Pass> centres = step ? centrePasses(space, *step, inputs.area, finding)
                                           : uprightCentres(settings, machining, inputs, spacing, finding);
    return planTiltedPasses(space, centres, spacing, context.stage(0.4, 1));
}

}  // namespace burin
