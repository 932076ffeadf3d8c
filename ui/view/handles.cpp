#include "ui/view/handles.h"

#include <QMouseEvent>

#include "core/base/error.h"
#include "render/figures.h"

namespace burin::ui {
namespace {

constexpr double kHandlePixels = 7, kHandleReach = 12, kStemPixels = 20;

/// The least round step, in the user's unit, that is a pixel or more.
double grainFor(double pixel, LengthUnit unit) {
    const double size = pixel / millimetresPer(unit), decade = std::pow(10, std::floor(std::log10(size)));
    return millimetresPer(unit) * decade * (size <= decade ? 1 : size <= 5 * decade ? 5 : 10);
}

}  // namespace

Handles::Handles(Session& session, ViewArea& view, Snaps& snaps)
    : QObject(&view), session_(session), view_(view), snaps_(snaps), caption_(label("", "tag")) {
    setObjectName("handles");
    caption_->setParent(&view);
    caption_->setObjectName("handleCaption");
    caption_->setAttribute(Qt::WA_TransparentForMouseEvents);
    caption_->hide();
    view.setMouseTracking(true);
    view.installEventFilter(this);
    view.cameraChanged.listen(this, [this] {
        caption_->hide();
        draw();
    });
    follow(this,
           {&session.document.jobChanged, &session.document.partChanged, &session.selectionChanged, &themeChanged()},
           [this] { refresh(); });
}

void Handles::refresh() {
    handles_.clear();
    for (const Provider& provider : providers_) {
        try {
            std::ranges::move(provider(), std::back_inserter(handles_));
        } catch (const InputError&) {
            continue;  // The node's page says what is wrong.
        }
    }
    if (!held_) caption_->hide();
    draw();
}

void Handles::draw() {
    std::vector<Vec3> places;
    render::Shape lines;
    for (const Handle& handle : handles_) {
        places.push_back(handle.place);
        for (std::size_t i = 1; i < handle.guide.size(); i += 2) lines.addSegment(handle.guide[i - 1], handle.guide[i]);
        if (const Vec3 stem = handle.axis * kStemPixels * view_.camera().scale; handle.way == Handle::Way::Along)
            lines.addSegment(handle.place - stem, handle.place + stem);
    }
    if (held_ && held_->waits) {
        places.push_back(at_);
        lines.addSegment(held_->place, at_);
    }
    std::vector<render::Drawable> drawables;
    const render::Look look{.colour = 0xb0399a, .width = 2, .onTop = true};
    if (!lines.empty()) drawables.push_back({render::share(std::move(lines)), look});
    if (!places.empty())
        std::ranges::move(render::symbols(render::Symbol::Diamond, places, kHandlePixels, look, 0xffffff),
                          std::back_inserter(drawables));
    view_.display(render::Layer::Handles, drawables);
}

const Handle* Handles::handleAt(const Vec2& pixel) const {
    const auto distance = [&](const Handle& handle) { return (view_.camera().project(handle.place) - pixel).norm(); };
    const auto nearest = std::ranges::min_element(handles_, {}, distance);
    return nearest != handles_.end() && distance(*nearest) < kHandleReach && !session_.picking() ? &*nearest : nullptr;
}

void Handles::caption(const Handle* handle, const Vec3& place, const QString& detail) {
    caption_->setVisible(handle != nullptr);
    if (handle == nullptr) return;
    const QString figure = handle->figure ? handle->figure(place) : pointText(place, session_.unit());
    caption_->setText(handle->name + "   " + (detail.isEmpty() ? figure : detail));
    caption_->adjustSize();
    const Vec2 pixel = view_.camera().project(place);
    caption_->move(std::clamp(int(pixel.x()) + 16, 0, std::max(0, view_.width() - caption_->width())),
                   std::max(0, int(pixel.y()) - 34));
}

std::optional<Snap> Handles::placeFor(const Vec2& pixel) {
    const Handle& handle = held_.value();
    if (handle.way == Handle::Way::Snapping) return snaps_.at(view_.aimAt(pixel));
    const render::Ray ray = view_.camera().rayThrough(pixel - grip_);
    const double slope = ray.direction.dot(handle.axis);
    const Vec3 offset = ray.origin - handle.place;
    const bool along = handle.way == Handle::Way::Along;
    if (along ? std::abs(slope) > 0.995 : std::abs(slope) < 0.05) return std::nullopt;  // It is seen end on.
    Vec3 to = along ? Vec3(handle.place + handle.axis * (offset.dot(handle.axis) - slope * offset.dot(ray.direction)) /
                                              (1 - slope * slope))
                    : Vec3(ray.origin - ray.direction * offset.dot(handle.axis) / slope);
    const double grain = grainFor(view_.camera().scale, session_.unit());
    for (int axis = 0; axis < 3; ++axis)
        if (std::abs(handle.axis[axis]) == (along ? 1 : 0)) to[axis] = std::round(to[axis] / grain) * grain;
    return Snap{to};
}

void Handles::apply() {
    session_.attempt("Move " + held_.value().name.toLower(), [this] { return held_->moved(before_, at_); });
}

void Handles::dragTo(const Vec2& pixel) {
    const std::optional<Snap> snap = placeFor(pixel);
    if (!snap || !held_) return;
    at_ = snap->point;
    held_->waits ? draw() : apply();
    caption(&*held_, at_, snap->name);
}

void Handles::letGo() {
    if (held_.value().waits && at_ != held_->place) apply();
    held_.reset();
    session_.document.endGesture();
    refresh();
}

bool Handles::eventFilter(QObject* /*watched*/, QEvent* event) {
    const auto* const mouse = dynamic_cast<QMouseEvent*>(event);
    if (mouse == nullptr) return false;
    const Vec2 pixel(mouse->position().x(), mouse->position().y());
    if (held_) {
        if (event->type() == QEvent::MouseMove) dragTo(pixel);
        if (event->type() == QEvent::MouseButtonRelease) letGo();
        return true;
    }
    if (event->type() == QEvent::MouseMove && mouse->buttons() == Qt::NoButton) {
        const Handle* const near = handleAt(pixel);
        caption(near, near != nullptr ? near->place : Vec3::Zero());
    }
    const bool presses = event->type() == QEvent::MouseButtonPress && mouse->button() == Qt::LeftButton;
    if (!presses || handleAt(pixel) == nullptr || !finishTyping()) return false;
    const Handle* const taken = handleAt(pixel);  // What was typed may have moved it.
    if (taken == nullptr) return true;
    held_ = *taken;
    at_ = taken->place;
    grip_ = pixel - view_.camera().project(at_);
    before_ = session_.job();
    view_.holdCamera();
    session_.document.beginGesture();
    return true;
}

}  // namespace burin::ui
