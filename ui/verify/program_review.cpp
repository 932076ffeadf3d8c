#include "ui/verify/program_review.h"

#include <QTimer>

#include "core/mesh/plane_cut.h"
#include "core/pipeline/imported_program.h"
#include "core/pipeline/program_fit.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

/// Where `plane` cuts the mesh.
render::Shape cutLines(const TriangleMesh& mesh, const render::SectionPlane& plane) {
    render::Shape lines;
    for (const auto& [a, b] : planeCut(mesh, plane.normal, plane.offset)) lines.addSegment(a, b);
    return lines;
}

/// Repair only moves the tool, which changes nothing about the machine's state, the load or the holding.
bool mayBeMovedClear(const Finding& finding) {
    return finding.kind != FindingKind::SpindleOff && finding.kind < FindingKind::TravelX;
}

/// The plane through the tool's axis and the contact, which hides the side that `eye` points to.
render::SectionPlane planeThrough(const Finding& finding, const Block& block, const Vec3& eye) {
    Vec3 normal = sectionNormal(block.move.axis, finding.normal, block.move.to - block.from);
    if (normal.dot(eye) < 0) normal = -normal;
    return {normal, normal.dot(finding.position)};
}

}  // namespace

ProgramReview::ProgramReview(Session& session, ViewArea& view, FileCommands& files)
    : QObject(&view), session_(session), view_(view), files_(files) {
    follow(this, {&session.cursorChanged, &session.document.resultChanged}, [this] { showContact(); });
    session.document.resultChanged.listen(this, [this] { offerRepair(); });
}

const Finding* ProgramReview::findingAtCursor() const {
    if (!session_.cursor() || !session_.document.resultIsCurrent() || !importedOperation(session_.job()))
        return nullptr;
    const JobResult& result = session_.document.computed()->result;
    const render::PathPlace& place = session_.cursor()->place;
    for (const Finding& finding : result.proof.findings) {
        if (finding.block == place.block &&
            place.t == render::shareNearest(result.program.blocks[place.block], finding.position))
            return &finding;
    }
    return nullptr;
}

void ProgramReview::showContact() {
    const Finding* finding = findingAtCursor();
    if (!finding) {
        if (std::exchange(sectioning_, false)) view_.imposeSection(std::nullopt);
        view_.display(render::Layer::Contact, {});
        return;
    }
    const Block& block = session_.document.computed()->result.program.blocks[finding->block];
    const Tool tool = toolNumbered(session_.job(), block.tool);
    const render::SectionPlane plane = planeThrough(*finding, block, view_.camera().towardEye());
    sectioning_ = true;
    view_.imposeSection(plane);
    // Drawn over the tool, the part's outline shows how far the tool is inside it.
    view_.display(render::Layer::Contact, {{render::share(cutLines(session_.workpiece().surface->mesh(), plane)),
                                            {.colour = hue::kVermilion, .width = 2, .onTop = true}}});
    const double reach = 1.5 * tool.diameter + (finding->kind == FindingKind::Holder ? tool.stickout : 0);
    const Vec3 middle = finding->position + block.move.axis * reach / 3;
    view_.flyTo(Box3(middle - Vec3::Constant(reach), middle + Vec3::Constant(reach)),
                plane.normal + 0.2 * Vec3::UnitZ());
}

void ProgramReview::offerRepair() {
    const std::optional<std::size_t> index = importedOperation(session_.job());
    if (!index || !session_.document.resultIsCurrent()) return;
    const JobResult& result = session_.document.computed()->result;
    const bool asked = std::exchange(exportWhenDone_, {}) == result.key;
    if (result.proof.safe()) {
        if (asked) QTimer::singleShot(0, this, [this] { files_.askAndExport(); });
    } else if (session_.job().operations[*index].parameters.flag("repair")) {
        session_.notices.problem("Moving the tool cannot repair this. " + qText(describe(result.proof.findings[0])));
    } else {
        Notice notice{Tone::Bad, "This program is unsafe: " + countText(result.proof.findings.size(), "finding") + "."};
        if (std::ranges::count(result.proof.unchecked, Omission::Kind::Tool, &Omission::kind) > 0)
            notice.text += " Its tool is a guess, so describe that first.";
        if (std::ranges::any_of(result.proof.findings, mayBeMovedClear)) {
            notice.offer = "Repair and post…";
            notice.accept = [this] { repairAndExport(); };
        }
        session_.notices.post(Notices::Outcome, notice);
    }
}

void ProgramReview::repairAndExport() {
    const std::optional<std::size_t> index = importedOperation(session_.job());
    if (!index) return;
    session_.document.edit(withValue(session_.job(), {Node::Operation, *index}, "repair", true), "Repair program");
    exportWhenDone_ = programKey(session_.job());
    session_.document.compute();
}

QWidget* placingCard(Session& session) {
    const auto place = [&session] {
        const auto part = session.document.part();
        if (!finishTyping() || !part || !importedOperation(session.job())) return;
        const auto work = [&session, part, job = session.job()](const Context& context) -> Background::Finish {
            return [&session, fit = fitOfImported(job, part->workpiece, context)] {
                session.document.edit(withFit(session.job(), fit), "Place the part");
                session.notices.post(Notices::Outcome, {fit.gouging < 0.05 ? Tone::Good : Tone::Warning,
                                                        "The part is placed. " + qText(describe(fit)), "Verify now",
                                                        [&session] { session.document.compute(); }});
            };
        };
        session.start(Task::Open, "Placing the part", work);
    };
    QPushButton* fit = button("Fit the part to it", place);
    fit->setObjectName("fitProgram");
    fit->setToolTip("Finds the way up and the work origin at which the program machines the part");
    QPushButton* pick = button("Place by hand…", [&session] { session.select({Node::Setup}); });
    pick->setToolTip("Opens the set-up, where the way up and the origin are picked on the part");
    auto* card = new QWidget;
    column(card, 0, 0)->addLayout(row({fit, pick, nullptr}));
    return card;
}

void importProgram(Session& session, const std::filesystem::path& path) {
    if (!session.document.isOpen() || !session.job().part.isSet("file")) {
        session.notices.problem("Open the part first, and then the program that is to be checked against it.");
        return;
    }
    const auto work = [&session, path, job = session.job()](const Context& context) {
        return [&session, imported = withImported(job, path, context)] {
            session.document.edit(imported, "Open program");
            session.select({Node::Operation, imported.operations.size() - 1});
            session.document.compute();
        };
    };
    session.background.start(Task::Open, "Opening " + qPath(path.filename()), work,
                             [&session](const QString& message) { session.notices.problem(message); });
}

}  // namespace burin::ui
