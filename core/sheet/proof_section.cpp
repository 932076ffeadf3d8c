#include "core/sheet/proof_section.h"

#include <fmt/format.h>
#include <algorithm>

#include <utility>
#include "core/base/number.h"
#include "core/document/job_settings.h"
#include "core/sheet/wording.h"

namespace burin::sheet {
namespace {

constexpr std::size_t kMostFindingsListed = 10;

/// Of each name that was accepted, the first and so the worst. None is left out, since each is the operator's risk.
void noteAccepted(const Proof& proof, std::vector<Note>& notes) {
    std::map<std::string, std::size_t> counts;
    for (const Finding& finding : proof.accepted) ++counts[nameOf(finding)];
    for (const Finding& finding : proof.accepted) {
        const std::size_t count = std::exchange(counts[nameOf(finding)], 0);
        if (count == 0) continue;
        notes.push_back({kAccent, fmt::format("Accepted as {}. {}{}.", nameOf(finding), describe(finding),
                                              count > 1 ? fmt::format(", and {} more", count - 1) : "")});
    }
}

void noteFindings(std::span<const Finding> findings, Rgb colour, std::string_view prefix, std::vector<Note>& notes) {
    for (const Finding& finding : findings.first(std::min(findings.size(), kMostFindingsListed)))
        notes.push_back({colour, fmt::format("{}{}.", prefix, describe(finding))});
    if (findings.size() > kMostFindingsListed)
        notes.push_back({colour, fmt::format("And {} more.", findings.size() - kMostFindingsListed)});
}

void noteMachineGaps(const Job& job, std::vector<Note>& notes) {
    const auto lacks = [&](const char* key) { return !job.output.isSet(key); };
    std::vector<std::string_view> gaps;
    if (std::ranges::any_of(std::array{"travel_x", "travel_y", "travel_z"}, lacks)) gaps.emplace_back("travels");
    if (lacks("top_feed")) gaps.emplace_back("maximum feed");
    if (lacks("top_speed")) gaps.emplace_back("maximum spindle speed");
    if (lacks("spindle_power")) gaps.emplace_back("spindle power");
    if (!gaps.empty())
        notes.push_back(
            {kMuted, fmt::format("Not given for the machine, and so not checked: {}.", fmt::join(gaps, ", "))});
}

void tabulatePeaks(const Proof& proof, LengthUnit unit, Section& section) {
    const bool inches = unit == LengthUnit::Inch;
    const std::string length = inches ? "in" : "mm";
    section.columns = {{"Peak load", 50, Align::Left},
                       {"Chip, " + length, 60},
                       {inches ? "Force, lbf" : "Force, N", 60},
                       {inches ? "Power, hp" : "Power, kW", 60},
                       {inches ? "Bending stress, ksi" : "Bending stress, MPa", 80},
                       {"Deflection, " + length, 70}};
    for (const auto& [number, load] : proof.peaks)
        section.rows.push_back({{fmt::format("T{}", number)},
                                {lengthText(load.chip, unit)},
                                {formatNumber(load.force / (inches ? kNewtonsPerPound : 1), inches ? 1 : 0)},
                                {formatNumber(load.power / (inches ? kKilowattsPerHorsepower : 1), 2)},
                                {formatNumber(load.stress / (inches ? kMegapascalsPerKsi : 1), inches ? 1 : 0)},
                                {lengthText(load.deflection, unit)}});
}

}  // namespace

std::string materialText(const Job& job) {
    const LoadSettings load = outputSettingsOf(job).load;
    const std::string name = load.material ? printable(*load.material) : "Not stated";
    return load.scale == 1 ? name : fmt::format("{}, load factor {}", name, formatNumber(load.scale, 2));
}

Section proofSection(const Job& job, const Workpiece& workpiece, const JobResult& result,
                     const std::map<std::size_t, std::size_t>& numbers) {
    const OutputSettings output = outputSettingsOf(job);
    const Proof& proof = result.proof;
    Section section{.title = "Proof and warnings",
                    .aside = output.load.material ? "Loads are estimates" : "Loads are estimates, as for aluminium"};
    if (proof.peaks.empty()) section.aside = "The load is not checked";
    tabulatePeaks(proof, output.unit, section);
    std::vector<Note>& notes = section.notes;
    const double lastDecimal = output.unit == LengthUnit::Inch ? 0.00254 : 0.001;  // A bound is rounded up.
    if (proof.safe())
        notes.push_back(
            {kGood,
             fmt::format("The program was read back from its text and every move swept with the whole tool. It "
                         "cuts no deeper than {0} {2} into the part; the tolerance is {1} {2}.",
                         lengthText(std::ceil(proof.gouge / lastDecimal - 1e-9) * lastDecimal, output.unit),
                         lengthText(output.tolerance, output.unit), output.unit == LengthUnit::Inch ? "in" : "mm")});
    noteFindings(proof.findings, kBad, "", notes);
    noteFindings(proof.cautions, kCaution, "Warning. ", notes);
    for (const Omission& omission : proof.unchecked)
        notes.push_back({kCaution, "Unchecked. " + printable(omission.text)});
    noteAccepted(proof, notes);
    for (const std::string& warning : result.warnings) notes.push_back({kCaution, printable(warning)});
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        const std::string number = numbers.contains(i) ? fmt::format("{}. ", numbers.at(i)) : "";
        for (const std::string& warning : result.operations[i].warnings)
            notes.push_back({kCaution, printable(fmt::format("{}{}: {}", number, nameOf(job.operations[i]), warning))});
    }
    for (const std::string& warning : workpiece.warnings) notes.push_back({kCaution, printable(warning)});
    noteMachineGaps(job, notes);
    notes.push_back({kMuted,
                     "The proof holds for the tools, stock, material and origin on this sheet. Set each tool to its "
                     "stick-out here: "
                     "a shorter one may collide, and a longer one bends more."});
    return section;
}

}  // namespace burin::sheet
