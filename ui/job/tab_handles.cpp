#include "ui/job/tab_handles.h"

#include <QMouseEvent>

#include "core/operations/feature_settings.h"

namespace burin::ui {
namespace {

constexpr double kTabPixels = 7;

class TabHandles : public QObject {
public:
    TabHandles(Session& session, ViewArea& view) : QObject(&view), session_(session), view_(view) {
        view.installEventFilter(this);
        follow(this, {&session.pockets.changed, &session.selectionChanged, &session.document.jobChanged},
               [this] { refresh(); });
    }

private:
    void refresh() {
        const Node node = session_.selection();
        const auto preview = node.kind == Node::Operation ? session_.pockets.of(node.index) : nullptr;
        tabs_ = preview ? preview->tabs : std::vector<Vec3>();
        held_.reset();
        draw();
    }

    void draw() {
        view_.display(render::Layer::Tabs, render::symbols(render::Symbol::Square, tabs_, kTabPixels,
                                                           {.colour = hue::kOrange, .onTop = true}, 0xffffff));
    }

    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        const auto* const mouse = dynamic_cast<QMouseEvent*>(event);
        if (mouse == nullptr) return false;
        const Vec2 pixel(mouse->position().x(), mouse->position().y());
        if (event->type() == QEvent::MouseButtonPress && mouse->button() == Qt::LeftButton) take(pixel);
        if (!held_) return false;
        if (event->type() == QEvent::MouseMove) dragTo(pixel, tabs_[*held_]);
        if (event->type() == QEvent::MouseButtonRelease) drop();
        return true;
    }

    void take(const Vec2& pixel) {
        for (std::size_t i = 0; i < tabs_.size(); ++i)
            if ((view_.camera().project(tabs_[i]) - pixel).norm() < 1.6 * kTabPixels) held_ = i;
        moved_ = false;
    }

    /// In the tab's level plane, unless that is seen edge on.
    void dragTo(const Vec2& pixel, Vec3& tab) {
        const render::Ray ray = view_.camera().rayThrough(pixel);
        if (std::abs(ray.direction.z()) < 0.05) return;
        tab = ray.origin + ray.direction * (tab.z() - ray.origin.z()) / ray.direction.z();
        moved_ = true;
        draw();
    }

    void drop() {
        held_.reset();
        if (!moved_) return;
        std::vector<Vec2> places;
        places.reserve(tabs_.size());
        for (const Vec3& tab : tabs_) places.push_back(xy(tab));
        session_.attempt("Move a tab", [&] {
            return withValue(session_.job(), session_.selection(), "tab_places", textOfPlaces(places));
        });
    }

    Session& session_;
    ViewArea& view_;
    std::vector<Vec3> tabs_;
    std::optional<std::size_t> held_;
    bool moved_ = false;
};

}  // namespace

void showTabHandles(Session& session, ViewArea& view) { new TabHandles(session, view); }

}  // namespace burin::ui
