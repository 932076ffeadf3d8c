#pragma once
#include "core/feature/cavities.h"
#include "core/feature/floors.h"
#include "ui/view/view_area.h"
#include "ui/window/session.h"

namespace burin::ui {

inline constexpr std::size_t kPointKinds = 7;

/// How a kind of characteristic point is named and drawn.
struct PointStyle {
    const char* name;
    render::Symbol symbol;
    Rgb colour;
};

const PointStyle& styleOf(PointKind kind);

/// What is known of the part as seen along one direction.
struct Relief {
    Slicer slicer;
    Transform frame;  ///< From a plane's X and Y, and its height, to work coordinates.
    std::vector<Cavity> cavities;
    std::vector<FloorLevel> floors;  ///< Along +Z only.

    double height() const { return slicer.top() - slicer.bottom(); }
};

/// What the pages on peaks and slices share. It analyses the part once one of them is open, and draws the glyphs.
class SurfaceAnalysis : public QObject {
public:
    SurfaceAnalysis(Session& session, ViewArea& view);

    /// Null while there is no part, or until the work is done.
    const std::shared_ptr<const Relief>& relief() const { return relief_; }
    /// Why there is no relief.
    QString excuse() const;

    /// In work coordinates.
    const Vec3& direction() const { return direction_; }
    void setDirection(const Vec3& direction);
    bool isUpright() const { return direction_.normalized() == Vec3::UnitZ(); }

    /// Points of less persistence are not shown. The slices are the same for any value.
    double leastPersistence() const { return leastPersistence_; }
    void setLeastPersistence(double height);

    /// The points that pass the filters, as numbers in `Slicer::points`, highest first.
    const std::vector<std::size_t>& shownPoints() const { return shown_; }

    /// The height of the slicing plane, between the extremes.
    double plane() const;
    void setPlane(double height);

    Signal reliefChanged;
    Signal pointsChanged;  ///< Also sent when the relief changes.
    Signal planeChanged;

private:
    bool onShow() const;
    void forget();
    void analyse();
    void filter();
    void draw();

    Session& session_;
    ViewArea& view_;
    std::shared_ptr<const Surface> surface_;
    std::shared_ptr<const Relief> relief_;
    Vec3 direction_ = Vec3::UnitZ();
    double leastPersistence_ = 0;
    std::optional<double> plane_;
    std::array<bool, kPointKinds> hidden_{};
    std::array<std::size_t, kPointKinds> counts_{};
    std::vector<std::size_t> shown_;
};

/// The layout of an analysis's page, which begins with a card of its facts, or of why it has none.
QVBoxLayout* analysisLayout(QWidget* page, QLabel* excuse, Facts* facts);

/// The editor of the analysis's direction, with its label.
QWidget* directionControl(Session& session, SurfaceAnalysis& analysis);

}  // namespace burin::ui
