#pragma once
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/vec.h"
#include "core/stock/load.h"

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
    // The machine is in the wrong state.
    SpindleReversed,
    LengthOffset,  ///< The length offset in force is not the tool's own.
    LowChange,     ///< A tool change leaves no room for the longest tool. The depth is how much is lacking.
    MachineBody,   ///< The tool or the head meets the table or the trunnion.
    // The cutter's load, which is an estimate.
    Breaks,  ///< The figure is the bending stress in MPa.
    Power,   ///< The figure is in kW.
    Plunge,  ///< The figure is the feed per tooth, and the depth is how far it goes into solid.
    Bends,   ///< The depth is the deflection.
    // What holds the work.
    PartFreed,
    LooseSlug,  ///< The figure is its volume.
    PoorGrip,   ///< The figure is the flat area on which the worse jaw bears.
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
    double figure = 0;             ///< See the kinds.
    int tool = 0;                  ///< Its number, in a finding that can be accepted.
};

/// Something that the check could not look at.
struct Omission {
    enum class Kind { Stock, Holder, Blending, TurningAxis, CarriedStock, Holding, Tool, Surface, Fixture, Control };

    Kind kind = Kind::Stock;
    std::string text;  ///< A sentence for the user.
};

struct Proof {
    double gouge = 0;               ///< No move cuts deeper than this into the part.
    std::vector<Finding> findings;  ///< Each refuses the program. Deepest first.
    std::vector<Omission> unchecked;
    std::vector<Finding> cautions;  ///< They do not refuse it, since the job has not said enough to be sure.
    std::vector<Finding> accepted;  ///< Findings and cautions that the user has accepted by name.
    std::vector<Load> loads;        ///< One for each block; empty without stock.
    std::map<int, Load> peaks;      ///< The greatest of each figure, by the tool's number.

    bool safe() const { return findings.empty(); }
    /// Whether the verdict is green: safe, with nothing unchecked and nothing to beware of.
    bool complete() const { return safe() && unchecked.empty() && cautions.empty(); }
};

/// Whether the kind rests on an estimate, or on how the work is held, so that the user may know better.
inline bool isAcceptable(FindingKind kind) { return kind >= FindingKind::Breaks; }

/// The name by which a finding is accepted, such as "breaks:T2".
std::string nameOf(const Finding& finding);

/// A few words for the kind, such as "Cutter gouges the part".
std::string_view titleOf(FindingKind kind);

/// One word for scripts, such as "concave".
std::string_view keyOf(FindingKind kind);

/// The finding's figure with its unit; empty for a kind that has none.
std::string figureOf(const Finding& finding);

/// One sentence with the line, the cause, the depth and the place.
std::string describe(const Finding& finding);

}  // namespace burin
