#include "core/pipeline/five_axis.h"

#include "core/document/job_machine.h"
#include "core/document/job_post.h"
#include "core/document/machine_bodies.h"
#include "core/document/setups.h"
#include "core/nc/post/description.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/operation_feeds.h"
#include "core/strategy/multiaxis/centre_passes.h"
#include "core/strategy/multiaxis/tilted_passes.h"
#include "core/visibility/map_text.h"

namespace burin {
namespace {

FiveAxisSetting fiveAxisSettingOf(const Machining& machining, const OperationPlace& place, double turningRadius,
                                  const Context& context) {
    const Job& job = place.job;
    const MachineSettings machine = outputSettingsOf(job).machine;
    const Surface& part = *place.workpiece.surface;
    FiveAxisSetting setting{.part = &part.mesh(),
                            .closed = part.report().closed,
                            .fixtures = fixturesOf(job, place.workpiece, nullptr, context),
                            .fixtureClearance = machining.fixtureClearance,
                            .machine = machine.axes,
                            .limits = {machine.leastTilt, machine.mostTilt, machine.leastTurn.value_or(-kInfinity),
                                       machine.mostTurn.value_or(kInfinity)}};
    setting.fixtures.append(tableBodiesOf(job).table);
    if (machine.turn.wrap != RotaryWrap::None || machine.tilt.wrap != RotaryWrap::None)
        throw InputError("five axes at once need rotary axes that do not wrap");
    if (const std::string& text = job.plan.text("forbidden"); !text.empty())
        setting.allows = [forbidden = mapOfText(storedGrid(), text)](const Vec3& axis) {
            return !forbidden[storedGrid().cellAt(axis)];
        };
    const SetupSettings setup = setupSettingsOf(job);
    const double height = turningRadius + std::max(0.0, machining.allowance) + setup.clearance + setup.safeHeight;
    setting.motion = turningMachineOf(job, machining.tool, std::ceil(height));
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

TurningMachine turningMachineOf(const Job& job, const Tool& tool, double turningHeight) {
    const TurningMachine machine{.linkage = tableConventionsOf(job).linkage.withTool(tool.stickout),
                                 .tipControl = postOf(job)->has(PostEvent::TipControlOn),
                                 .turningHeight = turningHeight,
                                 .topFeed = machineLimitsOf(job).topFeed,
                                 .rotaryRate = outputSettingsOf(job).machine.rotaryRate};
    if (!machine.tipControl && !machine.linkage.keepsUpright() && tool.stickout <= 0)
        throw InputError(
            "in the axes of a tilting head the program depends on the tool's length, so give its stick-out");
    return machine;
}

StrategyResult planWithFiveAxes(const OperationSettings& settings, const Machining& machining,
                                const OperationInputs& inputs, WorkSoFar work, const Context& context) {
    if (machineOf(inputs.place.job) == Machine::ThreeAxis)
        throw InputError("five axes at once need a machine with rotary axes");
    if (settings.setup) throw InputError("with five axes at once it chooses its own directions, and takes no set-up");
    if (machining.avoided != nullptr)
        throw InputError("with five axes at once, avoided faces take no stock to leave of their own");
    FiveAxisSetting setting = fiveAxisSettingOf(machining, inputs.place, work.turningRadius, context);
    setting.aim = settings.aim;
    if (work.stock) setting.stock = &*work.stock;
    const BallSpace space(machining, setting, context);
    const std::optional<double> step =
        settings.boundary || settings.boundaryFile ? std::nullopt : settings.spacingAllRound(machining.tool);
    const double spacing = std::min(step.value_or(kInfinity), space.radius() / 3);
    const Context finding = context.stage(0, 0.4);
    const std::vector<Pass> centres =
        step ? centrePasses(space, *step, inputs.area, settings.restOf.value_or(0), finding)
             : uprightCentres(settings, machining, inputs, spacing, finding);
    StrategyResult planned = planTiltedPasses(space, centres, spacing, context.stage(0.4, 1));
    if (settings.feedByLoad && work.stock)
        setFeedsByLoad(planned.path, *work.stock,
                       loadedCutterOf(inputs.place.job, settings.tool, settings.speed.value_or(1)),
                       machining.tool.cuttingLength(), feedLimitsOf(inputs.place.job, settings), context.stage(1, 1));
    holdToRates(planned.path, setting.motion);
    return planned;
}

}  // namespace burin
