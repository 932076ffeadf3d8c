#include "core/pipeline/compute.h"

#include <fmt/format.h>

#include "core/document/job_post.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/imported_program.h"
#include "core/pipeline/machine_use.h"
#include "core/pipeline/operation_sequence.h"
#include "core/pipeline/program_writing.h"
#include "core/pipeline/remarks.h"
#include "core/verify/part_frame.h"

namespace burin {
namespace {

OperationResult computeOperation(const Job& job, OperationSequence& sequence, std::span<const Toolpath* const> earlier,
                                 const Context& context, const JobResult* previous) {
    const std::string key = inputKey(job, earlier.size());
    if (!isEnabled(job.operations[earlier.size()])) return {.key = key};
    if (previous != nullptr) {
        const auto found = std::ranges::find(previous->operations, key, &OperationResult::key);
        if (found != previous->operations.end()) return {key, found->toolpath, found->warnings, found->levels};
    }
    StrategyResult planned = sequence.plan(earlier, context);
    if (planned.path.moves.empty()) planned.warnings.emplace_back("There is nothing that this operation can cut.");
    return {key, std::make_shared<Toolpath>(std::move(planned.path)), std::move(planned.warnings),
            std::move(planned.levels)};
}

void conclude(const Job& job, const Workpiece& workpiece, JobResult& result) {
    if (const std::optional<std::string> shortfall = shortfallOf(job, workpiece)) result.warnings.push_back(*shortfall);
    const std::vector<Block>& blocks = result.program.blocks;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block& block = blocks[i];
        OperationResult& operation = result.operations[block.operation];
        if (operation.endBlock == 0) operation.firstBlock = i;
        operation.endBlock = i + 1;
        if (block.located && block.move.kind != MoveKind::Rapid)
            operation.cutLength += lengthOf(block.from, block.move);
    }
    for (const Finding& finding : result.proof.findings)
        result.operations[blocks[finding.block].operation].safe = false;
}

/// Writes the program again with the proof's remarks in its header. Its motion stays what was proven.
void addRemarks(const Job& job, const Workpiece& workpiece, std::span<const Stage> stages, double turningRadius,
                JobResult& result, const Context& context) {
    const std::vector<std::string> remarks = remarksOn(result.proof);

    const std::vector<Block> proven = std::exchange(result.program, {}).blocks;
    result.fileStarts.clear();
    result.warnings.clear();
    writeProgram(job, workpiece, stages, turningRadius, remarks, result, context);
    const std::vector<Block>& blocks = result.program.blocks;
    ensure(std::ranges::equal(proven, blocks, [](const Block& a, const Block& b) { return a.move.to == b.move.to; }),
           "remarks move nothing");
    for (std::vector<Finding>* const list : {&result.proof.findings, &result.proof.cautions, &result.proof.accepted})
        for (Finding& finding : *list) finding.line = blocks[finding.block].line;
}

std::vector<Clamping> clampingsOf(const Job& job, const Workpiece& workpiece, std::span<const SetupScene> setups,
                                  std::span<const Stage> stages, const JobResult& result) {
    const Transform fromFile = workpiece.placement * Eigen::Scaling(1 / millimetresPer(workpiece.unit));
    std::vector<Clamping> clampings;
    std::size_t begin = 0;
    for (const SetupScene& setup : setups) {
        const std::size_t end = machineOf(job) == Machine::ThreeAxis ? setup.endOperation : result.operations.size();
        const auto cuts = [](const OperationResult& each) { return each.toolpath && !each.toolpath->moves.empty(); };
        const Vec3 origin = stages.empty() ? Vec3::Zero() : stages[&setup - setups.data()].origin;
        if (std::ranges::any_of(std::span(result.operations).subspan(begin, end - begin), cuts))
            clampings.push_back(
                {begin, end,
                 Eigen::Translation3d(-origin) * Transform(Eigen::Matrix3d(setup.clamping.transpose())) * fromFile,
                 setup.holding.jaws, origin});
        begin = end;
    }
    return clampings;
}

/// A block that becomes several shares its time among them.
void turnOntoPart(const Job& job, std::span<const SetupScene> setups, JobResult& result) {
    BlockOrigins origins = intoPartFrame(setups, result.program, result.proof);
    std::vector<double> seconds;
    for (std::size_t i = 0; i < result.seconds.size(); ++i)
        seconds.resize(origins.firsts[i + 1], result.seconds[i] / double(origins.firsts[i + 1] - origins.firsts[i]));
    result.seconds = std::move(seconds);
    if (machineOf(job) != Machine::ThreeAxis) result.angles = std::move(origins.angles);
}

void requireSomethingCut(const Job& job, const JobResult& result) {
    std::string reasons;
    for (std::size_t i = 0; i < result.operations.size(); ++i) {
        const OperationResult& operation = result.operations[i];
        if (operation.toolpath && !operation.toolpath->moves.empty()) return;
        for (const std::string& warning : operation.warnings)
            reasons += fmt::format(" {}: {}", nameOf(job.operations[i]), warning);
    }
    throw InputError(reasons.empty() ? "the job has no enabled operation" : "the program would be empty." + reasons);
}

}  // namespace

JobResult computeJob(const Job& job, const Workpiece& workpiece, const Context& context, const JobResult* previous) {
    if (!isCurrent(workpiece, job)) throw InputError("the part has changed since it was loaded");
    JobResult result{.key = programKey(job)};
    if (importedOperation(job)) {
        computeImported(job, workpiece, result, context);
        checkMachine(job, result);
        timeProgram(job, result, context);
        if (machineOf(job) != Machine::ThreeAxis) turnOntoPart(job, {}, result);
        const SetupScene whole{.endOperation = job.operations.size(),
                               .holding = holdWork(job, workpiece, nullptr, nullptr).holding};
        result.clampings = clampingsOf(job, workpiece, {&whole, 1}, {}, result);
        conclude(job, workpiece, result);
        return result;
    }
    const Job planned = withTolerance(job, planningToleranceOf(job, *postOf(job)));
    OperationSequence sequence(planned, workpiece, OperationSequence::Trees::OneAtATime);
    const double share = 0.7 / double(std::max<std::size_t>(1, job.operations.size()));
    std::vector<const Toolpath*> earlier;
    for (const Operation& operation : job.operations) {
        const double begin = share * double(earlier.size());
        const Context stage = context.stage(begin, begin + share, nameOf(operation));
        result.operations.push_back(computeOperation(job, sequence, earlier, stage, previous));
        earlier.push_back(result.operations.back().toolpath.get());
    }
    requireSomethingCut(job, result);
    const Context writing = context.stage(0.7, 0.75, "Writing the program");
    VerifyScene scene = sequence.scene(earlier, writing.stage(0, 0));
    scene.tolerance = toleranceOf(job);
    const std::vector<std::string> foreseen = remarksOn({.unchecked = foreseenOmissions(scene)});
    writeProgram(job, workpiece, sequence.stages(), scene.turningRadius, foreseen, result, writing);

    const Context proving = context.stage(0.75, 1, "Proving the program");
    result.proof = verify(result.program, scene, proving).proof;
    if (remarksOn(result.proof) != foreseen)
        addRemarks(job, workpiece, sequence.stages(), scene.turningRadius, result, proving.stage(1, 1));
    result.clampings = clampingsOf(job, workpiece, scene.setups, sequence.stages(), result);
    checkMachine(job, result);
    timeProgram(job, result, proving);
    if (!job.setups.empty() || machineOf(job) != Machine::ThreeAxis) turnOntoPart(job, scene.setups, result);
    conclude(job, workpiece, result);
    return result;
}

}  // namespace burin
