// What a finishing operation has to cut, whatever the pattern of its passes.
#pragma once
#include "core/base/point_index.h"
#include "core/strategy/finishing/finish_linker.h"
#include "core/strategy/finishing/finished_faces.h"
#include "core/strategy/finishing/solid_places.h"

namespace burin {

struct FinishSettings {
    double stepover = 0.5;           ///< The distance between passes on a plane.
    double largerBall = 0;           ///< When not 0, finish only what a ball of this diameter could not touch.
    bool skipFloors = false;         ///< Leave out level faces where the stock is already down to them.
    std::optional<Tool> largerTool;  ///< That larger ball, if known. What its holder kept it from is finished too.
    const FinishedFaces* finished = nullptr;  ///< Left out, with the creases between them.
};

using TouchPoints = std::vector<TouchPoint>;

std::vector<Vec3> tipsOf(std::span<const TouchPoint> points, const Context& context);

/// With the deepest cut that a finishing tool's side should meet.
Machining withDeepestCut(Machining machining);

/// The places at which passes are wanted for some touch points, which must outlive this.
class PassDemand {
public:
    PassDemand(const Machining& machining, const TouchPoints& points, double spacing, const Context& context)
        : PassDemand(machining, points, tipsOf(points, context), spacing, context) {}

    /// Of passes that lie `step` apart along `across`, each point asks for the nearest and for those that cross its
    /// patch.
    Wanted passes(const Vec3& across, double step) const;

private:
    PassDemand(const Machining& machining, const TouchPoints& points, const std::vector<Vec3>& tips, double spacing,
               const Context& context);

    const TouchPoints& points_;
    double spacing_, bridge_;
    PointIndex index_;
    TipZone zone_;
};

/// The touch points of `part` that are still to be finished. The machining and the settings must outlive it.
class FinishDemand {
public:
    FinishDemand(const Machining& machining, const TriangleMesh& part, const FinishSettings& settings,
                 const Context& context);

    double spacing;
    TouchPoints points;
    TouchPoints underOverhangs;  ///< See `overhangStockPoints`.

    /// The pencil passes among the points.
    std::vector<Pass> creases(const Context& context) const;
    /// Touches each point on which `path` has left a ridge.
    void touchUp(const Toolpath& path, FinishLinker& linker, const Context& context) const;
    /// Once the passes have cut the stock.
    std::vector<std::string> warnings() const;

private:
    const Machining& machining_;
    const FinishSettings& settings_;
    std::vector<std::string> warnings_;
    std::optional<SolidPlaces> solid_;
};

}  // namespace burin
