#pragma once
#include "ui/verify/verdict.h"
#include "ui/view/path_colours.h"
#include "ui/view/path_draft.h"
#include "ui/view/view_area.h"
#include "ui/window/session.h"

namespace burin::ui {

/// Cutter, shank and holder, with the tip at the origin.
std::vector<render::Drawable> toolSolids(const Tool& tool, const Vec3& axis);

/// Keeps the view showing the job: part, stock, origin, path, findings and tool. Turns clicks into picks and cursors.
class JobScene : public QObject {
public:
    /// `report` is given a line about the place that was clicked.
    JobScene(Session& session, ViewArea& view, std::function<void(const QString&)> report);

    /// Among those on show.
    const Finding* findingAt(const render::Aim& aim) const;
    std::optional<render::PathPlace> moveAt(const render::Aim& aim) const;

private:
    void showPart();
    void showClamping();
    void showSurroundings();
    void showRegion();
    void preparePath();
    double coveredBy(double length) const;
    double cutOpacity() const;
    void showPath();
    void showCursor();
    bool click(const render::Aim& aim);
    render::PathFilter visibleBlocks() const;
    std::vector<MarkedFinding> findingsOnShow() const;

    Session& session_;
    ViewArea& view_;
    std::function<void(const QString&)> report_;

    PathDraft draft_;
    std::array<bool, render::kMoveKinds> hiddenKinds_{};
    std::array<render::SharedShape, render::kMoveKinds> path_;
    std::optional<render::PathBands> bands_;
    Colouring colouring_ = Colouring::Kind;
    std::weak_ptr<const Computed> pathOf_;
    render::PathFilter pathFilter_;
    double cutLength_ = 0, cutOpacity_ = 1;

    Eigen::Matrix3d clamping_ = Eigen::Matrix3d::Identity();
    std::optional<Stock> stock_;
    render::SharedShape stockEdges_, grid_;
    std::vector<LegendEntry> regionLegend_;

    std::optional<Tool> tool_;
    Vec3 toolAxis_ = Vec3::UnitZ();
    std::vector<render::Drawable> toolDrawables_;
};

}  // namespace burin::ui
