#include "app/cli/program_options.h"

#include <fmt/format.h>

#include "app/cli/verdict_report.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/document/tool_library.h"
#include "core/operations/operation_area.h"
#include "core/pipeline/compute.h"
#include "core/pipeline/forecast.h"
#include "core/sheet/sheet.h"

namespace burin::cli {
namespace {

constexpr std::size_t kMostFindingsShown = 10;

void refuseForeignFlags(const Arguments& arguments, const Parameters& own, std::string_view kind) {
    for (const OperationKind& other : operationKinds())
        for (const ParameterSpec& spec : other.parameters)  // In finishing, --strategy names the kind itself.
            if (!own.declares(spec.key) && spec.key != "strategy" && arguments.has(flagOf(spec)))
                throw InputError(fmt::format("{} does not apply to {}", flagOf(spec), kind));
}

void addPatches(const Arguments& arguments, Job& job) {
    for (const auto& [flag, key] : {std::pair("--patch", "area_paint"), {"--avoid-patch", "avoid_paint"}}) {
        std::vector<Vec3> points;
        for (const std::string& text : arguments.all(flag)) {
            const std::vector<double> numbers = parseNumbers(text).value_or(std::vector<double>());
            if (numbers.size() != 3) throw InputError(fmt::format(R"({} must be x,y,z, not "{}")", flag, text));
            points.emplace_back(numbers.data());
        }
        if (points.empty()) continue;
        const std::string strokes = patchStrokes(loadWorkpiece(job), points);
        for (Operation& operation : job.operations) {
            const std::string& given = operation.parameters.text(key);
            operation.parameters.set(key, given.empty() ? strokes : fmt::format("{}; {}", given, strokes));
        }
    }
}

/// As written. In a turned set-up several blocks may stand for one line.
std::size_t movesIn(const Program& program) {
    std::size_t count = 0;
    for (std::size_t i = 0; i < program.blocks.size(); ++i)
        count += i == 0 || program.blocks[i].line != program.blocks[i - 1].line ? 1 : 0;
    return count;
}

nlohmann::ordered_json jsonOfClampings(const JobResult& result, const std::filesystem::path& output) {
    const std::vector<std::filesystem::path> files = programFiles(result, output);
    const std::string& text = result.program.text;
    nlohmann::ordered_json all = nlohmann::ordered_json::array();
    for (const Clamping& clamping : result.clampings) {
        const int line =
            std::ranges::lower_bound(result.program.blocks, int(clamping.firstOperation), {}, &Block::operation)->line;
        std::size_t file = 0;
        while (file + 1 < files.size() &&
               std::count(text.begin(), text.begin() + std::ptrdiff_t(result.fileStarts[file + 1]), '\n') < line)
            ++file;
        nlohmann::ordered_json entry{
            {"program", files[file].string()}, {"placement", nlohmann::ordered_json::array()}, {"jaws_mm", nullptr}};
        for (int row = 0; row < 3; ++row) {
            const Eigen::Vector4d numbers = clamping.placement.matrix().row(row).array() + 0.0;
            entry["placement"].push_back(std::vector<double>(numbers.begin(), numbers.end()));
        }
        if (clamping.jaws) entry["jaws_mm"] = std::round(*clamping.jaws * 1e3) / 1e3;
        all.push_back(std::move(entry));
    }
    return all;
}

Report reportOn(const Job& job, const Workpiece& workpiece, const JobResult& result) {
    Report report{.messages = workpiece.warnings};
    for (std::size_t i = 0; i < result.operations.size(); ++i)
        for (const std::string& warning : result.operations[i].warnings)
            report.messages.push_back(fmt::format("{}: {}", job.operations[i].parameters.text("name"), warning));
    report.json = {{"moves", movesIn(result.program)},
                   {"minutes", std::round(result.minutes * 1e4) / 1e4},
                   {"gouge_mm", std::round(result.proof.gouge * 1e6) / 1e6},
                   {"safe", result.proof.safe()}};
    for (std::size_t i = 0; i < result.operations.size(); ++i)
        if (result.operations[i].toolpath)
            report.json["operations"].push_back({{"name", nameOf(job.operations[i])},
                                                 {"minutes", std::round(result.operations[i].minutes * 1e4) / 1e4}});
    report.messages.insert(report.messages.end(), result.warnings.begin(), result.warnings.end());
    return report;
}

}  // namespace

Option toolOption() {
    return {"--tool",
            "[N=]ball:D, flat:D, bull:D:CORNER, cone:D:ANGLE[:FLAT_TIP_D], taper:TIP_D:ANGLE:D, drill:D[:ANGLE], "
            "reamer:D, tap:D:PITCH, threadmill:D:PITCH, lollipop:D:NECK_D or @NAME from the library, then any of "
            ",stickout=L ,flutes=L ,shank=D ,shoulder=D@L and ,holder=D or an outline such as ,holder=21@0/27@38/63@38",
            Option::Count::Repeated};
}

std::vector<int> addTools(const Arguments& arguments, Job& job) {
    if (!arguments.has("--tool")) throw InputError("--tool is required, such as --tool ball:6");
    std::vector<int> numbers;
    for (const std::string& spec : arguments.all("--tool")) {
        const std::size_t equals = spec.find('=');
        const bool numbered = equals < spec.find_first_of(":@");
        addLibraryTool(job, toolNamedBy(numbered ? spec.substr(equals + 1) : spec));
        if (numbered) job.tools.back().parse("number", spec.substr(0, equals));
        numbers.push_back(int(job.tools.back().number("number")));
    }
    return numbers;
}

void addOutputOptions(std::vector<Option>& options) {
    options.push_back({"-o,--output",
                       "The NC program to write; APT CL data if it ends in .cl or .apt, CC data if in .cc.",
                       Option::Count::Required});
    options.push_back({"--sheet", "Also write a set-up sheet, as .pdf or .html."});
    addOptions(options, Job().output.specs());
}

void addHoldingOptions(std::vector<Option>& options) {
    const Job job;
    options.push_back({"--stock", "The stock's corners, x0,y0,z0,x1,y1,z1."});
    options.push_back({"--stock-shape", "box, cylinder, or roughed for a part that only needs finishing."});
    addOptions(options, job.stock.specs(), {"box", "shape"});
    addOptions(options, job.setup.specs(), {"up", "turn", "origin", "origin_point"});
    std::ranges::copy(fixtureOptions(), std::back_inserter(options));
}

void applyStockOptions(const Arguments& arguments, Job& job) {
    applyOptions(arguments, job.stock);
    if (arguments.has("--stock-shape")) job.stock.parse("shape", arguments.text("--stock-shape"));
    if (arguments.has("--stock")) job.stock.parse("box", arguments.text("--stock"));
}

void addKindOptions(std::vector<Option>& options, const OperationKind& kind) {
    addOptions(options, kind.parameters,
               {"tool", "enabled", "setup", "region", "source", "slice_z", "face", "drawing_units"});
}

std::string strategiesWith(bool OperationKind::* trait) {
    std::vector<std::string> keys;
    for (const OperationKind& kind : operationKinds())
        if (kind.*trait) keys.push_back(kind.key);
    return fmt::format("{} or {}", fmt::join(keys.begin(), keys.end() - 1, ", "), keys.back());
}

const OperationKind& strategyIn(const Arguments& arguments, bool OperationKind::* trait) {
    const std::string key = arguments.has("--strategy") ? arguments.text("--strategy") : "auto";
    for (const OperationKind& kind : operationKinds())
        if (kind.key == key && kind.*trait) return kind;
    throw InputError(fmt::format("--strategy must be {}, not \"{}\"", strategiesWith(trait), key));
}

void addOperationOptions(std::vector<Option>& options, std::initializer_list<std::string_view> kinds) {
    options.push_back(toolOption());
    addOutputOptions(options);
    for (const std::string_view kind : kinds) addKindOptions(options, operationKind(kind));
    addHoldingOptions(options);
    if (std::ranges::count(options, "--area-paint", &Option::names) > 0) {
        options.push_back({"--patch", "Machine only the smooth patch nearest to x,y,z.", Option::Count::Repeated});
        options.push_back({"--avoid-patch", "Keep off the smooth patch nearest to x,y,z.", Option::Count::Repeated});
    }
    options.push_back({"--save-job", "Also save the job, to open in the window or to run again."});
}

void addOperations(const Arguments& arguments, std::string_view kind, Job& job) {
    applyOptions(arguments, job.setup, {"origin"});
    applyOptions(arguments, job.output);  // The material and the machine give the feeds.
    applyStockOptions(arguments, job);
    addFixtures(arguments, job);
    for (const int number : addTools(arguments, job)) {
        Parameters& parameters = addOperation(job, kind, number).parameters;
        refuseForeignFlags(arguments, parameters, kind);
        applyOptions(arguments, parameters, {"tool"});
    }
    addPatches(arguments, job);
}

Report writeProvenProgram(const Arguments& arguments, Job job, const Context& context) {
    applyOptions(arguments, job.output);
    SheetSettings sheet{.program = arguments.text("--output")};
    if (arguments.has("--sheet")) sheet.form = sheetFormOf(arguments.text("--sheet"));
    if (arguments.has("JOB")) sheet.title = std::filesystem::path(arguments.text("JOB")).stem().string();
    const auto placeOf = [&](const char* flag) {
        return std::filesystem::absolute(arguments.text(flag)).lexically_normal();
    };
    if (arguments.has("--save-job") && placeOf("--save-job") == placeOf("--output"))
        throw InputError(arguments.text("--output") + ": the program would overwrite the job");
    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.1));
    if (const std::optional<std::string> wait = longWaitFor(job, workpiece)) fmt::print(stderr, "{}\n", *wait);
    const JobResult result = computeJob(job, workpiece, context.stage(0.1, 1));
    if (arguments.has("--save-job")) saveJob(job, arguments.text("--save-job"));
    Report report = reportOn(job, workpiece, result);
    try {
        std::string paper;
        std::vector<FileToWrite> along;
        if (arguments.has("--sheet") && result.proof.safe()) {
            paper = setupSheet(job, workpiece, result, sheet, context.stage(1, 1, "Drawing the set-up sheet"));
            along.push_back({arguments.text("--sheet"), paper});
            report.json["sheet"] = arguments.text("--sheet");
        }
        exportProgram(job, result, arguments.text("--output"), along, context.stage(1, 1));
        std::string files;
        for (const std::filesystem::path& file : programFiles(result, arguments.text("--output"))) {
            report.json["programs"].push_back(file.string());
            files += (files.empty() ? "" : ", ") + file.string();
        }
        report.json["clampings"] = jsonOfClampings(result, arguments.text("--output"));
        report.text =
            fmt::format("{}: {} moves, {} minutes; proven to cut no deeper than {} mm into the part", files,
                        movesIn(result.program), formatNumber(result.minutes, 1), formatNumber(result.proof.gouge, 5));
    } catch (const UnsafeProgram& refusal) {
        report.status = 1;
        report.messages.push_back(fmt::format("burin-cli: {}", refusal.what()));
        for (std::size_t i = 1; i < std::min(result.proof.findings.size(), kMostFindingsShown); ++i)
            report.messages.push_back(describe(result.proof.findings[i]));
        report.json["findings"] = nlohmann::ordered_json::array();
        for (const Finding& finding : result.proof.findings) report.json["findings"].push_back(jsonOf(finding));
    }
    addVerdict(result.proof, report);
    return report;
}

}  // namespace burin::cli
