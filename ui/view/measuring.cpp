#include "ui/view/measuring.h"

#include "render/figures.h"
#include "ui/view/cad_part.h"

namespace burin::ui {
namespace {

QString angleText(const Vec3& a, const Vec3& b) {
    return QString::number(degrees(std::atan2(a.cross(b).norm(), a.dot(b))), 'f', 2) + "°";
}

}  // namespace

Measuring::Measuring(Session& session, ViewArea& view, Snaps& snaps)
    : QObject(&view), session_(session), view_(view), snaps_(snaps) {
    view.onClick([this](const render::Aim& aim) { return on_ && take(aim); });
    view.measureAsked.listen(this, [this] { on_ ? session_.endPick() : begin(); });
    session.notices.changed.listen(this, [this] {
        const auto& all = session_.notices.all();
        if (!on_ || asking_ || (all.contains(Notices::Pick) && all.at(Notices::Pick).text.startsWith(reading())))
            return;
        on_ = false;
        view_.display(render::Layer::Measure, {});
    });
}

void Measuring::begin() {
    if (!session_.workpiece().surface) return;
    marks_.clear();
    on_ = true;
    show();
}

void Measuring::beginAt(const render::Aim& aim) {
    begin();
    take(aim);
}

bool Measuring::take(const render::Aim& aim) {
    Mark mark;
    if (const Hole* const hole = snaps_.holeAt(aim)) {
        mark = {hole->top, std::nullopt,
                "Hole Ø" + lengthText(hole->diameter, session_.unit()) + ", " +
                    lengthText(hole->depth, session_.unit()) + " deep"};
    } else if (const std::optional<Snap> snap = snaps_.at(aim)) {
        const bool onFace = aim.face && snap->point == aim.face->point;
        const QString face = onFace ? cadFaceText(session_, aim.face->triangle) : "";
        mark = {snap->point, onFace ? std::optional(aim.face->normal) : std::nullopt,
                face.isEmpty() ? snap->name : face};
    } else {
        return true;
    }
    if (marks_.size() == 3) marks_.clear();
    marks_.push_back(mark);
    show();
    return true;
}

QString Measuring::reading() const {
    const LengthUnit unit = session_.unit();
    if (marks_.empty()) return "Measure: click a corner, a hole or a face.";
    const Mark &first = marks_.front(), &last = marks_.back();
    if (marks_.size() == 1)
        return first.name + ", at " + pointText(first.point, unit) + ". Click another place for the distance.";
    if (marks_.size() == 2) {
        const Vec3 step = last.point - first.point;
        const QString faces =
            first.normal && last.normal ? " The faces meet at " + angleText(*first.normal, -*last.normal) + "." : "";
        return "Distance " + lengthText(step.norm(), unit) + " (" + pointText(step, unit) + ")." + faces +
               " A third place gives a radius.";
    }
    const Vec3 a = first.point - marks_[1].point, b = last.point - marks_[1].point;
    const double radius = a.norm() * b.norm() * (a - b).norm() / (2 * a.cross(b).norm());
    return (radius < 1e6 ? "Radius " + lengthText(radius, unit) + " through the three." : "The three lie in line.") +
           " The angle at the second is " + angleText(a, b) + ".";
}

void Measuring::show() {
    asking_ = true;
    session_.beginPick(reading(), [](const render::FaceHit&) {});
    asking_ = false;
    std::vector<Vec3> points;
    std::ranges::transform(marks_, std::back_inserter(points), &Mark::point);
    const render::Look look{.colour = hue::kVermilion, .width = 2, .onTop = true};
    std::vector<render::Drawable> drawables = render::symbols(render::Symbol::Square, points, 4, look, 0xffffff);
    render::Shape lines;
    if (points.size() > 1) lines.addPolyline(points, false);
    drawables.push_back({render::share(std::move(lines)), look});
    view_.display(render::Layer::Measure, points.empty() ? std::vector<render::Drawable>() : drawables);
}

}  // namespace burin::ui
