#pragma once
#include <QTimer>
#include "core/visibility/area_map.h"
#include "render/area_shapes.h"
#include "ui/window/session.h"

namespace burin::ui {

/// The part, made ready for cones and for paint. Immutable.
struct ReachSubject {
    std::shared_ptr<const LoadedPart> part;
    TriangleMesh fixtures;
    Obstacles obstacles;
    Canvas canvas;
    Tiles coarse;  ///< For colouring the whole part.

    ReachSubject(std::shared_ptr<const LoadedPart> loaded, TriangleMesh clamps, const Context& context);
    const Surface& surface() const { return *part->workpiece.surface; }
};

/// What the sphere, the view and the page know together about a tool's reach. It works only while Reach, or one of the
/// job's further set-ups, is selected.
class Reach : public QObject {
public:
    /// What the sphere maps, and with that what the pointer does on the part.
    enum class Scope { Point, Faces, Brush, Part };

    struct Cone {
        RestingTool stance;
        SphericalMap tool, line;
        std::optional<SafestDirection> safest;
    };

    Reach(Session& session, QObject* parent);

    bool onShow() const { return session_.selection().kind == Node::Reach; }
    /// Null while it is not wanted, and until the part is ready.
    std::shared_ptr<const ReachSubject> subject() const;
    /// The same, also while something else is selected.
    const std::shared_ptr<const ReachSubject>& indexed() const { return subject_; }
    const std::shared_ptr<const SphereGrid>& grid() const { return grid_; }
    const ReachSettings& settings() const { return settings_; }
    /// Among the job's tools; nothing for the one that stands in while the job has none that is valid.
    const std::optional<std::size_t>& tool() const { return tool_; }
    Scope scope() const { return scope_; }
    bool paints() const { return scope_ == Scope::Faces || scope_ == Scope::Brush; }
    bool held() const { return held_; }
    /// Null while no point is shown.
    std::shared_ptr<const Cone> cone() const { return scope_ == Scope::Point || held_ ? cone_ : nullptr; }
    /// Null unless the scope is a painted area, and some is painted.
    std::shared_ptr<const Paint> paint() const { return paints() ? paint_ : nullptr; }
    /// Those that made the paint, in work coordinates.
    const std::vector<PaintStroke>& strokes() const { return strokes_; }
    /// Null until the first result comes, and while the scope is a point.
    const std::shared_ptr<const AreaMap>& areaMap() const { return areaMap_; }
    const SphericalMap& forbidden() const { return forbidden_; }
    /// The cells that neither the user nor the machine forbids.
    const SphericalMap& allowed() const { return allowed_; }

    void chooseTool(std::size_t index);
    void setCells(int cells);
    void setScope(Scope scope);
    /// Moves the cone. While it is held, only another hold does.
    void pointAt(const render::FaceHit& hit, bool hold);
    void letGo();
    /// A face that is painted already is taken out.
    void stroke(PaintStroke stroke);
    void clearPaint();
    void allow(const SphericalMap& cells, bool allowed);

    Signal changed;
    Signal questionChanged;  ///< The part, the tool or the area is another, so what was found for them is void.

private:
    bool wanted() const { return onShow() || session_.selection().kind == Node::FurtherSetup; }
    void followPart();
    void followTool();
    void followForbidden();
    void restart(bool keepingThePicture = false);
    void findCone(const SurfacePoint& point);
    void findAllowed();
    void mapArea();

    Session& session_;
    std::shared_ptr<const LoadedPart> part_;  ///< What the subject is, or is being, made of.
    std::string fixturesKey_;
    std::shared_ptr<const ReachSubject> subject_;
    std::shared_ptr<const SphereGrid> grid_ = std::make_shared<SphereGrid>(5000);
    ReachSettings settings_;
    std::optional<std::size_t> tool_;
    double chosenNumber_ = 0;
    Scope scope_ = Scope::Point;
    bool held_ = false;
    std::shared_ptr<const Cone> cone_;
    std::shared_ptr<const Paint> paint_;
    std::vector<PaintStroke> strokes_;
    std::string forbiddenText_;  ///< As the job last had it.
    QTimer keeping_;             ///< Puts the forbidden directions into the job, once the brush rests.
    SphericalMap forbidden_{grid_->size()}, allowed_;
    std::shared_ptr<const AreaMap> areaMap_;
    std::shared_ptr<const AreaSampler> sampler_;  ///< That of `areaMap_`; null when the map must begin anew.
};

/// A ball with a holder, for a job without tools.
Tool standInTool();

/// Such as "+Z", or "35° tilt, toward 120°".
QString directionText(const Vec3& direction);
QString percentText(double share);

}  // namespace burin::ui
