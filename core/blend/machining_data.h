// A surface known only by the path of a cutter over it.
#pragma once
#include <vector>

#include "core/base/context.h"
#include "core/base/vec.h"

namespace burin {

/// A point of a surface, and the unit normal there on the side away from the material.
struct Contact {
    Vec3 point = Vec3::Zero();
    Vec3 normal = Vec3::UnitZ();
};

using ContactRun = std::vector<Contact>;

/// Part of the way from `a` to `b`.
inline Contact between(const Contact& a, const Contact& b, double share) {
    return {a.point + (b.point - a.point) * share, (a.normal + (b.normal - a.normal) * share).normalized()};
}

/// Where the tip of an upright ball cutter is when it touches at `contact`.
inline Vec3 tipAt(const Contact& contact, double cutterRadius) {
    return contact.point + cutterRadius * (contact.normal - Vec3::UnitZ());
}

struct MachiningData {
    /// Unbroken feed motion, links and leads included. CL data has the ball's centre for the point, and the tool axis
    /// for the normal.
    std::vector<ContactRun> runs;
    bool contacts = false;    ///< CC data rather than CL data.
    double cutterRadius = 0;  ///< Of CL data.
};

struct DataPass {
    ContactRun points;
    bool closed = false;  ///< The first point is not repeated.
};

/// The passes alone, in order: without plunges, leads, the links of a zigzag or between rings, and return moves.
/// A spiral gives a closed pass for each turn.
std::vector<DataPass> splitPasses(const MachiningData& data, const Context& context = {});

}  // namespace burin
