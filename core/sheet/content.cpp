#include "core/sheet/content.h"

#include <fmt/chrono.h>

#include <algorithm>
#include <ctime>

#include "core/base/number.h"
#include "core/document/job_post.h"
#include "core/document/keys.h"
#include "core/document/setups.h"
#include "core/nc/post/description.h"
#include "core/pipeline/apt_export.h"
#include "core/pipeline/clamping_origin.h"
#include "core/pipeline/coverage.h"
#include "core/pipeline/fixtures.h"
#include "core/pipeline/imported_program.h"
#include "core/sheet/pictures.h"
#include "core/sheet/proof_section.h"
#include "core/sheet/wording.h"

namespace burin::sheet {
namespace {

struct ToolWork {
    double minutes = 0;
    std::vector<std::size_t> operations;  ///< By their numbers on the sheet.
};

Box3 cutBounds(const Toolpath& path) {
    Box3 box;
    for (const Move& move : path.moves)
        if (move.kind != MoveKind::Rapid) box.extend(move.to);
    return box;
}

std::string fileNameOf(const std::filesystem::path& path) { return printable(path.filename().string()); }

class Compiler {
public:
    Compiler(const Job& job, const Workpiece& workpiece, const JobResult& result, const SheetSettings& settings)
        : job_(job),
          workpiece_(workpiece),
          result_(result),
          settings_(settings),
          unit_(unitNamed(job.output.text("nc_units")).value()),
          unitName_(unit_ == LengthUnit::Inch ? "in" : "mm"),
          rotary_(machineOf(job) != Machine::ThreeAxis),
          imported_(importedOperation(job).has_value()) {}

    Content compile(const Context& context) {
        const std::string part = job_.part.isSet("file") ? fileNameOf(job_.part.text("file")) : "";
        Content content{.title = printable(settings_.title),
                        .subtitle = part.empty() ? "From a drawing" : "Part " + part,
                        .date = dateOf(settings_),
                        .proven = result_.proof.safe(),
                        .reservations = reservationsOf(result_.proof),
                        .complete = result_.proof.complete()};
        if (content.title.empty())
            content.title = part.empty() ? "Untitled" : std::filesystem::path(part).stem().string();
        std::vector<Stage> stages = stagesOf(job_);
        std::erase_if(stages, [&](const Stage& stage) { return cuttingIn(stage).empty(); });
        for (std::size_t i = 0; i < stages.size(); ++i) {
            const auto count = double(stages.size());
            content.sections.push_back(setup(stages[i], context.stage(double(i) / count, double(i + 1) / count)));
        }
        content.sections.insert(content.sections.begin(), tools());
        content.sections.push_back(proofSection(job_, workpiece_, result_, numbers_));
        const std::string machine = printable(job_.output.text("machine_name"));
        content.headline = {
            {"Cycle time", durationText(result_.minutes)},
            {"Work", countText(stages.size(), "set-up") + ", " + countText(tools_.size(), "tool")},
            {"Machine", machine.empty() ? chosenLabel(job_.output, "machine") : machine},
            {"Control",
             imported_ ? "Imported program" : printable(postOf(job_)->name) + ", " + job_.output.text("nc_units")}};
        if (const std::optional<Coverage> coverage = coverageOf(job_, workpiece_, result_, context.stage(1, 1)))
            content.subtitle +=
                fmt::format(" · {:.0f}% of its surface is finished", std::floor(100 * coverage->finished));
        if (job_.output.isSet("material")) content.subtitle += " · " + materialText(job_);
        return content;
    }

private:
    std::string length(double millimetres) const { return lengthText(millimetres, unit_); }
    std::string lengthIfGiven(double millimetres) const { return millimetres > 0 ? length(millimetres) : "–"; }

    std::vector<std::size_t> cuttingIn(const Stage& stage) const {
        std::vector<std::size_t> operations;
        for (std::size_t i = stage.begin; i < stage.end; ++i)
            if (result_.operations[i].endBlock > 0) operations.push_back(i);
        return operations;
    }

