#include "ui/analyse/surface_analysis.h"

#include "ui/widgets/parameter_editor.h"

namespace burin::ui {
namespace {

/// More glyphs than this would hide the part; the most persistent are kept.
constexpr std::size_t kMostShownPoints = 3000;
constexpr std::size_t kFewPoints = 60;

std::shared_ptr<const Relief> reliefOf(const std::shared_ptr<const Surface>& surface, const Vec3& direction,
                                       const Context& context) {
    auto relief = std::make_shared<Relief>(Relief{Slicer(surface, {direction}, context.stage(0, 0.8))});
    const Slicer& slicer = relief->slicer;
    relief->frame = Transform::Identity();
    relief->frame.linear() << slicer.toSpace({1, 0}, 0), slicer.toSpace({0, 1}, 0), slicer.toSpace({0, 0}, 1);
    relief->cavities = findCavities(slicer, 0, context.stage(0.8, 1));
    if (direction.normalized() == Vec3::UnitZ()) relief->floors = floorLevels(*surface);
    return relief;
}

}  // namespace

const PointStyle& styleOf(PointKind kind) {
    using enum render::Symbol;
    static constexpr std::array<PointStyle, kPointKinds> kStyles{{{"Peak", TriangleUp, hue::kVermilion},
                                                                  {"Pit", TriangleDown, hue::kBlue},
                                                                  {"Saddle", Cross, hue::kGreen},
                                                                  {"Border peak", House, hue::kOrange},
                                                                  {"Border pit", Shield, hue::kSky},
                                                                  {"Border max-saddle", Diamond, hue::kPurple},
                                                                  {"Border min-saddle", Square, hue::kYellow}}};
    return kStyles[std::size_t(kind)];
}

SurfaceAnalysis::SurfaceAnalysis(Session& session, ViewArea& view) : QObject(&view), session_(session), view_(view) {
    session.document.opened.listen(this, [this] {
        direction_ = Vec3::UnitZ();
        leastPersistence_ = 0;
        hidden_ = {};
    });
    session.document.partChanged.listen(this, [this] {
        if (surface_ != session_.workpiece().surface) forget();
    });
    follow(this, {&session.selectionChanged, &session.document.opened, &themeChanged()}, [this] {
        analyse();
        draw();
    });
}

bool SurfaceAnalysis::onShow() const {
    return session_.selection().kind == Node::Features || session_.selection().kind == Node::Slices;
}

QString SurfaceAnalysis::excuse() const {
    if (!surface_) return "This needs a part.";
    return session_.background.busy(Task::Features) ? "Analysing…" : "Stopped. Open this page again to analyse.";
}

void SurfaceAnalysis::forget() {
    session_.background.cancel(Task::Features);
    surface_ = session_.workpiece().surface;
    relief_ = nullptr;
    plane_.reset();
    reliefChanged.send();
    filter();
    analyse();
}

void SurfaceAnalysis::analyse() {
    const Node::Kind kind = session_.selection().kind;
    if (kind == Node::Compound || kind == Node::Interference || kind == Node::Simulation) return;
    if (!session_.selection().isAnalysis() || !surface_ || relief_ || session_.background.busy(Task::Features)) return;
    const auto work = [this, surface = surface_, direction = direction_](const Context& context) {
        return [this, relief = reliefOf(surface, direction, context)] {
            relief_ = relief;
            reliefChanged.send();
            filter();
        };
    };
    session_.start(Task::Features, "Finding peaks and pits", work);
}

void SurfaceAnalysis::setDirection(const Vec3& direction) {
    if (direction == direction_) return;
    direction_ = direction;
    forget();
}

void SurfaceAnalysis::setLeastPersistence(double height) {
    leastPersistence_ = height;
    filter();
}

double SurfaceAnalysis::plane() const {
    return relief_ ? plane_.value_or(relief_->slicer.top() - 0.3 * relief_->height()) : 0;
}

void SurfaceAnalysis::setPlane(double height) {
    if (!relief_) return;
    plane_ = std::clamp(height, relief_->slicer.bottom(), relief_->slicer.top());
    planeChanged.send();
}

void SurfaceAnalysis::filter() {
    shown_.clear();
    counts_ = {};
    const std::span points = relief_ ? std::span(relief_->slicer.points()) : std::span<const CharacteristicPoint>();
    for (std::size_t i = 0; i < points.size(); ++i) {
        if (points[i].persistence < leastPersistence_) continue;
        ++counts_[std::size_t(points[i].kind)];
        if (!hidden_[std::size_t(points[i].kind)]) shown_.push_back(i);
    }
    if (shown_.size() > kMostShownPoints) {
        std::ranges::nth_element(shown_, shown_.begin() + kMostShownPoints, {},
                                 [points](std::size_t i) { return -points[i].persistence; });
        shown_.resize(kMostShownPoints);
        std::ranges::sort(shown_);
    }
    draw();
    pointsChanged.send();
}

void SurfaceAnalysis::draw() {
    std::vector<render::Drawable> glyphs;
    std::vector<LegendEntry> legend;
    for (std::size_t kind = 0; kind < kPointKinds && relief_ && onShow(); ++kind) {
        std::vector<Vec3> anchors;
        for (const std::size_t i : shown_) {
            const CharacteristicPoint& point = relief_->slicer.points()[i];
            if (point.kind == PointKind(kind)) anchors.push_back(point.position);
        }
        const PointStyle& style = styleOf(PointKind(kind));
        const double radius = shown_.size() > kFewPoints ? 4.5 : 7;
        for (render::Drawable& glyph :
             render::symbols(style.symbol, anchors, radius, {.colour = style.colour}, 0xffffff))
            glyphs.push_back(std::move(glyph));
        if (shown_.size() <= kFewPoints) {  // Those behind the part show faintly through it.
            const render::Look faint{.colour = style.colour, .opacity = 0.35, .onTop = true};
            for (render::Drawable& glyph : render::symbols(style.symbol, anchors, radius, faint))
                glyphs.push_back(std::move(glyph));
        }
        const auto toggle = [this, kind] {
            hidden_[kind] = !hidden_[kind];
            filter();
        };
        if (counts_[kind] > 0 || session_.selection().kind == Node::Features)
            legend.push_back({QString("%1 (%2)").arg(style.name).arg(counts_[kind]), style.colour, style.symbol,
                              hidden_[kind], toggle});
    }
    view_.display(render::Layer::Glyphs, glyphs);
    view_.glyphLegend().display(legend);
}

QVBoxLayout* analysisLayout(QWidget* page, QLabel* excuse, Facts* facts) {
    QFrame* card = frame("plain");
    QVBoxLayout* summary = column(card, 10, 0);
    summary->addWidget(excuse);
    summary->addWidget(facts);
    QVBoxLayout* layout = column(page, 14, 7);
    layout->setContentsMargins(14, 4, 14, 10);
    layout->addWidget(card);
    return layout;
}

QWidget* directionControl(Session& session, SurfaceAnalysis& analysis) {
    static const ParameterSpec spec{
        .key = "direction",
        .label = "Direction",
        .type = ParameterType::Direction,
        .help = "Which way is up for this analysis, in work coordinates. The job is not changed."};
    const auto refuse = [&session](const QString& why) { session.notices.problem(why); };
    const auto commit = [&analysis, refuse](const Value& value) {
        const Vec3 direction(std::get<std::vector<double>>(value).data());
        if (direction.norm() > 1e-9 && direction.norm() < 1e9)
            analysis.setDirection(direction);
        else
            refuse("A direction needs a length between a billionth and a billion.");
    };
    const ParameterEditor editor = makeEditor(session, spec, {commit, refuse});
    follow(editor.widget, {&analysis.reliefChanged, &session.document.opened}, [editor, &analysis] {
        const Vec3& direction = analysis.direction();
        editor.display(std::vector{direction.x(), direction.y(), direction.z()});
    });
    auto* control = new QWidget;
    control->setLayout(row({label("Up"), editor.widget}, 10));
    return control;
}

}  // namespace burin::ui
