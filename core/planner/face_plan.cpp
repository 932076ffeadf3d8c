#include "core/planner/face_plan.h"

#include <set>

#include <numeric>
#include "core/base/number.h"
#include "core/pipeline/fixtures.h"
#include "core/planner/tool_chain.h"
#include "core/strategy/finishing/chamfers.h"

namespace burin {
namespace {

/// The share of the floors and walls that is worth a further flat cutter. A sharp inner corner always offers a
/// smaller one a little more, so a slender one must do more for its place.
double worthAMill(const Tool& mill) {
    return mill.diameter < 3 ? 0.06 : mill.diameter < 4 ? 0.02 : mill.diameter < 6 ? 0.006 : 0.002;
}

}  // namespace

FacePlan::FacePlan(const Job& job, const Workpiece& workpiece, std::span<const Survey> surveys,
                   std::span<const SurfacePoint> points, const std::vector<bool>& bare, std::vector<KitTool>& kit,
                   const Context& context)
    : job_(job),
      workpiece_(workpiece),
      surveys_(surveys),
      points_(points),
      kit_(kit),
      all_(sideMillsOf(kit)),
      holes_(job, *workpiece.surface, surveys, kit, all_, context.stage(0, 0.2)),
      areaOfPoint_(workpiece.surface->report().area / double(points.size())),
      done_(bare),
      misses_(points.size(), Miss::Hidden),
      setups_(surveys.size()) {
    for (std::size_t i = 0; i < points.size(); ++i)
        if (holes_.drilledTriangles()[points[i].triangle]) markDone(i);
    for (std::size_t setup = 0; setup < surveys.size(); ++setup) {
        context.report(0.2 + 0.8 * double(setup) / double(surveys.size()));
        const std::vector<Face> faces =
            findFaces(*workpiece.surface, surveys[setup].toPart().col(2), context.stage(0, 0));
        setups_[setup].kinds = kindsOfTriangles(*workpiece.surface, faces);
        chooseFaceMill(setup);
        chooseCones(setup, faces, context.stage(0, 0));
        chooseBullNoses(setup, faces, context.stage(0, 0));
        for (const KitTool* const mill : all_)
            setups_[setup].reaches.push_back(
                surveys[setup].sideMilling(points, setups_[setup].kinds, mill->longest, context.stage(0, 0)));
        surveys[setup].release();
    }
    const std::vector<std::size_t> chosen = millsThatPay();
    for (std::size_t setup = 0; setup < surveys.size(); ++setup) shareOut(setup, chosen);
}

/// On a tilting table the stock's top is not square to most set-ups, so only the first is faced.
void FacePlan::chooseFaceMill(std::size_t index) {
    Setup& setup = setups_[index];
    const Eigen::Matrix3d& toPart = surveys_[index].toPart();
    if (!hasStock(job_) || (index > 0 && machineOf(job_) != Machine::ThreeAxis)) return;
    const Box3 stock = blankIn(job_, workpiece_, toPart);
    setup.top = turnedBounds(workpiece_.surface->mesh(), toPart.transpose()).max().z();
    if (stock.max().z() < setup.top + 0.05 || surveys_[index].topOfFixtures() > setup.top - 0.01) return;
    for (KitTool* const mill : toolsWhere(kit_, isFaceMill))
        if (setup.faceMill == nullptr && xy(stock.sizes()).minCoeff() > mill->longest.diameter / 2)
            setup.faceMill = mill;
    for (std::size_t i = 0; i < points_.size() && setup.faceMill != nullptr; ++i) {
        if (setup.kinds[points_[i].triangle] != FaceKind::Floor ||
            points_[i].position.dot(toPart.col(2)) < setup.top - 0.002)
            continue;
        markDone(i);
        setup.flatTop = true;
    }
}

void FacePlan::chooseCones(std::size_t index, std::span<const Face> faces, const Context& context) {
    constexpr double kSpare = 3;
    const Survey& survey = surveys_[index];
    std::vector<double> slopes(workpiece_.surface->mesh().triangles.size());
    for (const Face& face : faces)
        if (face.kind == FaceKind::Chamfer)
            for (const std::uint32_t triangle : face.triangles) slopes[triangle] = face.slope;
    std::vector<std::size_t> left;
    for (std::size_t i = 0; i < points_.size(); ++i)
        if (!done_[i] && slopes[points_[i].triangle] > 0) left.push_back(i);
    const std::vector<KitTool*> cones =
        toolsWhere(kit_, [](const Tool& tool) { return tool.mills() && tool.shape == ToolShape::Cone; });
    for (const std::size_t i : left)
        if (std::ranges::none_of(
                cones, [&](const KitTool* cone) { return suitsChamfer(cone->longest, slopes[points_[i].triangle]); }))
            uncutChamfers_.push_back(slopes[points_[i].triangle]);
    for (KitTool* const cone : cones) {
        std::vector<Vec3> tips;
        const Profile cutter = assemblyOf(cone->longest)[0];
        std::erase_if(left, [&](std::size_t i) {
            if (!suitsChamfer(cone->longest, slopes[points_[i].triangle])) return false;
            const Vec3 point = survey.toPart().transpose() * points_[i].position,
                       normal = survey.toPart().transpose() * points_[i].normal;
            const Vec2 axis = xy(point) + xy(normal).normalized() * (cutter.flat + 0.1);
            if (survey.restingHeight(axis, cone->longest, point.z() - 1, context) > point.z()) return false;
            tips.push_back(withZ(axis, point.z() - cutter.rise(cutter.radius)));
            markDone(i);
            return true;
        });
        if (tips.empty()) continue;
        setups_[index].cones.push_back(cone);
        cone->needed = std::max(
            cone->needed, survey.greatestRise(tips, cone->holderBodies(kSpare + cutter.radius), context) + kSpare);
    }
}

/// A fillet between a wall and a floor takes one pass of a cutter with that corner.
void FacePlan::chooseBullNoses(std::size_t index, std::span<const Face> faces, const Context& context) {
    constexpr double kSpare = 3;
    const Survey& survey = surveys_[index];
    const Vec3 up = survey.toPart().col(2);
    std::set<double> floors, feetOfWalls;
    for (const Face& face : faces) {
        if (face.kind == FaceKind::Floor) floors.insert(face.high);
        if (face.kind != FaceKind::Wall) continue;
        for (const std::uint32_t triangle : face.triangles) {
            const auto [a, b, c] = workpiece_.surface->mesh().corners(triangle);
            feetOfWalls.insert(std::min({a.dot(up), b.dot(up), c.dot(up)}));
        }
    }
    for (KitTool* const bull :
         toolsWhere(kit_, [](const Tool& tool) { return tool.shape == ToolShape::Bull && tool.cornerRadius > 0; })) {
        std::vector<std::size_t> own;
        std::vector<Vec3> tips;
        std::size_t halfWayUp = 0;
        for (std::size_t i = 0; i < points_.size(); ++i) {
            const double rise = points_[i].normal.dot(up);
            if (done_[i] || rise < 0 || setups_[index].kinds[points_[i].triangle] != FaceKind::Sculptured) continue;
            const Vec3 tip = survey.tipFor(points_[i], bull->longest);
            const double slack = 0.08 * bull->longest.cornerRadius;  // A facet's normal is that of its middle.
            const auto floor = floors.lower_bound(tip.z() - slack);
            const Vec2 aside = xy(Vec3(survey.toPart().transpose() * points_[i].normal)).normalized() * 2 * slack;
            if (floor == floors.end() || *floor > tip.z() + slack ||
                survey.restingHeight(xy(tip) + aside, bull->longest, *floor, context) > *floor + 0.02)
                continue;
            const auto foot = feetOfWalls.lower_bound(*floor + 0.8 * bull->longest.cornerRadius);
            if (foot == feetOfWalls.end() || *foot > *floor + 1.2 * bull->longest.cornerRadius) continue;
            own.push_back(i);
            tips.push_back(tip);
            halfWayUp += rise < 0.7 ? 1 : 0;
        }
        if (halfWayUp < 5 || 3 * halfWayUp < own.size()) continue;
        for (const std::size_t i : own) markDone(i);
        setups_[index].bulls.push_back(bull);
        bull->needed = std::max(bull->needed, survey.greatestRise(tips, bull->holderBodies(kSpare), context) + kSpare);
    }
}

/// The fewest that reach all which is worth reaching, as indices into `all_`.
std::vector<std::size_t> FacePlan::millsThatPay() const {
    std::vector<std::vector<bool>> reached(all_.size(), std::vector<bool>(points_.size()));
    for (const Setup& setup : setups_)
        for (std::size_t mill = 0; mill < all_.size(); ++mill)
            for (std::size_t i = 0; i < points_.size(); ++i)
                if (!done_[i] && setup.reaches[mill][i].miss == Miss::None) reached[mill][i] = true;
    const auto reachOf = [&](std::span<const std::size_t> mills) {
        double count = 0;
        for (std::size_t i = 0; i < points_.size(); ++i)
            count += std::ranges::any_of(mills, [&](std::size_t mill) { return bool(reached[mill][i]); }) ? 1 : 0;
        return count;
    };
    std::vector<std::size_t> every(all_.size());
    std::iota(every.begin(), every.end(), 0);
    const double most = reachOf(every);
    std::size_t count = 0;
    double wanted = 0;
    for (std::size_t mill = 0; mill < all_.size(); ++mill)
        if (const double with = reachOf(std::span(every).first(mill + 1));
            with - wanted > worthAMill(all_[mill]->longest) * most)
            std::tie(count, wanted) = std::pair(mill + 1, with);
    return withEnoughReach({}, count, wanted, 0.001 * most, reachOf);
}

void FacePlan::shareOut(std::size_t index, std::span<const std::size_t> chosen) {
    Setup& setup = setups_[index];
    const auto firstToReach = [&](std::size_t i) {
        return std::ranges::find_if(chosen,
                                    [&](std::size_t mill) { return setup.reaches[mill][i].miss == Miss::None; });
    };
    for (const std::size_t& mill : chosen) {
        std::vector<std::size_t> own;
        for (std::size_t i = 0; i < points_.size(); ++i)
            if (!done_[i] && firstToReach(i) != chosen.end() && *firstToReach(i) == mill) own.push_back(i);
        if (double(own.size()) < 2e-4 * double(points_.size())) continue;
        setup.mills.push_back(all_[mill]);
        for (const std::size_t i : own) markDone(i);
        setup.share.insert(setup.share.end(), own.begin(), own.end());
    }
    holes_.addBoringMills(index, setup.mills);
    std::ranges::sort(setup.mills);
    for (std::size_t i = 0; i < points_.size(); ++i) {
        for (const KitTool* const mill : setup.mills) {
            const Miss miss = setup.reaches[indexOf(mill)][i].miss;
            if (miss == Miss::None && !done_[i]) setup.share.push_back(i);
            done_[i] = done_[i] || miss == Miss::None;
            misses_[i] = std::max(misses_[i], miss);
        }
    }
}

bool FacePlan::leavesWallsToFlats(const KitTool& ball) const {
    return !all_.empty() && all_.back()->longest.diameter <= ball.longest.diameter &&
           all_.back()->longest.stickout >= ball.longest.stickout / 2;
}

bool FacePlan::hasWork(std::size_t setup) const {
    return setups_[setup].flatTop || !setups_[setup].mills.empty() || !setups_[setup].cones.empty() ||
           !setups_[setup].bulls.empty() || !holes_.drilledIn(setup).empty();
}

double FacePlan::lowestIn(std::size_t index) const {
    const Setup& setup = setups_[index];
    const Vec3 up = surveys_[index].toPart().col(2);
    double lowest = kInfinity;
    for (const std::size_t i : setup.share) lowest = std::min(lowest, points_[i].position.dot(up));
    return lowest;
}

std::optional<double> FacePlan::addFacing(std::size_t index, std::vector<Step>& steps) {
    const Setup& setup = setups_[index];
    if (setup.faceMill == nullptr) return std::nullopt;
    const double left = setup.flatTop ? 0 : job_.plan.number("allowance");
    const double thickness = blankIn(job_, workpiece_, surveys_[index].toPart()).max().z() - setup.top - left;
    if (thickness < 0.05) return std::nullopt;
    setup.faceMill->needed = std::max(setup.faceMill->needed, thickness + 3);
    steps.push_back({.setup = index,
                     .kind = "face",
                     .tool = setup.faceMill,
                     .name = "Face",
                     .values = {{"stepdown", setup.faceMill->data.stepdown}, {"allowance", left}}});
    return setup.top + left;
}

void FacePlan::addFinishing(std::size_t index, std::span<KitTool* const> roughers, double stepdown,
                            std::vector<Step>& steps, const Context& context) {
    const Setup& setup = setups_[index];
    const Value allowance = job_.plan.get("allowance");
    holes_.addDrilling(index, steps, context);
    std::vector<std::size_t> left = setup.share;
    bool hasFloors = false;
    for (KitTool* const mill : all_) {
        const bool needed = std::ranges::count(setup.mills, mill) > 0;
        if (!needed && std::ranges::count(roughers, mill) == 0) continue;
        const std::vector<Survey::Reach>& reaches = setup.reaches[indexOf(mill)];
        const auto reachable = [&](std::size_t i) { return reaches[i].miss == Miss::None; };
        if (!needed &&
            double(std::ranges::count_if(left, reachable)) * areaOfPoint_ < 4 * square(mill->longest.diameter))
            continue;
        std::vector<Vec3> tips;
        std::size_t walls = 0;
        for (const std::size_t i : left) {
            if (!reachable(i)) continue;
            tips.push_back(reaches[i].tip);
            walls += isWall(index, i) ? 1 : 0;
        }
        std::erase_if(left, reachable);
        const double spacing = std::sqrt(areaOfPoint_),
                     margin = Machining().holderClearance + job_.plan.number("allowance") + stepdown + spacing;
        if (!tips.empty())
            mill->needed = std::max(
                mill->needed,
                surveys_[index].greatestRise(tips, mill->holderBodies(margin + mill->longest.diameter), context) +
                    margin + 2);
        // A smaller cutter's pass along the walls takes the little that a larger one leaves of the floors.
        const double leastFloors = hasFloors && walls > 0 ? square(mill->longest.diameter) : 0;
        const bool finishesFloors = double(tips.size() - walls) * areaOfPoint_ > leastFloors;
        hasFloors |= finishesFloors;
        if (finishesFloors)
            steps.push_back({.setup = index,
                             .kind = "floors",
                             .tool = mill,
                             .name = "Finish floors",
                             .values = {{"rough_allowance", allowance}}});
        holes_.addBoring(index, *mill, steps, context);
        const auto outsideHoles = [&](const Vec3& tip) { return !holes_.isInBore(index, tip); };
        if (walls > 0 && std::ranges::any_of(tips, outsideHoles))
            steps.push_back({.setup = index,
                             .kind = "walls",
                             .tool = mill,
                             .name = "Finish walls",
                             .values = {{"rough_allowance", allowance}}});
    }
    for (KitTool* const bull : setup.bulls)
        steps.push_back({.setup = index,
                         .kind = "walls",
                         .tool = bull,
                         .name = "Finish fillets",
                         .values = {{"rough_allowance", allowance}, {"fillets_only", true}}});
    for (KitTool* const cone : setup.cones)
        steps.push_back({.setup = index, .kind = "chamfer", .tool = cone, .name = "Chamfer"});
    holes_.addLastCuts(index, steps, context);
}

std::vector<std::string> FacePlan::lacking() const {
    std::vector<std::string> notes = holes_.lacking();
    std::set<long> angles;
    for (const double slope : uncutChamfers_) angles.insert(std::lround(180 - 2 * slope));
    for (const long angle : angles)
        notes.push_back(fmt::format("A {}° cone would cut the part's chamfers of that angle in one pass.", angle));
    const auto onWalls = std::ranges::count(setups_[0].kinds, FaceKind::Wall);
    if (all_.empty() && !kit_.empty() && onWalls > 0)
        notes.emplace_back("A flat end mill would finish the upright walls far sooner, and into their corners.");
    return notes;
}

}  // namespace burin
