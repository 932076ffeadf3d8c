#pragma once
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/vec.h"

namespace burin {

enum class FindingKind {
    Gouge,
    Holder,
    HolderInStock,
    RapidInStock,
    BeyondFlutes,
    SpindleOff,
    // A finding gives a Gouge one of these three causes.
    Concave,
    Convex,
    Side,
    Fixture,
    Dogleg,     ///< A rapid that is clear only if its axes keep to a straight line.
    Unplaced,   ///< A move under the top of the work, from or to a place that the program does not give.
    Unchecked,  ///< Its tool axis turns on the way.
    // The machine cannot do it. The depth of the first three is how much travel is lacking.
    TravelX,
    TravelY,
    TravelZ,
    TooFastFeed,
    TooFastSpindle,
};

/// A run of unsafe moves, told by its worst.
struct Finding {
    FindingKind kind = FindingKind::Gouge;
    double depth = 0;
    std::size_t block = 0;         ///< Index into the program's blocks.
    int line = 0;                  ///< In the program's text.
    Vec3 position = Vec3::Zero();  ///< The tool's tip there.
    Vec3 normal = Vec3::Zero();    ///< Out of the material at the contact; zero when it is not known.
    std::size_t region = 0;        ///< Shared by findings of one kind that lie together.
};

/// Something that the check could not look at.
struct Omission {
    enum class Kind { Stock, Holder, Blending, TurningAxis, CarriedStock };

    Kind kind = Kind::Stock;
    std::string text;  ///< A sentence for the user.
};

struct Proof {
    double gouge = 0;               ///< No move cuts deeper than this into the part.
    std::vector<Finding> findings;  ///< Deepest first.
    std::vector<Omission> unchecked;

    bool safe() const { return findings.empty(); }
};

/// A few words for the kind, such as "Cutter gouges the part".
std::string_view titleOf(FindingKind kind);

/// One word for scripts, such as "concave".
std::string_view keyOf(FindingKind kind);

/// One sentence with the line, the cause, the depth and the place.
std::string describe(const Finding& finding);

}  // namespace burin
