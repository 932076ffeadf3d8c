#include "ui/verify/remedies.h"

#include "core/document/fixture_settings.h"
#include "core/document/job_settings.h"
#include "core/pipeline/imported_program.h"
#include "ui/verify/tool_question.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/quantities.h"

namespace burin::ui {
namespace {

Remedy addingVice(Session& session) {
    return {"Add a vice", "Adds a vice. The + beside Job offers clamps and other fixtures.", [&session] {
                Job job = session.job();
                appendFixture(job, "vice");
                session.document.edit(job, "Add fixture");
                session.select({Node::Fixture, job.fixtures.size() - 1});
            }};
}

/// The fixture that the omission names, or else the first.
std::optional<Node> fixtureNode(const Job& job, const Omission& omission) {
    for (std::size_t i = 0; i < job.fixtures.size(); ++i)
        if (const std::string& name = job.fixtures[i].text("name"); !name.empty() && omission.text.starts_with(name))
            return Node{Node::Fixture, i};
    if (!job.fixtures.empty()) return Node{Node::Fixture};
    return std::nullopt;
}

}  // namespace

Remedy goingTo(Session& session, const Node& page) {
    const QString title = nodeTitle(session.job(), page);
    return {
        page.kind == Node::Tool || page.kind == Node::Fixture || page.kind == Node::Operation ? "Edit…" : title + "…",
        "Opens the page of " + title, [&session, page] { session.select(page); }};
}

Remedy lengthening(Session& session, int tool) {
    const auto computed = session.document.resultIsCurrent() ? session.document.computed() : nullptr;
    const std::optional<Node> node = toolNode(session.job(), tool);
    if (!computed || !node || !computed->stickouts.contains(tool)) return {};
    const double stickout = computed->stickouts.at(tool);
    const QString length = lengthText(stickout, session.unit());
    return {"Set " + length, QString("T%1 needs %2 of stick-out.").arg(tool).arg(length), [&session, node, stickout] {
                session.attempt("Change stick-out",
                                [&] { return withValue(session.job(), *node, "stickout", stickout); });
                session.document.compute();
            }};
}

Remedy remedyFor(Session& session, const Finding& finding, bool accepted) {
    if (finding.kind == FindingKind::Holder)
        return lengthening(session, session.document.computed()->result.program.blocks[finding.block].tool);
    if (finding.kind >= FindingKind::TravelX && finding.kind <= FindingKind::TooFastSpindle)
        return goingTo(session, {Node::Machine});
    if (!isAcceptable(finding.kind)) return {};
    const auto apply = [&session, finding, accepted] {
        Job job = withAccepted(session.job(), nameOf(finding), !accepted);
        // It may have been accepted by its kind alone.
        if (accepted) job = withAccepted(std::move(job), std::string(keyOf(finding.kind)), false);
        session.document.edit(std::move(job), accepted ? "Take back finding" : "Accept finding");
        session.document.compute();
    };
    if (accepted) return {"Take back", "Counts “" + qText(nameOf(finding)) + "” against the program again", apply};
    return {
        "Accept",
        QString(
            "You take every finding of this kind for T%1 on yourself. That is written in the program and on the sheet.")
            .arg(finding.tool),
        apply};
}

Remedy remedyFor(Session& session, const Omission& omission) {
    const Job& job = session.job();
    const std::optional<std::size_t> imported = importedOperation(job);
    const Node program = imported ? Node{Node::Operation, *imported} : Node{Node::Output};
    switch (omission.kind) {
        case Omission::Kind::Stock:
            return goingTo(session, {Node::Stock});
        case Omission::Kind::Holder: {
            const std::optional<Node> own = toolNode(job, toolNamedIn(omission).value_or(0));
            Remedy remedy = goingTo(
                session,
                own.value_or(toolNode(job, imported ? toolNumberOf(job.operations[*imported]) : 0).value_or(program)));
            remedy.label = "Holder…";
            return remedy;
        }
        case Omission::Kind::Tool:
            return {"Tool…", "Opens the tool's page", [&session, omission] { describeTool(session, omission); }};
        case Omission::Kind::Holding:
            return job.fixtures.empty() ? addingVice(session) : goingTo(session, *fixtureNode(job, omission));
        case Omission::Kind::Fixture:
            return goingTo(session, fixtureNode(job, omission).value_or(program));
        case Omission::Kind::Surface:
            return goingTo(session, {Node::Part});
        case Omission::Kind::Control:
            return goingTo(session, program);
        case Omission::Kind::Blending:
            return goingTo(session, {Node::Output});
        default:
            return {};
    }
}

}  // namespace burin::ui
