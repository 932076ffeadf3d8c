#include "ui/analyse/reach_page.h"

#include "render/sphere_picture.h"
#include "ui/view/legend.h"

namespace burin::ui {
namespace {

constexpr std::array kToolSizeKeys{"diameter", "stickout", "holder_diameter"};

}  // namespace

ReachPage::ReachPage(Session& session, Viewport& view, Reach& reach, Approaches& approaches)
    : session_(session),
      reach_(reach),
      approaches_(approaches),
      brush_(new PartBrush(session, view, [&reach](const PaintStroke& stroke) { reach.stroke(stroke); })),
      scopes_(new TabRow({{"reachPoint", "Point", "The directions that reach the point under the pointer"},
                          {"reachFaces", "Faces", "Those that reach the faces you click"},
                          {"reachBrush", "Brush", "Those that reach an area that you paint"},
                          {"reachPart", "Whole part", "How much of the part each direction reaches"}},
                         [&reach](int index) { reach.setScope(Reach::Scope(index)); })),
      brushSize_(brush_->sizeControl()),
      clear_(button(
          "Clear the area", [&reach] { reach.clearPaint(); }, "small")),
      propose_(button("Propose set-ups", [this] { approaches_.propose(gain_->currentData().toDouble()); })),
      make_(button("", [&approaches] { approaches.makeSetups(); }, "primary")) {
    facts_->setObjectName("reachFacts");
    shares_->setObjectName("reachShares");
    clear_->setObjectName("clearPaint");
    propose_->setObjectName("proposeSetups");
    make_->setObjectName("makeSetups");
    propose_->setToolTip(
        plainTip("Looks for the fewest allowed directions that together reach the painted area, or else "
                 "the whole part. The machine is chosen under Program."));
    for (const double percent : {0.1, 0.5, 2.0, 5.0})
        gain_->addItem(QString("of %1% or more").arg(percent), percent / 100);
    gain_->setFixedWidth(142);
    gain_->setToolTip("How much of the area another set-up must add to be worth it");
    shares_->setToolTip("Click a direction to look from there");
    connect(shares_, &QTreeWidget::itemClicked, this, [this, &view](QTreeWidgetItem* item) {
        const auto index = std::size_t(shares_->indexOfTopLevelItem(item));
        if (index < listed_->directions.size()) view.lookFrom(listed_->directions[index]);
    });
    shares_->setMinimumHeight(48);
    hint_->setAlignment(Qt::AlignTop);

    QFrame* card = frame("plain");
    card->setMinimumHeight(156);
    QVBoxLayout* summary = column(card, 10, 6);
    summary->addWidget(hint_);
    summary->addStretch(1);
    summary->addWidget(facts_);
    QVBoxLayout* layout = column(this, 14, 7);
    layout->setContentsMargins(14, 4, 14, 10);
    layout->addWidget(scopes_);
    layout->addWidget(card);
    layout->addLayout(row({brushSize_, clear_}));
    layout->addLayout(makeToolControls());
    layout->addSpacing(4);
    layout->addLayout(row({propose_, gain_}));
    layout->addWidget(shares_, 100);
    layout->addWidget(make_);
    layout->addStretch(1);

    follow(this,
           {&reach.questionChanged, &session.document.jobChanged, &session.selectionChanged, &session.unitChanged},
           [this] { showTool(); });
    follow(this, {&approaches.changed, &session.document.jobChanged, &session.unitChanged}, [this] { refresh(); });
}

QLayout* ReachPage::makeToolControls() {
    constexpr std::array kNames{"Diameter", "Stick-out", "Holder"};
    tool_->setObjectName("reachTool");
    connect(tool_, &QComboBox::activated, this, [this](std::size_t index) {
        if (index < session_.job().tools.size()) reach_.chooseTool(index);
        showTool();
    });
    auto* grid = new QGridLayout;
    grid->setSpacing(4);
    grid->addWidget(tool_, 0, 0, 1, 3);
    const Parameters any = toolEntry(1, Tool());
    for (int i = 0; i < 3; ++i) {
        sizes_[i] =
            new QuantityField(ParameterType::Length, [this, i](auto size) { resizeTool(kToolSizeKeys[i], size); });
        sizes_[i]->setObjectName(QString("reach-") + kToolSizeKeys[i]);
        sizes_[i]->setToolTip(plainTip(qText(any.spec(kToolSizeKeys[i]).help) + " This changes the job's tool."));
        sizes_[i]->setPlaceholderText("None");
        grid->addWidget(label(kNames[i], "muted"), 1, i);
        grid->addWidget(sizes_[i], 2, i);
    }
    return grid;
}

void ReachPage::resizeTool(const char* key, std::optional<double> size) {
    session_.attempt("Change tool", [&] {
        Job job = session_.job();
        if (!reach_.tool()) addTool(job, standInTool());
        Parameters& tool = job.tools[reach_.tool().value_or(job.tools.size() - 1)];
        tool.set(key, size ? Value(*size) : Value());
        if (std::string_view(key) == "holder_diameter") tool.set("holder_outline", std::string());
        if (size && tool.isSet("holder_diameter") && !tool.isSet("stickout"))
            tool.set("stickout", standInTool().stickout);
        toolOf(tool);  // Refuses sizes that do not agree.
        return job;
    });
    showTool();
}

void ReachPage::showTool() {
    if (!reach_.onShow()) return;
    const Job& job = session_.job();
    tool_->clear();
    for (const Parameters& entry : job.tools)
        tool_->addItem(icon("tool"), toolTitle(entry) + "  Ø" + lengthText(entry.number("diameter"), session_.unit()));
    if (!reach_.tool()) tool_->addItem(icon("tool"), "A ball, not yet in the job");
    tool_->setCurrentIndex(int(reach_.tool().value_or(job.tools.size())));
    const Tool& tool = *reach_.settings().tool;
    const std::array sizes{tool.diameter, tool.stickout, tool.holderDiameter};
    for (int i = 0; i < 3; ++i)
        sizes_[i]->display(sizes[i] > 0 ? std::optional(sizes[i]) : std::nullopt, session_.unit());
}

QString ReachPage::hint() const {
    if (!session_.workpiece().surface) return "No part is loaded.";
    if (!reach_.subject()) return "The part is not indexed yet.";
    if (const std::optional<Vec3>& chosen = approaches_.chosen()) {
        const QString objection = approaches_.objectionTo(*chosen);
        return objection.isEmpty() ? "Click the same direction again to make it a set-up. Esc lets it go." : objection;
    }
    switch (reach_.scope()) {
        case Reach::Scope::Point:
            return reach_.held() ? "Move over the sphere to swing the tool. Esc lets the point go."
                                 : "Move over the part. Click to hold the point, then go to the sphere.";
        case Reach::Scope::Faces:
            return "Click a face to take it in or out. On a mesh it reaches as far as its creases.";
        case Reach::Scope::Brush:
            return "Drag on the part to paint, with Ctrl to rub out. Drag beside it to rotate the view.";
        default:
            return "Click a direction on the sphere to see what it reaches.";
    }
}

FactList ReachPage::coneFacts() const {
    const Reach::Cone& cone = *reach_.cone();
    const Obstacles& obstacles = reach_.subject()->obstacles;
    const Tool& tool = *reach_.settings().tool;
    const LengthUnit unit = session_.unit();
    const bool standsIn = tool.shape == ToolShape::Flat || tool.shape == ToolShape::Bull;
    FactList facts{
        {"Free for the tool", percentText(cone.tool.fraction())},
        {"Free for a line", percentText(cone.line.fraction())},
        {standsIn ? "Its end, as a ball" : "The ball",
         cone.stance.gouged ? "gouges; Ø" + lengthText(std::floor(200 * cone.stance.radius) / 100, unit) + " fits"
                            : "fits"}};
    const std::optional<Vec3> pose = approaches_.pose();
    if (!pose) return facts;
    facts.emplace_back(isClear(obstacles, cone.stance, *pose) ? "Clear from" : "Blocked from", directionText(*pose));
    const auto stickout = shortestStickout(obstacles, cone.stance.contact, *pose, reach_.settings());
    facts.emplace_back("Shortest stick-out", stickout ? lengthText(std::ceil(*stickout * 10) / 10, unit)
                                             : tool.holderDiameter > 0 ? "no length clears"
                                                                       : "needs a holder");
    return facts;
}

FactList ReachPage::areaFacts() const {
    const AreaMap& map = *reach_.areaMap();
    FactList facts{{"Sampled at", countText(map.points.size(), "point")},
                   {"Reach all the rest", countText((map.common() & reach_.allowed()).count(), "cell")}};
    if (approaches_.colouring()) return facts;  // The list below has the shares, measured more finely.
    facts.insert(facts.begin() + 1,
                 {"Too tight for the ball", percentText(double(map.tooTight) / double(map.points.size()))});
    facts.emplace_back("Best cell reaches", percentText(render::bestShare(map, reach_.allowed())));
    if (const std::optional<Vec3>& hovered = approaches_.hovered())
        facts.emplace_back("This cell reaches", percentText(map.share(reach_.grid()->cellAt(*hovered))));
    return facts;
}

void ReachPage::listShares() {
    const auto colouring = approaches_.colouring();
    if (std::exchange(listed_, colouring) == colouring) return;
    shares_->clear();
    if (!colouring) return;
    const auto addRow = [this](std::optional<int> first, const QString& text, double share) {
        auto* item = new QTreeWidgetItem(shares_, {text, percentText(share)});
        item->setTextAlignment(1, Qt::AlignRight | Qt::AlignVCenter);
        if (first) item->setIcon(0, symbolIcon(render::Symbol::Square, reachColour(*first)));
    };
    for (int i = 0; const Vec3& direction : colouring->directions) {
        const QString number = colouring->unreachable ? QString::number(i + 1) + "   " : "";
        addRow(i, number + directionText(direction), colouring->shareOf(i));
        ++i;
    }
    addRow(kTooTight, "Too tight for the ball", colouring->shareOf(kTooTight));
    if (!colouring->unreachable) return;
    addRow(kUnreached, "Not reached", colouring->shareOf(kUnreached));
    addRow(std::nullopt, "      of it, by no allowed direction",
           std::min(*colouring->unreachable, colouring->shareOf(kUnreached)));
}

void ReachPage::refresh() {
    const bool ready = reach_.onShow() && reach_.subject();
    const Reach::Scope scope = reach_.scope();
    brush_->setMode(!ready || !reach_.paints()     ? PartBrush::Mode::Off
                    : scope == Reach::Scope::Faces ? PartBrush::Mode::Faces
                                                   : PartBrush::Mode::Brush);
    if (!reach_.onShow()) return;
    scopes_->display(int(scope));
    hint_->setText(hint());
    const bool atPoint = reach_.cone() && (!reach_.areaMap() || reach_.held());
    facts_->display(!ready ? FactList() : atPoint ? coneFacts() : reach_.areaMap() ? areaFacts() : FactList());
    brushSize_->setVisible(scope == Reach::Scope::Brush);
    clear_->setVisible(reach_.paints());
    clear_->setEnabled(reach_.paint() != nullptr);
    propose_->setEnabled(ready);

    listShares();
    const std::size_t count = listed_ ? approaches_.newDirections().size() : 0;
    shares_->setVisible(listed_ != nullptr);
    make_->setVisible(count > 0);
    make_->setText("Add " + countText(count, "set-up") + " to the job");
}

}  // namespace burin::ui
