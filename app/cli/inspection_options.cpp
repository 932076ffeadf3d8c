#include "app/cli/inspection_options.h"

#include <fmt/format.h>

#include <set>

#include "app/cli/program_options.h"
#include "app/cli/verdict_report.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_post.h"
#include "core/document/job_settings.h"
#include "core/document/setups.h"
#include "core/nc/post/description.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/imported_program.h"
#include "core/pipeline/job_stock.h"
#include "core/pipeline/program_fit.h"

namespace burin::cli {
namespace {

constexpr std::size_t kMostRegionsShown = 30;

double toFourPlaces(double length) { return std::round(length * 1e4) / 1e4; }

/// The tool that stands for the numbers not given: one alone, without a number. It is the tool of a program that uses
/// only one, whatever the file says; in a program of several, the file's own cutters come first.
int chooseTools(const Arguments& arguments, ProgramReading& reading, Job& job) {
    const std::vector<std::string>& specs = arguments.all("--tool");
    const bool alone = specs.size() == 1 && specs[0].find('=') > specs[0].find_first_of(":@");
    std::erase_if(reading.guesses, [&](const auto& guess) {  // The user's word goes before a comment's.
        return (alone || std::ranges::count(job.tools, guess.first, numberOf) > 0) &&
               reading.cutters.erase(guess.first) > 0;
    });
    std::set<int> used;
    for (const Block& block : reading.program.blocks) used.insert(block.tool);
    if (!alone || used.size() > 1) addCutters(job, reading);
    return alone || (!specs.empty() && used == std::set{0}) ? int(job.tools[0].number("number")) : 0;
}

void placeByFit(Job& job, int standIn, InspectionInput& input, const Context& context) {
    const ProgramFit fit = fitOf(job, input.workpiece, input.reading, standIn, context);
    job = withFit(job, fit);
    input.workpiece = loadWorkpiece(job, context, &input.workpiece);
    input.workpiece.warnings.push_back(fmt::format("The part is placed by --up {} --turn {} --origin {}. {}",
                                                   fmt::join(fit.up, ","), fit.turn, fmt::join(fit.origin, ","),
                                                   describe(fit)));
}

}  // namespace

std::vector<Option> inspectionOptions() {
    std::vector<Option> options = partOptions();
    options.push_back({"PROGRAM", "G-code, Siemens, Klartext or APT.", Option::Count::Required});
    options.push_back(toolOption());
    options.push_back({"--tolerance", "A cut no deeper than this is no gouge. Default 0.01."});
    options.push_back({"--stock", "The stock's corners, x0,y0,z0,x1,y1,z1."});
    options.push_back({"--fixture", "A mesh in the part's coordinates, or a box x0,y0,z0,x1,y1,z1, to keep clear of.",
                       Option::Count::Repeated});
    options.push_back({"--post",
                       "The control that will run it: linuxcnc, grbl, fanuc, haas, siemens, heidenhain or a post file. "
                       "Without it, the worse reading is judged wherever controls differ."});
    options.push_back({"--control-values",
                       std::ranges::find(importedKind().parameters, "control_values", &ParameterSpec::key)->help});
    options.push_back({"--fit", "Finds how the part must lie for the program, in place of --up, --turn and --origin.",
                       Option::Count::Switch});
    for (const char* key : {"machine", "spindle_power"}) addOptions(options, {&Job().output.spec(key), 1});
    addOptions(options, specsOf<LoadSettings>());
    for (const char* key : {"straight_rapids", "zero_compensation"}) {
        const auto spec = std::ranges::find(importedKind().parameters, key, &ParameterSpec::key);
        options.push_back({flagOf(*spec), spec->help, Option::Count::Switch});
    }
    return options;
}

InspectionInput loadInspectionInput(const Arguments& arguments, const Context& context) {
    Job job = jobForPart(arguments);
    applyOptions(arguments, job.output);
    if (arguments.has("--stock")) job.stock.parse("box", arguments.text("--stock"));
    if (arguments.has("--tool")) addTools(arguments, job);
    InspectionInput input{.options = {.rotary = machineOf(job) != Machine::ThreeAxis,
                                      .zeroCompensation = arguments.has("--zero-compensation"),
                                      .table = tableConventionsOf(job),
                                      .lengthOffsets = lengthOffsetsOf(job)}};
    if (arguments.has("--post")) input.options.control = postOf(job)->control.language;
    if (arguments.has("--control-values"))
        input.options.values = parseControlValues(arguments.text("--control-values"));
    const std::string& path = arguments.text("PROGRAM");
    input.reading = readProgramFile(path, input.options, context.stage(0, 0.5, "Reading the program"));
    const int standIn = chooseTools(arguments, input.reading, job);
    input.workpiece = loadWorkpiece(job, context.stage(0.5, 1));
    if (arguments.has("--fit")) placeByFit(job, standIn, input, context.stage(1, 1, "Placing the part"));
    if (const auto shortfall = shortfallOf(job, input.workpiece)) input.workpiece.warnings.push_back(*shortfall);
    try {
        input.scene = sceneFor(job, input.workpiece, input.reading, standIn);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {} (see --tool)", path, error.what()));
    }
    input.scene.straightRapids = arguments.has("--straight-rapids");
    for (const std::string& fixture : arguments.all("--fixture")) {
        if (!parseNumbers(fixture)) {
            addFixture(input.scene, input.workpiece, fixture, context.stage(1, 1));
            continue;
        }
        Parameters box(importedKind().parameters);
        box.parse("fixture_box", fixture);
        addBox(input.scene.fixtures, box.box("fixture_box"));
    }
    return input;
}

Report inspectionReport(const Verdict& inspection, const ProgramReading& reading, const Workpiece& workpiece) {
    using Json = nlohmann::ordered_json;
    const Proof& proof = inspection.proof;
    Report report{.messages = workpiece.warnings, .status = proof.safe() ? 0 : 1};
    report.messages.insert(report.messages.end(), inspection.warnings.begin(), inspection.warnings.end());
    Json gouges = Json::array();
    Json others = Json::array();
    Json regions = Json::array();
    std::vector<std::size_t> counts(inspection.regions);
    for (const Finding& finding : proof.findings) ++counts[finding.region];
    for (const Finding& finding : proof.findings) {
        using enum FindingKind;
        const FindingKind kind = finding.kind;
        (kind == Concave || kind == Convex || kind == Side || kind == Holder ? gouges : others)
            .push_back(jsonOf(finding));
        if (finding.region < regions.size()) continue;
        const std::size_t count = counts[finding.region];
        regions.push_back(jsonOf(finding));
        regions.back()["findings"] = count;
        if (regions.size() <= kMostRegionsShown)
            report.text += describe(finding) + (count > 1 ? fmt::format(", and {} more near it\n", count - 1) : "\n");
    }
    if (regions.size() > kMostRegionsShown)
        report.text +=
            fmt::format("And {} lesser regions; --json lists them all.\n", regions.size() - kMostRegionsShown);
    report.text += fmt::format("{}: {} moves; the deepest cut into the part is {} mm", proof.safe() ? "Safe" : "Unsafe",
                               reading.program.blocks.size(), formatNumber(proof.gouge, 4));
    report.json = {
        {"safe", proof.safe()},
        {"gouge_mm", toFourPlaces(proof.gouge)},
        {"gouges", std::move(gouges)},
        {"rapids_in_stock", std::ranges::count(inspection.faults, FindingKind::RapidInStock, &Finding::kind)},
        {"other_findings", std::move(others)},
        {"regions", std::move(regions)},
        {"moves", reading.program.blocks.size()}};
    addVerdict(proof, report);
    return report;
}

}  // namespace burin::cli
