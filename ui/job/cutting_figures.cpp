#include "ui/job/cutting_figures.h"

#include "core/base/error.h"
#include "core/document/materials.h"
#include "core/pipeline/operation_feeds.h"
#include "ui/verify/load_figures.h"
#include "ui/widgets/widgets.h"

namespace burin::ui {
namespace {

QString minutesAndShare(double minutes, double whole) {
    return durationText(minutes) + QString(" · %1%").arg(whole > 0 ? 100 * minutes / whole : 0, 0, 'f', 0);
}

/// Where the load is not known, every feed move counts as a cut.
FactList minutesByUse(const JobResult& result, std::size_t first, std::size_t end) {
    const std::vector<Load>& loads = result.proof.loads;
    double cutting = 0, inAir = 0, between = 0;
    for (std::size_t i = first; i < end; ++i) {
        const double minutes = result.seconds[i] / 60;
        if (result.program.blocks[i].move.kind == MoveKind::Rapid)
            between += minutes;
        else if (i < loads.size() && loads[i].force <= 0)
            inAir += minutes;
        else
            cutting += minutes;
    }
    const double whole = cutting + inAir + between;
    return {{"Cutting", minutesAndShare(cutting, whole)},
            {"Feeding in air", minutesAndShare(inAir, whole)},
            {"Rapids, changes", minutesAndShare(between, whole)}};
}

FactList cuttingFacts(const Session& session, std::size_t index) {
    const Job& job = session.job();
    const auto settings = settingsOf(job.operations[index]);
    FactList facts;
    if (settings->speed && std::ranges::count(job.tools, settings->tool, numberOf) > 0) {
        const bool inches = session.unit() == LengthUnit::Inch;
        const double surfaceSpeed = kPi * toolNumbered(job, settings->tool).diameter * *settings->speed;
        const double chip = settings->feeds.cut / (*settings->speed * teethOf(job, settings->tool));
        facts = {{"Surface speed",
                  QString::number(surfaceSpeed / (inches ? 304.8 : 1000), 'f', 0) + (inches ? " ft/min" : " m/min")},
                 {"Feed per tooth", lengthText(chip, session.unit())}};
    }
    const OperationResult* own = session.document.resultOf(index);
    if (own == nullptr) return facts;
    const JobResult& result = session.document.computed()->result;
    Load peak;
    for (std::size_t i = own->firstBlock; i < std::min(own->endBlock, result.proof.loads.size()); ++i)
        peak.include(result.proof.loads[i]);
    if (peak.force > 0) {
        facts.emplace_back("Peak power", powerText(peak.power, session.unit()));
        facts.emplace_back("Peak force", forceText(peak.force, session.unit()));
    }
    std::ranges::copy(minutesByUse(result, own->firstBlock, own->endBlock), std::back_inserter(facts));
    if (result.minutesAsGiven) facts.emplace_back("With its own feeds", durationText(*result.minutesAsGiven));
    return facts;
}

}  // namespace

QWidget* cuttingFigures(Session& session, const Node& node) {
    auto* section = new QWidget;
    section->setObjectName("cuttingFigures");
    auto* facts = new Facts;
    QPushButton* take = button("Take feeds from the tool and material", [&session, node] {
        session.attempt("Take feeds", [&] {
            Job job = session.job();
            takeFeeds(job, job.operations[node.index].parameters);
            return job;
        });
    });
    take->setObjectName("takeFeeds");
    take->setToolTip("State the material on the stock's page, or give the tool feeds of its own");
    QVBoxLayout* layout = column(section, 0, 6);
    layout->addWidget(heading("Cutting data"));
    layout->addWidget(facts);
    layout->addWidget(take);
    const auto refresh = [=, &session] {
        const Parameters* parameters = parametersOf(session.job(), node);
        if (parameters == nullptr) return;
        take->setVisible(parameters->declares("speed"));
        try {
            facts->display(cuttingFacts(session, node.index));
        } catch (const InputError&) {
            facts->display({});  // The tool's page says what is wrong with it.
        }
    };
    follow(section, {&session.document.resultChanged, &session.document.jobChanged, &session.unitChanged}, refresh);
    return section;
}

QWidget* minutesByOperation(Session& session) {
    auto* section = new QWidget;
    section->setObjectName("minutes");
    auto* operations = new Facts;
    auto* uses = new Facts;
    QVBoxLayout* layout = column(section, 0, 6);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{heading("Where the minutes go"), operations, frame("rule"), uses})
        layout->addWidget(widget);
    const auto refresh = [=, &session] {
        const bool known = session.document.resultIsCurrent();
        if (!known || section->parent()) section->setHidden(!known);
        if (!known) return;
        const JobResult& result = session.document.computed()->result;
        FactList facts;
        for (std::size_t i = 0; i < result.operations.size(); ++i) {
            constexpr int kNamePixels = 150;
            const QString name = qText(session.job().operations[i].parameters.text("name"));
            if (result.operations[i].minutes > 0)
                facts.emplace_back(section->fontMetrics().elidedText(name, Qt::ElideRight, kNamePixels),
                                   minutesAndShare(result.operations[i].minutes, result.minutes));
        }
        operations->display(facts);
        uses->display(minutesByUse(result, 0, result.seconds.size()));
    };
    follow(section, {&session.document.resultChanged, &session.document.jobChanged}, refresh);
    return section;
}

}  // namespace burin::ui
