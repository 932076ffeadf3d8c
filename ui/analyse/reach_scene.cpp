#include "ui/analyse/reach_scene.h"

#include <QMouseEvent>

#include "render/cone_shape.h"
#include "ui/view/job_scene.h"

namespace burin::ui {
namespace {

constexpr double kConeOfDiagonal = 0.27;
constexpr Rgb kConeTint = 0x10d6a0, kPaintTint = 0xf5b53d, kBlockerTint = 0xf0202c;

}  // namespace

ReachScene::ReachScene(Session& session, ViewArea& view, Reach& reach, Approaches& approaches)
    : QObject(&reach), session_(session), view_(view), reach_(reach), approaches_(approaches) {
    view.setMouseTracking(true);
    view.installEventFilter(this);
    view.onClick([this](const render::Aim& aim) {
        if (!reach_.onShow() || reach_.paints() || session_.picking()) return false;
        if (aim.face)
            reach_.pointAt(*aim.face, true);
        else
            reach_.letGo();
        return true;
    });
    session.cursorChanged.listen(this, [this] {  // As after Esc.
        if (!reach_.onShow()) return;
        if (!reach_.held()) approaches_.forget();
        reach_.letGo();
    });
    approaches.changed.listen(this, [this] {
        showAreas();
        showCone();
        showPose();
        showLegend();
        if (reach_.scope() == Reach::Scope::Point && !reach_.cone()) pointThrough(view_.camera().size / 2);
    });
}

void ReachScene::pointThrough(const Vec2& pixel) {
    if (!reach_.subject() || !reach_.onShow()) return;
    if (const auto hit = view_.faceAt(pixel)) reach_.pointAt(*hit, false);
}

bool ReachScene::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() != QEvent::MouseMove || reach_.scope() != Reach::Scope::Point || reach_.held()) return false;
    const auto& mouse = static_cast<QMouseEvent&>(*event);
    if (mouse.buttons() == Qt::NoButton) pointThrough({mouse.position().x(), mouse.position().y()});
    return false;
}

Rgb ReachScene::tintOf(int first) const { return first == 0 && !reach_.onShow() ? 0xcdeeff : reachColour(first); }

void ReachScene::showAreas() {
    const auto subject = reach_.subject();
    const auto colouring = subject ? approaches_.colouring() : nullptr;
    const auto paint = subject && reach_.onShow() ? reach_.paint() : nullptr;
    if (std::exchange(paint_, paint) != paint) {
        paintShape_ =
            paint ? render::share(render::paintedShape(*subject->part->shape.faces, subject->canvas.tiles(), *paint))
                  : nullptr;
    }
    std::vector<Vec3> directions = colouring ? colouring->directions : std::vector<Vec3>();
    if (std::exchange(arrowDirections_, directions) != directions) {
        arrows_.clear();
        for (const Vec3& direction : directions)
            arrows_.push_back({render::share(render::arrowFrom(direction, subject->surface().bounds())),
                               {.colour = reachColour(int(arrows_.size()))}});
    }
    std::vector<render::Drawable> drawables = arrows_;
    if (!colouring) drawables.push_back({paintShape_, {.colour = kPaintTint, .lift = 0.4, .sectioned = true}});
    for (const auto& [first, area] : colouring ? colouring->areas : std::map<int, render::LabelledArea>())
        if (first != kUnreached || colouring->unreachable || paint)
            drawables.push_back({area.shape, {.colour = tintOf(first), .lift = 0.4, .sectioned = true}});
    view_.display(render::Layer::Areas, drawables);
}

