#include "core/pipeline/program_writing.h"

#include <fmt/format.h>

#include <utility>

#include "core/base/number.h"
#include "core/document/job_post.h"
#include "core/nc/post/description.h"
#include "core/nc/post/readback.h"
#include "core/pipeline/accuracy.h"
#include "core/pipeline/clamping_origin.h"
#include "core/pipeline/five_axis.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/operation_sequence.h"
#include "core/toolpath/budget.h"

namespace burin {
namespace {

/// The stock, or else the part, as it lies in a clamping. Empty when there is nothing with a thickness.
Box3 blankOf(const Job& job, const Workpiece& workpiece, const Eigen::Matrix3d& toPart) {
    if (!workpiece.surface) return {};
    const Box3 box = blankIn(job, workpiece, toPart);
    return box.sizes().minCoeff() < 0.1 ? Box3() : box;
}

/// The sections of one file, with what the post need not know about each.
struct ProgramFileParts {
    struct Source {
        int operation = 0;
        float tolerance = 0;  ///< The operation's own, if it has one.
        ToolRun run;          ///< Keeps the section's toolpath alive.
    };

    std::vector<PostSection> sections;
    std::vector<Source> sources;
};

/// With its coordinates counted from `origin`.
std::shared_ptr<const Toolpath> fromOrigin(const std::shared_ptr<const Toolpath>& path, const Vec3& origin) {
    if (origin.isZero(0)) return path;
    const auto moved = std::make_shared<Toolpath>(*path);
    moved->start -= origin;
    for (Move& move : moved->moves) {
        move.to -= origin;
        move.centre -= origin;
    }
    for (PathEvent& event : moved->events) {
        auto* const cycle = std::get_if<HoleCycle>(&event.step);
        if (cycle == nullptr) continue;
        cycle->at -= xy(origin);
        for (double* const height : {&cycle->retract, &cycle->top, &cycle->bottom, &cycle->clear})
            *height -= origin.z();
    }
    return moved;
}

/// Whether the post gives the machine's own axes, and leaves nothing for the control to work out.
bool writesAxes(const PostSettings& settings) {
    return !descriptionOf(settings).homes && !settings.table.linkage.isPlain();
}

/// Makes up for a table's pivots by shifting a set-up's path, and for a head by turning it.
void placeOnMachine(const Job& job, const PostSettings& settings, PostSection& section, ToolRun& run) {
    if (!writesAxes(settings) || run.path->moves.empty() || section.angles.isZero(0)) return;
    if (settings.table.linkage.keepsUpright()) {
        run.path = fromOrigin(run.path, -settings.table.linkage.fromTableAxes({Vec3::Zero(), section.angles}).linear);
    } else {
        const TurningMachine machine =
            turningMachineOf(job, section.tool, std::max(settings.turningHeight, run.path->start.z()));
        run.path = std::make_shared<Toolpath>(asTurningPath(*run.path, std::exchange(section.angles, Vec3::Zero()),
                                                            machine, settings.tolerance * budget::kProofArcs));
    }
    section.toolpath = run.path.get();
}

/// One file for the stages, or one for each stretch of them that a tool cuts.
std::vector<ProgramFileParts> filesOf(const Job& job, std::span<const Stage> stages, const PostSettings& settings,
                                      const JobResult& result) {
    const bool byTool = outputSettingsOf(job).toolFiles;
    std::vector<ProgramFileParts> files(1);
    int loaded = 0;
    for (std::size_t i = stages.front().begin; i < stages.back().end; ++i) {
        if (!result.operations[i].toolpath) continue;
        const std::unique_ptr<const OperationSettings> own = settingsOf(job.operations[i]);
        const Accuracy accuracy = accuracyOf(job, job.operations[i]);
        for (ToolRun run : toolRunsOf(job.operations[i], *result.operations[i].toolpath)) {
            if (byTool && run.path->moves.empty()) continue;
            run.path = fromOrigin(run.path, stages.front().origin);
            if (const int before = std::exchange(loaded, run.tool); byTool && before != 0 && before != run.tool)
                files.emplace_back();
            files.back().sections.push_back({own->name, run.tool, toolNumbered(job, run.tool), run.speed, own->coolant,
                                             run.path.get(), stageWith(stages, i).angles, accuracy.smoothing,
                                             accuracy.rough});
            placeOnMachine(job, settings, files.back().sections.back(), run);
            files.back().sources.push_back({int(i), float(own->tolerance.value_or(0)), run});
        }
    }
    return files;
}

/// Writes a file onto the end of the program, and reads its motion back from the text alone.
void appendFile(const ProgramFileParts& parts, const PostSettings& settings, JobResult& result,
                const Context& context) {
    Program file = readBack(post(parts.sections, settings, context), parts.sections, settings, context);
    if (file.blocks.empty()) return;
    if (writesAxes(settings)) {
        std::map<int, Tool> tools;
        for (const PostSection& section : parts.sections) tools[section.toolNumber] = section.tool;
        ProgramReading reading{.program = std::move(file)};
        intoTableAxes(reading, settings.table.linkage, tools);
        file = std::move(reading.program);
    }

    Program& program = result.program;
    const int linesBefore = int(std::ranges::count(program.text, '\n'));
    for (Block& block : file.blocks) {
        block.tolerance = parts.sources[block.operation].tolerance;
        block.operation = parts.sources[block.operation].operation;
        block.line += linesBefore;
    }
    result.fileStarts.push_back(program.text.size());
    if (program.blocks.empty()) {
        program = std::move(file);
        return;
    }
    for (const ChangeInPlace& change : file.changes)
        program.changes.push_back({change.block + program.blocks.size(), change.line + linesBefore, change.tool});
    program.blending = std::max(program.blending, file.blending);
    program.text += file.text;
    program.blocks.insert(program.blocks.end(), file.blocks.begin(), file.blocks.end());
}

/// Programs are numbered upward from that of `settings`. Returns whether a tool is changed within one.
bool appendFiles(const Job& job, std::span<const Stage> stages, PostSettings settings, JobResult& result,
                 const Context& context) {
    const int firstNumber = settings.number;
    bool changes = false;
    for (const ProgramFileParts& parts : filesOf(job, stages, settings, result)) {
        const std::size_t begin = result.program.blocks.size();
        settings.number = firstNumber + int(result.fileStarts.size());
        appendFile(parts, settings, result, context);
        const auto own = std::span(result.program.blocks).subspan(begin);
        for (Block& block : own)
            for (Vec3* const place : {&block.from, &block.move.to, &block.move.centre}) *place += stages.front().origin;
        changes |= std::ranges::adjacent_find(own, std::not_equal_to(), &Block::tool) != own.end();
    }
    return changes;
}

/// A comment takes no brackets.
std::string setupRemark(const Job& job, const Stage& stage) {
    std::string title = titleOfSetup(job, stage.setup);
    if (title.ends_with(')')) title.pop_back();
    for (const std::string_view mark : {" · ", " ("})
        if (const std::size_t at = title.find(mark); at != std::string::npos) title.replace(at, mark.size(), ", ");
    return title + '.';
}

void warnOfPauses(JobResult& result) {
    const std::string warning =
        "Grbl cannot jog or probe while it pauses for a tool change, so the new tool cannot be touched off. Write a "
        "file for each tool, with --tool-files.";
    if (std::ranges::count(result.warnings, warning) == 0) result.warnings.push_back(warning);
}

PostSettings postSettingsOf(const Job& job, const JobResult& result) {
    const OutputSettings output = outputSettingsOf(job);
    PostSettings settings{.unit = output.unit,
                          .tolerance = output.tolerance,
                          .workOffset = output.workOffset,
                          .home = output.home,
                          .title = partFileOf(job).empty() ? "no part file" : partFileOf(job).filename().string(),
                          .machine = output.machine.axes,
                          .description = postOf(job),
                          .number = output.programNumber,
                          .table = tableConventionsOf(job),
                          .lengthOffsets = lengthOffsetsOf(job),
                          .arcs = output.arcs};
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        if (!result.operations[i].toolpath) continue;
        settings.tolerance = std::min(settings.tolerance, accuracyOf(job, job.operations[i]).tolerance);
        for (const ToolRun& run : toolRunsOf(job.operations[i], *result.operations[i].toolpath))
            if (!run.path->moves.empty())
                settings.longestTool = std::max(settings.longestTool, toolNumbered(job, run.tool).stickout);
    }
    return settings;
}

}  // namespace

