#include "ui/job/job_pages.h"

#include "core/base/error.h"
#include "core/document/setups.h"
#include "core/pipeline/fixtures.h"
#include "ui/job/machine_page.h"
#include "ui/verify/verdict.h"
#include "ui/widgets/engine_text.h"
#include "ui/widgets/tool_drawing.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

struct Summary {
    Tone tone = Tone::Plain;
    QString verdict;
    FactList facts;
    std::vector<std::string> warnings;
    bool offersCompute = false;
};

Summary partSummary(const Session& session) {
    const Workpiece& workpiece = session.workpiece();
    if (!workpiece.surface && session.pockets.plate().faces)
        return {.verdict = "This job has no part. The view shows its pockets in a plate."};
    if (!workpiece.surface) return {.verdict = "No part is loaded."};
    return {.facts = {{"Size", sizeText(workpiece.surface->bounds().sizes(), session.unit())},
                      {"Mesh", countText(workpiece.surface->mesh().triangles.size(), "triangle")},
                      {"Form", workpiece.surface->report().closed ? "Closed solid" : "Open surface"}},
            .warnings = workpiece.warnings};
}

FactList rangesOf(const Box3& box, const QString& subject, LengthUnit unit) {
    FactList facts;
    for (int axis = 0; axis < 3; ++axis) {
        facts.emplace_back(subject + " in " + QChar('X' + axis),
                           coordinateText(box.min()[axis], unit) + "  to  " + coordinateText(box.max()[axis], unit));
    }
    return facts;
}

Summary setupSummary(const Session& session) {
    const auto& surface = session.workpiece().surface;
    if (!surface && session.pockets.plate().faces) return {.verdict = "X0 Y0 is the drawing's origin, and Z0 the top."};
    if (!surface) return {.verdict = "No part is loaded."};
    return {.facts = rangesOf(surface->bounds(), "Part", session.unit())};
}

Summary furtherSetupSummary(const Session& session, std::size_t index) {
    const Job& job = session.job();
    const std::vector<std::size_t> operations = operationsIn(job, index);
    Summary summary{.verdict = "Clamped anew, with a program of its own."};
    if (machineOf(job) != Machine::ThreeAxis) {
        const Vec3 angles =
            Kinematics(machineOf(job)).anglesFor(job.setups[index].vector("direction").stableNormalized());
        const int tilting = machineOf(job) == Machine::Xyzac ? 0 : 1;
        summary.verdict = "The table indexes to it.";
        if (angles[tilting] > maxTiltOf(job) + 1e-4) summary = {Tone::Bad, "The table does not tilt this far."};
        for (const int axis : {tilting, 2})
            summary.facts.emplace_back(QChar('A' + axis), QString::number(angles[axis], 'f', 2) + "°");
    }
    summary.facts.emplace_back(
        "Operations", operations.empty() ? "none; add one with Toolpaths" : QString::number(operations.size()));
    double minutes = 0;
    for (const std::size_t operation : operations) {
        const OperationResult* result = session.document.resultOf(operation);
        if (!result) return summary;
        minutes += result->minutes;
    }
    if (minutes > 0) summary.facts.emplace_back("Time", durationText(minutes));
    return summary;
}

Summary stockSummary(const Session& session) {
    try {
        const std::optional<Stock> stock = stockOf(session.job(), session.workpiece());
        if (!stock && session.pockets.plate().faces)
            return {.verdict = "The stock's top is at Z0, all around the pockets."};
        if (!stock)
            return {.verdict =
                        "The part counts as already roughed, so moves are checked against it alone. Choose a shape to "
                        "have the load and the holding checked."};
        FactList facts = rangesOf(stock->box, "Stock", session.unit());
        facts.insert(facts.begin(), {"Size", sizeText(stock->box.sizes(), session.unit())});
        return {.facts = facts};
    } catch (const InputError& error) {
        return {Tone::Bad, sentence(error.what())};
    }
}

Summary fixtureSummary(const Session& session, const Parameters& fixture) {
    const QString gap = lengthText(session.job().setup.number("fixture_clearance"), session.unit());
    Summary summary{.verdict = fixture.flag("enabled") ? "All of the tool keeps " + gap + " from it." : "Not in use"};
    try {
        // A file is read in the background, where it is drawn.
        if (fixture.text("shape") != "file" || !fixture.isSet("file"))
            summary.facts = {
                {"Size",
                 sizeText(fixtureMesh(session.job(), session.workpiece(), fixture).bounds().sizes(), session.unit())}};
    } catch (const InputError& error) {
        return {Tone::Warning, qText(error.what())};
    }
    return summary;
}

QString verdictOf(State state) {
    constexpr std::array kVerdicts{"No operations yet. Let Plan choose them, or add one with Toolpaths.",
                                   "Left out of the program",
                                   "Not computed since the last change",
                                   "Computing…",
                                   "Computed, but the program has changed",
                                   "Proven safe",
                                   "Unsafe: see the findings"};
    return kVerdicts[std::size_t(state)];
}