    std::string sizeText(const Vec3& size, bool round) const {
        if (round) return fmt::format("Ø{} × {} {}", length(xy(size).minCoeff()), length(size.z()), unitName_);
        return fmt::format("{} × {} × {} {}", length(size.x()), length(size.y()), length(size.z()), unitName_);
    }

    /// The index of the file that holds a block.
    std::size_t fileOf(std::size_t block) const {
        const std::string& text = result_.program.text;
        std::size_t offset = 0;
        for (int line = 1; line < result_.program.blocks[block].line && result_.fileStarts.size() > 1; ++line)
            offset = text.find('\n', offset) + 1;
        return std::max<std::size_t>(
                   1, std::ranges::upper_bound(result_.fileStarts, offset) - result_.fileStarts.begin()) -
               1;
    }

    std::string fileText(std::size_t file) const {
        const std::string name =
            settings_.program.empty() ? "" : fileNameOf(programFiles(result_, settings_.program).at(file));
        if (imported_ || !postOf(job_)->uses(PostField::Number)) return name;
        return fmt::format("{}{}O{}", name, name.empty() ? "" : ", ",
                           std::size_t(job_.output.number("program_number")) + file);
    }

    /// With a file for each tool, a set-up has several.
    std::string programText(const Stage& stage) const {
        if (!imported_ && exportFormOf(settings_.program) != ExportForm::Gcode) return fileNameOf(settings_.program);
        const std::vector<std::size_t> cutting = cuttingIn(stage);
        const std::size_t first = fileOf(result_.operations[cutting.front()].firstBlock);
        const std::size_t last = fileOf(result_.operations[cutting.back()].endBlock - 1);
        if (fileText(first).empty()) return "Not posted yet";
        return first == last ? fileText(first) : fileText(first) + "  to  " + fileText(last);
    }

    Clamping clampingOf(std::size_t operation) const {
        for (const Clamping& clamping : result_.clampings)
            if (clamping.firstOperation <= operation && operation < clamping.endOperation) return clamping;
        return {};
    }

    std::string clampsText(const Stage& stage) const {
        std::string names;
        for (const Parameters& fixture : job_.fixtures) {
            if (!holdsIn(job_, fixture, stage.setup)) continue;
            names += (names.empty() ? "" : "; ") + printable(fixture.text("name"));
            if (fixture.text("shape") == "vice")
                names += fmt::format(", gripping {} {}", length(fixture.number("grip")), unitName_);
        }
        return names.empty() ? "None given" : names;
    }

    std::vector<Fact> setupFacts(const Stage& stage, const Bench& bench) const {
        // On a table the work is set up level, and only then turned.
        const Bench level{bench.part, bench.stock, {}, rotary_ ? Eigen::Matrix3d::Identity() : bench.toMachine,
                          {},         bench.cuts};
        const Box3 blank = level.blank().translated(-bench.origin);
        const std::string what = bench.stock ? "Stock" : bench.part != nullptr ? "Part" : "Path";
        std::vector<Fact> facts{{what, bench.stock ? sizeText(bench.stock->box.sizes(), bench.stock->round)
                                                   : sizeText(blank.sizes(), false)}};
        if (!bench.stock && bench.part != nullptr) facts[0].value += ", already roughed";
        for (int axis = 0; axis < 3; ++axis)
            facts.push_back({fmt::format("{} in {}", what, char('X' + axis)),
                             fmt::format("{}  to  {}", length(blank.min()[axis]), length(blank.max()[axis]))});
        facts.push_back({"Material", materialText(job_)});
        facts.push_back({"Clamps", clampsText(stage)});
        if (const std::optional<double> jaws = clampingOf(cuttingIn(stage).front()).jaws)
            facts.push_back({"Vice opening", length(*jaws) + " " + unitName_});
        facts.push_back({"Program", programText(stage)});
        const bool anew = !rotary_ && !stage.toPart.isIdentity(0);
        const std::string origin = originWordsOf(job_, stage);
        facts.push_back({"Origin", !origin.empty()         ? origin
                                   : anew                  ? "The same point of the part as when it is upright"
                                   : bench.part == nullptr ? "The drawing's, with Z0 on top"
                                                           : chosenLabel(job_.setup, "origin")});
        facts.push_back(
            {"Work offset", imported_ ? "As in the program" : fmt::format("G{}", workOffsetOf(job_, stage))});
        if (rotary_)
            facts.push_back({"Table", fmt::format("{}{}  C{}", machineOf(job_) == Machine::Xyzac ? 'A' : 'B',
                                                  formatNumber(stage.angles.x() + stage.angles.y(), 4),
                                                  formatNumber(stage.angles.z(), 4))});
        else
            facts.push_back(
                {"Facing up",
                 directionText(workpiece_.placement.linear().transpose() * stage.toPart.col(2)) + " of the file"});
        facts.push_back({"Lowest tip", "Z " + length(bench.cuts.min().z() - bench.origin.z())});
        return facts;
    }

