#pragma once
#include "ui/job/blend_previews.h"
#include "ui/view/view_area.h"

namespace burin::ui {

/// The colours of a blend's first and second surface.
inline constexpr std::array<Rgb, 2> kBlendInputTints{0x9fd0f2, 0xa9e5cd};

/// Draws the selected blend with its surfaces, spine, contact curves, ball and passes, and the others as plain faces.
class BlendScene : public QObject {
public:
    BlendScene(Session& session, ViewArea& view, BlendPreviews& previews);

    /// Puts the ball at that share of the way.
    void rollTo(double share);
    /// Paint that has not reached the preview yet.
    void showWetPaint(render::Drawable paint);

private:
    void addSelected(const BlendPreview& preview, std::vector<render::Drawable>& drawables,
                     std::vector<LegendEntry>& legend) const;
    void draw();
    void drawBall();

    Session& session_;
    ViewArea& view_;
    BlendPreviews& previews_;
    Legend* legend_ = view_.addCornerLegend();
    double share_ = 0.5;
    render::Drawable wet_;
    std::weak_ptr<const BlendPreview> wetOn_;
};

}  // namespace burin::ui
