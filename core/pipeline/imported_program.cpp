#include "core/pipeline/imported_program.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/document/job_machine.h"
#include "core/document/machine_bodies.h"
#include "core/document/part_file.h"
#include "core/document/setups.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/machine_use.h"
#include "core/pipeline/work_scene.h"
#include "core/verify/program_feeds.h"
#include "core/verify/program_repair.h"
#include "core/verify/registers.h"

namespace burin {
namespace {

bool hasToolOfNumber(const Job& job, int number) { return std::ranges::count(job.tools, number, numberOf) > 0; }

bool isToolNumber(int number) { return number >= 1 && number <= 9999; }

/// The user's own say in which tool cuts under a number of the program.
struct ToolClaim {
    bool own = false;      ///< The job has a tool of that number.
    bool assumed = false;  ///< The tool is made up.
    bool vouched = false;  ///< The user has said that this is the tool.
};

ToolClaim claimOn(const Job& job, int number, int standIn) {
    ToolClaim claim{.own = hasToolOfNumber(job, number)};
    const std::optional<std::size_t> index = importedOperation(job);
    if (!index) {
        claim.vouched = !claim.own || number == standIn;
        return claim;
    }
    const auto imported = settingsFrom<ImportedOperation>(job.operations[*index].parameters);
    const auto entry = std::ranges::find(job.tools, claim.own ? number : standIn, numberOf);
    claim.assumed = isAssumed(job, *entry);
    // To edit the tool that was made up for a program that names none is to say which it is.
    claim.vouched = imported.toolsConfirmed || (number == 0 && imported.assumedTool && !claim.assumed);
    return claim;
}

/// Says so where `tool` may not be the one that the program means by `number`.
void noteDoubt(int number, const Tool& tool, const ToolClaim& claim, ProgramReading& reading, VerifyScene& scene) {
    const auto described = reading.cutters.find(number);
    const bool differs =
        described != reading.cutters.end() &&
        (described->second.shape != tool.shape || std::abs(described->second.diameter - tool.diameter) > 0.01);
    const std::string checked = fmt::format("T{} is checked as {}", number, specOf(tool));
    std::string doubt;
    const bool guessed = reading.guesses.contains(number);
    if (differs && !guessed)
        doubt = fmt::format("{}, but the file describes it as {}.", checked, specOf(described->second));
    else if (guessed && described->second == bareCutterOf(tool))
        doubt = fmt::format("T{} is taken as {}, from the comment {}.", number, specOf(tool), reading.guesses[number]);
    else if (claim.assumed)
        doubt = fmt::format("{} is not known, so {} is assumed.",
                            number == 0 ? "The program's tool" : fmt::format("T{}", number), specOf(tool));
    else if (!claim.own && number == 0)
        doubt = fmt::format("The program names no tool, so {} stands in.", specOf(tool));
    else if (!claim.own)
        doubt = fmt::format("T{} is not in the job, so {} stands in.", number, specOf(tool));
    if (differs || !claim.own) reading.warnings.push_back(differs && !guessed ? doubt : checked + ".");
    if (!doubt.empty() && !claim.vouched) scene.omissions.push_back({Omission::Kind::Tool, doubt});
}

}  // namespace

std::optional<std::size_t> importedOperation(const Job& job) {
    for (std::size_t i = 0; i < job.operations.size(); ++i)
        if (operationKind(job.operations[i].kind).wholeProgram && isEnabled(job.operations[i])) return i;
    return std::nullopt;
}

GcodeOptions readingOptionsOf(const Job& job, const ImportedOperation& imported) {
    return {.rotary = machineOf(job) != Machine::ThreeAxis,
            .zeroCompensation = imported.zeroCompensation,
            .control = imported.control,
            .table = tableConventionsOf(job),
            .values = parseControlValues(imported.controlValues.value_or("")),
            .lengthOffsets = lengthOffsetsOf(job)};
}

void addCutters(Job& job, const ProgramReading& reading) {
    for (const auto& [number, cutter] : reading.cutters)
        if (isToolNumber(number) && !hasToolOfNumber(job, number)) job.tools.push_back(toolEntry(number, cutter));
}

Job withImported(Job job, const std::filesystem::path& path, const Context& context) {
    const ProgramReading reading = readProgramFile(path, {.rotary = machineOf(job) != Machine::ThreeAxis}, context);
    addCutters(job, reading);
    const bool madeUp = job.tools.empty();
    if (madeUp) {
        const std::vector<Block>& blocks = reading.program.blocks;
        const auto named = std::ranges::find_if(blocks, isToolNumber, &Block::tool);
        job.tools.push_back(toolEntry(named == blocks.end() ? 1 : named->tool, Tool()));
    }
    const bool assumes =
        madeUp || std::ranges::any_of(job.tools, [&](const Parameters& tool) { return isAssumed(job, tool); });
    addImported(job, path);
    if (assumes) job.operations.back().parameters.set("assumed_tool", specOf(Tool()));
    job.output.set("accept", {});  // They were findings of another program.
    return job;
}

bool isAssumed(const Job& job, const Parameters& tool) {
    std::optional<std::size_t> index = importedOperation(job);
    for (std::size_t i = job.operations.size(); !index && i-- > 0;)  // To turn a program off confirms nothing.
        if (job.operations[i].kind == importedKind().key) index = i;
    if (!index) return false;
    const auto imported = settingsFrom<ImportedOperation>(job.operations[*index].parameters);
    if (!imported.assumedTool || imported.toolsConfirmed) return false;
    try {
        return specOf(toolOf(tool)) == *imported.assumedTool;
    } catch (const InputError&) {
        return false;  // Its sizes contradict each other, so it has been edited.
    }
}

void addAssumedTool(Job& job, int number) {
    job.tools.push_back(toolEntry(number, Tool()));
    job.operations[importedOperation(job).value()].parameters.set("assumed_tool", specOf(Tool()));
}

VerifyScene sceneFor(const Job& job, const Workpiece& workpiece, ProgramReading& reading, int standIn) {
    if (!workpiece.surface) throw InputError("a program can be checked only against a part: choose the part's file");
    VerifyScene scene{.part = &workpiece.surface->mesh(),
                      .tree = workpiece.tree.get(),
                      .stock = stockOf(job, workpiece),
                      .tolerance = toleranceOf(job)};
    scene.fixtures = fixturesOf(job, workpiece);
    for (const Block& block : reading.program.blocks) {
        if (scene.tools.contains(block.tool)) continue;
        const bool own = hasToolOfNumber(job, block.tool);
        if (!own && standIn == 0)
            throw InputError(fmt::format("line {}: the program uses T{}, which is not given", block.line, block.tool));
        const Tool& tool = scene.tools[block.tool] = toolOnMachine(job, own ? block.tool : standIn);
        noteDoubt(block.tool, tool, claimOn(job, block.tool, standIn), reading, scene);
    }
    resolveForScene(reading, scene, tableConventionsOf(job).linkage);
    describeWork(job, workpiece, scene);
    return scene;
}

void addFixture(VerifyScene& scene, const Workpiece& workpiece, const std::filesystem::path& path,
                const Context& context) {
    scene.fixtures.append(meshBesidePart(workpiece, path, context));
    noteFixtureFile(path, readFixtureFile(path).warnings, scene);
}

void computeImported(const Job& job, const Workpiece& workpiece, JobResult& result, const Context& context) {
    const std::size_t index = importedOperation(job).value_or(0);
    const auto imported = settingsFrom<ImportedOperation>(job.operations[index].parameters);
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        if (i != index && isEnabled(job.operations[i]))
            throw InputError(fmt::format(R"("{}" is a whole program: turn off either it or "{}")", imported.name,
                                         nameOf(job.operations[i])));
        result.operations.push_back({.key = inputKey(job, i)});
    }
    if (!imported.file) throw InputError("the imported program has no file");
    const GcodeOptions options = readingOptionsOf(job, imported);
    const int standIn = imported.tool;
    Repair checked{readProgramFile(*imported.file, options, context.stage(0, 0.1, "Reading the program"))};
    VerifyScene scene = sceneFor(job, workpiece, checked.reading, standIn);
    scene.straightRapids = imported.straightRapids;
    if (imported.fixture) addFixture(scene, workpiece, *imported.fixture, context.stage(0.1, 0.1));
    if (imported.fixtureBox) addBox(scene.fixtures, *imported.fixtureBox);
    if (imported.feedByLoad) {
        result.minutesAsGiven = minutesOf(checked.reading.program.blocks, job, context.stage(0.1, 0.1));
        checked.reading = withFeedsByLoad(checked.reading, scene, machineLimitsOf(job).topFeed, options,
                                          context.stage(0.1, 0.1, "Setting the feeds"));
    }
    if (imported.repair)
        checked = repair(std::move(checked.reading), scene, options, context.stage(0.1, 1, "Repairing the program"));
    else
        checked.inspection = verify(checked.reading, scene, context.stage(0.1, 1, "Checking the program"));

    result.program = std::move(checked.reading.program);
    result.proof = std::move(checked.inspection.proof);
    auto path = std::make_shared<Toolpath>(Toolpath{result.program.blocks[0].move.to});
    for (Block& block : result.program.blocks) {
        constexpr double kFeedWhenNone = 1000;  // For the time alone.
        block.operation = int(index);
        if (!hasToolOfNumber(job, block.tool)) block.tool = standIn;
        if (block.move.feed <= 0) block.move.feed = kFeedWhenNone;
        path->moves.push_back(block.move);
    }
    result.operations[index].toolpath = std::move(path);
    result.operations[index].warnings = std::move(checked.inspection.warnings);
}

}  // namespace burin
