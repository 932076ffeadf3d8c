#include "ui/view/snaps.h"

#include "core/base/error.h"
#include "core/pipeline/job_stock.h"

namespace burin::ui {
namespace {

constexpr double kSnapReach = 1.6;  ///< In radii of the aim.

void addBoxPlaces(const Box3& box, const QString& owner, std::vector<Snap>& places) {
    for (const double z : {box.max().z(), box.min().z()})
        for (int i = 0; i < 9; ++i) {
            const int across = i % 3, along = i / 3;
            const Vec2 place = xy(box.min()) + xy(box.sizes()).cwiseProduct(Vec2(across, along)) / 2;
            const char* const name = i == 4 ? "Centre of the " : i % 2 == 0 ? "Corner of the " : "Side of the ";
            places.push_back({withZ(place, z), name + owner});
        }
}

}  // namespace

Snaps::Snaps(Session& session, ViewArea& view) : QObject(&view), session_(session) {}

const std::vector<Hole>& Snaps::holes() {
    constexpr std::size_t kMostTriangles = 500'000;  // More would hold the window up.
    const auto& surface = session_.workpiece().surface;
    if (holesOf_.lock() != surface || !surface)
        holes_ =
            surface && surface->mesh().triangles.size() <= kMostTriangles ? findHoles(*surface) : std::vector<Hole>();
    holesOf_ = surface;
    return holes_;
}

std::vector<Snap> Snaps::fixedPlaces() {
    std::vector<Snap> places;
    for (const Hole& hole : holes()) {
        const QString name = "Centre of a Ø" + lengthText(hole.diameter, session_.unit()) + " hole";
        places.push_back({hole.top, name});
        if (hole.through) places.push_back({hole.bottom(), name});
    }
    if (const auto& surface = session_.workpiece().surface) addBoxPlaces(surface->bounds(), "part", places);
    try {
        if (const std::optional<Stock> stock = stockOf(session_.job(), session_.workpiece()))
            addBoxPlaces(stock->box, "stock", places);
    } catch (const InputError&) {
        return places;  // The stock's page says what is wrong.
    }
    return places;
}

std::optional<Snap> Snaps::at(const render::Aim& aim) {
    const std::vector<Snap> places = fixedPlaces();
    std::vector<Vec3> points;
    std::ranges::transform(places, std::back_inserter(points), &Snap::point);
    render::Aim wide{aim.ray, kSnapReach * aim.radius, aim.face};
    if (const auto nearest = render::pickPoint(points, wide)) return places[*nearest];
    if (!aim.face) return std::nullopt;
    const std::array<Vec3, 3> corners = session_.workpiece().surface->mesh().corners(aim.face->triangle);
    wide.radius = aim.radius;
    // On a fine mesh some vertex is always near, and means nothing.
    const bool coarse = std::ranges::any_of(
        corners, [&](const Vec3& each) { return (each - aim.face->point).norm() > 4 * aim.radius; });
    if (const auto nearest = coarse ? render::pickPoint(corners, wide) : std::nullopt)
        return Snap{corners[*nearest], "Corner"};
    return Snap{aim.face->point, "On the part"};
}

const Hole* Snaps::holeAt(const render::Aim& aim) {
    for (const Hole& hole : holes()) {
        if (aim.face && std::ranges::count(hole.triangles, aim.face->triangle) > 0) return &hole;
        const double slope = aim.ray.direction.dot(hole.axis);
        if (std::abs(slope) < 0.1 || (slope > 0 && !hole.through)) continue;
        const Vec3 mouth = slope < 0 ? hole.top : hole.bottom();
        const Vec3 crossing = aim.ray.origin + aim.ray.direction * (mouth - aim.ray.origin).dot(hole.axis) / slope;
        if ((crossing - mouth).norm() < hole.diameter / 2 && aim.sees(crossing)) return &hole;
    }
    return nullptr;
}

Job withOriginAt(Job job, const Workpiece& workpiece, const Vec3& place) {
    const Transform& placement = workpiece.placement;
    const Vec3 inFile = placement.inverse() * place * placement.linear().col(0).norm();
    job.setup.parse("origin", "point");
    job.setup.set("origin_point", std::vector<double>(inFile.begin(), inFile.end()));
    const auto keepInPlace = [&](Parameters& owner) {
        if (!owner.isSet("box")) return;
        std::vector<double> corners = owner.list("box");
        for (std::size_t i = 0; i < corners.size(); ++i) corners[i] -= place[Eigen::Index(i % 3)];
        owner.set("box", corners);
    };
    keepInPlace(job.stock);
    for (Parameters& fixture : job.fixtures) keepInPlace(fixture);
    return job;
}

}  // namespace burin::ui
