#pragma once
#include <QWidget>

#include "core/visibility/cone.h"
#include "ui/window/session.h"

namespace burin::ui {

/// The upper half of the sphere of directions, seen from above the part: the cone in which the tool at the cursor is
/// free, and the track of its axis just before and after.
class AxisMap : public QWidget {
public:
    explicit AxisMap(Session& session);

private:
    QPointF placeOf(const Vec3& direction) const;
    void paintCone(QPainter& painter, const Computed& computed, const Cursor& cursor);
    void paintTrack(QPainter& painter, const Computed& computed, const Cursor& cursor) const;
    void paintEvent(QPaintEvent* event) override;

    Session& session_;
    std::shared_ptr<const LoadedPart> part_;  ///< What the obstacles are, or are being, made of.
    std::shared_ptr<const Obstacles> obstacles_;
};

}  // namespace burin::ui
