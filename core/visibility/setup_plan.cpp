#include "core/visibility/setup_plan.h"

#include <algorithm>

#include "core/base/checked_sort.h"

namespace burin {
namespace {

constexpr double kLargeFace = 0.005;  // Of the whole area.
constexpr std::size_t kMostFaceNormals = 48;
constexpr std::size_t kCheckPointsPerPoint = 4;

using Choice = std::vector<std::size_t>;

/// The axes, +Z first, then the normals of the large flat faces, largest first.
std::vector<Vec3> favouredDirections(const TriangleMesh& mesh, const Context& context) {
    struct Face {
        double area = 0;
        Vec3 normal = Vec3::Zero();
    };
    std::vector<std::pair<std::int64_t, std::uint32_t>> byNormal;
    byNormal.reserve(mesh.triangles.size());
    const auto normalOf = [&](std::size_t triangle) -> Vec3 {
        context.checkpoint();
        return doubleAreaOf(mesh.corners(triangle));
    };
    double total = 0;
    for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) {
        const Vec3 normal = normalOf(i);
        const Vec3 steps = normal.normalized() * 997;
        byNormal.emplace_back((std::lround(steps.x()) * 2048 + std::lround(steps.y())) * 2048 + std::lround(steps.z()),
                              i);
        total += normal.norm();
    }
    checkedSort(byNormal, context);
    std::vector<Face> faces;
    for (auto entry = byNormal.begin(); entry != byNormal.end();) {
        Face face;
        for (const std::int64_t key = entry->first; entry != byNormal.end() && entry->first == key; ++entry) {
            const Vec3 normal = normalOf(entry->second);
            face = {face.area + normal.norm(), face.normal + normal};
        }
        if (face.area > kLargeFace * total) faces.push_back(face);
    }
    std::ranges::stable_sort(faces, std::greater(), &Face::area);
    faces.resize(std::min(faces.size(), kMostFaceNormals));
    std::vector<Vec3> directions{{0, 0, 1}, {0, 0, -1}, {1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}};
    for (const Face& face : faces) {
        const Vec3 normal = face.normal.normalized();
        if (std::ranges::none_of(directions, [&](const Vec3& d) { return (d - normal).norm() < 1e-4; }))
            directions.push_back(normal);
    }
    return directions;
}

/// Set cover over the map's points. Candidates are known by their index, and the first `favoured` win ties.
class Cover {
public:
    Cover(const AreaMap& map, std::size_t favoured, const SetupSearch& search, const Context& context)
        : context_(context),
          sets_(map.directions.size(), BitSet(map.points.size())),
          points_(map.points.size()),
          favoured_(favoured),
          worth_(std::max<std::size_t>(1, std::size_t(search.leastGain * double(points_)))),
          upright_(search.upright && !map.directions.empty() && map.directions[0] == Vec3::UnitZ()),
          most_(search.mostSetups - (upright_ ? 1 : 0)) {
        for (std::size_t point = 0; point < points_; ++point)
            if (!upright_ || !map.cones[point][0])
                for (const std::uint32_t direction : map.cones[point].members()) sets_[direction].set(point);
    }

    /// The greedy choice may start badly, so it is also started from each favoured direction, and from those alone.
    Choice solve() const {
        Choice best = improved(grown({}, favoured_));
        for (std::size_t seed = 0; seed <= std::min<std::size_t>(favoured_, 12); ++seed) {
            const Choice other = improved(seed > 0 ? Choice{seed - 1} : Choice{});
            if (score(other) > score(best)) best = other;
        }
        best = favouring(best);
        if (upright_ && std::ranges::find(best, 0) == best.end()) best.push_back(0);
        return ordered(best);
    }

private:
    BitSet covered(const Choice& choice, std::size_t without = -1) const {
        BitSet all(points_);
        for (std::size_t i = 0; i < choice.size(); ++i)
            if (i != without) all |= sets_[choice[i]];
        return all;
    }

    /// Each set-up costs what it must be worth.
    double score(const Choice& choice) const {
        return double(covered(choice).count()) - double(worth_ * choice.size());
    }

    struct Gain {
        std::size_t candidate = 0, points = 0;
    };
    Gain bestAddition(const BitSet& have, std::size_t among) const {
        context_.checkpoint();
        Gain best;
        for (std::size_t i = 0; i < among; ++i)
            if (const std::size_t points = sets_[i].countWithout(have); points > best.points) best = {i, points};
        return best;
    }

    Choice grown(Choice choice, std::size_t among) const {
        while (choice.size() < most_) {
            const Gain gain = bestAddition(covered(choice), among);
            if (gain.points < worth_) break;
            choice.push_back(gain.candidate);
        }
        return choice;
    }