    std::string passesText(const Parameters& operation) const {
        std::string text;
        for (const char* const key : {"stepdown", "stepover", "scallop", "peck", "allowance"}) {
            if (!operation.declares(key) || !operation.isSet(key) || operation.number(key) == 0) continue;
            const auto given = [&](const char* other) { return operation.declares(other) && operation.isSet(other); };
            if (std::string_view(key) == "scallop" && (given("stepover") || given("stepdown"))) continue;
            text += fmt::format("{}{}\u00a0{}", text.empty() ? "" : ", ", key, length(operation.number(key)));
        }
        return text;
    }

    std::vector<Cell> operationRow(std::size_t index, const Raster& ground, const Context& context) {
        const Parameters& operation = job_.operations[index].parameters;
        const OperationResult& computed = result_.operations[index];
        const int number = int(operation.number("tool"));
        const Tool tool = toolNumbered(job_, number);
        numbers_[index] = numbers_.size() + 1;
        for (std::size_t i = computed.firstBlock; i < computed.endBlock; ++i) {
            std::vector<std::size_t>& used = tools_[result_.program.blocks[i].tool].operations;
            if (used.empty() || used.back() != numbers_.size()) used.push_back(numbers_.size());
        }
        if (!imported_) tools_[number].minutes += computed.minutes;
        std::vector<Cell> row{{std::to_string(numbers_.size())},
                              {.image = pathView(ground, *computed.toolpath, context)},
                              {printable(operation.text("name")), passesText(operation)}};
        if (imported_) {
            row.resize(7, {"–"});
        } else {
            row.push_back({fmt::format("T{}", number), cutterText(tool, unit_)});
            row.push_back({formatNumber(operation.number("speed"), 0)});
            row.push_back({feedText(operation.number("feed"), unit_),
                           "plunge " + feedText(operation.number("plunge_feed"), unit_)});
            row.push_back({chosenLabel(operation, "coolant")});
        }
        const Box3 cuts = cutBounds(*computed.toolpath);
        row.push_back({cuts.isEmpty() ? "–" : length(cuts.min().z() - clampingOf(index).origin.z())});
        row.push_back({durationText(computed.minutes)});
        return row;
    }

