// What holds the work: vices, clamps and imported bodies. Every operation avoids them, and the proof checks that.
#pragma once
#include "core/document/fixture_settings.h"
#include "core/document/workpiece.h"
#include "core/pipeline/job_stock.h"
#include "core/stock/standing_stock.h"
#include "core/verify/scene.h"

namespace burin {

/// One entry of `job.fixtures` in work coordinates. A vice grips the stock as it lies when `toPart` turns the machine's
/// coordinates into those. Throws InputError, naming the fixture, when it is not complete or its file cannot be read.
TriangleMesh fixtureMesh(const Job& job, const Workpiece& workpiece, const Parameters& fixture,
                         const Eigen::Matrix3d& toPart = Eigen::Matrix3d::Identity(), const Context& context = {});

/// Whether the fixture is in use in a set-up of `job.setups`, or upright when that is null.
bool holdsIn(const Job& job, const Parameters& fixture, const Parameters* setup);

/// All that hold the work in a set-up of `job.setups`, or upright when that is null, in work coordinates. A table
/// turns them with the part, so there they are the same in every set-up.
TriangleMesh fixturesOf(const Job& job, const Workpiece& workpiece, const Parameters* setup = nullptr,
                        const Context& context = {});

struct HeldWork {
    TriangleMesh fixtures;  ///< In work coordinates.
    Holding holding;
};

/// As `fixturesOf`, but a vice closes on `stock`, which has just begun that clamping. Without it, on the blank.
HeldWork holdWork(const Job& job, const Workpiece& workpiece, const Parameters* setup, const StandingStock* stock,
                  const Context& context = {});

/// The box round the stock, or else the part, in the coordinates that `toPart` turns into work coordinates.
/// Throws InputError when there is neither.
Box3 blankIn(const Job& job, const Workpiece& workpiece, const Eigen::Matrix3d& toPart);

}  // namespace burin
