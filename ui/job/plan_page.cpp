#include "ui/job/plan_page.h"

#include <QScrollArea>

#include "ui/widgets/parameter_form.h"

namespace burin::ui {
namespace {

constexpr std::size_t kMostUncutMarks = 4000;

struct UncutLook {
    const char* title;
    Rgb colour;
    render::Symbol symbol;
};

UncutLook uncutLook(Miss cause) {
    using enum render::Symbol;
    constexpr std::array<UncutLook, 5> kLooks{{{"Facing away", hue::kBlue, Square},
                                               {"Too tight", hue::kVermilion, Diamond},
                                               {"Foot of a wall", hue::kSky, TriangleDown},
                                               {"By a fixture", hue::kPurple, TriangleUp},
                                               {"Holder in the way", hue::kOrange, Cross}}};
    return kLooks.at(std::size_t(cause));
}

void markUncut(const Plan* plan, ViewArea& view, Legend& legend) {
    std::vector<render::Drawable> marks;
    std::vector<LegendEntry> entries;
    for (const Uncut& uncut : plan != nullptr ? std::span(plan->uncut) : std::span<const Uncut>()) {
        const UncutLook look = uncutLook(uncut.cause);
        std::vector<Vec3> places;
        for (const SurfacePoint& point : uncut.points)
            if (places.size() < kMostUncutMarks) places.push_back(point.position);
        for (render::Drawable& mark :
             render::symbols(look.symbol, places, 2.5, {.colour = look.colour, .lift = 2, .sectioned = true}))
            marks.push_back(std::move(mark));
        entries.push_back({look.title, look.colour, look.symbol});
    }
    view.display(render::Layer::Uncut, marks);
    legend.display(entries);
}

void listOutcome(Session& session, const Plan& plan, QVBoxLayout& list) {
    QFrame* card = frame("good");
    const auto hidden = std::ranges::find(plan.uncut, Miss::Hidden, &Uncut::cause);
    const double facing = hidden == plan.uncut.end() ? 1 : 1 - hidden->share;
    QLabel* share =
        paragraph(facing > 0.9995 ? "The plan's set-ups face all of the surface."
                                  : QString("The plan's set-ups face %1% of the surface.").arg(100 * facing, 0, 'f', 1),
                  "strong");
    share->setObjectName("planShare");
    column(card, 10, 0)->addWidget(share);
    list.addWidget(card);
    list.addWidget(heading("Operations"));
    auto* steps = new Facts;
    steps->setObjectName("planSteps");
    list.addWidget(steps);
    follow(steps, {&session.document.resultChanged}, [steps, &session] {
        FactList facts;
        for (std::size_t i = 0; const Operation& operation : session.job().operations) {
            const OperationResult* const result = session.document.resultOf(i);
            facts.emplace_back(nodeTitle(session.job(), {Node::Operation, i++}),
                               "T" + qText(textOf(operation.parameters.get("tool"))) +
                                   (result ? " · " + durationText(result->minutes) : ""));
        }
        steps->display(facts);
    });
    if (!plan.uncut.empty()) list.addWidget(heading("Left uncut"));
    for (const Uncut& uncut : plan.uncut) {
        const UncutLook look = uncutLook(uncut.cause);
        QLabel* mark = iconLabel(symbolIcon(look.symbol, look.colour), 14);
        QLabel* reason = paragraph(qText(uncut.reason), "figure");
        reason->setObjectName("uncut-" + qText(keyOf(uncut.cause)));
        auto* line = new QWidget;
        line->setLayout(row({mark, reason}));
        line->layout()->setAlignment(mark, Qt::AlignTop);
        static_cast<QBoxLayout*>(line->layout())->setStretch(1, 1);
        list.addWidget(line);
    }
    if (!plan.notes.empty()) list.addWidget(heading("Notes"));
    for (const std::string& note : plan.notes) list.addWidget(paragraph(qText(note), "figure"));
    list.addWidget(heading("Tools"));
    for (const ToolChoice& tool : plan.tools) list.addWidget(paragraph(qText(tool.note), "figure"));
}

}  // namespace

QWidget* planPage(Session& session, ViewArea& view, Planning& planning) {
    QFrame* page = frame("panel");
    QVBoxLayout* layout = column(page, 14, 12);
    layout->setContentsMargins(14, 4, 14, 14);
    QLabel* purpose = paragraph(
        "Burin chooses the tools, their stick-outs, the operations and the feeds. The result is an ordinary job that "
        "you can edit.");
    QPushButton* start = button(
        "",
        [&planning] {
            if (finishTyping()) planning.start();
        },
        "primary");
    start->setObjectName("startPlan");
    auto* outcome = new QWidget;
    QVBoxLayout* list = column(outcome, 0, 8);
    for (QWidget* widget :
         std::initializer_list<QWidget*>{purpose, new ParameterForm(session, {Node::Plan}), start, outcome})
        layout->addWidget(widget);
    layout->addStretch(1);

    auto* legend = new Legend;
    view.addLegend(legend);
    const auto shown = std::make_shared<std::pair<const Plan*, bool>>(nullptr, true);
    const auto refresh = [=, &session, &view, &planning] {
        const Plan* const plan = planning.outcome();
        start->setText(session.job().operations.empty() ? "Plan and verify" : "Plan again, replacing the operations");
        start->setEnabled(session.job().part.isSet("file") && !session.background.busy(Task::Plan));
        purpose->setHidden(plan != nullptr);
        const std::pair now(plan,
                            session.selection().kind == Node::Plan && isCurrent(session.workpiece(), session.job()));
        if (std::exchange(*shown, now) == now) return;
        markUncut(now.second ? plan : nullptr, view, *legend);
        clearLayout(list);
        if (plan != nullptr) listOutcome(session, *plan, *list);
    };
    follow(page,
           {&session.document.jobChanged, &session.document.partChanged, &session.selectionChanged,
            &session.background.changed},
           refresh);

    auto* scroller = new QScrollArea;
    scroller->setWidgetResizable(true);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroller->setWidget(page);
    return scroller;
}

}  // namespace burin::ui
