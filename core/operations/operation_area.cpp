#include "core/operations/operation_area.h"

#include <fmt/format.h>

#include "core/base/number.h"
#include "core/blend/canvas.h"
#include "core/document/part_file.h"
#include "core/operations/feature_settings.h"
#include "core/region/boolean.h"
#include "core/region/border_index.h"
#include "core/region/offset.h"
#include "core/section/slicer.h"
#include "core/strategy/area_outline.h"
#include "core/strategy/finishing/touch_points.h"

namespace burin {
namespace {

class AreaPainter {
public:
    AreaPainter(const Workpiece& workpiece, const Canvas& canvas, double patchAngle, std::vector<std::string>& warnings)
        : workpiece_(workpiece), canvas_(canvas), patchAngle_(patchAngle), warnings_(warnings) {}

    Paint painted(std::string_view faces, std::string_view strokes, std::string_view what, const Context& context) {
        Paint paint = canvas_.blank();
        for (const double number : numbersIn(faces, what)) addFace(number, what, paint);
        const double slack = std::max(0.2, workpiece_.surface->bounds().diagonal().norm() / 300);
        std::vector<Vec3> lost;
        for (const PaintStroke& stroke : transformed(readStrokes(strokes), workpiece_.placement)) {
            context.checkpoint();
            if (canvas_.tileAt(stroke.point).second > slack)
                lost.push_back(stroke.point);
            else
                canvas_.apply(stroke, patchAngle_, paint);
        }
        if (!lost.empty())
            warnings_.push_back(fmt::format("{}: the part no longer has a face at X{} Y{} Z{}{}. Choose there again.",
                                            what, formatNumber(lost[0].x(), 1), formatNumber(lost[0].y(), 1),
                                            formatNumber(lost[0].z(), 1), lost.size() > 1 ? ", and elsewhere" : ""));
        return paint;
    }

private:
    void addFace(double number, std::string_view what, Paint& paint) {
        const std::span<const std::uint32_t> faces = cadFacesOf(workpiece_);
        if (faces.empty()) throw InputError(fmt::format("{}: a mesh has no numbered faces; choose a patch", what));
        const std::vector<std::uint32_t>& starts = canvas_.tiles().starts;
        bool found = false;
        for (std::size_t i = 0; i < faces.size(); ++i) {
            if (faces[i] + 1 != number) continue;
            std::fill(paint.begin() + starts[i], paint.begin() + starts[i + 1], true);
            found = true;
        }
        if (!found) warnings_.push_back(fmt::format("{}: the part has no face {}.", what, number));
    }

    const Workpiece& workpiece_;
    const Canvas& canvas_;
    double patchAngle_;
    std::vector<std::string>& warnings_;
};

std::optional<Region> drawnRegion(const AreaSettings& settings, const Workpiece& workpiece, const Context& context) {
    std::optional<Region> drawn;
    if (!settings.sketch.empty()) {
        const std::array corners{placesIn(settings.sketch, "The sketched boundary")};
        if (corners[0].size() < 3) throw InputError("the sketched boundary needs three corners");
        drawn = makeRegion(corners);
    }
    if (settings.outline != AreaSettings::Outline::Slice) return drawn;
    std::vector<Polyline2> loops;
    for (const SliceRegion& region :
         Slicer(workpiece.surface, {}, context).level(settings.sliceHeight, context).regions)
        loops.push_back(region.outer.points);
    const Region slice = fillLoops(loops, FillRule::NonZero);
    return drawn ? intersect(*drawn, slice) : slice;
}

}  // namespace

OperationArea areaOf(const AreaSettings& settings, const Workpiece& workpiece, const Context& context,
                     const Canvas* canvas) {
    if (!settings.hasBorder() && !settings.avoidsFaces()) return {};
    const TriangleMesh& mesh = partOf(workpiece).mesh();
    std::optional<Canvas> own;
    if (canvas == nullptr) canvas = &own.emplace(mesh, context, cadFacesOf(workpiece));
    OperationArea area{.drawn = drawnRegion(settings, workpiece, context)};
    AreaPainter painter(workpiece, *canvas, settings.patchAngle, area.warnings);
    const Paint chosen = painter.painted(settings.faces, settings.strokes, "Faces to machine", context);
    const Paint avoided = painter.painted(settings.avoidedFaces, settings.avoidedStrokes, "Faces to avoid", context);
    std::optional<BorderIndex> drawn;
    if (area.drawn && settings.containment == AreaSettings::Containment::Contact) drawn.emplace(*area.drawn);

    const TriangleMesh& tiles = canvas->tiles().mesh;
    const double flattest = std::cos(radians(settings.slopeFrom.value_or(0))) + 1e-6;
    const double steepest = std::cos(radians(settings.slopeTo.value_or(90))) - kUprightFace;
    area.faces = TriangleMesh{tiles.vertices};
    for (std::size_t i = 0; i < tiles.triangles.size(); ++i) {
        const std::array<Vec3, 3> p = tiles.corners(i);
        if (avoided[i]) area.avoided.add(p[0], p[1], p[2]);
        if (avoided[i] || (settings.choosesFaces() && !chosen[i])) continue;
        const double rise = doubleAreaOf(p).normalized().z();
        if (rise <= flattest && rise >= steepest && (!drawn || drawn->contains(xy(p[0] + p[1] + p[2]) / 3)))
            area.faces->triangles.push_back(tiles.triangles[i]);
    }
    return area;
}

std::optional<Region> axisLimitOf(const OperationArea& area, const AreaSettings& settings, const Profile& cutter,
                                  const Context& context) {
    using enum AreaSettings::Containment;
    if (!settings.hasBorder() || !area.faces) return std::nullopt;
    if (settings.containment == Contact) return contactOutline(*area.faces, cutter, context);
    Region region = contactOutline(*area.faces, {}, context);
    if (area.drawn) region = intersect(region, *area.drawn);
    return settings.containment == On ? region : offsetRegion(region, -cutter.radius - kWallBand, context);
}

std::string patchStrokes(const Workpiece& workpiece, std::span<const Vec3> points, const Context& context) {
    const NearestPlaces nearest(partOf(workpiece).mesh(), context);
    std::vector<PaintStroke> strokes;
    for (const Vec3& point : points)
        if (const auto found = nearest.within(point, kInfinity))
            strokes.push_back({.point = found->point, .spread = PaintStroke::Spread::Patch});
    return textOfStrokes(transformed(std::move(strokes), workpiece.placement.inverse()));
}

}  // namespace burin
