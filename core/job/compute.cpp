#include "core/job/compute.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/io/gcode_reader.h"
#include "core/job/planning.h"
#include "core/post/post.h"

namespace burin {
namespace {

constexpr double kRapidFeed = 5000;  // For the time alone; the machine's own is not known.

OperationResult computeOperation(const Job& job, const Planner& planner, std::span<const Toolpath* const> earlier,
                                 const Context& context, const JobResult* previous) {
    const Parameters& parameters = job.operations[earlier.size()].parameters;
    const std::string key = inputKey(job, earlier.size());
    if (!parameters.flag("enabled")) return {.key = key};
    if (previous != nullptr) {
        const auto found = std::ranges::find(previous->operations, key, &OperationResult::key);
        if (found != previous->operations.end()) return {key, found->toolpath, found->warnings, found->levels};
    }
    Planned planned = planner.plan(earlier, context);
    if (planned.path.moves.empty()) planned.warnings.emplace_back("There is nothing that this operation can cut.");
    return {key, std::make_shared<Toolpath>(std::move(planned.path)), std::move(planned.warnings),
            std::move(planned.levels)};
}

PostSettings postSettingsOf(const Job& job) {
    return {.control = job.output.text("post") == "grbl" ? Control::Grbl : Control::LinuxCnc,
            .unit = *unitNamed(job.output.text("nc_units")),
            .tolerance = job.output.number("tolerance"),
            .workOffset = std::stoi(job.output.text("work_offset").substr(1)),
            .home = job.output.flag("home"),
            .title = job.part.isSet("file") ? std::filesystem::path(job.part.text("file")).filename().string()
                                            : "no part file"};
}

/// Writes the program, and reads its motion back from the text alone.
Program writeProgram(const Job& job, const std::vector<OperationResult>& results, const Context& context) {
    std::vector<PostSection> sections;
    std::vector<int> operationOf;
    for (std::size_t i = 0; i < results.size(); ++i) {
        if (!results[i].toolpath) continue;
        const Parameters& parameters = job.operations[i].parameters;
        const int number = int(parameters.number("tool"));
        const std::string& coolant = parameters.text("coolant");
        sections.push_back({parameters.text("name"), number, toolNumbered(job, number), parameters.number("speed"),
                            coolant == "flood"  ? Coolant::Flood
                            : coolant == "mist" ? Coolant::Mist
                                                : Coolant::Off,
                            results[i].toolpath.get()});
        operationOf.push_back(int(i));
    }
    PostedText posted = post(sections, postSettingsOf(job), context);
    Program program = readGcode(std::move(posted.text), context);
    for (Block& block : program.blocks) {
        const LineNote& note = posted.notes[block.line - 1];
        ensure((note.kind == MoveKind::Rapid) == (block.move.kind == MoveKind::Rapid), "a move was read as another");
        block.move.kind = note.kind;
        block.operation = operationOf[note.section];
    }
    return program;
}

void tally(JobResult& result) {
    const std::vector<Block>& blocks = result.program.blocks;
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block& block = blocks[i];
        OperationResult& operation = result.operations[block.operation];
        if (operation.endBlock == 0) operation.firstBlock = i;
        operation.endBlock = i + 1;
        const bool rapid = block.move.kind == MoveKind::Rapid;
        const double length = block.located ? lengthOf(block.from, block.move) : 0;
        operation.minutes += length / (rapid ? kRapidFeed : block.move.feed);
        operation.cutLength += rapid ? 0 : length;
    }
    for (const OperationResult& operation : result.operations) result.minutes += operation.minutes;
    for (const Finding& finding : result.proof.findings)
        result.operations[blocks[finding.block].operation].safe = false;
}

void requireSomethingCut(const Job& job, const JobResult& result) {
    std::string reasons;
    for (std::size_t i = 0; i < result.operations.size(); ++i) {
        const OperationResult& operation = result.operations[i];
        if (operation.toolpath && !operation.toolpath->moves.empty()) return;
        for (const std::string& warning : operation.warnings)
            reasons += fmt::format(" {}: {}", job.operations[i].parameters.text("name"), warning);
    }
    throw InputError(reasons.empty() ? "the job has no enabled operation" : "the program would be empty." + reasons);
}

}  // namespace

JobResult computeJob(const Job& job, const Workpiece& workpiece, const Context& context, const JobResult* previous) {
    if (!isCurrent(workpiece, job)) throw InputError("the part has changed since it was loaded");
    JobResult result{.key = programKey(job)};
    const Planner planner(job, workpiece, context);
    const double share = 0.7 / double(std::max<std::size_t>(1, job.operations.size()));
    std::vector<const Toolpath*> earlier;
    for (const Operation& operation : job.operations) {
        const double begin = share * double(earlier.size());
        const Context stage = context.stage(begin, begin + share, operation.parameters.text("name"));
        result.operations.push_back(computeOperation(job, planner, earlier, stage, previous));
        earlier.push_back(result.operations.back().toolpath.get());
    }
    requireSomethingCut(job, result);
    result.program = writeProgram(job, result.operations, context.stage(0.7, 0.75, "Writing the program"));
    result.proof = prove(result.program, planner.scene(), context.stage(0.75, 1, "Proving the program"));
    tally(result);
    return result;
}

void exportProgram(const Job& job, const JobResult& result, const std::filesystem::path& path) {
    if (result.key != programKey(job) || result.program.blocks.empty())
        throw InputError("the toolpaths are stale: compute them again before exporting");
    if (!result.proof.safe())
        throw UnsafeProgram(
            fmt::format("the program is unsafe and was not written. {}", describe(result.proof.findings[0])));
    std::error_code absent;
    if (job.part.isSet("file") && std::filesystem::equivalent(job.part.text("file"), path, absent))
        throw InputError(fmt::format("{}: the program would overwrite the part", path.string()));
    writeFileAtomically(path, result.program.text);
}

}  // namespace burin
