#include "core/sheet/findings_report.h"

#include <fmt/format.h>

#include <set>

#include "core/base/number.h"
#include "core/nc/read/program_reading.h"
#include "core/sheet/content.h"
#include "core/sheet/finding_pictures.h"
#include "core/sheet/pictures.h"
#include "core/sheet/wording.h"

namespace burin {
namespace {

using namespace sheet;

constexpr std::size_t kMostPictured = 12, kMostListed = 60;

class ReportWriter {
public:
    explicit ReportWriter(const CheckedProgram& checked) : checked_(checked), lines_(linesOf(checked.program.text)) {}

    Content content(const SheetSettings& settings, const Context& context) const {
        const Proof& proof = checked_.proof;
        std::map<std::size_t, std::size_t> counts;
        std::vector<Finding> worst;
        for (const Finding& finding : proof.findings)
            if (counts[finding.region]++ == 0) worst.push_back(finding);
        Content content{.title = printable(settings.program.filename().string()),
                        .subtitle = "Checked against " + printable(settings.title),
                        .date = dateOf(settings),
                        .proven = proof.safe(),
                        .headline = {{"Findings", std::to_string(proof.findings.size())},
                                     {"Deepest cut into the part", length(proof.gouge)},
                                     {"Moves", std::to_string(checked_.program.blocks.size())},
                                     {"Unchecked", std::to_string(proof.unchecked.size())}},
                        .reservations = reservationsOf(proof),
                        .kind = "Program check",
                        .complete = proof.complete()};
        const std::size_t pictured = std::min(worst.size(), kMostPictured);
        for (std::size_t i = 0; i < pictured; ++i)
            content.sections.push_back(
                pictureOf(worst[i], i + 1, counts[worst[i].region],
                          context.stage(double(i) / double(pictured), double(i + 1) / double(pictured))));
        if (worst.size() > pictured) content.sections.push_back(listOf(std::span(worst).subspan(pictured)));
        content.sections.push_back(tools());
        content.sections.push_back(limits());
        return content;
    }

private:
    std::string length(double millimetres) const {
        return lengthText(millimetres, checked_.unit) + (checked_.unit == LengthUnit::Inch ? " in" : " mm");
    }

    std::string place(const Vec3& point) const {
        const auto of = [&](double value) { return lengthText(value, checked_.unit); };
        return fmt::format("X{} Y{} Z{}", of(point.x()), of(point.y()), of(point.z()));
    }

    std::string sizeOf(const Finding& finding) const {
        return finding.depth > 0 ? length(finding.depth) : figureOf(finding);
    }

    Section pictureOf(const Finding& finding, std::size_t number, std::size_t count, const Context& context) const {
        const Block& block = checked_.program.blocks[finding.block];
        const Tool& tool = checked_.tools.at(block.tool);
        const auto line = std::size_t(finding.line - 1);
        return {
            .title = fmt::format("{}. {}", number, titleOf(finding.kind)),
            .aside = sizeOf(finding),
            .figures = {{placeView(checked_.part, checked_.program, finding, context),
                         "Where it is, with the path near it"},
                        {contactView(checked_.part, tool, block, finding), "A section through the tool's axis"}},
            .facts = {{fmt::format("Line {}", finding.line), line < lines_.size() ? printable(trim(lines_[line])) : ""},
                      {"Tip at", place(finding.position)},
                      {"Tool", fmt::format("T{}, {}", block.tool, cutterText(tool, checked_.unit))},
                      {"Near it", count == 1 ? "No others" : fmt::format("{} more of this kind", count - 1)}}};
    }

    Section listOf(std::span<const Finding> findings) const {
        Section section{.title = "Lesser findings",
                        .columns = {{"Finding", 3, Align::Left}, {"Size", 1}, {"Line", 1}, {"Tip at", 2.5}}};
        for (const Finding& finding : findings.first(std::min(findings.size(), kMostListed)))
            section.rows.push_back({{std::string(titleOf(finding.kind))},
                                    {sizeOf(finding)},
                                    {std::to_string(finding.line)},
                                    {place(finding.position)}});
        if (findings.size() > kMostListed)
            section.notes.push_back({kBad, fmt::format("And {} more.", findings.size() - kMostListed)});
        return section;
    }

    Section tools() const {
        Section section{
            .title = "Tools",
            .columns = {{"Tool", 1, Align::Left}, {"", 2}, {"Checked as", 5, Align::Left}, {"Stick-out", 2}}};
        std::set<int> used;
        for (const Block& block : checked_.program.blocks) used.insert(block.tool);
        for (const int number : used) {
            const Tool& tool = checked_.tools.at(number);
            section.rows.push_back({{fmt::format("T{}", number)},
                                    {.image = toolView(tool)},
                                    {cutterText(tool, checked_.unit)},
                                    {tool.stickout > 0 ? length(tool.stickout) : "Not given"}});
        }
        return section;
    }

    Section limits() const {
        Section section{.title = "Assumed and unchecked"};
        const Proof& proof = checked_.proof;
        for (const Finding& caution : std::span(proof.cautions).first(std::min(proof.cautions.size(), kMostListed)))
            section.notes.push_back({kCaution, "Warning. " + describe(caution) + "."});
        for (const Omission& omission : proof.unchecked)
            section.notes.push_back({kCaution, "Unchecked. " + printable(omission.text)});
        for (const std::string& warning : checked_.warnings)
            if (std::ranges::count(proof.unchecked, warning, &Omission::text) == 0)
                section.notes.push_back({kMuted, printable(warning)});
        section.notes.push_back({kMuted, "The check holds for these tools, and for the part as it was placed."});
        return section;
    }

    const CheckedProgram& checked_;
    std::vector<std::string_view> lines_;
};

}  // namespace

std::string findingsReport(const CheckedProgram& checked, const SheetSettings& settings, const Context& context) {
    const Content content = ReportWriter(checked).content(settings, context.stage(0, 0.7));
    return (settings.form == SheetForm::Pdf ? asPdf : asHtml)(content, context.stage(0.7, 1));
}

}  // namespace burin
