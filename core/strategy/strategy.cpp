#include "core/strategy/strategy.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/toolpath/budget.h"
#include "core/toolpath/pass.h"

namespace burin {

double Machining::pathTolerance() const { return tolerance * budget::kPath; }

Probe Machining::probe() const {
    Probe all(*part, planningAssembly(tool, allowance, holderClearance));
    if (fixtures != nullptr)
        all = all.avoiding(*fixtures, planningAssembly(tool, fixtureClearance, fixtureClearance + holderClearance));
    if (avoided != nullptr) all = all.avoiding(*avoided, planningAssembly(tool, avoidedAllowance, holderClearance));
    if (standing == nullptr) return all;
    const Assembly bodies = planningAssembly(tool, 0, tolerance);
    return all.avoiding(*standing, std::span(bodies).subspan(1));
}

std::optional<Probe> Machining::obstacles() const {
    if (part != nullptr) return probe();
    if (fixtures == nullptr) return std::nullopt;
    return Probe(*fixtures, planningAssembly(tool, fixtureClearance, fixtureClearance + holderClearance));
}

PathBuilder Machining::builder() const {
    Linking shared = linking;
    shared.tolerance = pathTolerance();
    return {obstacles(), assemblyOf(tool)[0], shared, stock};
}

std::vector<Pass> Machining::withinArea(std::vector<Pass> passes) const {
    if (area == nullptr && top == kInfinity) return passes;
    Probe near = Probe(area != nullptr ? *area : *part, {probe().cutter()}).grown(2 * tolerance);
    const auto cuts = [&](const Vec3& at) { return at.z() <= top && (area == nullptr || near.hits(at)); };
    return Wanted{cuts, tool.diameter / 12}.of(std::move(passes));
}

std::vector<Pass> Wanted::of(std::vector<Pass> passes) const {
    if (!at) return passes;
    std::vector<Pass> kept;
    for (const Pass& pass : passes)
        for (Pass& stretch : stretchesOf(pass, step, bridge, [&](const Vec3& point, const Vec2&) { return at(point); }))
            kept.push_back(std::move(stretch));
    return kept;
}

std::size_t checkedCount(double count, std::string_view what, std::string_view cause) {
    constexpr double kMost = 100000;
    if (!(count <= kMost))
        throw InputError(fmt::format("this would take {:.0f} {}, and the limit is {:.0f}; check the units and {}",
                                     count, what, kMost, cause));
    return std::size_t(std::max(1.0, std::ceil(count - 1e-9)));
}

bool keepsToBoundary(const Machining& machining, const Vec2& from, const Vec2& to, double slack) {
    if (!machining.boundary) return true;
    const int count = int((to - from).norm() / slack) + 1;
    for (int i = 1; i < count; ++i) {
        const Vec2 at = from + (to - from) * (double(i) / count);
        if (!contains(*machining.boundary, at) && distanceToBorder(*machining.boundary, at) > slack / 2) return false;
    }
    return true;
}

std::string heldOffWarning() {
    return "The shank or holder keeps the cutter off the part in places, so material stays there. A longer stick-out "
           "would reach more.";
}

std::string heldOffWarning(const Machining& machining) {
    if (machining.avoided != nullptr)
        return "The faces to avoid, or the holder, keep the cutter off the part in places, so material stays there.";
    if (machining.fixtures == nullptr) return heldOffWarning();
    return machining.obstacles()->hasShankOrHolder()
               ? "A fixture, the shank or the holder keeps the cutter off the part in places, so material stays there."
               : "A fixture keeps the cutter off the part in places, so material stays there.";
}

}  // namespace burin
