// What can be dragged in the view.
#pragma once
#include "ui/view/snaps.h"

namespace burin::ui {

struct Handle {
    /// Along `axis`; in the plane across it; or to the places of `Snaps`.
    enum class Way { Along, Across, Snapping };

    QString name;
    Vec3 place = Vec3::Zero();
    Way way = Way::Along;
    Vec3 axis = Vec3::UnitZ();
    /// The job that was there when the handle was taken, with the handle at `to`. May throw InputError.
    std::function<Job(Job job, const Vec3& to)> moved;
    /// What to show beside it; without this, its place.
    std::function<QString(const Vec3& to)> figure;
    /// The job changes only when it is let go, since that loads the part again.
    bool waits = false;
    std::vector<Vec3> guide;  ///< The ends of lines that go with it, in pairs.
};

class Handles : public QObject {
public:
    using Provider = std::function<std::vector<Handle>()>;

    Handles(Session& session, ViewArea& view, Snaps& snaps);

    /// It is asked whenever the job or the selection has changed. An InputError counts as no handles.
    void add(Provider provider) { providers_.push_back(std::move(provider)); }
    void refresh();
    const std::vector<Handle>& onShow() const { return handles_; }

private:
    bool eventFilter(QObject* watched, QEvent* event) override;
    const Handle* handleAt(const Vec2& pixel) const;
    std::optional<Snap> placeFor(const Vec2& pixel);
    void dragTo(const Vec2& pixel);
    void letGo();
    void apply();
    void caption(const Handle* handle, const Vec3& place, const QString& detail = {});
    void draw();

    Session& session_;
    ViewArea& view_;
    Snaps& snaps_;
    std::vector<Provider> providers_;
    std::vector<Handle> handles_;
    std::optional<Handle> held_;
    Job before_;
    Vec3 at_ = Vec3::Zero();
    Vec2 grip_ = Vec2::Zero();  ///< From the handle's middle to where it was taken.
    QLabel* caption_;
};

}  // namespace burin::ui