    Section setup(const Stage& stage, const Context& context) {
        Bench bench{workpiece_.surface ? &workpiece_.surface->mesh() : nullptr, stockOf(job_, workpiece_),
                    fixturesOf(job_, workpiece_, stage.setup, context.stage(0, 0)), stage.toPart.transpose()};
        double minutes = 0;
        for (const std::size_t i : cuttingIn(stage)) {
            bench.cuts.extend(cutBounds(*result_.operations[i].toolpath));
            bench.paths.push_back(result_.operations[i].toolpath.get());
            minutes += result_.operations[i].minutes;
        }
        if (bench.cuts.isEmpty()) bench.cuts.extend(Vec3::Zero());
        bench.origin = clampingOf(cuttingIn(stage).front()).origin;
        Section section{.title = printable(titleOfSetup(job_, stage.setup)),
                        .aside = durationText(minutes),
                        .facts = setupFacts(stage, bench),
                        .columns = {{"#", 16, Align::Left},
                                    {"Toolpath", 92, Align::Left},
                                    {"Operation", 98, Align::Left},
                                    {"Tool", 72, Align::Left},
                                    {"rev/min", 42},
                                    {unitName_ + "/min", 56},
                                    {"Coolant", 40},
                                    {"Lowest Z", 48},
                                    {"Time", 60}}};
        const bool turned = rotary_ && !stage.angles.isZero(0);
        Bench level = bench;
        if (turned) level.toMachine.setIdentity();
        section.figures = {{slantView(level, turned ? Vec3(stage.toPart.col(2)) : Vec3::Zero(), context),
                            "As clamped, with the work origin"},
                           {topView(
                                bench, [&](double size) { return length(size); }, context),
                            turned ? "From the spindle, with the table indexed" : "From the spindle"}};
        context.report(0.5);
        const Raster ground = pathGround(bench, context);
        for (const std::size_t i : cuttingIn(stage)) section.rows.push_back(operationRow(i, ground, context));
        return section;
    }

    Section tools() const {
        Section section{.title = "Tools",
                        .aside = unit_ == LengthUnit::Inch ? "Lengths in inches" : "Lengths in millimetres",
                        .columns = {{"T", 24, Align::Left},
                                    {"", 84, Align::Left},
                                    {"Cutter", 112, Align::Left},
                                    {"Flute length", 54},
                                    {"Shank Ø", 46},
                                    {"Stick-out", 48},
                                    {"Holder Ø", 48},
                                    {"Used in", 46},
                                    {"Time", 60}}};
        for (const auto& [number, use] : tools_) {
            const Tool tool = toolNumbered(job_, number);
            const auto entry = std::ranges::find(job_.tools, double(number),
                                                 [](const Parameters& each) { return each.number("number"); });
            const std::string shoulder =
                fmt::format("shoulder Ø{} to {}", length(tool.shoulderDiameter), length(tool.shoulderLength));
            const std::string face =
                tool.holderOutline.empty() ? "" : "face Ø" + length(tool.holderOutline[0].diameter);
            section.rows.push_back({{std::to_string(number)},
                                    {.image = toolView(tool)},
                                    {cutterText(tool, unit_), printable(entry->text("name"))},
                                    {lengthIfGiven(tool.fluteLength)},
                                    {length(tool.shankDiameter > 0 ? tool.shankDiameter : tool.diameter),
                                     tool.shoulderDiameter > 0 ? shoulder : ""},
                                    {lengthIfGiven(tool.stickout)},
                                    {lengthIfGiven(tool.holderDiameter), face},
                                    {fmt::format("{}", fmt::join(use.operations, ", "))},
                                    {imported_ ? "–" : durationText(use.minutes)}});
        }
        return section;
    }

    const Job& job_;
    const Workpiece& workpiece_;
    const JobResult& result_;
    const SheetSettings& settings_;
    LengthUnit unit_;
    std::string unitName_;
    bool rotary_, imported_;
    std::map<int, ToolWork> tools_;
    std::map<std::size_t, std::size_t> numbers_;  ///< On the sheet, of the operations that cut.
};

}  // namespace

std::string dateOf(const SheetSettings& settings) {
    return settings.date.empty() ? fmt::format("{:%Y-%m-%d}", fmt::localtime(std::time(nullptr)))
                                 : printable(settings.date);
}

Content contentOf(const Job& job, const Workpiece& workpiece, const JobResult& result, const SheetSettings& settings,
                  const Context& context) {
    return Compiler(job, workpiece, result, settings).compile(context);
}

}  // namespace burin::sheet
