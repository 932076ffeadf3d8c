#include "core/operations/pocket.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/mesh/flat_face.h"
#include "core/operations/drawing_source.h"
#include "core/operations/pass_settings.h"
#include "core/section/slicer.h"

namespace burin {
namespace {

constexpr double kOnFace = 0.01;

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

struct PocketOperation : ClearingOperation {
    enum class Source { Drawing, Slice, Face };

    Source source = Source::Drawing;
    DrawingSource drawing;
    double depth = 0, sliceZ = 0, wallPass = 0;
    Vec3 face = Vec3::Zero();

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        form.group("Region").choice(source, {Source::Drawing, Source::Slice, Source::Face}, "source", "From",
                                    "drawing=A drawing|slice=A slice of the part|face=A face of the part",
                                    "What gives the pocket's outline.");
        drawing.declare(form);
        form.length(depth, "depth", "Depth", 3, 0.001, 10000, "How far the floor lies below Z0.")
            .when("source", "drawing")
            .length(sliceZ, "slice_z", "Slice at Z", 0, -1e6, 1e6, "The hollows in this plane are pocketed down to it.")
            .when("source", "slice")
            .add(face, Point, "face", "Point on the face", std::vector<double>{0, 0, 0},
                 "The level face at this point is pocketed down to itself.")
            .when("source", "face")
            .group("Passes");
        declareRings(form);
        form.length(wallPass, "wall_pass", "Wall finishing pass", 0.2, 0, 10,
                    "The width of a last, light pass along the walls. 0 for none.")
            .length(allowance, "allowance", "Stock to leave", 0, 0, 100, "Material left on the walls and the floor.");
        declareLimits(form, false);
        declareEntry(form);
    }

    PocketShape recessIn(const Workpiece& workpiece, const Context& context) const {
        if (source == Source::Drawing) {
            if (!drawing.file) throw InputError("choose the drawing to pocket");
            Drawing read = readDrawing(*drawing.file, drawing.options(), context);
            requireClosed(read, *drawing.file);
            return {std::move(read.region), -depth, std::move(read.warnings)};
        }
        const bool sliced = source == Source::Slice;
        if (!workpiece.surface)
            throw InputError(fmt::format("a pocket from a {} needs a part", sliced ? "slice" : "face"));
        return sliced ? shapeFromSlice(workpiece.surface, sliceZ, context) : shapeFromFace(*workpiece.surface, face);
    }

    OperationShape shapeIn(const OperationPlace& place, const TriangleMesh&, const Context& context) const override {
        return {.recess = recessIn(place.workpiece, context)};
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const PocketShape& recess = inputs.shape.recess.value();
        ClearingSettings settings = clearingWith(machining.tool, inputs);
        settings.wallStock = wallPass;
        StrategyResult planned = planPocket(machining, recess.region, settings, context);
        planned.warnings.insert(planned.warnings.begin(), recess.warnings.begin(), recess.warnings.end());
        return planned;
    }
};

}  // namespace

OperationKind pocketKind() {
    return declaredBy<PocketOperation>({.key = "pocket",
                                        .label = "Pocket",
                                        .help = "Clears a region from a drawing, a slice or a face, round its islands.",
                                        .startsFromStock = true,
                                        .usualTool = ToolShape::Flat,
                                        .carriedOver = "region"});
}

DrawingOptions drawingOptionsOf(const Parameters& pocket) {
    return settingsFrom<PocketOperation>(pocket).drawing.options();
}

PocketShape pocketShapeOf(const Parameters& pocket, const Workpiece& workpiece, const Context& context) {
    return settingsFrom<PocketOperation>(pocket).recessIn(workpiece, context);
}

}  // namespace burin
