#include "core/planner/uncut.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/number.h"
#include "core/planner/kit.h"

namespace burin {
namespace {

struct Explanation {
    std::string cause, remedy;
};

/// The tool itself if it can stand out that far, or else the same cutter on a shank that can.
std::string remedyForLength(const ShortTool& tooShort) {
    const double needed = std::ceil(tooShort.needed);
    const std::string has = formatNumber(tooShort.tool.stickout, 1), wants = formatNumber(needed, 1);
    if (needed <= longestStickout(tooShort.tool))
        return fmt::format("{} stands out {} mm; one with a stick-out of {} mm would reach it.", tooShort.label, has,
                           wants);
    Tool stiffer = bareCutterOf(tooShort.tool);
    stiffer.shankDiameter = std::floor(stiffer.diameter);
    stiffer.fluteLength = tooShort.tool.fluteLength > 0 ? tooShort.tool.fluteLength : 3 * stiffer.diameter;
    while (longestStickout(stiffer) < needed && stiffer.shankDiameter < needed) ++stiffer.shankDiameter;
    return fmt::format(
        "{} may stand out {} mm. It would take a stick-out of {} mm: a Ø{} {} on a Ø{} shank, where "
        "there is room for that, or a shorter way in from another set-up.",
        tooShort.label, has, wants, formatNumber(stiffer.diameter), nameOf(stiffer.shape),
        formatNumber(stiffer.shankDiameter));
}

Explanation explain(Miss cause, const Job& job, const Tool& smallest, const std::optional<ShortTool>& tooShort) {
    switch (cause) {
        case Miss::TooTight:
            return {"lies in corners and gaps too tight for " + specOf(bareCutterOf(smallest)),
                    "A smaller tool would get further."};
        case Miss::TooLow:
            return {"is the foot of walls, where the tip would have to go below the part",
                    "What roughing leaves stays there."};
        case Miss::Fixture:
            return {"is covered by a fixture, or too near one", "Move the fixture, or clamp the part anew."};
        case Miss::Holder:
            return {"is out of reach for the shank or holder",
                    tooShort ? remedyForLength(*tooShort) : "A longer stick-out would reach it."};
        case Miss::Hidden:
        case Miss::None:
            break;
    }
    return {"faces away from the tool or lies under an overhang, the underside included",
            machineOf(job) == Machine::ThreeAxis ? "More set-ups, or a tilting table, would reach more."
                                                 : "More set-ups, or clamping the part anew, would reach more."};
}

}  // namespace

std::string_view keyOf(Miss cause) {
    constexpr std::array kKeys{"hidden", "too-tight", "too-low", "fixture", "holder", "none"};
    return kKeys[std::size_t(cause)];
}

std::vector<Uncut> uncutOf(const Job& job, std::span<const SurfacePoint> points, std::span<const Miss> misses,
                           const Tool& smallest, const std::optional<ShortTool>& tooShort) {
    std::vector<Uncut> all;
    for (const Miss cause : {Miss::Hidden, Miss::TooTight, Miss::TooLow, Miss::Fixture, Miss::Holder}) {
        Uncut uncut{cause};
        for (std::size_t i = 0; i < points.size(); ++i)
            if (misses[i] == cause) uncut.points.push_back(points[i]);
        if (uncut.points.empty()) continue;
        uncut.share = double(uncut.points.size()) / double(points.size());
        const Vec3& at = uncut.points[0].position;
        const Explanation words = explain(cause, job, smallest, tooShort);
        uncut.reason =
            fmt::format("{}% of the surface {}, as at X{} Y{} Z{}. {}",
                        uncut.share < 0.001 ? "Under 0.1" : formatNumber(100 * uncut.share, 1), words.cause,
                        formatNumber(at.x(), 1), formatNumber(at.y(), 1), formatNumber(at.z(), 1), words.remedy);
        all.push_back(std::move(uncut));
    }
    std::ranges::stable_sort(all, std::greater(), &Uncut::share);
    return all;
}

}  // namespace burin
