#include "ui/job/blend_panel.h"

#include <QTimer>
#include "core/base/error.h"
#include "core/document/part_file.h"
#include "core/io/mesh/mesh_file.h"
#include "render/area_shapes.h"
#include "ui/window/file_commands.h"

namespace burin::ui {
namespace {

constexpr int kBlendSliderSteps = 1000;
constexpr double kRadiusRange = 100;  // The slider's largest radius over its smallest.

std::string inputWord(int surface) { return surface == 0 ? "first" : "second"; }

QString blendsText(const Blends& blends, LengthUnit unit) {
    double length = 0;
    for (const Blend& blend : blends.list) length += spineLength(blend);
    const auto closed = std::size_t(std::ranges::count_if(blends.list, &Blend::closed));
    const QString form = closed == 0 ? "" : closed == blends.list.size() ? ", closed" : ", some closed";
    return countText(blends.list.size(), blends.list[0].offset > 0 ? "concave fillet" : "convex round") + form + ", " +
           lengthText(std::round(length * 10) / 10, unit) + " long";
}

}  // namespace

BlendPanel::BlendPanel(Session& session, ViewArea& view)
    : session_(session),
      previews_(new BlendPreviews(session, this)),
      scene_(new BlendScene(session, view, *previews_)),
      brush_(new PartBrush(
          session, view, [this](const PaintStroke& stroke) { addStroke(stroke); }, [this] { commitStrokes(); })),
      brushSize_(brush_->sizeControl()),
      radius_(slider(kBlendSliderSteps, [this](int step) { dragRadius(step); })),
      ball_(slider(kBlendSliderSteps, [this](int step) { scene_->rollTo(double(step) / kBlendSliderSteps); })),
      export_(button("Mesh…", [this] { exportMesh(); }, "small")) {
    verdict_->setObjectName("blendVerdict");
    status_->setObjectName("blendStatus");
    radius_->setObjectName("blendRadius");
    ball_->setObjectName("blendBall");
    export_->setObjectName("exportBlendMesh");
    export_->setToolTip("Export the blend alone, as STL");
    ball_->setToolTip("Rolls the ball along the spine");
    ball_->setValue(kBlendSliderSteps / 2);
    radiusText_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    QLabel *radiusName = label("Radius"), *ballName = label("Ball");
    for (QLabel* name : {radiusName, ballName}) name->setFixedWidth(46);
    for (QWidget* end : std::initializer_list<QWidget*>{radiusText_, export_}) end->setFixedWidth(68);

    QVBoxLayout* summary = column(card_, 10, 3);
    summary->addWidget(verdict_);
    summary->addWidget(status_);
    QVBoxLayout* layout = column(this, 14, 5);
    layout->setContentsMargins(14, 4, 14, 4);
    for (int surface = 0; surface < 2; ++surface) layout->addLayout(makeInputRow(surface));
    layout->addLayout(row({radiusName, radius_, radiusText_}));
    layout->addLayout(row({ballName, ball_, export_}));
    layout->addWidget(brushSize_);
    layout->addWidget(card_);  // Last, so that a long message moves nothing from under the pointer.

    connect(radius_, &QSlider::sliderReleased, this, [this] { commitRadius(); });
    session.selectionChanged.listen(this, [this] {
        const bool fresh = previews_->selected() && session_.workpiece().surface && !isGiven(0);
        choosePointer(0, fresh ? PartBrush::Mode::Faces : PartBrush::Mode::Off);
    });
    session.cursorChanged.listen(this, [this] { choosePointer(0, PartBrush::Mode::Off); });  // As after Esc.
    follow(this, {&previews_->changed, &session.unitChanged}, [this] { refresh(); });
}

QLayout* BlendPanel::makeInputRow(int surface) {
    const auto toggle = [this, surface](PartBrush::Mode mode) {
        return [=, this] {
            choosePointer(surface, painting_ == surface && brush_->mode() == mode ? PartBrush::Mode::Off : mode);
        };
    };
    const InputRow& made = inputs_[surface] = {
        label(""),
        iconButton("pick", "Click faces of the part: CAD faces, or on a mesh each up to its creases",
                   toggle(PartBrush::Mode::Faces)),
        iconButton("brush", "Paint on the part", toggle(PartBrush::Mode::Brush)),
        iconButton("close", "Clear this surface", [this, surface] { setInput(surface, "file", {}); })};
    QToolButton* file = iconButton("open", "Take it from a tool path, columns of points or a mesh", [this, surface] {
        if (const auto path = askFileToOpen(this, {FileKind::Surface})) setInput(surface, "file", path->string());
    });
    for (QToolButton* each : {made.faces, made.brush, made.clear, file})
        each->setObjectName(qText(inputWord(surface)) + "-" + each->objectName());
    for (QToolButton* each : {made.faces, made.brush}) each->setCheckable(true);
    made.text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QHBoxLayout* line = row({iconLabel(symbolIcon(render::Symbol::Square, kBlendInputTints[surface]), 16), made.text,
                             made.faces, made.brush, file, made.clear},
                            2);
    line->insertSpacing(1, 4);
    line->setStretchFactor(made.text, 1);
    return line;
}

bool BlendPanel::isGiven(int surface) const {
    const std::string word = inputWord(surface), source = parameters().text(word + "_source");
    return !textOf(parameters().get(word + (source == "file" ? "" : source == "area" ? "_at" : "_paint"))).empty();
}

QString BlendPanel::describeInput(int surface) const {
    const std::string word = inputWord(surface);
    if (!isGiven(surface)) return sentence(qText(word)) + " surface: none";
    if (parameters().text(word + "_source") != "file") return sentence(qText(word)) + ": on the part";
    return qPath(std::filesystem::path(parameters().text(word)).filename());
}

void BlendPanel::setInput(int surface, const std::string& source, const Value& value) {
    if (!previews_->selected()) return;
    const std::string word = inputWord(surface);
    session_.attempt("Change the " + qText(word) + " surface", [&] {
        const Job job = withValue(session_.job(), session_.selection(), word + "_source", source);
        return withValue(job, session_.selection(), source == "file" ? word : word + "_paint", value);
    });
    if (source == "file" && painting_ == surface && isGiven(surface)) choosePointer(surface, PartBrush::Mode::Off);
}

void BlendPanel::choosePointer(int surface, PartBrush::Mode mode) {
    painting_ = surface;
    brush_->setMode(mode);
    refresh();
}

void BlendPanel::prepareCanvas() {
    const std::shared_ptr<const LoadedPart> part = session_.document.part();
    if (part == canvasOf_ && (canvas_ || session_.background.busy(Task::Canvas))) return;
    canvasOf_ = part;
    canvas_ = nullptr;
    wet_.clear();
    session_.start(Task::Canvas, "Preparing to paint", [this, part](const Context& context) {
        return [this, made = std::make_shared<const Canvas>(part->workpiece.surface->mesh(), context,
                                                            cadFacesOf(part->workpiece))] { canvas_ = made; };
    });
}

void BlendPanel::addStroke(PaintStroke stroke) {
    strokes_.push_back(stroke);
    if (!canvas_ || !previews_->selected()) return;
    if (wet_.empty()) wet_ = canvas_->blank();
    const Rgb colour = std::exchange(stroke.erases, false) ? theme().part : kBlendInputTints[painting_];
    canvas_->apply(stroke, parameters().number("crease_angle"), wet_);
    if (std::exchange(wetRedrawDue_, true)) return;
    QTimer::singleShot(0, this, [this, colour] {  // Once for all the dabs of a quick move.
        wetRedrawDue_ = false;
        if (!canvas_ || wet_.empty()) return;
        scene_->showWetPaint({render::share(render::paintedShape(*canvasOf_->shape.faces, canvas_->tiles(), wet_)),
                              {.colour = colour, .lift = 0.7, .sectioned = true}});
    });
}

/// A whole drag is one step of the job's history.
void BlendPanel::commitStrokes() {
    const std::vector<PaintStroke> strokes = std::exchange(strokes_, {});
    wet_.clear();
    if (!previews_->selected() || strokes.empty()) return;
    const std::string word = inputWord(painting_);
    const bool adding = isGiven(painting_) && parameters().text(word + "_source") == "paint";
    const std::string more = textOfStrokes(transformed(strokes, session_.workpiece().placement.inverse()));
    setInput(painting_, "paint", adding ? parameters().text(word + "_paint") + "; " + more : more);
    if (brush_->mode() == PartBrush::Mode::Faces && !adding && !isGiven(1 - painting_))
        choosePointer(1 - painting_, PartBrush::Mode::Faces);
}

double BlendPanel::largestRadius() const {
    const auto preview = previews_->ofSelected();
    return preview && !preview->bounds().isEmpty() ? std::clamp(preview->bounds().diagonal().norm() / 2, 2.0, 5000.0)
                                                   : 50;
}

/// The job changes once, when the slider is let go.
void BlendPanel::dragRadius(int step) {
    const double perUnit = millimetresPer(session_.unit());
    const double radius = largestRadius() * std::pow(kRadiusRange, double(step) / kBlendSliderSteps - 1) / perUnit;
    const double scale = std::pow(10, 2 - std::floor(std::log10(radius * 5)));
    previews_->setTrial(std::max(0.01, std::round(radius * scale) / scale * perUnit));
    if (!radius_->isSliderDown()) commitRadius();
}

void BlendPanel::commitRadius() {
    const std::optional<double> radius = previews_->trial();
    if (!radius || !previews_->selected()) return;
    session_.attempt("Change radius",
                     [&] { return withValue(session_.job(), session_.selection(), "radius", *radius); });
    previews_->setTrial(std::nullopt);
}

void BlendPanel::exportMesh() {
    const auto preview = previews_->ofSelected();
    askAndWriteStl(session_, this, "blend",
                   std::make_shared<TriangleMesh>(
                       burin::transformed(blendMeshOf(session_.job(), preview->blends), Transform(preview->toPart))));
}

void BlendPanel::showStatus() {
    const auto preview = previews_->ofSelected();
    const bool found = preview && !preview->blends.list.empty(), given = isGiven(0) && isGiven(1);
    QString verdict = found ? blendsText(preview->blends, session_.unit()) : "Blending…", status;
    Tone tone = Tone::Plain;
    if (!given) {
        verdict = isGiven(0) ? "Choose the second surface" : "Choose the first surface";
        tone = Tone::Note;
    } else if (preview && !preview->error.empty() && !preview->error.starts_with("choose the")) {
        if (!found) verdict = "No blend";
        status = sentence(qText(preview->error)) + ".";
        tone = Tone::Bad;
    } else if (found && !preview->blends.warnings.empty()) {
        status = sentence(qText(preview->blends.warnings.back()));
        tone = Tone::Warning;
    }
    if (status.isEmpty() && brush_->mode() != PartBrush::Mode::Off)
        status = QString(brush_->mode() == PartBrush::Mode::Faces ? "Click a face" : "Drag on the part") +
                 " to add to the " + qText(inputWord(painting_)) + " surface, with Ctrl to take away. Esc ends this.";
    verdict_->setText(verdict);
    status_->setText(status);
    status_->setHidden(status.isEmpty());
    setRole(card_, roleOf(tone));
    for (QWidget* each : std::initializer_list<QWidget*>{ball_, export_}) each->setEnabled(found);
}

void BlendPanel::refresh() {
    const bool hasPart = session_.workpiece().surface != nullptr;
    setHidden(!previews_->selected());
    if (isHidden() || !hasPart) brush_->setMode(PartBrush::Mode::Off);
    if (isHidden()) return;
    if (brush_->mode() != PartBrush::Mode::Off) prepareCanvas();
    for (int surface = 0; surface < 2; ++surface) {
        const InputRow& input = inputs_[surface];
        input.text->setText(describeInput(surface));
        input.faces->setChecked(painting_ == surface && brush_->mode() == PartBrush::Mode::Faces);
        input.brush->setChecked(painting_ == surface && brush_->mode() == PartBrush::Mode::Brush);
        for (QToolButton* each : {input.faces, input.brush}) each->setVisible(hasPart);
        input.clear->setEnabled(isGiven(surface));
    }
    brushSize_->setVisible(brush_->mode() == PartBrush::Mode::Brush);
    const double radius = previews_->trial().value_or(parameters().number("radius"));
    radiusText_->setText(lengthText(radius, session_.unit()));
    if (!radius_->isSliderDown())
        radius_->setValue(
            int(std::lround(kBlendSliderSteps * (1 + std::log(radius / largestRadius()) / std::log(kRadiusRange)))));
    showStatus();
}

}  // namespace burin::ui