void ReachScene::showCone() {
    // On a coloured part, the cone is shown only where it is asked for.
    const bool wanted = reach_.onShow() && reach_.subject() && (reach_.held() || !approaches_.colouring());
    const auto cone = wanted ? reach_.cone() : nullptr;
    if (std::exchange(cone_, cone) == cone) return;
    if (!cone) return view_.display(render::Layer::Cone, {});

    const double length = kConeOfDiagonal * reach_.subject()->surface().bounds().diagonal().norm();
    const RestingTool& resting = cone->stance;
    const render::ConeShape free = render::coneShape(*reach_.grid(), cone->tool, resting.centre, length);
    const render::ConeShape line = render::coneShape(*reach_.grid(), cone->line, resting.contact.position, length);
    std::vector<render::Drawable> drawables{
        {line.walls, {.colour = hue::kOrange, .opacity = 0.1}},
        {line.rim, {.colour = hue::kOrange, .width = 2, .lift = 1}},
        {free.walls, {.colour = kConeTint, .opacity = 0.3}},
        {free.cap, {.colour = kConeTint, .opacity = 0.2}},
        {free.rim, {.colour = hue::kGreen, .width = 2.5, .lift = 1}},
        {free.ribs,
         {.colour = hue::kGreen, .opacity = 0.4, .onTop = true}},  // They show where the part hides the cone.
    };
    const render::Look dot{.colour = resting.gouged ? hue::kVermilion : hue::kGreen, .onTop = true};
    for (const render::Drawable& ring : render::ring(resting.contact.position, 4, dot)) drawables.push_back(ring);
    view_.display(render::Layer::Cone, drawables);
}

void ReachScene::showPose() {
    const auto subject = reach_.onShow() ? reach_.subject() : nullptr;
    const std::optional<Vec3> pose = !subject ? std::nullopt : cone_ ? approaches_.pose() : approaches_.hovered();
    if (pose == pose_ && cone_ == posedAt_) return;
    pose_ = pose;
    posedAt_ = cone_;
    blocked_ = false;
    std::vector<render::Drawable> marks, tool;
    if (pose && !cone_)
        marks.push_back(
            {render::share(render::arrowFrom(*pose, subject->surface().bounds())), {.colour = theme().accent}});
    if (pose && cone_) {
        const std::vector<std::uint32_t> blockers = blockersOf(subject->obstacles, cone_->stance, *pose);
        blocked_ = !blockers.empty();
        render::Shape clamps;
        const std::size_t own = subject->surface().mesh().triangles.size();
        for (auto i = std::ranges::lower_bound(blockers, own); i != blockers.end(); ++i) {
            const auto [a, b, c] = subject->fixtures.corners(*i - own);
            clamps.addTriangle(a, b, c);
        }
        const render::Look look{.colour = kBlockerTint, .lift = 0.8, .sectioned = true};
        marks = {{render::share(render::someFaces(*subject->part->shape.faces, blockers)), look},
                 {render::share(std::move(clamps)), look}};
        tool = toolSolids(*reach_.settings().tool, *pose);
        tool.back().look.opacity = 0.7;
        view_.place(render::Layer::PosedTool, cone_->stance.tip(*pose));
    }
    view_.display(render::Layer::Blockers, marks);
    view_.display(render::Layer::PosedTool, tool);
}

void ReachScene::showLegend() {
    constexpr auto kPatch = render::Symbol::Square;
    std::vector<LegendEntry> entries;
    if (cone_) entries = {{"The tool's cone", hue::kGreen}, {"A line's cone", hue::kOrange}};
    if (blocked_) entries.push_back({"In the tool's way", kBlockerTint, kPatch});
    const auto colouring = reach_.subject() ? approaches_.colouring() : nullptr;
    if (paint_ && !colouring) entries.push_back({"Painted", kPaintTint, kPatch});
    if (colouring) {
        if (!colouring->unreachable)
            entries.push_back(
                {"Reached from " + directionText(colouring->directions[0]) + ": " + percentText(colouring->shareOf(0)),
                 tintOf(0), kPatch});
        if (colouring->unreachable || paint_)
            entries.push_back(
                {"Not reached: " + percentText(colouring->shareOf(kUnreached)), reachColour(kUnreached), kPatch});
        if (colouring->shareOf(kTooTight) > 0)
            entries.push_back({"Too tight for the ball: " + percentText(colouring->shareOf(kTooTight)),
                               reachColour(kTooTight), kPatch});
    }
    legend_->display(entries);
}

}  // namespace burin::ui
