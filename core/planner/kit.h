// The tools that a plan may choose from, and the stick-out that each turns out to need.
#pragma once
#include "core/document/materials.h"

namespace burin {

struct KitTool {
    Parameters entry;  ///< As in `job.tools`.
    Tool longest;      ///< With the longest stick-out that the plan may give it; without a holder if there is no limit.
    double holder = 0;      ///< Its holder's greatest diameter, or that of the usual collet nut.
    bool fixed = false;     ///< The user has given its stick-out.
    bool ownNumber = true;  ///< Its number is not just the next that was free.
    CuttingData data;
    double needed = 0;  ///< The stick-out that its work takes; 0 while it has none.

    int number() const { return int(entry.number("number")); }
    /// Such as "T3 ball:6".
    std::string label() const;
    /// The entry with the stick-out that it needs, unless that is fixed.
    Parameters fitted() const;
};

/// The job's tools, or the library's if the job's plan says so; the widest first. Throws InputError when there is none.
std::vector<KitTool> kitOf(const Job& job, const Parameters& material);

/// Balls; failing those, the kind that comes nearest.
std::vector<KitTool*> finishersOf(std::vector<KitTool>& kit);

/// Flat and bull-nose cutters, and the balls that are much smaller than all of those.
std::vector<KitTool*> roughersOf(std::vector<KitTool>& kit);

/// A finishing tool's waterline clears a gap of twice its diameter, and a roughing tool needs room to enter one.
inline constexpr double kRougherPerFinisher = 1.5;

}  // namespace burin
