#pragma once
#include "core/mesh/triangle_mesh.h"
#include "core/strategy/finishing/finish_demand.h"
#include "core/strategy/strategy.h"

namespace burin {

struct AutoFinishSettings {
    double stepover = 0.5;           ///< The distance between passes on a plane.
    double angle = 0;                ///< Of the parallel passes.
    std::vector<double> floors;      ///< As for waterline.
    double largerBall = 0;           ///< When not 0, finish only what a ball of this diameter could not touch.
    bool skipFloors = false;         ///< Leave out level faces where the stock is already down to them.
    std::optional<Tool> largerTool;  ///< That larger ball, if known. What its holder kept it from is finished too.
    const FinishedFaces* finished = nullptr;  ///< Left out, with the creases between them.
    double steepAngle = 45;                   ///< Steeper faces get waterline passes.
    bool bothWays = true;
    /// With a larger ball: passes run along the shallow corners, from the outside in, and across the steep ones.
    bool alongCorners = false;

    FinishSettings finishSettings() const { return {stepover, largerBall, skipFloors, largerTool, finished}; }
};

/// Finishes all that the tool can touch: waterline on the steep, parallel on the shallow, overlapping, then pencil.
/// Last it measures what those left at points all over `part`, and touches up each place that they missed.
StrategyResult planAutoFinish(const Machining& machining, const TriangleMesh& part, const AutoFinishSettings& settings,
                              const Context& context = {});

}  // namespace burin
