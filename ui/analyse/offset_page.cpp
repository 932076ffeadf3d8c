#include "ui/analyse/offset_page.h"

#include "core/base/error.h"
#include "core/region/offset.h"
#include "ui/window/file_commands.h"

namespace burin::ui {
namespace {

constexpr int kOffsetSteps = 400;
constexpr double kFarthestOffset = 1e5;
constexpr double kOffsetChords = 0.005;

struct WorkingStyle {
    const char *name, *help;
    Rgb colour;
};

constexpr std::array<WorkingStyle, 3> kWorkingStyles{{
    {"Raw curves", "The offsets of what the local test left, before their crossings are resolved.", hue::kPurple},
    {"Local ranges removed", "Stretches of the border too tight for this distance.", hue::kOrange},
    {"Global ranges removed", "Stretches of the raw curves that come too near another part of the border.",
     hue::kVermilion},
}};

render::SharedShape curvesIn(const Transform& frame, const std::vector<Polyline2>& curves, bool closed) {
    render::Shape shape;
    for (const Polyline2& curve : curves) shape.addPolyline(curve, 0, closed);
    return render::share(render::transformed(std::move(shape), frame));
}

Region materialOf(const Level& level) {
    std::vector<Polyline2> loops;
    for (const SliceRegion& region : level.regions) {
        loops.push_back(region.outer.points);
        for (const SliceLoop& island : region.islands) loops.push_back(island.points);
    }
    return makeRegion(loops);
}

}  // namespace

struct OffsetPage::Subject {
    Subject(const Region& region, Transform plane)
        : offsetter(region), frame(std::move(plane)), size(region.empty() ? 0 : bounds(region).sizes().maxCoeff()) {
        const std::vector<Polyline2> loops = flatten(region, kOffsetChords);
        outline = curvesIn(frame, loops, true);
        fill = render::share(render::transformed(render::filled(loops, 0), frame));
    }

    RegionOffsetter offsetter;
    Transform frame;  ///< From the region's plane to work coordinates.
    double size;
    render::SharedShape outline, fill;
};

struct OffsetPage::Outcome {
    Outcome(const Subject& subject, double distance, const Context& context)
        : region(subject.offsetter.at(distance, context, &trace)) {
        outline = curvesIn(subject.frame, flatten(region, kOffsetChords), true);
        workings = {curvesIn(subject.frame, trace.rawCurves, false), curvesIn(subject.frame, trace.localRanges, false),
                    curvesIn(subject.frame, trace.globalRanges, false)};
    }

