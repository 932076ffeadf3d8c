#include "core/pipeline/compute.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_inputs.h"
#include "core/document/job_post.h"
#include "core/nc/post/readback.h"
#include "core/pipeline/apt_export.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/imported.h"
#include "core/pipeline/machine_use.h"
#include "core/pipeline/staging.h"

namespace burin {
namespace {

OperationResult computeOperation(const Job& job, Staging& staging, std::span<const Toolpath* const> earlier,
                                 const Context& context, const JobResult* previous) {
    const Parameters& parameters = job.operations[earlier.size()].parameters;
    const std::string key = inputKey(job, earlier.size());
    if (!parameters.flag("enabled")) return {.key = key};
    if (previous != nullptr) {
        const auto found = std::ranges::find(previous->operations, key, &OperationResult::key);
        if (found != previous->operations.end()) return {key, found->toolpath, found->warnings, found->levels};
    }
    Planned planned = staging.plan(earlier, context);
    if (planned.path.moves.empty()) planned.warnings.emplace_back("There is nothing that this operation can cut.");
    return {key, std::make_shared<Toolpath>(std::move(planned.path)), std::move(planned.warnings),
            std::move(planned.levels)};
}

PostSettings postSettingsOf(const Job& job) {
    return {.unit = *unitNamed(job.output.text("nc_units")),
            .tolerance = job.output.number("tolerance"),
            .workOffset = std::stoi(job.output.text("work_offset").substr(1)),
            .home = job.output.flag("home"),
            .title = job.part.isSet("file") ? std::filesystem::path(job.part.text("file")).filename().string()
                                            : "no part file",
            .machine = machineOf(job),
            .description = postOf(job),
            .number = int(job.output.number("program_number"))};
}

/// The stock, or else the part, as it lies in a clamping. Empty when there is nothing with a thickness.
Box3 blankOf(const Job& job, const Workpiece& workpiece, const Eigen::Matrix3d& toPart) {
    if (!workpiece.surface) return {};
    const Box3 box = blankIn(job, workpiece, toPart);
    return box.sizes().minCoeff() < 0.1 ? Box3() : box;
}

/// Writes one file's operations onto the end of the program, and reads their motion back from the text alone.
void appendFile(const Job& job, const Staging& staging, const PostSettings& settings, std::size_t begin,
                std::size_t end, JobResult& result, const Context& context) {
    std::vector<PostSection> sections;
    std::vector<int> operationOf;
    for (std::size_t i = begin; i < end; ++i) {
        if (!result.operations[i].toolpath) continue;
        const Parameters& parameters = job.operations[i].parameters;
        const int number = int(parameters.number("tool"));
        const std::string& coolant = parameters.text("coolant");
        sections.push_back({parameters.text("name"), number, toolNumbered(job, number), parameters.number("speed"),
                            coolant == "flood"  ? Coolant::Flood
                            : coolant == "mist" ? Coolant::Mist
                                                : Coolant::Off,
                            result.operations[i].toolpath.get(), staging.stageOf(i).angles});
        operationOf.push_back(int(i));
    }
    Program file = readBack(post(sections, settings, context), sections, settings, context);
    if (file.blocks.empty()) return;
    Program& program = result.program;
    const int linesBefore = int(std::ranges::count(program.text, '\n'));
    for (Block& block : file.blocks) {
        block.operation = operationOf[block.operation];
        block.line += linesBefore;
    }
    result.fileStarts.push_back(program.text.size());
    if (program.blocks.empty()) {
        program = std::move(file);
        return;
    }
    program.text += file.text;
    program.blocks.insert(program.blocks.end(), file.blocks.begin(), file.blocks.end());
}

void writeProgram(const Job& job, const Workpiece& workpiece, const Staging& staging, PostSettings settings,
                  JobResult& result, const Context& context) {
    if (settings.machine != Machine::ThreeAxis) {
        settings.turningHeight = staging.turningRadius() + job.setup.number("safe_height");
        settings.blank = blankOf(job, workpiece, Eigen::Matrix3d::Identity());
        return appendFile(job, staging, settings, 0, job.operations.size(), result, context);
    }
    for (const Stage& stage : staging.stages()) {
        const Vec3 up = stage.toPart.col(2);
        if (stage.setup != nullptr || staging.stages().size() > 1)
            settings.clamping =
                fmt::format("{},{},{}", formatNumber(up.x(), 9), formatNumber(up.y(), 9), formatNumber(up.z(), 9));
        settings.blank = blankOf(job, workpiece, stage.toPart);
        settings.number = int(job.output.number("program_number")) + int(result.fileStarts.size());
        appendFile(job, staging, settings, stage.begin, stage.end, result, context);
    }
}

void tally(JobResult& result) {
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
    if (importedOperation(job)) {
        computeImported(job, workpiece, result, context);
        checkMachine(job, result);
        timeProgram(job, result, context);
        tally(result);
        return result;
    }
    const PostSettings settings = postSettingsOf(job);
    Job planned = job;
    planned.output.set("tolerance", planningToleranceOf(job, descriptionOf(settings)));
    Staging staging(planned, workpiece, Staging::Trees::OneAtATime);
    const double share = 0.7 / double(std::max<std::size_t>(1, job.operations.size()));
    std::vector<const Toolpath*> earlier;
    for (const Operation& operation : job.operations) {
        const double begin = share * double(earlier.size());
        const Context stage = context.stage(begin, begin + share, operation.parameters.text("name"));
        result.operations.push_back(computeOperation(job, staging, earlier, stage, previous));
        earlier.push_back(result.operations.back().toolpath.get());
    }
    requireSomethingCut(job, result);
    const Context writing = context.stage(0.7, 0.75, "Writing the program");
    std::vector<IndexedScene> scenes = staging.scenes(earlier, writing.stage(0, 0));
    for (IndexedScene& each : scenes) each.scene.tolerance = settings.tolerance;
    writeProgram(job, workpiece, staging, settings, result, writing);
    const Context proving = context.stage(0.75, 1, "Proving the program");
    const bool upright = job.setups.empty() && machineOf(job) == Machine::ThreeAxis;
    result.proof = upright ? prove(result.program, scenes[0].scene, proving)
                           : proveIndexed(result.program, scenes, staging.turningRadius(), proving);
    checkMachine(job, result);
    timeProgram(job, result, proving);
    if (!upright) intoPartFrame(scenes, result.program, result.proof);
    tally(result);
    return result;
}

std::vector<std::filesystem::path> programFiles(const JobResult& result, const std::filesystem::path& path) {
    if (result.fileStarts.size() <= 1) return {path};
    std::vector<std::filesystem::path> files(result.fileStarts.size(), path);
    for (std::size_t i = 0; i < files.size(); ++i)
        files[i].replace_filename(fmt::format("{}-{}{}", path.stem().string(), i + 1, path.extension().string()));
    return files;
}

void exportProgram(const Job& job, const JobResult& result, const std::filesystem::path& path,
                   std::span<const FileToWrite> along, const Context& context) {
    if (result.key != programKey(job) || result.program.blocks.empty())
        throw InputError("the toolpaths are stale: compute them again before exporting");
    if (!result.proof.safe())
        throw UnsafeProgram(
            fmt::format("the program is unsafe and was not written. {}", describe(result.proof.findings[0])));
    std::vector<std::filesystem::path> paths = programFiles(result, path);
    std::vector<std::string> texts;
    if (importedOperation(job)) {  // It stays in its own language, and under its own name.
        texts.push_back(result.program.text);
    } else if (const ExportForm form = exportFormOf(path); form != ExportForm::Gcode) {
        paths = {path};
        texts.push_back(aptOfProgram(job, result, form, context));
    } else {
        const std::string_view text = result.program.text;
        for (std::size_t i = 0; i < paths.size(); ++i) {
            const std::size_t begin = i > 0 ? result.fileStarts[i] : 0;
            const std::size_t end = i + 1 < paths.size() ? result.fileStarts[i + 1] : text.size();
            texts.push_back(withProgramName(text.substr(begin, end - begin), paths[i].stem().string()));
        }
    }
    std::vector<FileToWrite> files(along.begin(), along.end());
    for (std::size_t i = 0; i < paths.size(); ++i) files.push_back({paths[i], texts[i]});
    for (const FileToWrite& file : files) refuseOverwritingInputs(job, file.path, "the program");
    context.checkpoint();
    writeFilesAtomically(files);
}

}  // namespace burin
