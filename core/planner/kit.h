// The tools that a plan may choose from, and the stick-out that each turns out to need.
#pragma once
#include "core/contact/assembly.h"
#include "core/document/materials.h"

namespace burin {

struct KitTool {
    Parameters entry;       ///< As in `job.tools`.
    Tool longest;           ///< In its holder, with the longest stick-out that the plan may give it.
    double holder = 0;      ///< Its holder's greatest diameter, or that of the usual collet nut.
    bool fixed = false;     ///< The user has given its stick-out.
    bool ownNumber = true;  ///< Its number is not just the next that was free.
    CuttingData data;
    double needed = 0;              ///< The stick-out that its work takes; 0 while it has none.
    std::optional<Vec3> unroughed;  ///< A place of its finishing that no roughing tool gets to, in work coordinates.

    int number() const { return int(entry.number("number")); }
    /// Such as "T3 ball:6".
    std::string label() const;
    /// The entry with the stick-out that it needs, unless that is fixed.
    Parameters fitted() const;
    /// The holder's bodies, with heights from its face, and `margin` wider all round.
    Assembly holderBodies(double margin) const;
};

/// Twelve diameters of the cutter. A wider shank allows more: the length at which the tool bends as much as the plain
/// one, up to twelve diameters of the shank. Flutes and a shoulder that are longer still stay out of the holder.
double longestStickout(const Tool& tool);

/// The job's tools, or the library's if the job's plan says so; the widest first. Throws InputError when there is none.
std::vector<KitTool> kitOf(const Job& job, const Parameters& material);

/// The tools for which `wanted` holds, the widest first.
std::vector<KitTool*> toolsWhere(std::vector<KitTool>& kit, const std::function<bool(const Tool&)>& wanted);

/// Flat end mills; failing those, bull-nose ones.
std::vector<KitTool*> sideMillsOf(std::vector<KitTool>& kit);

/// Balls; failing those, the kind that comes nearest.
std::vector<KitTool*> finishersOf(std::vector<KitTool>& kit);

/// Flat and bull-nose cutters, and the balls that are much smaller than all of those.
std::vector<KitTool*> roughersOf(std::vector<KitTool>& kit);

bool roughsAdaptively(const Tool& tool);

/// A finishing tool's waterline clears a gap of twice its diameter, and a roughing tool needs room to enter one.
inline constexpr double kRougherPerFinisher = 1.5;

}  // namespace burin
