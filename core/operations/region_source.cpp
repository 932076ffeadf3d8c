#include "core/operations/region_source.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/mesh/flat_face.h"
#include "core/section/slicer.h"

namespace burin {
namespace {

constexpr double kOnFace = 0.01;

PocketShape shapeFromDrawing(const Parameters& pocket, const Context& context) {
    if (!pocket.isSet("region")) throw InputError("choose the drawing to pocket");
    Drawing drawing = readDrawing(pocket.text("region"), drawingOptionsOf(pocket), context);
    return {std::move(drawing.region), -pocket.number("depth"), std::move(drawing.warnings)};
}

PocketShape shapeFromSlice(const std::shared_ptr<const Surface>& surface, double z, const Context& context) {
    // Just above the plane, so that one through a floor gives the hollow over that floor.
    const Level level = Slicer(surface, {}, context).level(z + 0.001, context);
    std::vector<Polyline2> loops;
    for (const SliceRegion& region : level.regions)
        for (const SliceLoop& island : region.islands) loops.push_back(island.points);
    const Region hollows = makeRegion(loops);
    for (const SliceRegion& region : level.regions) {
        const bool standsInAHollow = std::ranges::any_of(
            hollows.loops, [&](const Loop& loop) { return encloses(loop, region.outer.points[0]); });
        if (standsInAHollow) loops.push_back(region.outer.points);
    }
    if (loops.empty()) throw InputError(fmt::format("the slice at Z{} has no closed hollow", formatNumber(z)));
    return {makeRegion(loops), z};
}

PocketShape shapeFromFace(const Surface& surface, const Vec3& at) {
    for (std::size_t i = 0; i < surface.mesh().triangles.size(); ++i) {
        const std::array<Vec3, 3> c = surface.mesh().corners(i);
        if (std::ranges::any_of(c, [&](const Vec3& p) { return std::abs(p.z() - at.z()) > kOnFace; })) continue;
        const Vec3 sides(cross(xy(c[1] - c[0]), xy(at - c[0])), cross(xy(c[2] - c[1]), xy(at - c[1])),
                         cross(xy(c[0] - c[2]), xy(at - c[2])));
        if (sides.sum() == 0 || (sides / sides.sum()).minCoeff() < -1e-6) continue;
        const FlatFace face = flatFaceAround(surface, i);
        std::vector<Polyline2> loops;
        for (const std::vector<Vec3>& loop : face.loops)
            std::ranges::transform(loop, std::back_inserter(loops.emplace_back()), [](const Vec3& p) { return xy(p); });
        return {makeRegion(loops), std::max({c[0].z(), c[1].z(), c[2].z()})};
    }
    throw InputError(fmt::format("the part has no level face at X{} Y{} Z{}", formatNumber(at.x(), 3),
                                 formatNumber(at.y(), 3), formatNumber(at.z(), 3)));
}

}  // namespace

DrawingOptions drawingOptionsOf(const Parameters& pocket) {
    DrawingOptions options{.gap = pocket.number("gap"), .unit = unitNamed(pocket.text("drawing_units"))};
    for (const std::string_view layer : split(pocket.text("layer"), ','))
        if (!trim(layer).empty()) options.layers.emplace_back(trim(layer));
    return options;
}

PocketShape pocketShapeOf(const Parameters& pocket, const Workpiece& workpiece, const Context& context) {
    const std::string& source = pocket.text("source");
    if (source == "drawing") return shapeFromDrawing(pocket, context);
    if (!workpiece.surface) throw InputError(fmt::format("a pocket from a {} needs a part", source));
    if (source == "slice") return shapeFromSlice(workpiece.surface, pocket.number("slice_z"), context);
    return shapeFromFace(*workpiece.surface, pocket.vector("face"));
}

}  // namespace burin
