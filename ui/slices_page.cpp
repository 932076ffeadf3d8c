#include "ui/slices_page.h"

#include "core/base/error.h"
#include "core/io/contour_file.h"
#include "ui/file_commands.h"
#include "ui/plane_slider.h"

namespace burin::ui {
namespace {

/// More levels than this could not be told apart on the screen.
constexpr double kMostShownLevels = 2000;

FactList factsOf(const Level& level, LengthUnit unit) {
    const auto closed = std::size_t(std::ranges::count_if(level.contours, &Contour::closed));
    std::size_t islands = 0;
    double area = 0;
    for (const SliceRegion& region : level.regions) {
        islands += region.islands.size();
        area += region.area;
    }
    return {{"Contours", QString("%1 closed, %2 open").arg(closed).arg(level.contours.size() - closed)},
            {"Material", countText(level.regions.size(), "region") + ", " + countText(islands, "hole")},
            {"Area", areaText(area, unit)}};
}

}  // namespace

SlicesPage::SlicesPage(Session& session, ViewArea& view, SurfaceAnalysis& analysis)
    : session_(session),
      view_(view),
      analysis_(analysis),
      height_(
          new QuantityField(ParameterType::Length,
                            [this](std::optional<double> z) { analysis_.setPlane(z.value_or(analysis_.plane())); })),
      stepField_(new QuantityField(ParameterType::Length,
                                   [this](std::optional<double> step) {
                                       step_ = step;
                                       showAll_->setChecked(true);
                                       sliceAll();
                                   })),
      exportPlane_(button("Export plane…", [this] { exportSlices(Slices(*plane_)); })),
      exportAll_(button("Export all…", [this] { exportSlices(Slices(*all_)); })) {
    setObjectName("slicesPage");
    height_->setObjectName("planeHeight");
    stepField_->setObjectName("step");
    showAll_->setObjectName("allContours");
    exportPlane_->setObjectName("exportPlane");
    exportAll_->setObjectName("exportAll");
    for (QWidget* field : {height_, stepField_}) field->setFixedWidth(104);
    for (QWidget* each : {exportPlane_, exportAll_}) each->setToolTip("As DXF or SVG");
    cutAway_->setChecked(true);

    QVBoxLayout* layout = column(this, 14, 7);
    layout->setContentsMargins(14, 4, 14, 10);
    QFrame* card = frame("plain");
    QVBoxLayout* summary = column(card, 10, 0);
    summary->addWidget(excuse_);
    summary->addWidget(facts_);
    layout->addWidget(card);
    layout->addWidget(directionControl(session, analysis));
    layout->addLayout(row({label("Plane at"), nullptr, height_}));
    layout->addWidget(new PlaneSlider(session, analysis), 1);
    layout->addWidget(cutAway_);
    layout->addLayout(row({showAll_, nullptr, stepField_}));
    layout->addLayout(row({exportPlane_, exportAll_}));

    connect(cutAway_, &QCheckBox::clicked, this, [this] { refresh(); });
    connect(showAll_, &QCheckBox::clicked, this, [this] { sliceAll(); });
    analysis.reliefChanged.listen(this, [this] { plane_ = all_ = nullptr; });
    session.document.opened.listen(this, [this] { step_.reset(); });
    session.background.changed.listen(this, [this] { excuse_->setText(analysis_.excuse()); });
    follow(this, {&analysis.reliefChanged, &analysis.planeChanged, &session.selectionChanged},
           [this] { slicePlane(); });
    follow(this, {&analysis.reliefChanged, &session.selectionChanged}, [this] { sliceAll(); });
    follow(this, {&session.unitChanged, &themeChanged()}, [this] { refresh(); });
}

SlicesPage::Slices SlicesPage::slicesOf(const Relief& relief, std::span<const double> heights, bool filled,
                                        const Context& context) {
    Slices slices{relief.slicer.levels(heights, context)};
    render::Shape lines;
    std::vector<std::vector<Vec2>> loops;
    for (const Level& level : slices.levels) {
        context.checkpoint();
        for (const Contour& contour : level.contours) lines.addPolyline(contour.points, level.z, contour.closed);
    }
    slices.lines = render::share(render::transformed(std::move(lines), relief.frame));
    if (!filled) return slices;
    for (const SliceRegion& region : slices.levels.front().regions) {
        loops.push_back(region.outer.points);
        for (const SliceLoop& island : region.islands) loops.push_back(island.points);
    }
    slices.fill = render::share(render::transformed(render::filled(loops, heights.front()), relief.frame));
    return slices;
}

double SlicesPage::step() const {
    const double height = analysis_.relief() ? std::max(analysis_.relief()->height(), 1e-3) : 10;
    return std::max(step_.value_or(std::pow(10, std::round(std::log10(height / 20)))), height / kMostShownLevels);
}

void SlicesPage::slicePlane() {
    session_.background.cancel(Task::Plane);
    if (!onShow()) {
        refresh();
        return;
    }
    const auto work = [this, relief = analysis_.relief(), z = analysis_.plane()](const Context& context) {
        return [this, slices = std::make_shared<Slices>(slicesOf(*relief, std::array{z}, true, context))] {
            plane_ = slices;
            refresh();
        };
    };
    session_.background.start(Task::Plane, "Slicing", work,
                              [this](const QString& why) { session_.notices.problem(why); });
}

void SlicesPage::sliceAll() {
    session_.background.cancel(Task::Contours);
    all_ = nullptr;
    refresh();
    if (!onShow() || !showAll_->isChecked()) return;
    const auto work = [this, relief = analysis_.relief(), every = step()](const Context& context) {
        const std::vector<double> heights = relief->slicer.heightsAtStep(every);
        return [this, slices = std::make_shared<Slices>(slicesOf(*relief, heights, false, context))] {
            all_ = slices;
            refresh();
        };
    };
    session_.background.start(Task::Contours, "Slicing", work,
                              [this](const QString& why) { session_.notices.problem(why); });
}

void SlicesPage::refresh() {
    const bool sliced = onShow() && plane_;
    excuse_->setText(analysis_.excuse());
    excuse_->setHidden(analysis_.relief() != nullptr);
    facts_->display(plane_ ? factsOf(plane_->levels.front(), session_.unit()) : FactList());
    height_->display(analysis_.plane(), session_.unit());
    stepField_->display(step(), session_.unit());
    exportPlane_->setEnabled(sliced && !plane_->levels.front().contours.empty());
    exportAll_->setEnabled(all_ && !all_->levels.empty());

    std::vector<render::Drawable> drawables;
    std::optional<render::SectionPlane> section;
    if (sliced) {
        const bool cut = cutAway_->isChecked();
        if (cut) section = {analysis_.direction().normalized(), plane_->levels.front().z};
        drawables = {{plane_->fill, {.colour = hue::kSky, .opacity = cut ? 1 : 0.3, .lift = 0.5, .onTop = !cut}},
                     {plane_->lines, {.colour = hue::kBlue, .width = 2, .lift = 2, .onTop = !cut}}};
        if (all_) drawables.push_back({all_->lines, {.colour = hue::kBlue, .lift = 2, .sectioned = true}});
    }
    view_.display(render::Layer::Slices, drawables);
    view_.imposeSection(section);
}

void SlicesPage::exportSlices(const Slices& slices) {
    const auto path = askFileToWrite(this, "Export contours", suggestedFile(session_.document, "-contours"),
                                     {"DXF (*.dxf)", "SVG (*.svg)"});
    if (!path) return;
    try {
        writeContours(slices.levels, *path);
        session_.notices.post(Notices::Outcome, {Tone::Good, "Exported " + qPath(*path) + ": " +
                                                                 countText(slices.levels.size(), "level") + "."});
    } catch (const InputError& error) {
        session_.notices.problem(qText(error.what()));
    }
}

}  // namespace burin::ui
