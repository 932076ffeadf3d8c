#include "core/strategy/finishing/creases.h"

#include "core/base/parallel.h"
#include "core/base/point_index.h"
#include "core/toolpath/drape.h"
#include "core/toolpath/pass.h"
#include "core/toolpath/simplify.h"

namespace burin {
namespace {

/// Finds creases where they cross straight lines, and follows them between such crossings. One for each thread.
class CreaseFinder {
public:
    CreaseFinder(const Machining& machining, double angle)
        : bottom_(machining.bottom),
          tolerance_(machining.pathTolerance()),
          angle_(radians(angle)),
          probe_(machining.probe()),
          shrunk_(probe_.grown(-tolerance_)),
          draper_(probe_, tolerance_) {}

    /// The points at which the tool's path over the line turns sharply upward.
    Pass kinksOn(const Vec2& from, const Vec2& to, double share = 1) {
        const Vec2 along = (to - from).normalized();
        const Pass profile = draper_.sketch(from, to, bottom_);
        const auto climb = [&](std::size_t i) {
            const Vec3 step = profile[i + 1] - profile[i];
            return std::atan2(step.z(), xy(step).dot(along));
        };
        Pass kinks;
        for (std::size_t first = 1, last = 1; first + 1 < profile.size(); first = ++last) {
            std::size_t lowest = first;  // One kink may be spread over points that are close together.
            while (last + 2 < profile.size() && (profile[last + 1] - profile[first]).norm() < 12 * tolerance_)
                if (profile[++last].z() < profile[lowest].z()) lowest = last;
            // Where the bottom stops the tool rather than the part, it touches only once.
            if (climb(last) - climb(first - 1) >= angle_ * share &&
                probe_.drop(xy(profile[lowest]), bottom_ - 1) > bottom_ - tolerance_)
                kinks.push_back(profile[lowest]);
        }
        return kinks;
    }

    /// Appends clear moves along the crease from `a` to `b`; false when they stop short of `b`.
    bool follow(const Vec3& a, const Vec3& b, Pass& out, int depth = 0) {
        const Vec3 middle = (a + b) / 2;
        const bool isClear = !shrunk_.hits(a, b, Known::BothEnds);
        if (!isClear || middle.z() - probe_.drop(xy(middle), bottom_) > 4 * tolerance_) {
            if (const std::optional<Vec3> between = depth < kDeepest ? kinkBetween(a, b) : std::nullopt)
                return follow(a, *between, out, depth + 1) && follow(*between, b, out, depth + 1);
        }
        if (isClear) out.push_back(b);
        return isClear;
    }

    Pass thinned(const Pass& pass) {
        return simplifySafely(
            pass, tolerance_, [&](const Vec3& a, const Vec3& b) { return !shrunk_.hits(a, b, Known::BothEnds); },
            [](const Vec3&, const Vec3& b, Pass& out) { out.push_back(b); });
    }

private:
    static constexpr int kDeepest = 5;

    std::optional<Vec3> kinkBetween(const Vec3& a, const Vec3& b) {
        const Vec3 middle = (a + b) / 2;
        const double length = (b - a).norm();
        if (xy(b - a).norm() < tolerance_) return std::nullopt;
        const Vec2 across = leftOf(xy(b - a)).normalized() * std::max(length / 2, 20 * tolerance_);
        const Pass kinks = kinksOn(xy(middle) - across, xy(middle) + across, 0.5);
        const auto gap = [&](const Vec3& kink) { return (kink - middle).norm(); };
        const auto nearest = std::ranges::min_element(kinks, {}, gap);
        return nearest != kinks.end() && gap(*nearest) < 0.7 * length ? std::optional(*nearest) : std::nullopt;
    }

    double bottom_, tolerance_, angle_;
    Probe probe_, shrunk_;
    Draper draper_;
};

}  // namespace

std::vector<Pass> chainsOf(const Pass& points, double reach) {
    const PointIndex index(points, reach);
    std::vector<std::tuple<double, std::uint32_t, std::uint32_t>> pairs;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
        index.search(points[i], [&](std::uint32_t j) {
            if (j > i) pairs.emplace_back((points[i] - points[j]).norm(), i, j);
            return false;
        });
    }
    std::ranges::sort(pairs);
    std::vector<std::vector<std::uint32_t>> neighbours(points.size());
    const auto accepts = [&](std::uint32_t at, std::uint32_t other) {
        if (neighbours[at].size() != 1) return neighbours[at].empty();
        const Vec3 back = points[neighbours[at][0]] - points[at];
        return back.norm() < reach / 30 || back.normalized().dot((points[other] - points[at]).normalized()) < 0.8;
    };
    for (const auto& [distance, i, j] : pairs) {
        if (!accepts(i, j) || !accepts(j, i)) continue;
        neighbours[i].push_back(j);
        neighbours[j].push_back(i);
    }

    std::vector<Pass> chains;
    for (std::size_t i = 0; i < points.size(); ++i)
        if (neighbours[i].empty()) chains.push_back({points[i]});
    for (const std::size_t degree : {1, 2}) {  // Open chains from their ends, then rings.
        for (std::uint32_t start = 0; start < points.size(); ++start) {
            if (neighbours[start].size() != degree) continue;
            Pass& chain = chains.emplace_back(1, points[start]);
            for (std::uint32_t at = start; !neighbours[at].empty();) {
                const std::uint32_t next = neighbours[at].back();
                neighbours[at].pop_back();
                std::erase(neighbours[next], at);
                chain.push_back(points[at = next]);
            }
        }
    }
    return chains;
}

std::vector<Pass> creasePasses(const Machining& machining, double angle, const Context& context, const TipZone* zone) {
    const double radius = machining.probe().cutter().radius;
    const Box2 part = xy(machining.part->bounds());
    const Box2 area(part.min().array() - radius, part.max().array() + radius);
    const double spacing = std::max(radius / 4, area.sizes().maxCoeff() / 2000);
    const Eigen::Vector2i lines = (area.sizes() / spacing).cast<int>().array() + 1;

    std::vector<Pass> kinks(lines.sum());
    parallelFor(kinks.size(), context.stage(0, 0.7), [&](std::size_t line) {
        const int axis = int(line) < lines.x() ? 0 : 1;
        Vec2 from = area.min();
        Vec2 to = area.max();
        from[axis] = to[axis] = from[axis] + spacing * (double(line) - axis * lines.x() + 0.37);
        CreaseFinder finder(machining, angle);
        for (const auto& [begin, end] : spansIn(zone, from, to))
            std::ranges::copy(finder.kinksOn(begin, end), std::back_inserter(kinks[line]));
    });
    Pass points;
    for (const Pass& some : kinks) points.insert(points.end(), some.begin(), some.end());

    const std::vector<Pass> chains = chainsOf(points, 3 * spacing);
    std::vector<std::vector<Pass>> followed(chains.size());
    parallelFor(chains.size(), context.stage(0.7, 1), [&](std::size_t i) {
        CreaseFinder finder(machining, angle);
        std::vector<Pass>& passes = followed[i];
        passes.push_back({chains[i][0]});
        for (std::size_t k = 1; k < chains[i].size(); ++k) {
            context.checkpoint();
            if (!finder.follow(chains[i][k - 1], chains[i][k], passes.back())) passes.push_back({chains[i][k]});
        }
        for (Pass& pass : passes) pass = finder.thinned(pass);
    });
    std::vector<Pass> passes;
    for (std::vector<Pass>& some : followed)
        for (Pass& pass : some)
            if (lengthOf(pass) > spacing) passes.push_back(std::move(pass));
    return passes;
}

}  // namespace burin
