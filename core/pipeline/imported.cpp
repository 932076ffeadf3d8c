#include "core/pipeline/imported.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/document/part_file.h"
#include "core/document/schema.h"
#include "core/io/text.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/fixtures.h"
#include "core/verify/repair.h"

namespace burin {
namespace {

bool hasToolOfNumber(const Job& job, int number) {
    return std::ranges::any_of(job.tools, [&](const Parameters& tool) { return tool.number("number") == number; });
}

OperationKind declareImported() {
    using enum ParameterType;
    schema::Declare list;
    list.group("Program")
        .add(Text, "name", "Name", std::string(), "Shown in the job.")
        .add(Path, "file", "File", {}, "G-code or APT, in work coordinates.")
        .unset("None")
        .number(
            Integer, "tool", "Other tools are", 1, 1, 9999,
            "The program's tools are the job's of the same numbers. This one stands for any number that is missing.")
        .add(Flag, "enabled", "Enabled", true, "Whether this is the job's program.")
        .add(Flag, "repair", "Repaired", false, "Lifts the faulty moves, and keeps the rest of the text as it is.")
        .group("Machine")
        .add(Flag, "straight_rapids", "Straight rapids", false,
             "The machine keeps a G0 on its straight line, as LinuxCNC and Grbl do.")
        .add(Flag, "zero_compensation", "Zero compensation", false,
             "G41 and G42 shift nothing: the path is the cutter's centre, and the register holds only wear.")
        .group("Fixtures")
        .add(Path, "fixture", "Mesh", {}, "A mesh that the tool must not touch, in the part's coordinates.")
        .unset("None")
        .add(Box, "fixture_box", "Box", {}, "A box that the tool must not touch, in work coordinates.")
        .unset("None");
    return {"imported", "Imported program", "A program from another CAM system, checked against the part.",
            list.done()};
}

}  // namespace

const OperationKind& importedKind() {
    static const OperationKind kind = declareImported();
    return kind;
}

std::optional<std::size_t> importedOperation(const Job& job) {
    for (std::size_t i = 0; i < job.operations.size(); ++i)
        if (job.operations[i].kind == importedKind().key && job.operations[i].parameters.flag("enabled")) return i;
    return std::nullopt;
}

void addCutters(Job& job, const ProgramReading& reading) {
    constexpr int kHighestNumber = 9999;
    for (const auto& [number, cutter] : reading.cutters)
        if (number >= 1 && number <= kHighestNumber && !hasToolOfNumber(job, number))
            job.tools.push_back(toolEntry(number, cutter));
}

Job withImported(Job job, const std::filesystem::path& path, const Context& context) {
    // Compensation is let through here, so that the operation exists and can be told about it.
    const ProgramReading reading = readProgramFile(path, {.zeroCompensation = true}, context);
    addCutters(job, reading);
    if (job.tools.empty()) addTool(job, Tool());
    for (Operation& operation : job.operations) operation.parameters.set("enabled", false);
    Parameters& parameters = addOperation(job, importedKind().key, int(job.tools[0].number("number"))).parameters;
    parameters.set("name", decodeText(path.filename().string()));
    parameters.set("file", path.string());
    return job;
}

InspectionScene sceneFor(const Job& job, const Workpiece& workpiece, ProgramReading& reading, int standIn) {
    if (!workpiece.surface) throw InputError("a program can be checked only against a part: choose the part's file");
    InspectionScene scene{.part = &workpiece.surface->mesh(),
                          .tree = workpiece.tree.get(),
                          .stock = stockOf(job, workpiece),
                          .tolerance = job.output.number("tolerance")};
    scene.fixtures = fixturesOf(job, workpiece);
    for (const Block& block : reading.program.blocks) {
        if (scene.tools.contains(block.tool)) continue;
        const bool own = hasToolOfNumber(job, block.tool);
        if (!own && standIn == 0)
            throw InputError(fmt::format("line {}: the program uses T{}, which is not given", block.line, block.tool));
        const Tool& tool = scene.tools[block.tool] = toolNumbered(job, own ? block.tool : standIn);
        const auto described = reading.cutters.find(block.tool);
        if (described != reading.cutters.end() &&
            (described->second.shape != tool.shape || std::abs(described->second.diameter - tool.diameter) > 0.01))
            reading.warnings.push_back(fmt::format("T{} is checked as {}, but the file describes it as {}.", block.tool,
                                                   specOf(tool), specOf(described->second)));
        else if (!own)
            reading.warnings.push_back(fmt::format("T{} is checked as {}.", block.tool, specOf(tool)));
    }
    return scene;
}

void addFixture(InspectionScene& scene, const Workpiece& workpiece, const std::filesystem::path& path,
                const Context& context) {
    scene.fixtures.append(meshBesidePart(workpiece, path, context));
}

void computeImported(const Job& job, const Workpiece& workpiece, JobResult& result, const Context& context) {
    const std::size_t index = importedOperation(job).value_or(0);
    const Parameters& parameters = job.operations[index].parameters;
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        if (i != index && job.operations[i].parameters.flag("enabled"))
            throw InputError(fmt::format(R"("{}" is a whole program: turn off either it or "{}")",
                                         parameters.text("name"), job.operations[i].parameters.text("name")));
        result.operations.push_back({.key = inputKey(job, i)});
    }
    if (!parameters.isSet("file")) throw InputError("the imported program has no file");
    const GcodeOptions options{.zeroCompensation = parameters.flag("zero_compensation")};
    const int standIn = int(parameters.number("tool"));
    Repair checked{readProgramFile(parameters.text("file"), options, context.stage(0, 0.1, "Reading the program"))};
    InspectionScene scene = sceneFor(job, workpiece, checked.reading, standIn);
    scene.straightRapids = parameters.flag("straight_rapids");
    if (parameters.isSet("fixture")) addFixture(scene, workpiece, parameters.text("fixture"), context.stage(0.1, 0.1));
    if (parameters.isSet("fixture_box")) addBox(scene.fixtures, parameters.box("fixture_box"));
    if (parameters.flag("repair"))
        checked = repair(std::move(checked.reading), scene, options, context.stage(0.1, 1, "Repairing the program"));
    else
        checked.inspection = inspect(checked.reading, scene, context.stage(0.1, 1, "Checking the program"));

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
