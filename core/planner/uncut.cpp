#include "core/planner/uncut.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/number.h"

namespace burin {
namespace {

struct Explanation {
    std::string cause, remedy;
};

Explanation explain(Miss cause, const Job& job, const Tool& smallest) {
    switch (cause) {
        case Miss::TooTight:
            return {"lies in corners and gaps too tight for " + specOf(bareCutterOf(smallest)),
                    "A smaller tool would get further."};
        case Miss::TooLow:
            return {"is the foot of walls, where the tip would have to go below the part",
                    "The roughing allowance stays there."};
        case Miss::Fixture:
            return {"is covered by a fixture, or too near one", "Move the fixture, or clamp the part anew."};
        case Miss::Holder:
            return {"is out of reach for the shank or holder", "A longer stick-out would reach it."};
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
                           const Tool& smallest) {
    std::vector<Uncut> all;
    for (const Miss cause : {Miss::Hidden, Miss::TooTight, Miss::TooLow, Miss::Fixture, Miss::Holder}) {
        Uncut uncut{cause};
        for (std::size_t i = 0; i < points.size(); ++i)
            if (misses[i] == cause) uncut.points.push_back(points[i]);
        if (uncut.points.empty()) continue;
        uncut.share = double(uncut.points.size()) / double(points.size());
        const Vec3& at = uncut.points[0].position;
        const Explanation words = explain(cause, job, smallest);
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
