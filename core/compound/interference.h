// Chang, Cho and Yang's way from contact points to a path without gouges, with every step kept for display.
#pragma once
#include "core/compound/contact_points.h"
#include "core/region/region.h"
#include "core/toolpath/move.h"

namespace burin {

enum class InterferenceKind { Concave, Convex, Side };

std::string_view nameOf(InterferenceKind kind);

/// A run of moves of the plain path that gouge in one way.
struct Interference {
    InterferenceKind kind = InterferenceKind::Concave;
    std::size_t first = 0, last = 0;  ///< It runs between these points of the plain path.
    double depth = 0;                 ///< The thickest layer that can be taken off the ball while it still gouges.
    Vec3 position = Vec3::Zero();     ///< The tip, in the middle of the deepest move.
    int solid = -1;                   ///< The last solid whose offset outline that move enters; -1 for none.
};

struct StudiedPass {
    ContactPass contacts;
    Pass plain;  ///< The tip of the ball that touches each contact point.
    std::vector<Interference> interferences;
    Pass mended;
    std::vector<Pass> arcs;  ///< The stretches of `mended` that roll over convex edges.
    int crossings = 0;       ///< The loops that were cut out where the path crosses itself.
    int detours = 0;         ///< The ways round a solid, along its offset outline.
};

struct InterferenceParameters {
    double radius = 3;    ///< Of the ball.
    double stepover = 2;  ///< Between passes, which run along X.
    double step = 1;      ///< Between contact points.
    bool followsOutlines =
        false;  ///< Goes round a solid beside the pass, as the paper does, rather than over its edge.
};

struct InterferenceStudy {
    std::vector<Region> outlines;  ///< Each solid seen from above, grown by the ball's radius.
    std::vector<StudiedPass> passes;
    double tolerance = 0;  ///< Twice the surface's. Only what is deeper counts, and the mended path has nothing deeper.
};

/// Throws InputError for a surface that cannot be meshed, or parameters that give over two million points.
InterferenceStudy studyInterference(const CompoundSurface& surface, const InterferenceParameters& parameters,
                                    const Context& context = {});

}  // namespace burin
