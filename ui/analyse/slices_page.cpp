#include "ui/analyse/slices_page.h"

#include "core/base/error.h"
#include "core/io/drawing/contour_file.h"
#include "ui/analyse/plane_slider.h"
#include "ui/window/file_commands.h"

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

render::SharedShape contourLines(std::span<const Level> levels, const Transform& frame) {
    render::Shape lines;
    for (const Level& level : levels)
        for (const Contour& contour : level.contours) lines.addPolyline(contour.points, level.z, contour.closed);
    return render::share(render::transformed(std::move(lines), frame));
}

render::SharedShape fillOf(const Level& level, const Transform& frame) {
    std::vector<std::vector<Vec2>> loops;
    for (const SliceRegion& region : level.regions) {
        loops.push_back(region.outer.points);
        for (const SliceLoop& island : region.islands) loops.push_back(island.points);
    }
    return render::share(render::transformed(render::filled(loops, level.z), frame));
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
      exportPlane_(button("Export plane…", [this] { exportContours(false); })),
      exportAll_(button("Export all…", [this] { exportContours(true); })),
      pocket_(button("Pocket the hollows down to this plane", [this] { pocketSlice(); })) {
    pocket_->setObjectName("pocketSlice");
    setObjectName("slicesPage");
    height_->setObjectName("planeHeight");
    stepField_->setObjectName("step");
    showAll_->setObjectName("allContours");
    exportPlane_->setObjectName("exportPlane");
    exportAll_->setObjectName("exportAll");
    for (QWidget* field : {height_, stepField_}) field->setFixedWidth(104);
    for (QWidget* each : {exportPlane_, exportAll_}) each->setToolTip("As DXF or SVG");
    cutAway_->setChecked(true);

    QVBoxLayout* layout = analysisLayout(this, excuse_, facts_);
    layout->addWidget(directionControl(session, analysis));
    layout->addLayout(row({label("Plane at"), nullptr, height_}));
    layout->addWidget(new PlaneSlider(session, analysis), 1);
    layout->addWidget(cutAway_);
    layout->addLayout(row({showAll_, nullptr, stepField_}));
    layout->addLayout(row({exportPlane_, exportAll_}));
    layout->addWidget(pocket_);

    connect(cutAway_, &QCheckBox::clicked, this, [this] { refresh(); });
    connect(showAll_, &QCheckBox::toggled, this, [this](bool on) {
        cutAway_->setChecked(!on);
        sliceAll();
    });
    analysis.reliefChanged.listen(this, [this] { plane_ = nullptr; });
    session.document.opened.listen(this, [this] { step_.reset(); });
    session.background.changed.listen(this, [this] { excuse_->setText(analysis_.excuse()); });
    follow(this, {&analysis.reliefChanged, &analysis.planeChanged, &session.selectionChanged},
           [this] { slicePlane(); });
    follow(this, {&analysis.reliefChanged, &session.selectionChanged}, [this] { sliceAll(); });
    follow(this, {&session.unitChanged, &themeChanged()}, [this] { refresh(); });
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
        const auto cut = std::make_shared<Cut>(Cut{relief->slicer.level(z, context)});
        cut->lines = contourLines({&cut->level, 1}, relief->frame);
        cut->fill = fillOf(cut->level, relief->frame);
        return [this, cut] {
            plane_ = cut;
            refresh();
        };
    };
    session_.start(Task::Plane, "Slicing", work);
}

void SlicesPage::sliceAll() {
    session_.background.cancel(Task::Contours);
    all_ = nullptr;
    refresh();
    if (!onShow() || !showAll_->isChecked()) return;
    const auto work = [this, relief = analysis_.relief(), every = step()](const Context& context) {
        const std::vector<double> heights = relief->slicer.heightsAtStep(every);
        return [this, lines = contourLines(relief->slicer.levels(heights, context), relief->frame)] {
            all_ = lines;
            refresh();
        };
    };
    session_.start(Task::Contours, "Slicing", work);
}

void SlicesPage::refresh() {
    const bool sliced = onShow() && plane_;
    excuse_->setText(analysis_.excuse());
    excuse_->setHidden(analysis_.relief() != nullptr);
    facts_->display(plane_ ? factsOf(plane_->level, session_.unit()) : FactList());
    height_->display(analysis_.plane(), session_.unit());
    stepField_->display(step(), session_.unit());
    exportPlane_->setEnabled(sliced && !plane_->level.contours.empty());
    exportAll_->setEnabled(sliced);
    const auto hollow = [](const SliceRegion& region) { return !region.islands.empty(); };
    pocket_->setEnabled(sliced && analysis_.isUpright() && std::ranges::any_of(plane_->level.regions, hollow));

    std::vector<render::Drawable> drawables;
    std::optional<render::SectionPlane> section;
    if (sliced) {
        const bool cut = cutAway_->isChecked();
        if (cut) section = {analysis_.direction().normalized(), plane_->level.z};
        drawables = {{cut ? plane_->fill : nullptr, {.colour = hue::kSky, .lift = 0.5}},
                     {plane_->lines, {.colour = cut ? hue::kBlue : hue::kVermilion, .width = 2, .lift = 2.5}}};
        if (all_) drawables.push_back({all_, {.colour = hue::kBlue, .lift = 2, .sectioned = true}});
    }
    view_.display(render::Layer::Slices, drawables);
    view_.imposeSection(section);
}

void SlicesPage::pocketSlice() {
    const auto pocketing = [this] {
        Job job = withOperation(session_.job(), "pocket", {});
        job.operations.back().parameters.set("source", std::string("slice"));
        job.operations.back().parameters.set("slice_z", analysis_.plane());
        return job;
    };
    if (session_.attempt("Add operation", pocketing))
        session_.select({Node::Operation, session_.job().operations.size() - 1});
}

void SlicesPage::exportContours(bool all) {
    if (!session_.mayWrite()) return;
    const auto relief = analysis_.relief();
    const auto path = askFileToWrite(this, "Export contours", suggestedFile(session_.document, "-contours"),
                                     {"DXF (*.dxf)", "SVG (*.svg)"});
    if (!path) return;
    const auto work = [this, relief, path, all, every = step(), z = analysis_.plane()](const Context& context) {
        const std::vector<double> heights = all ? relief->slicer.heightsAtStep(every) : std::vector{z};
        if (heights.empty()) throw InputError("No multiple of the step lies within the part's height.");
        writeContours(relief->slicer.levels(heights, context), *path, context);
        return [this, text = "Exported " + qPath(*path) + ": " + countText(heights.size(), "level") + "."] {
            session_.notices.post(Notices::Outcome, {Tone::Good, text});
        };
    };
    session_.start(Task::ContourFile, "Writing the contours", work);
}

}  // namespace burin::ui
