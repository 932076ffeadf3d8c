#include "app/cli/verdict_report.h"

#include <fmt/format.h>
#include <cmath>

namespace burin::cli {
namespace {

using Json = nlohmann::ordered_json;

double roundedFigure(double figure) { return std::round(figure * 1e4) / 1e4; }

Json jsonOfLoad(int tool, const Load& load) {
    return {{"tool", tool},
            {"chip_mm", roundedFigure(load.chip)},
            {"mean_force_n", roundedFigure(load.meanForce)},
            {"force_n", roundedFigure(load.force)},
            {"power_kw", roundedFigure(load.power)},
            {"stress_mpa", roundedFigure(load.stress)},
            {"deflection_mm", roundedFigure(load.deflection)}};
}

}  // namespace

Json jsonOf(const Finding& finding) {
    const Vec3& at = finding.position;
    Json json{{"kind", keyOf(finding.kind)},
              {"depth_mm", roundedFigure(finding.depth)},
              {"line", finding.line},
              {"position", {roundedFigure(at.x()), roundedFigure(at.y()), roundedFigure(at.z())}},
              {"region", finding.region}};
    if (isAcceptable(finding.kind)) json["name"] = nameOf(finding);
    if (finding.figure > 0) json["figure"] = roundedFigure(finding.figure);
    return json;
}

void addVerdict(const Proof& proof, Report& report) {
    for (const char* const key : {"warnings", "unchecked", "cautions", "accepted", "loads"})
        report.json[key] = Json::array();
    for (const Finding& caution : proof.cautions) {
        report.messages.push_back("Warning: " + describe(caution));
        report.json["cautions"].push_back(jsonOf(caution));
    }
    for (const Omission& omission : proof.unchecked)
        if (omission.kind == Omission::Kind::Holding && !proof.loads.empty())
            report.json["warnings"].push_back(omission.text);
    for (const std::string& message : report.messages) report.json["warnings"].push_back(message);
    for (const Finding& finding : proof.findings)
        if (isAcceptable(finding.kind))
            report.messages.push_back(fmt::format("If you know better, --accept {} takes \"{}\" on yourself.",
                                                  nameOf(finding), titleOf(finding.kind)));
    for (const Finding& finding : proof.accepted) {
        report.json["accepted"].push_back(jsonOf(finding));
        report.text += "\nAccepted: " + describe(finding);
    }
    for (const Omission& omission : proof.unchecked) {
        report.json["unchecked"].push_back(omission.text);
        report.text += "\nUnchecked: " + omission.text;
    }
    for (const auto& [tool, load] : proof.peaks) report.json["loads"].push_back(jsonOfLoad(tool, load));
}

}  // namespace burin::cli
