#include "ui/verify/verdict.h"

#include <QRegularExpression>

#include "core/document/job_settings.h"
#include "core/sheet/wording.h"
#include "ui/verify/load_figures.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

QString figureText(const Finding& finding, LengthUnit unit) {
    switch (finding.kind) {
        case FindingKind::Breaks:
            return stressText(finding.figure, unit);
        case FindingKind::Power:
            return powerText(finding.figure, unit);
        case FindingKind::Plunge:
            return lengthText(finding.figure, unit) + " a tooth";
        case FindingKind::LooseSlug:
            return unit == LengthUnit::Inch
                       ? QString::number(finding.figure / std::pow(millimetresPer(unit), 3), 'f', 3) + " in³"
                       : qText(figureOf(finding));
        case FindingKind::PoorGrip:
            return areaText(finding.figure, unit);
        default:
            return qText(figureOf(finding));
    }
}

}  // namespace

Tone verdictTone(const Document& document, State state) {
    return state == State::Proven && !document.computed()->result.proof.complete() ? Tone::Warning : toneOf(state);
}

QString reservationsText(const Document& document) {
    return document.state() == State::Proven ? qText(sheet::reservationsOf(document.computed()->result.proof)) : "";
}

QString findingText(const Finding& finding, LengthUnit unit) {
    QString text = qText(titleOf(finding.kind));
    if (finding.depth > 0)
        text += (finding.kind == FindingKind::Plunge ? " for " : " by ") + lengthText(finding.depth, unit);
    const QString figure = figureText(finding, unit);
    return figure.isEmpty() ? text : text + " (" + figure + ")";
}

std::vector<MarkedFinding> markedFindings(const Proof& proof) {
    std::vector<MarkedFinding> all;
    for (const auto& [list, tone] :
         {std::pair(&proof.findings, Tone::Bad), {&proof.cautions, Tone::Warning}, {&proof.accepted, Tone::Note}})
        for (const Finding& finding : *list) all.push_back({&finding, tone});
    return all;
}

std::optional<int> toolNamedIn(const Omission& omission) {
    static const QRegularExpression tool(R"(\bT(\d+)\b)");
    const QRegularExpressionMatch match = tool.match(qText(omission.text));
    return match.hasMatch() ? std::optional(match.captured(1).toInt()) : std::nullopt;
}

std::optional<Node> toolNode(const Job& job, int number) {
    const auto entry = std::ranges::find(job.tools, number, numberOf);
    if (entry == job.tools.end()) return std::nullopt;
    return Node{Node::Tool, std::size_t(entry - job.tools.begin())};
}

}  // namespace burin::ui
