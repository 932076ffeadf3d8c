#pragma once
#include "core/feature/holes.h"
#include "ui/view/view_area.h"

namespace burin::ui {

/// A place that the pointer means, and what it is.
struct Snap {
    Vec3 point;
    QString name;
};

/// The places on the part and the stock that can be touched off or measured from.
class Snaps : public QObject {
public:
    Snaps(Session& session, ViewArea& view);

    /// The nearest hole's centre, or corner, side or centre of the part or the stock, within a few pixels; else the
    /// point of the part under the pointer.
    std::optional<Snap> at(const render::Aim& aim);
    /// The hole whose wall or mouth is under the pointer.
    const Hole* holeAt(const render::Aim& aim);

private:
    const std::vector<Hole>& holes();
    std::vector<Snap> fixedPlaces();

    Session& session_;
    std::weak_ptr<const Surface> holesOf_;
    std::vector<Hole> holes_;
};

/// The job with its work origin at that place, which is in the coordinates that it has now. Corners that are given for
/// the stock and the clamps stay where they are on the part.
Job withOriginAt(Job job, const Workpiece& workpiece, const Vec3& place);

}  // namespace burin::ui