Summary stateSummary(const Document& document, State state) {
    Summary summary{.tone = verdictTone(document, state),
                    .verdict = verdictOf(state),
                    .offersCompute = state == State::Stale || state == State::Unproven};
    if (state != State::Proven) return summary;
    if (const QString reservations = reservationsText(document); !reservations.isEmpty())
        summary.verdict = "Proven · " + reservations;
    else if (document.state() == State::Unsafe)
        summary.verdict = "Nothing found here, but the program is unsafe";
    return summary;
}

Summary operationSummary(const Session& session, std::size_t index) {
    Summary summary = stateSummary(session.document, session.document.stateOf(index));
    if (const OperationResult* result = session.document.resultOf(index)) {
        const bool inches = session.unit() == LengthUnit::Inch;
        const QString length = QString::number(result->cutLength / (inches ? 304.8 : 1000), 'f', 1);
        summary.facts = {
            {"Time", durationText(result->minutes)},
            {"Path",
             length + (inches ? " ft in " : " m in ") +
                 countText(session.document.computed()->movesIn(result->firstBlock, result->endBlock), "move")}};
    }
    for (const OperationWarning& warning : standingWarnings(session))
        if (warning.operation == index) summary.warnings.push_back(warning.text);
    const auto pocket = session.pockets.of(index);
    if (!pocket) return summary;
    if (!pocket->error.empty()) return {Tone::Warning, sentence(forDisplay(qText(pocket->error), session.unit()))};
    const Region& region = pocket->shape.region;
    summary.facts.emplace_back("Region",
                               countText(region.loops.size(), "loop") + ", " + areaText(area(region), session.unit()));
    if (const Vec2 size = bounds(region).sizes(); !region.empty())
        summary.facts.emplace_back("Size",
                                   lengthText(size.x(), session.unit()) + " × " + lengthText(size.y(), session.unit()));
    if (!pocket->openChains.empty())
        summary.facts.emplace_back("Left out", countText(pocket->openChains.size(), "open chain"));
    return summary;
}

Summary programSummary(const Session& session) {
    Summary summary = stateSummary(session.document, session.document.state());
    if (!session.document.resultIsCurrent()) return summary;
    const auto computed = session.document.computed();
    const JobResult& result = computed->result;
    const double lastDecimal = session.unit() == LengthUnit::Inch ? 0.00254 : 0.001;
    const double gouge = std::ceil(result.proof.gouge / lastDecimal) * lastDecimal;  // A bound is rounded up.
    summary.facts = {{"Time", durationText(result.minutes)},
                     {"Length", countText(computed->lines(), "line")},
                     {"Deepest gouge", "at most " + lengthText(gouge, session.unit())}};
    if (computed->coverage) summary.facts.emplace_back("Surface", finishedText(session.document));
    return summary;
}

Summary summarise(const Session& session, const Node& node) {
    switch (node.kind) {
        case Node::Part:
            return partSummary(session);
        case Node::Setup:
            return setupSummary(session);
        case Node::FurtherSetup:
            return furtherSetupSummary(session, node.index);
        case Node::Fixture:
            return fixtureSummary(session, session.job().fixtures[node.index]);
        case Node::Stock:
            return stockSummary(session);
        case Node::Operation:
            return operationSummary(session, node.index);
        default:
            return programSummary(session);
    }
}

}  // namespace

QWidget* summaryOf(Session& session, const Node& node) {
    if (node.kind == Node::Tool) return new ToolDrawing(session, node);
    if (node.kind == Node::Machine) return machineChooser(session);
    QFrame* card = frame("plain");
    QVBoxLayout* layout = column(card, 10, 6);
    if (node.kind == Node::Operation) card->setMinimumHeight(76);  // The fields stay put when it goes stale.
    QLabel* verdict = paragraph("", "strong");
    verdict->setObjectName("verdict");
    auto* facts = new Facts;
    QLabel* warnings = paragraph("", "warning");
    QPushButton* compute = button("Compute and verify", [&session] { session.document.compute(); }, "primary");
    for (QWidget* widget : std::initializer_list<QWidget*>{verdict, facts, warnings, compute})
        layout->addWidget(widget);

    const auto refresh = [=, &session] {
        if (!parametersOf(session.job(), node)) return;
        const Summary summary = summarise(session, node);
        setRole(card, roleOf(summary.tone));
        verdict->setText(summary.verdict);
        verdict->setHidden(summary.verdict.isEmpty());
        facts->display(summary.facts);
        const std::size_t count = summary.warnings.size();
        warnings->setText(countText(count, "warning") + ", listed with the findings");
        warnings->setHidden(count == 0);
        compute->setVisible(summary.offersCompute);
    };
    Document& document = session.document;
    follow(card,
           {&document.jobChanged, &document.partChanged, &document.resultChanged, &session.background.changed,
            &session.unitChanged, &session.pockets.changed},
           refresh);
    return card;
}

QString programStateText(const Document& document) {
    const State state = document.state();
    if (state == State::Proven) return "Proven · " + durationText(document.computed()->result.minutes);
    if (state == State::Unsafe)
        return "Unsafe · " + countText(document.computed()->result.proof.findings.size(), "finding");
    return labelOf(state);
}

}  // namespace burin::ui
