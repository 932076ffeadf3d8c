#include "ui/job/area_panel.h"

#include "core/document/keys.h"
#include "core/document/part_file.h"
#include "core/document/setups.h"
#include "core/operations/feature_settings.h"
#include "core/operations/operation_area.h"
#include "core/pipeline/operation_sequence.h"

namespace burin::ui {
namespace {

constexpr Rgb kMachinedTint = 0x7fd1b5, kAvoidedTint = 0xf0a988;

render::SharedShape shadedFaces(const TriangleMesh& mesh, const Eigen::Matrix3d& toPart, const Context& context) {
    return mesh.triangles.empty() ? nullptr
                                  : render::partShape(burin::transformed(mesh, Transform(toPart)), context).faces;
}

/// From the machine's coordinates in the selected operation's set-up.
Eigen::Matrix3d toPartOfSelected(const Session& session) {
    try {
        const std::vector<Stage> stages = stagesOf(session.job());
        for (const Stage& stage : stages)
            if (stage.begin <= session.selection().index && session.selection().index < stage.end) return stage.toPart;
    } catch (const InputError&) {
        return Eigen::Matrix3d::Identity();  // The set-up's page says what is wrong.
    }
    return Eigen::Matrix3d::Identity();
}

std::vector<Vec2> placesIfValid(const Parameters& parameters, std::string_view key) {
    try {
        return parameters.declares(key) ? placesIn(parameters.text(key), key) : std::vector<Vec2>();
    } catch (const InputError&) {
        return {};  // Computing says what is wrong.
    }
}

}  // namespace

AreaPanel::AreaPanel(Session& session, ViewArea& view)
    : session_(session),
      view_(view),
      brush_(new PartBrush(
          session, view,
          [this](PaintStroke stroke) {
              if (pointer_ && pointers_[*pointer_].gesture == Gesture::Cavity)
                  stroke.spread = PaintStroke::Spread::Cavity;
              strokes_.push_back(stroke);
              draw();
          },
          [this] {
              append(textOfStrokes(transformed(std::exchange(strokes_, {}), session_.workpiece().placement.inverse())));
          })),
      brushSize_(brush_->sizeControl()) {
    using enum Gesture;
    column(this, 14, 3)->setContentsMargins(14, 0, 10, 6);
    addRow({{"area_paint", "area_faces", "sketch"}, "Whole part", "Chosen area"}, kMachinedTint,
           {{"area_paint", Faces}, {"area_paint", Cavity}, {"area_paint", Brush}, {"sketch", Corners}});
    addRow({{"avoid_paint", "avoid_faces"}, "Nothing avoided", "Faces to avoid"}, kAvoidedTint,
           {{"avoid_paint", Faces}, {"avoid_paint", Brush}});
    addRow({{"first_curve"}, "Draw the first curve", "First curve"}, hue::kPurple, {{"first_curve", Corners}});
    addRow({{"second_curve"}, "Draw the second curve", "Second curve"}, hue::kPurple, {{"second_curve", Corners}});
    layout()->addWidget(brushSize_);
    layout()->addWidget(hint_);
    view.onClick([this](const render::Aim& aim) { return addCorner(aim); });
    for (Signal* ending : {&session.selectionChanged, &session.cursorChanged})
        ending->listen(this, [this] {
            if (pointer_) choose(std::nullopt);
        });
    follow(this, {&session.selectionChanged, &session.document.jobChanged, &session.document.partChanged},
           [this] { refresh(); });
}

void AreaPanel::addRow(const Row& texts, Rgb colour, const std::vector<std::pair<std::string, Gesture>>& pointers) {
    constexpr std::array kIcons{"pick", "cavity", "brush", "sketch"};
    constexpr std::array kTips{"Click faces: CAD faces, or on a mesh each smooth patch",
                               "Click in a cavity, to take all of it", "Paint on the part",
                               "Click the corners, one after the other"};
    Row& made = rows_.emplace_back(texts);
    made.widget = new QWidget;
    made.text = label("");
    made.text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    made.clear = iconButton("close", "Clear", [this, keys = texts.keys] {
        session_.attempt("Clear the area", [&] {
            Job job = session_.job();
            for (const std::string& key : keys) job = withValue(job, session_.selection(), key, std::string());
            return job;
        });
    });
    made.clear->setObjectName(qText(texts.keys[0]) + "-clear");
    QHBoxLayout* line = row({iconLabel(symbolIcon(render::Symbol::Square, colour), 16), made.text}, 2);
    line->insertSpacing(1, 4);
    line->setStretchFactor(made.text, 1);
    for (const auto& [key, gesture] : pointers) {
        const std::size_t index = pointers_.size();
        QToolButton* tool = iconButton(kIcons[std::size_t(gesture)], kTips[std::size_t(gesture)], [this, index] {
            choose(pointer_ == index ? std::nullopt : std::optional(index));
        });
        tool->setObjectName(qText(key) + "-" + tool->objectName());
        tool->setCheckable(true);
        pointers_.push_back({key, gesture, tool});
        line->addWidget(tool);
    }
    line->addWidget(made.clear);
    made.widget->setLayout(line);
    layout()->addWidget(made.widget);
}

/// Null unless an operation is selected that takes an area here.
const Parameters* AreaPanel::parameters() const {
    const Node node = session_.selection();
    if (node.kind != Node::Operation || !session_.workpiece().surface) return nullptr;
    const Parameters* own = parametersOf(session_.job(), node);
    return own != nullptr && own->declares("area_paint") && !own->declares("first_paint") ? own : nullptr;
}

void AreaPanel::choose(std::optional<std::size_t> pointer) {
    using Mode = PartBrush::Mode;
    constexpr std::array kModes{Mode::Faces, Mode::Faces, Mode::Brush, Mode::Off};
    pointer_ = pointer;
    brush_->setMode(pointer ? kModes[std::size_t(pointers_[*pointer].gesture)] : Mode::Off);
    refresh();
}

void AreaPanel::append(const std::string& more) {
    if (parameters() == nullptr || !pointer_ || more.empty()) return;
    const std::string &key = pointers_[*pointer_].key, given = parameters()->text(key);
    session_.attempt("Change the area", [&] {
        return withValue(session_.job(), session_.selection(), key, given.empty() ? more : given + "; " + more);
    });
}

/// At the height of the part's top. A click on a curve's first point closes it.
bool AreaPanel::addCorner(const render::Aim& aim) {
    if (parameters() == nullptr || !pointer_ || pointers_[*pointer_].gesture != Gesture::Corners) return false;
    const Eigen::Matrix3d toPart = toPartOfSelected(session_);
    const double top = turnedBounds(session_.workpiece().surface->mesh(), toPart.transpose()).max().z();
    const Vec3 origin = toPart.transpose() * aim.ray.origin, way = toPart.transpose() * aim.ray.direction;
    if (std::abs(way.z()) < 0.05) return true;
    const Vec2 atTop = xy(Vec3(origin + way * (top - origin.z()) / way.z()));
    const std::vector<Vec2> given = placesIfValid(*parameters(), pointers_[*pointer_].key);
    const bool closes = given.size() > 2 && (given[0] - atTop).norm() < 2 * aim.radius;
    append(textOfPlaces(std::array{closes ? given[0] : atTop}));
    if (closes) choose(std::nullopt);
    return true;
}

void AreaPanel::refresh() {
    const Parameters* own = parameters();
    setHidden(own == nullptr);
    for (const Row& each : rows_) {
        const bool applies = own != nullptr && own->declares(each.keys[0]);
        const bool given =
            applies && std::ranges::any_of(each.keys, [&](const std::string& key) { return !own->text(key).empty(); });
        each.widget->setVisible(applies);
        each.text->setText(given ? each.given : each.empty);
        each.clear->setEnabled(given);
    }
    for (std::size_t i = 0; i < pointers_.size(); ++i) pointers_[i].button->setChecked(pointer_ == i);
    brushSize_->setVisible(brush_->mode() == PartBrush::Mode::Brush);
    hint_->setText(brush_->mode() == PartBrush::Mode::Off
                       ? "Click the corners in the view, best from above. Esc ends this."
                       : "Choose on the part, with Ctrl to take away. Esc ends this.");
    hint_->setVisible(pointer_.has_value());
    findFaces();
    draw();
}

void AreaPanel::findFaces() {
    const Parameters* own = parameters();
    const AreaSettings settings = own != nullptr ? settingsFrom<AreaSettings>(*own) : AreaSettings();
    const bool wanted = settings.hasBorder() || settings.avoidsFaces();
    const std::shared_ptr<const LoadedPart> part = session_.document.part();
    const std::string key = wanted ? keyOf(*own) + part->workpiece.placementKey : "";
    if (std::exchange(shownKey_, key) == key) return;
    session_.background.cancel(Task::Area);
    if (!wanted) {
        machined_ = avoided_ = nullptr;
        return;
    }
    const Eigen::Matrix3d toPart = toPartOfSelected(session_);
    const auto work = [=, this,
                       kept = part == canvasOf_ && toPart.isIdentity(0) ? canvas_ : nullptr](const Context& context) {
        const Workpiece turned = turnedInto(part->workpiece, toPart, context);
        const auto canvas =
            kept ? kept : std::make_shared<const Canvas>(turned.surface->mesh(), context, cadFacesOf(turned));
        const OperationArea area = areaOf(settings, turned, context, canvas.get());
        return [=, this,
                machined = settings.hasBorder() && area.faces ? shadedFaces(*area.faces, toPart, context) : nullptr,
                avoided = shadedFaces(area.avoided, toPart, context)] {
            canvasOf_ = toPart.isIdentity(0) ? part : nullptr;
            canvas_ = canvas;
            machined_ = machined;
            avoided_ = avoided;
            draw();
        };
    };
    // A sketch that is half done is no fault yet, and computing names any other.
    session_.background.start(Task::Area, "Finding the area", work, [this](const QString& /*why*/) {
        machined_ = avoided_ = nullptr;
        draw();
    });
}

void AreaPanel::draw() {
    const Parameters* own = parameters();
    if (own == nullptr) return view_.display(render::Layer::Chosen, {});
    std::vector<render::Drawable> shown{{machined_, {.colour = kMachinedTint, .lift = 0.7, .sectioned = true}},
                                        {avoided_, {.colour = kAvoidedTint, .lift = 0.7, .sectioned = true}}};
    const render::Look look{.colour = hue::kPurple, .width = 2, .onTop = true};
    std::vector<Vec3> marks;
    for (const PaintStroke& stroke : strokes_) marks.push_back(stroke.point);
    for (const std::string_view key : {"sketch", "first_curve", "second_curve"}) {
        const std::vector<Vec2> corners = placesIfValid(*own, key);
        if (corners.empty()) continue;
        const Eigen::Matrix3d toPart = toPartOfSelected(session_);
        const double top = turnedBounds(session_.workpiece().surface->mesh(), toPart.transpose()).max().z();
        render::Shape line;
        line.addPolyline(corners, top, key == "sketch");
        shown.push_back({render::share(render::transformed(std::move(line), Transform(toPart))), look});
        for (const Vec2& corner : corners) marks.emplace_back(toPart * withZ(corner, top));
    }
    std::ranges::move(render::symbols(render::Symbol::Diamond, marks, 4, look, 0xffffff), std::back_inserter(shown));
    view_.display(render::Layer::Chosen, shown);
}

}  // namespace burin::ui
