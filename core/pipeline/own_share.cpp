#include "core/pipeline/own_share.h"

#include "core/operations/registry.h"
#include "core/pipeline/fixtures.h"
#include "core/region/boolean.h"
#include "core/visibility/own_area.h"

namespace burin {
namespace {

/// Whether the operation leaves nothing for later set-ups on what its tool reaches. Rest finishing does when it
/// follows the finishing with the ball that it names.
bool finishesAll(const Job& job, std::size_t index, double laterAllowance) {
    const Operation& operation = job.operations[index];
    if (!isEnabled(operation) || !operationKind(operation.kind).coversSurface) return false;
    const std::unique_ptr<const OperationSettings> own = settingsOf(operation);
    if (own->allowance > laterAllowance || own->bottom || own->boundary || own->boundaryFile || own->highest ||
        own->area.hasBorder() || own->area.avoidsFaces())
        return false;
    if (!own->restOf) return true;
    if (index == 0 || !finishesAll(job, index - 1, laterAllowance)) return false;
    const Operation& before = job.operations[index - 1];
    return setupNumberOf(before) == own->setup && toolNumbered(job, toolNumberOf(before)).diameter <= *own->restOf;
}

ReachSettings reachOf(const Job& job, std::size_t operation) {
    const std::unique_ptr<const OperationSettings> settings = settingsOf(job.operations[operation]);
    return {toolNumbered(job, settings->tool), toleranceOf(job), settings->holderClearance};
}

}  // namespace

void keepToOwnShare(const Job& job, const Workpiece& workpiece, const Workpiece& turned, std::span<const Stage> stages,
                    std::size_t operation, Machining& machining, const Context& context) {
    const Stage& stage = stageWith(stages, operation);
    if (!operationKind(job.operations[operation].kind).coversSurface || stage.setup == nullptr ||
        !settingsFrom<FurtherSetupSettings>(*stage.setup).ownArea)
        return;

    const TriangleMesh& mesh = turned.surface->mesh();
    const auto obstaclesIn = [&](const Stage& in) {
        return std::make_shared<const Obstacles>(
            mesh, transformed(fixturesOf(job, workpiece, in.setup, context), stage.toMachine()), context);
    };
    // Clamped anew, the part offers what the earlier clamping covered.
    const bool reclamped = !job.fixtures.empty() && machineOf(job) == Machine::ThreeAxis;
    std::vector<Approach> earlier;
    for (std::size_t i = 0; i < stage.begin; ++i) {
        const Stage& before = stageWith(stages, i);
        if (before.setup == stage.setup || !finishesAll(job, i, machining.allowance)) continue;
        earlier.push_back({stage.toPart.transpose() * before.toPart.col(2), reachOf(job, i)});
        if (reclamped) earlier.back().obstacles = obstaclesIn(before);
    }
    if (earlier.empty() && stage.toPart.isIdentity(0)) return;

    const OwnArea area = ownArea(mesh, *obstaclesIn(stage), reachOf(job, operation), earlier, context);
    machining.boundary = machining.boundary ? intersect(*machining.boundary, area.axis) : area.axis;
    if (!area.axis.empty())
        machining.bottom = std::max(machining.bottom, area.bottom + std::min(0.0, machining.allowance));
}

}  // namespace burin
