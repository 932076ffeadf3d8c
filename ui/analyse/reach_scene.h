#pragma once
#include "ui/analyse/approaches.h"
#include "ui/view/view_area.h"

namespace burin::ui {

/// Draws the reach on the part: the cone, the posed tool and what blocks it, and the areas. The pointer places the
/// cone.
class ReachScene : public QObject {
public:
    ReachScene(Session& session, ViewArea& view, Reach& reach, Approaches& approaches);

private:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void pointThrough(const Vec2& pixel);
    /// A selected set-up's area is pale, so that its paths stand out.
    Rgb tintOf(int first) const;
    void showAreas();
    void showCone();
    void showPose();
    void showLegend();

    Session& session_;
    ViewArea& view_;
    Reach& reach_;
    Approaches& approaches_;
    Legend* legend_ = view_.addCornerLegend();

    // What the shapes on show were made of.
    std::shared_ptr<const Paint> paint_;
    render::SharedShape paintShape_;
    std::shared_ptr<const Reach::Cone> cone_, posedAt_;
    std::optional<Vec3> pose_;
    std::vector<Vec3> arrowDirections_;
    std::vector<render::Drawable> arrows_;
    bool blocked_ = false;
};

}  // namespace burin::ui
