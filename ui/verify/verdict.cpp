#include "ui/verify/verdict.h"

#include <QRegularExpression>

#include "core/contact/probe.h"
#include "core/document/job_settings.h"
#include "core/document/setups.h"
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

std::vector<OperationWarning> standingWarnings(const Session& session) {
    const Job& job = session.job();
    const auto computed = session.document.resultIsCurrent() ? session.document.computed() : nullptr;
    std::vector<OperationWarning> all;
    for (std::size_t i = 0; i < job.operations.size(); ++i) {
        const OperationResult* result = session.document.resultOf(i);
        const auto pocket = session.pockets.of(i);
        if (!result && !pocket) continue;
        for (const std::string& text : result ? result->warnings : pocket->shape.warnings) {
            if (computed && computed->coverage && isSettled(text, job, i, *computed->coverage)) continue;
            const bool upright = !setupIndexOf(job, i) && !operationKind(job.operations[i].kind).wholeProgram;
            std::optional<Vec3> place = upright ? placeNamedIn(text) : std::nullopt;
            if (const auto& tree = session.workpiece().tree; place && std::isnan(place->z()))
                place->z() = tree ? Probe(*tree, assemblyOf(Tool{.diameter = 0.1}))
                                        .drop(xy(*place), session.workpiece().surface->bounds().min().z())
                                  : 0;
            all.push_back({i, text, place});
        }
    }
    return all;
}

QString finishedText(const Document& document) {
    if (!document.resultIsCurrent() || !document.computed()->coverage) return {};
    return QString("%1% finished").arg(std::floor(100 * document.computed()->coverage->finished));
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
