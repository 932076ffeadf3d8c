#pragma once
#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "core/contact/probe.h"
#include "core/strategy/tip_zone.h"

namespace burin {

/// Two neighbouring samples, between which a level's contour passes.
struct Bracket {
    Vec3 free, blocked;   ///< With the height at which the tool rests there.
    std::uint64_t place;  ///< The same for this stretch of the grid at every level.
};

/// The heights at which a tool rests over a grid, and in the valleys and pits between the grid's nodes. It tells the
/// shape of the contours at any level, for all levels from one set of drops. Safe to share between threads.
class HeightGrid {
public:
    /// Serves levels from `lowest` up. Valleys are found to within `resolution`. With a `zone`, the contours are true
    /// only inside it. The grid is fine enough to find a hole that leaves the tool a radius of `leastRoom`.
    /// It serves no level above `highest`.
    HeightGrid(const Probe& probe, double lowest, double resolution, const Context& context = {},
               const TipZone* zone = nullptr, double leastRoom = kInfinity, double highest = kInfinity);

    /// The least margin that a zone must have.
    static double zoneMargin(const Probe& probe, double lowest);

    double spacing() const { return spacing_; }

    /// The closed contours of the area in which the tool cannot be at `level`, which lies on their left.
    /// `probe` is the caller's copy of the grid's.
    std::vector<std::vector<Bracket>> loopsAt(double level, Probe& probe) const;

private:
    /// The lowest point inside a grid edge, where that is lower than both its ends.
    struct Valley {
        double along = 0;
        double height = kInfinity;
    };
    struct Range {
        double low = kInfinity, high = -kInfinity;
    };

    std::size_t node(int x, int y) const { return std::size_t(y) * columns_ + x; }
    Vec2 position(int x, int y) const { return origin_ + Vec2(x, y) * spacing_; }
    void dropBand(const Probe& probe, int firstRow, double highest, const TipZone* zone);
    void findValleys(Probe& probe, int axis, int line, double lowest, double resolution);
    std::optional<Vec3> pitNear(Probe& probe, int x, int y, double lowest, double resolution) const;
    void addPitLoops(double level, std::vector<std::vector<Bracket>>& loops) const;
    Range rangeOf(int x, int y) const;
    void bracketsAround(int x, int y, double level, std::vector<Bracket>& brackets, bool& startsBlocked) const;

    Vec2 origin_;
    double spacing_, floor_;
    int columns_, rows_;
    std::vector<double> heights_;
    std::array<std::vector<Valley>, 2> valleys_;  ///< For the edge from each node along X, and along Y.
    std::map<std::size_t, Vec3> pits_;  ///< For a cell's first node, the bottom of a hole that lies inside the cell.
    std::vector<Range> cells_;          ///< For the cell from each node.
    std::vector<Range> runs_;           ///< For runs of cells along X, so that a level skips most of them.
};

}  // namespace burin
