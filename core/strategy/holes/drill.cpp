#include "core/strategy/holes/drill.h"

namespace burin {

StrategyResult planDrill(const Machining& machining, std::vector<Vec2> places, double top, double peck,
                         const Context& context) {
    constexpr double kRetractHeight = 0.5;
    Probe probe = machining.probe();
    PathBuilder builder = machining.builder();
    while (!places.empty()) {
        context.checkpoint();
        const auto next =
            std::ranges::min_element(places, {}, [&](const Vec2& at) { return (at - xy(builder.position())).norm(); });
        const Vec2 at = *next;
        places.erase(next);
        const double bottom = probe.drop(at, machining.bottom);
        if (bottom >= top || (machining.boundary && !contains(*machining.boundary, at))) continue;

        builder.add(HoleCycle{.at = at,
                              .retract = top + kRetractHeight,
                              .top = top,
                              .bottom = bottom,
                              .pecks = checkedCount((top - bottom) / peck, "pecks", "the peck"),
                              .feed = machining.linking.feeds.plunge});
    }
    return {builder.finish()};
}

}  // namespace burin
