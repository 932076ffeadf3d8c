#include "core/pipeline/program_writing.h"

#include <fmt/format.h>

#include "core/base/number.h"
#include "core/document/job_post.h"
#include "core/nc/post/readback.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/operation_sequence.h"

namespace burin {
namespace {

/// The stock, or else the part, as it lies in a clamping. Empty when there is nothing with a thickness.
Box3 blankOf(const Job& job, const Workpiece& workpiece, const Eigen::Matrix3d& toPart) {
    if (!workpiece.surface) return {};
    const Box3 box = blankIn(job, workpiece, toPart);
    return box.sizes().minCoeff() < 0.1 ? Box3() : box;
}

/// Writes one file's operations onto the end of the program, and reads their motion back from the text alone.
void appendFile(const Job& job, std::span<const Stage> stages, const PostSettings& settings, JobResult& result,
                const Context& context) {
    std::vector<PostSection> sections;
    std::vector<std::pair<int, ToolRun>> sources;  // Each section's operation, and its stretch of that.
    for (std::size_t i = stages.front().begin; i < stages.back().end; ++i) {
        if (!result.operations[i].toolpath) continue;
        const std::unique_ptr<const OperationSettings> own = settingsOf(job.operations[i]);
        for (const ToolRun& run : toolRunsOf(job.operations[i], *result.operations[i].toolpath)) {
            sections.push_back({own->name, run.tool, toolNumbered(job, run.tool), run.speed, own->coolant,
                                run.path.get(), stageWith(stages, i).angles});
            sources.emplace_back(int(i), run);
        }
    }
    Program file = readBack(post(sections, settings, context), sections, settings, context);
    if (file.blocks.empty()) return;

    Program& program = result.program;
    const int linesBefore = int(std::ranges::count(program.text, '\n'));
    for (Block& block : file.blocks) {
        block.operation = sources[block.operation].first;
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

PostSettings postSettingsOf(const Job& job) {
    const OutputSettings output = outputSettingsOf(job);
    return {.unit = output.unit,
            .tolerance = output.tolerance,
            .workOffset = output.workOffset,
            .home = output.home,
            .title = partFileOf(job).empty() ? "no part file" : partFileOf(job).filename().string(),
            .machine = output.machine.axes,
            .description = postOf(job),
            .number = output.programNumber};
}

}  // namespace

void writeProgram(const Job& job, const Workpiece& workpiece, std::span<const Stage> stages, double turningRadius,
                  std::span<const std::string> remarks, JobResult& result, const Context& context) {
    PostSettings settings = postSettingsOf(job);
    settings.remarks.assign(remarks.begin(), remarks.end());
    if (settings.machine != Machine::ThreeAxis) {
        settings.turningHeight = turningRadius + setupSettingsOf(job).safeHeight;
        settings.blank = blankOf(job, workpiece, Eigen::Matrix3d::Identity());
        return appendFile(job, stages, settings, result, context);
    }
    const int firstNumber = settings.number;
    for (const Stage& stage : stages) {
        const Vec3 up = stage.toPart.col(2);
        if (stage.setup != nullptr || stages.size() > 1)
            settings.clamping =
                fmt::format("{},{},{}", formatNumber(up.x(), 9), formatNumber(up.y(), 9), formatNumber(up.z(), 9));
        settings.blank = blankOf(job, workpiece, stage.toPart);
        settings.number = firstNumber + int(result.fileStarts.size());
        appendFile(job, {&stage, 1}, settings, result, context);
    }
}

}  // namespace burin