    /// Exchanges one direction at a time for a better one, until none is.
    Choice exchanged(Choice choice) const {
        for (std::size_t i = 0, settled = 0; settled < choice.size(); i = (i + 1) % choice.size(), ++settled) {
            const BitSet others = covered(choice, i);
            const Gain gain = bestAddition(others, sets_.size());
            if (gain.points <= sets_[choice[i]].countWithout(others)) continue;
            choice[i] = gain.candidate;
            settled = 0;
        }
        return choice;
    }

    /// Grown, then with directions taken out for as long as exchanges make up for them.
    Choice improved(const Choice& start) const {
        Choice best = exchanged(grown(start, sets_.size()));
        while (!best.empty()) {
            std::size_t weakest = 0;
            for (std::size_t i = 1; i < best.size(); ++i)
                if (covered(best, i).count() >= covered(best, weakest).count()) weakest = i;
            Choice fewer = best;
            fewer.erase(fewer.begin() + std::ptrdiff_t(weakest));
            fewer = exchanged(fewer);
            if (score(fewer) <= score(best)) break;
            best = fewer;
        }
        return best;
    }

    /// With favoured directions put in wherever that loses, in all, less than a set-up is worth. One that is
    /// favoured already gives way to a more favoured one only if nothing is lost.
    Choice favouring(Choice choice) const {
        const std::size_t before = covered(choice).count();
        for (std::size_t i = 0; i < choice.size(); ++i) {
            const BitSet others = covered(choice, i);
            const Gain gain = bestAddition(others, std::min(favoured_, choice[i]));
            if (gain.points == 0) continue;
            const std::size_t after = others.count() + gain.points;
            const std::size_t mayLose = choice[i] < favoured_ ? 0 : worth_ - 1;
            if (after + mayLose >= before) choice[i] = gain.candidate;
        }
        return choice;
    }

    /// The first candidate leads, if it is chosen; then always the one that adds most.
    Choice ordered(Choice choice) const {
        std::ranges::sort(choice);
        BitSet have(points_);
        for (auto next = choice.begin(); next != choice.end(); ++next) {
            const auto adds = [&](std::size_t candidate) { return sets_[candidate].countWithout(have); };
            if (*next != 0) std::iter_swap(next, std::ranges::max_element(next, choice.end(), {}, adds));
            have |= sets_[*next];
        }
        return choice;
    }

    const Context& context_;
    std::vector<BitSet> sets_;
    std::size_t points_, favoured_, worth_;
    bool upright_;
    std::size_t most_;
};

}  // namespace

SetupPlan planSetups(const Surface& surface, const Obstacles& obstacles, const SetupSearch& search,
                     const Context& context) {
    const auto refused = [&](const Vec3& direction) {
        return direction.z() < std::cos(radians(search.maxTilt)) - 1e-9 || (search.allows && !search.allows(direction));
    };
    std::vector<Vec3> candidates = favouredDirections(surface.mesh(), context);
    std::erase_if(candidates, refused);
    const std::size_t favoured = candidates.size();
    const SphereGrid grid(search.cells);
    std::ranges::remove_copy_if(grid.centres(), std::back_inserter(candidates), refused);

    const AreaSampler sampler(surface.mesh(), search.triangles, context);
    AreaMap map(candidates);
    refine(map, obstacles, sampler, search.reach, search.points, context.stage(0, 0.8, "Finding the cones"));
    SetupPlan plan;
    if (map.points.empty()) return plan;
    const Context choosing = context.stage(0.8, 1, "Choosing set-ups");
    for (const std::size_t chosen : Cover(map, favoured, search, choosing).solve())
        plan.directions.push_back(candidates[chosen]);

    const std::size_t count = kCheckPointsPerPoint * search.points;
    const std::vector<SurfacePoint> points = sampler.points(count, 2 * count);
    const std::vector<int> firsts = firstToReach(obstacles, points, plan.directions, search.reach, choosing);
    const auto shareOf = [&](int first) { return double(std::ranges::count(firsts, first)) / double(count); };
    for (std::size_t i = 0; i < plan.directions.size(); ++i) plan.gains.push_back(shareOf(int(i)));
    for (std::size_t i = 0; i < count; ++i)
        if (firsts[i] < 0) plan.unreached.push_back(points[i]);
    plan.reached = 1 - double(plan.unreached.size()) / double(count);
    plan.tooTight = shareOf(kTooTight);
    const auto open = std::ranges::count_if(map.cones, [](const BitSet& cone) { return cone.count() > 0; });
    plan.reachable = std::clamp(double(open) / double(map.points.size()), plan.reached, 1 - plan.tooTight);
    return plan;
}

}  // namespace burin
