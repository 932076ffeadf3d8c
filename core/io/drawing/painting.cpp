#include "core/io/drawing/painting.h"

#include <algorithm>

#include "core/base/error.h"

namespace burin {

void outlinePaint(DrawnCurves& drawn, double tolerance, const Context& context) {
    constexpr double kFarthestPoint = 1e6;
    std::map<std::size_t, std::vector<Polyline2>> shapes;
    std::map<std::size_t, Box2> boxes;
    std::vector<Polyline2> all;
    std::string layer;
    for (const DrawnCurve& curve : drawn.curves) {
        if (!curve.fill) continue;
        const Box2 box = bounds(curve.vertices);
        if (!(box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).array() < kFarthestPoint).all())
            throw InputError("a point is not finite, or lies beyond a kilometre");
        shapes[*curve.fill].push_back(all.emplace_back(flatten(curve.vertices, tolerance)));
        boxes[*curve.fill].extend(box);
        layer = curve.layer;
    }
    const bool allWhite =
        std::ranges::all_of(shapes, [&](const auto& shape) { return drawn.fills[shape.first].white; });
    const auto mayBeIsland = [&](std::size_t shape) {
        return !drawn.fills[shape].stated && std::any_of(boxes.begin(), boxes.find(shape), [&](const auto& earlier) {
            return earlier.second.contains(boxes[shape]);
        });
    };
    Region painted;
    for (auto shape = shapes.begin(); shape != shapes.end();) {
        const DrawnFill& fill = drawn.fills[shape->first];
        const bool alone = mayBeIsland(shape->first);
        std::vector<Region> alike;
        do {
            context.checkpoint();
            alike.push_back(fillLoops(shape->second, drawn.fills[shape->first].rule));
        } while (++shape != shapes.end() && !alone && drawn.fills[shape->first].colour == fill.colour &&
                 !mayBeIsland(shape->first));
        const Region coat = unite(alike, tolerance);
        const bool rubsOut = (fill.white && !allWhite) || subtract(coat, painted, tolerance).empty();
        painted = rubsOut ? subtract(painted, coat, tolerance) : unite(painted, coat, tolerance);
    }
    const Region nested = fillLoops(all, FillRule::EvenOdd);
    if (area(subtract(nested, painted, tolerance)) + area(subtract(painted, nested, tolerance)) < tolerance) return;
    std::erase_if(drawn.curves, [](const DrawnCurve& curve) { return curve.fill.has_value(); });
    for (Loop& loop : painted.loops) drawn.curves.push_back({std::move(loop), true, layer});
    drawn.warnings.emplace_back("filled shapes are read as they look: those of one colour merge, and white rubs out");
}

}  // namespace burin
