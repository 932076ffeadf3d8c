// What the operations share that work on a part's holes and faces.
#pragma once

#include "core/feature/faces.h"
#include "core/feature/holes.h"
#include "core/operations/operation_kind.h"
#include "core/strategy/finishing/finished_faces.h"
#include "core/strategy/holes/hole_place.h"

namespace burin {

/// A drill makes a hole that is up to this much wider than it.
inline constexpr double kDrillUndersize = 0.06;

/// And one that is this much narrower, which stays within the job's tolerance.
inline double drillOversizeIn(const Job& job) { return 1.4 * std::min(toleranceOf(job), 0.02); }

/// By the earlier operations of all set-ups, in this one's coordinates.
FinishedFaces finishedBefore(const OperationInputs& inputs);

/// Throws InputError when the job has none.
const Surface& partOf(const Workpiece& workpiece);

/// Each face of that kind for which `wanted` holds, if it is given.
std::vector<TriangleMesh> facesOfKind(const Workpiece& workpiece, FaceKind kind, const Context& context,
                                      const std::function<bool(const Face&)>& wanted = {});

/// The numbers of a text such as "3.3, 5" or "10,5; 40,5". Throws InputError, naming `what`.
std::vector<double> numbersIn(std::string_view text, std::string_view what);
std::vector<Vec2> placesIn(std::string_view text, std::string_view what);
std::string textOfPlaces(std::span<const Vec2> places);

/// Whether the hole's diameter is one of `diameters`, as they would be typed.
bool hasDiameterAmong(const Hole& hole, std::span<const double> diameters);

/// Those that open upward and reach into the boundary.
std::vector<Hole> holesFromAbove(std::vector<Hole> holes, const std::optional<Region>& boundary);
HolePlace placeOf(const Hole& hole);

/// Whether the hole's wall is finished at both its ends.
bool isFinished(const HolePlace& hole, const FinishedFaces& finished);

}  // namespace burin