    OffsetTrace trace;
    Region region;
    render::SharedShape outline;
    std::array<render::SharedShape, kWorkings> workings;
};

OffsetPage::OffsetPage(Session& session, ViewArea& view, SurfaceAnalysis& analysis)
    : session_(session),
      view_(view),
      analysis_(analysis),
      planeSlider_(slider(kOffsetSteps,
                          [this](int step) {
                              if (const auto& relief = analysis_.relief())
                                  analysis_.setPlane(relief->slicer.bottom() + relief->height() * step / kOffsetSteps);
                          })),
      distanceSlider_(slider(kOffsetSteps,
                             [this](int step) {
                                 const double share =
                                     2.0 * step / kOffsetSteps - 1;  // Squared, for finer steps near zero.
                                 setDistance(std::round(reach() * share * std::abs(share) * 100) / 100);
                             })),
      planeField_(new QuantityField(ParameterType::Length,
                                    [this](auto z) { analysis_.setPlane(z.value_or(analysis_.plane())); })),
      distanceField_(
          new QuantityField(ParameterType::Length, [this](auto distance) { setDistance(distance.value_or(0)); })),
      export_(button("Export the offset…", [this] { exportOffset(); })) {
    distanceField_->setObjectName("distance");
    distanceSlider_->setObjectName("distanceSlider");
    planeField_->setObjectName("planeHeight");
    export_->setObjectName("exportOffset");
    for (QWidget* field : {planeField_, distanceField_}) field->setFixedWidth(104);
    QVBoxLayout* plane = column(planeControls_, 0, 4);
    plane->addLayout(row({label("Plane at"), nullptr, planeField_}));
    plane->addWidget(planeSlider_);

    QVBoxLayout* layout = analysisLayout(this, excuse_, facts_);
    layout->addWidget(heading("Region"));
    layout->addWidget(source_);
    layout->addWidget(planeControls_);
    layout->addLayout(row({label("Distance"), nullptr, distanceField_}));
    layout->addWidget(distanceSlider_);
    layout->addLayout(row({label("Shrink", "muted"), nullptr, label("Grow", "muted")}));
    layout->addSpacing(6);
    layout->addWidget(heading("Show the working"));
    for (std::size_t i = 0; i < kWorkings; ++i) {
        workings_[i] = new QCheckBox(kWorkingStyles[i].name);
        workings_[i]->setObjectName(kWorkingStyles[i].name);
        workings_[i]->setToolTip(plainTip(kWorkingStyles[i].help));
        connect(workings_[i], &QCheckBox::toggled, this, [this] { draw(); });
        layout->addWidget(workings_[i]);
    }
    layout->addStretch(1);
    layout->addWidget(export_);

    connect(source_, &QComboBox::activated, this, [this] { prepare(); });
    session.document.opened.listen(this, [this] { distance_.reset(); });
    follow(this,
           {&session.selectionChanged, &session.document.jobChanged, &session.pockets.changed, &analysis.reliefChanged},
           [this] { listSources(); });
    analysis.planeChanged.listen(this, [this] { prepare(); });
    follow(this, {&session.unitChanged, &themeChanged()}, [this] { refresh(); });
}

std::optional<std::size_t> OffsetPage::chosenPocket() const {
    return source_->currentData().isValid() ? std::optional(source_->currentData().toUInt()) : std::nullopt;
}

double OffsetPage::reach() const { return std::max(1.0, subject_ ? subject_->size / 4 : 0); }

void OffsetPage::listSources() {
    const Job& job = session_.job();
    const QVariant chosen = source_->currentData();
    source_->clear();
    if (job.part.isSet("file")) source_->addItem("A slice of the part");
    for (std::size_t i = 0; i < job.operations.size(); ++i)
        if (isPocket(job.operations[i])) source_->addItem(nodeTitle(job, {Node::Operation, i}), uint(i));
    source_->setCurrentIndex(std::max(0, source_->findData(chosen)));
    prepare();
}

void OffsetPage::prepare() {
    for (const Task task : {Task::OffsetSubject, Task::Offset}) session_.background.cancel(task);
    const auto pocket = chosenPocket() ? session_.pockets.of(*chosenPocket()) : nullptr;
    const auto relief = chosenPocket() ? nullptr : analysis_.relief();
    if (!onShow() || (!pocket && !relief)) {
        subject_ = nullptr;
        outcome_ = nullptr;
        refresh();
        return;
    }
    const auto work = [this, pocket, relief, z = analysis_.plane()](const Context& context) {
        const Transform frame = pocket ? Transform(Eigen::Translation3d(0, 0, pocket->shape.floor))
                                       : relief->frame * Eigen::Translation3d(0, 0, z);
        const Region region = pocket ? pocket->shape.region : materialOf(relief->slicer.level(z, context));
        return [this, subject = std::make_shared<Subject>(region, frame)] {
            subject_ = subject;
            view_.lookFlat(subject->frame.linear().col(2));
            setDistance(distance_.value_or(-std::min(3.0, subject->size / 20)));
        };
    };
    session_.start(Task::OffsetSubject, "Offsetting", work);
}

void OffsetPage::setDistance(double distance) {
    distance_ = std::clamp(distance, -kFarthestOffset, kFarthestOffset);
    if (!subject_) return;
    const auto work = [this, subject = subject_, by = *distance_](const Context& context) {
        return [this, outcome = std::make_shared<Outcome>(*subject, by, context)] {
            outcome_ = outcome;
            refresh();
        };
    };
    session_.start(Task::Offset, "Offsetting", work);
}

void OffsetPage::refresh() {
    const LengthUnit unit = session_.unit();
    const auto& relief = analysis_.relief();
    excuse_->setText(source_->count() == 0 ? "This needs a part or a pocket." : "There is no region yet.");
    excuse_->setHidden(outcome_ != nullptr);
    facts_->display(!outcome_ ? FactList()
                              : FactList{{"Offset", countText(outcome_->region.loops.size(), "loop")},
                                         {"Area", areaText(area(outcome_->region), unit)},
                                         {"Removed", QString("%1 local, %2 global")
                                                         .arg(outcome_->trace.localRanges.size())
                                                         .arg(outcome_->trace.globalRanges.size())}});
    planeControls_->setHidden(chosenPocket() || !relief);
    planeField_->display(analysis_.plane(), unit);
    if (relief && relief->height() > 0)
        planeSlider_->setValue(
            int(std::lround(kOffsetSteps * (analysis_.plane() - relief->slicer.bottom()) / relief->height())));
    const double share = std::clamp(distance_.value_or(0) / reach(), -1.0, 1.0);
    distanceSlider_->setValue(
        int(std::lround(kOffsetSteps * (1 + std::copysign(std::sqrt(std::abs(share)), share)) / 2)));
    distanceField_->display(distance_, unit);
    export_->setEnabled(outcome_ && !outcome_->region.empty());
    draw();
}

void OffsetPage::draw() {
    std::vector<render::Drawable> drawables;
    std::vector<LegendEntry> legend;
    if (!onShow()) view_.lookFlat(std::nullopt);
    if (subject_ && outcome_) {
        const Rgb offsetBlue = theme().dark ? hue::kSky : hue::kBlue;
        drawables = {{subject_->fill, {.colour = mix(theme().skyBottom, theme().muted, 0.22).rgb() & 0xffffff}},
                     {subject_->outline, {.colour = theme().muted, .width = 1.5, .lift = 1}},
                     {outcome_->outline, {.colour = offsetBlue, .width = 2, .lift = 3}}};
        legend = {{"Border", theme().muted}, {"Offset", offsetBlue}};
        for (std::size_t i = 0; i < kWorkings; ++i) {
            if (!workings_[i]->isChecked()) continue;
            const WorkingStyle& style = kWorkingStyles[i];
            drawables.push_back({outcome_->workings[i],
                                 {.colour = style.colour,
                                  .width = i == RawCurves     ? 1.0
                                           : i == LocalRanges ? 4
                                                              : 2,
                                  .lift = 2 + 0.3 * i}});
            legend.push_back({style.name, style.colour});
        }
    }
    view_.display(render::Layer::Offset, drawables);
    view_.offsetLegend().display(legend);
}

void OffsetPage::exportOffset() {
    const auto outcome = outcome_;
    const auto path = askFileToWrite(this, "Export the offset", suggestedFile(session_.document, "-offset"),
                                     {"DXF (*.dxf)", "SVG (*.svg)"});
    if (!path) return;
    try {
        writeDrawing(*path, {&outcome->region, 1});
        session_.notices.post(Notices::Outcome, {Tone::Good, "Exported " + qPath(*path) + "."});
    } catch (const InputError& error) {
        session_.notices.problem(qText(error.what()));
    }
}

}  // namespace burin::ui
