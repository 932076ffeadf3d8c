#pragma once
#include "ui/view/snaps.h"

namespace burin::ui {

/// One click gives a place or a hole's diameter, two a distance and the angle between faces, and three a radius and
/// an angle. It ends as any pick does.
class Measuring : public QObject {
public:
    Measuring(Session& session, ViewArea& view, Snaps& snaps);

    void begin();
    /// As if the first click had been made there.
    void beginAt(const render::Aim& aim);

private:
    struct Mark {
        Vec3 point;
        std::optional<Vec3> normal;
        QString name;
    };

    bool take(const render::Aim& aim);
    QString reading() const;
    void show();

    Session& session_;
    ViewArea& view_;
    Snaps& snaps_;
    std::vector<Mark> marks_;
    bool on_ = false, asking_ = false;
};

}  // namespace burin::ui
