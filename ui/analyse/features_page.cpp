#include "ui/analyse/features_page.h"

namespace burin::ui {
namespace {

constexpr int kFilterSteps = 200;
constexpr int kEntryRole = Qt::UserRole;
constexpr int kMostListedRows = 3000;

QString pointName(const CharacteristicPoint& point) {
    constexpr std::array kShapes{"", ", edge", ", ring", ", flat"};
    const int plainFold = point.kind == PointKind::InteriorSaddle ? 2 : 1;
    return styleOf(point.kind).name + (point.fold > plainFold ? QString(", %1-fold").arg(point.fold) : "") +
           kShapes[std::size_t(point.shape)];
}

void addTableRow(QTreeWidget* table, std::size_t entry, const QIcon& picture, const QStringList& cells) {
    if (table->topLevelItemCount() >= kMostListedRows) return;
    auto* item = new QTreeWidgetItem(table, cells);
    item->setIcon(0, picture);
    item->setData(0, kEntryRole, uint(entry));
    for (const int cell : {1, 2}) item->setTextAlignment(cell, Qt::AlignRight | Qt::AlignVCenter);
}

}  // namespace

FeaturesPage::FeaturesPage(Session& session, ViewArea& view, SurfaceAnalysis& analysis)
    : session_(session), view_(view), analysis_(analysis) {
    setObjectName("featuresPage");
    table_->setObjectName("features");
    QVBoxLayout* layout = analysisLayout(this, excuse_, facts_);
    layout->addWidget(directionControl(session, analysis));
    layout->addWidget(makeFilter());
    layout->addLayout(makeListButtons());
    layout->addWidget(table_, 1);
    layout->addWidget(chosen_);

    connect(table_, &QTreeWidget::itemSelectionChanged, this, [this] { mark(); });
    view.onClick([this](const render::Aim& aim) { return click(aim); });
    session.selectionChanged.listen(this, [this] { mark(); });
    session.background.changed.listen(this, [this] { excuse_->setText(analysis_.excuse()); });
    follow(this, {&analysis.pointsChanged, &session.unitChanged}, [this] { refresh(); });
}

QWidget* FeaturesPage::makeFilter() {
    // The cube of the slider's share gives the small heights, where the noise is, most of its travel.
    QSlider* coarse = slider(kFilterSteps, [this](int step) {
        if (const auto& relief = analysis_.relief())
            analysis_.setLeastPersistence(relief->height() * std::pow(double(step) / kFilterSteps, 3));
    });
    auto* exact = new QuantityField(ParameterType::Length, [this](std::optional<double> height) {
        analysis_.setLeastPersistence(std::max(0.0, height.value_or(0)));
    });
    exact->setObjectName("persistence");
    exact->setFixedWidth(92);
    follow(this, {&analysis_.pointsChanged, &session_.unitChanged}, [this, coarse, exact] {
        const double height = analysis_.relief() ? analysis_.relief()->height() : 0;
        const double share = height > 0 ? std::min(1.0, analysis_.leastPersistence() / height) : 0;
        coarse->setValue(int(std::lround(kFilterSteps * std::cbrt(share))));
        exact->display(analysis_.leastPersistence(), session_.unit());
    });
    auto* filter = new QWidget;
    filter->setLayout(row({label("Hide under"), coarse, exact}, 8));
    filter->setToolTip(
        plainTip("Hides peaks and pits that stand out less than this from their surroundings, such as "
                 "the noise of a scan. Slices and toolpaths are not affected."));
    return filter;
}

QLayout* FeaturesPage::makeListButtons() {
    constexpr std::array kTitles{"Points", "Cavities", "Floors"};
    QHBoxLayout* buttons = row({}, 2);
    for (const List list : {Points, Cavities, Floors}) {
        listButtons_[list] = button(kTitles[list], [this, list] { showList(list); }, "tab");
        listButtons_[list]->setObjectName(kTitles[list]);
        listButtons_[list]->setCheckable(true);
        buttons->addWidget(listButtons_[list]);
    }
    return buttons;
}

void FeaturesPage::refresh() {
    const auto& relief = analysis_.relief();
    excuse_->setText(analysis_.excuse());
    excuse_->setHidden(relief != nullptr);
    FactList facts;
    if (relief) {
        facts = {{"Least stock height", lengthText(relief->height(), session_.unit())},
                 {"Shown", QString::number(analysis_.shownPoints().size()) + " of " +
                               countText(relief->slicer.points().size(), "point")}};
    }
    facts_->display(facts);
    showList(list_);
}

void FeaturesPage::showList(List list) {
    list_ = list;
    for (const List each : {Points, Cavities, Floors}) listButtons_[each]->setChecked(each == list);
    {
        const QSignalBlocker quiet(table_);
        table_->clear();
        if (analysis_.relief()) fillTable();
    }
    mark();
}

void FeaturesPage::fillTable() {
    const Relief& relief = *analysis_.relief();
    const auto figure = [this](double length) { return coordinateText(length, session_.unit()); };
    std::array<QIcon, kPointKinds> icons;
    for (std::size_t kind = 0; kind < kPointKinds; ++kind)
        icons[kind] = symbolIcon(styleOf(PointKind(kind)).symbol, styleOf(PointKind(kind)).colour);

    if (list_ == Points) {
        table_->setHeaderLabels({"Kind", "Height", "Stands out"});
        for (const std::size_t i : analysis_.shownPoints()) {
            const CharacteristicPoint& point = relief.slicer.points()[i];
            addTableRow(table_, i, icons[std::size_t(point.kind)],
                        {pointName(point), figure(point.height), figure(point.persistence)});
        }
    } else if (list_ == Cavities) {
        table_->setHeaderLabels({"Cavity", "Lowest", "Depth"});
        for (std::size_t i = 0; i < relief.cavities.size(); ++i) {
            const Cavity& cavity = relief.cavities[i];
            if (cavity.depth < analysis_.leastPersistence()) continue;
            addTableRow(table_, i, icons[std::size_t(PointKind::InteriorMin)],
                        {QString("Cavity %1").arg(i + 1), figure(relief.slicer.points()[cavity.point].height),
                         figure(cavity.depth)});
        }
    } else {
        table_->setHeaderLabels({analysis_.isUpright() ? "Floor" : "Floors are along +Z", "Z", "Area"});
        for (std::size_t i = 0; i < relief.floors.size(); ++i) {
            addTableRow(table_, i, icon("slices"),
                        {QString("Floor %1").arg(i + 1), figure(relief.floors[i].z),
                         areaText(relief.floors[i].area, session_.unit())});
        }
    }
}

void FeaturesPage::mark() {
    const QTreeWidgetItem* item = table_->selectedItems().value(0);
    const auto& relief = analysis_.relief();
    std::vector<render::Drawable> marks;
    QString text;
    if (item && relief && session_.selection().kind == Node::Features) {
        const std::size_t entry = item->data(0, kEntryRole).toUInt();
        if (list_ == Floors) {
            marks.push_back(
                {render::share(render::facesAtHeight(session_.workpiece().surface->mesh(), relief->floors[entry].z)),
                 {.colour = hue::kSky, .lift = 0.5, .sectioned = true}});
            analysis_.setPlane(relief->floors[entry].z);
        } else {
            const Vec3 place =
                list_ == Points ? relief->slicer.points()[entry].position : relief->cavities[entry].lowest;
            marks = render::ring(place, 14, {.colour = theme().button, .onTop = true});
            text = (list_ == Points ? "At  " : "Drill at  ") + pointText(place, session_.unit());
            view_.reveal(place);
        }
    }
    chosen_->setText(text);
    chosen_->setHidden(text.isEmpty());
    view_.display(render::Layer::Selection, marks);
}

bool FeaturesPage::click(const render::Aim& aim) {
    if (session_.selection().kind != Node::Features || session_.picking() || !analysis_.relief()) return false;
    std::vector<Vec3> places;
    for (const std::size_t i : analysis_.shownPoints())
        places.push_back(analysis_.relief()->slicer.points()[i].position);
    const auto picked = render::pickPoint(places, aim);
    if (!picked) return false;
    if (list_ != Points) showList(Points);
    table_->setCurrentItem(table_->topLevelItem(int(*picked)));
    return true;
}

}  // namespace burin::ui
