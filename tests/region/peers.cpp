#include "tests/region/peers.h"

#include <geos_c.h>

#include <nlohmann/json.hpp>
#include <polyclipping/clipper.hpp>

#include "core/base/error.h"
#include "core/base/file.h"

namespace burin::test {
namespace {

GEOSContextHandle_t geos() {
    static const auto handle = GEOS_init_r();
    return handle;
}

std::shared_ptr<void> owned(GEOSGeometry* geometry) {
    ensure(geometry != nullptr, "GEOS gives a geometry");
    return {geometry, [](void* pointer) { GEOSGeom_destroy_r(geos(), static_cast<GEOSGeometry*>(pointer)); }};
}

GEOSGeometry* ringOf(Polyline2 points) {
    points.push_back(points.front());
    return GEOSGeom_createLinearRing_r(geos(),
                                       GEOSCoordSeq_copyFromBuffer_r(geos(), points[0].data(), points.size(), 0, 0));
}

}  // namespace

std::vector<Polyline2> loopsInFile(const std::filesystem::path& path) {
    const nlohmann::json file = nlohmann::json::parse(readFile(path));
    std::vector<Polyline2> loops;
    for (const nlohmann::json& loop : file.at("loops")) {
        loops.emplace_back();
        for (const nlohmann::json& point : loop)
            loops.back().emplace_back(point[0].get<double>(), point[1].get<double>());
    }
    return loops;
}

Region clipperOffset(const Region& region, double distance, double tolerance) {
    constexpr double kScale = 1e9;
    const Vec2 origin = bounds(region).center();
    ClipperLib::ClipperOffset offsetter(2, tolerance * kScale);
    for (const Polyline2& loop : flatten(region, tolerance)) {
        ClipperLib::Path path;
        for (const Vec2& point : loop) {
            path.emplace_back(std::llround((point - origin).x() * kScale), std::llround((point - origin).y() * kScale));
        }
        offsetter.AddPath(path, ClipperLib::jtRound, ClipperLib::etClosedPolygon);
    }
    ClipperLib::Paths paths;
    offsetter.Execute(paths, distance * kScale);
    Region result;
    for (const ClipperLib::Path& path : paths) {
        result.loops.emplace_back();
        for (const ClipperLib::IntPoint& p : path) result.loops.back().push_back({origin + Vec2(p.X, p.Y) / kScale});
    }
    return result;
}

GeosRegion::GeosRegion(const Region& region, double tolerance) : tolerance_(tolerance) {
    std::vector<GEOSGeometry*> polygons;
    for (const Region& part : components(region)) {
        std::vector<GEOSGeometry*> rings;
        for (const Loop& loop : part.loops) rings.push_back(ringOf(flatten(loop, tolerance)));
        polygons.push_back(GEOSGeom_createPolygon_r(geos(), rings[0], rings.data() + 1, rings.size() - 1));
    }
    geometry_ = owned(GEOSGeom_createCollection_r(geos(), GEOS_MULTIPOLYGON, polygons.data(), polygons.size()));
}

GeosRegion GeosRegion::buffer(double distance) const {
    const double step = 2 * std::acos(std::max(0.0, 1 - tolerance_ / std::abs(distance)));
    const int perQuadrant = static_cast<int>(std::ceil(kPi / 2 / step));
    return {owned(GEOSBuffer_r(geos(), static_cast<GEOSGeometry*>(geometry_.get()), distance, perQuadrant)),
            tolerance_};
}

double GeosRegion::area() const {
    double value = 0;
    ensure(GEOSArea_r(geos(), static_cast<GEOSGeometry*>(geometry_.get()), &value) == 1, "GEOS gives an area");
    return value;
}

}  // namespace burin::test