void writeProgram(const Job& job, const Workpiece& workpiece, std::span<const Stage> stages, double turningRadius,
                  std::span<const std::string> remarks, JobResult& result, const Context& context) {
    result.program = {};
    result.fileStarts.clear();
    PostSettings settings = postSettingsOf(job, result);
    settings.remarks.assign(remarks.begin(), remarks.end());
    if (settings.machine != Machine::ThreeAxis) {
        settings.turningHeight = turningRadius + setupSettingsOf(job).safeHeight;
        if (writesAxes(settings)) {
            settings.turningHeight += settings.table.linkage.greatestShift();
            settings.remarks.insert(
                settings.remarks.begin(),
                settings.table.linkage.keepsUpright()
                    ? "The coordinates hold only with the work origin where the job has it on the table."
                    : "The coordinates hold only with the work origin, the pivot length and each stick-out as the job "
                      "has them.");
        }
        settings.blank = blankOf(job, workpiece, Eigen::Matrix3d::Identity());
        appendFiles(job, stages, settings, result, context);
        return;
    }
    for (const Stage& stage : stages) {
        const Vec3 up = stage.toPart.col(2);
        if (stage.setup != nullptr || stages.size() > 1)
            settings.clamping =
                fmt::format("{},{},{}", formatNumber(up.x(), 9), formatNumber(up.y(), 9), formatNumber(up.z(), 9));
        settings.blank = blankOf(job, workpiece, stage.toPart);
        if (!settings.blank.isEmpty()) settings.blank.translate(-stage.origin);
        settings.workOffset = workOffsetOf(job, stage);
        settings.remarks.assign(remarks.begin(), remarks.end());
        if (const std::string origin = originWordsOf(job, stage); !origin.empty())
            settings.remarks.insert(settings.remarks.begin(), origin + '.');
        if (!settings.clamping.empty()) settings.remarks.insert(settings.remarks.begin(), setupRemark(job, stage));
        const bool changes = appendFiles(job, {&stage, 1}, settings, result, context);
        if (changes && settings.description->control.language == NcLanguage::Grbl) warnOfPauses(result);
    }
}

}  // namespace burin
