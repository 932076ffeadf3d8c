#include "core/strategy/holes/drill.h"

namespace burin {

Planned planDrill(const Machining& machining, std::vector<Vec2> places, double top, double peck,
                  const Context& context) {
    constexpr double kAboveLastPeck = 0.5;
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

        builder.travelTo(withZ(at, top + kAboveLastPeck));
        const std::size_t pecks = checkedCount((top - bottom) / peck, "pecks", "the peck");
        for (std::size_t i = 1; i <= pecks; ++i) {
            const double z = std::lerp(top, bottom, double(i) / double(pecks));
            builder.add({.to = withZ(at, z), .kind = MoveKind::Cut, .feed = machining.linking.feeds.plunge});
            builder.add({.to = withZ(at, top + kAboveLastPeck), .kind = MoveKind::Rapid});
            if (i < pecks) builder.add({.to = withZ(at, z + kAboveLastPeck), .kind = MoveKind::Rapid});
        }
    }
    return {builder.finish()};
}

}  // namespace burin
