// How each round hole of a part is made, and in which set-up.
#pragma once

#include "core/feature/holes.h"
#include "core/planner/step.h"
#include "core/planner/survey.h"
#include "core/strategy/holes/hole_place.h"

namespace burin {

class HolePlan {
public:
    /// A hole is drilled where a drill has its size, and else bored. `mills` are those that may bore, the widest first.
    HolePlan(const Job& job, const Surface& part, std::span<const Survey> surveys, std::vector<KitTool>& kit,
             std::span<KitTool* const> mills, const Context& context);

    /// For each of the part's triangles, whether a drill or a countersink finishes it.
    const std::vector<bool>& drilledTriangles() const { return drilled_; }
    /// In a set-up's coordinates, the holes that roughing must keep out of.
    std::vector<HolePlace> drilledIn(std::size_t setup) const;
    /// Their diameters, as an operation's parameter lists them. A ball also keeps out of the tight holes that a flat
    /// cutter bores, unless a drill must get through them first.
    Value diametersToSkip(std::size_t setup, const Tool& rougher) const;

    /// Adds to `mills` the widest cutter that fits each hole which none of them can bore.
    void addBoringMills(std::size_t setup, std::vector<KitTool*>& mills) const;
    /// Spots, and then the drills from the widest, which open the way for the narrower ones.
    void addDrilling(std::size_t setup, std::vector<Step>& steps, const Context& context);
    /// For the holes that are left, and that this tool can bore.
    void addBoring(std::size_t setup, KitTool& mill, std::vector<Step>& steps, const Context& context);
    /// For the tight holes that no drill and no flat cutter makes.
    void addBoringByBall(std::size_t setup, KitTool& ball, std::vector<Step>& steps, const Context& context);
    /// Whether a place lies in a hole that has been bored, and that is round enough to need no more.
    bool isInBore(std::size_t setup, const Vec3& at) const;
    /// Countersinks, and then reamers, taps and thread mills.
    void addLastCuts(std::size_t setup, std::vector<Step>& steps, const Context& context);

    /// A sentence for each size of hole that no tool makes, with the tool that would.
    std::vector<std::string> lacking() const;

private:
    struct Recipe {
        Hole hole;
        std::optional<std::size_t> setup, sinkSetup;
        KitTool *drill = nullptr, *reamer = nullptr, *threader = nullptr, *sink = nullptr;
        std::vector<KitTool*> mills;  ///< That can bore it. Empty when it needs no boring.
        bool bored = false, facesATool = false, finished = true;
    };

    HolePlace placeIn(std::size_t setup, const Hole& hole) const;
    bool reaches(std::size_t setup, const Hole& hole, const Tool& tool, const Context& context) const;
    KitTool* nearestSize(std::size_t setup, const Hole& hole, ToolUse use, double least, double most,
                         const Context& context) const;
    bool choose(std::size_t setup, Recipe& recipe, const Context& context) const;
    void chooseThreader(Recipe& recipe, const Context& context) const;
    void addStep(Step step, const std::function<bool(const Recipe&)>& takes, std::vector<Step>& steps,
                 const Context& context) const;

    const Job& job_;
    std::span<const Survey> surveys_;
    std::vector<KitTool>& kit_;
    std::span<KitTool* const> mills_;
    std::vector<Recipe> recipes_;
    std::vector<bool> drilled_;
};

}  // namespace burin
