#include "core/strategy/scallop/tip_surface.h"

#include <unordered_map>

#include "core/base/parallel.h"
#include "core/toolpath/simplify.h"

namespace burin {
namespace {

constexpr std::uint32_t kNoVertex = -1;

/// Where the way from a clear place to a blocked one meets the part, within `precision`. The place given is clear.
Vec3 lastClearBetween(Probe& probe, Vec3 clear, Vec3 blocked, double precision) {
    while ((clear - blocked).squaredNorm() > square(precision)) {
        const Vec3 middle = (clear + blocked) / 2;
        (probe.hits(middle) ? blocked : clear) = middle;
    }
    return clear;
}

/// Drops on a grid, joined by triangles. A steep edge of the grid gets further points, a cell apart in height.
class TipMesher {
public:
    TipMesher(const Probe& probe, double cell, double floor) : probe_(probe), cell_(cell), floor_(floor) {
        const Box2 part = xy(probe.tree().bounds());
        const double margin = probe.cutter().radius + 1.63 * cell;  // Off the round figures at which walls stand.
        origin_ = part.min().array() - margin;
        counts_ = ((part.sizes().array() + 2 * margin) / cell).cast<int>() + 2;
    }

    TriangleMesh mesh(const TipZone& zone, const Context& context) {
        drop(zone, context.stage(0, 0.5));
        climbEdges(context.stage(0.5, 1));
        for (int y = 0; y + 1 < counts_.y(); ++y) {
            context.checkpoint();
            for (int x = 0; x + 1 < counts_.x(); ++x) {
                addTriangles({vertexAt(x, y), vertexAt(x + 1, y), vertexAt(x + 1, y + 1)});
                addTriangles({vertexAt(x, y), vertexAt(x + 1, y + 1), vertexAt(x, y + 1)});
            }
        }
        return std::move(mesh_);
    }

private:
    struct Ladder {
        std::uint32_t low, high;
        Pass rungs;
    };

    static std::uint64_t keyOf(std::uint64_t low, std::uint64_t high) { return low << 32U | high; }
    std::uint32_t vertexAt(int x, int y) const { return vertices_[std::size_t(y) * counts_.x() + x]; }
    double heightOf(std::uint32_t vertex) const { return mesh_.vertices[vertex].z(); }
    bool isSteep(std::uint32_t low, std::uint32_t high) const { return heightOf(high) - heightOf(low) > 1.4 * cell_; }

    void drop(const TipZone& zone, const Context& context) {
        for (int y = 0; y < counts_.y(); ++y) {
            for (int x = 0; x < counts_.x(); ++x) {
                const Vec2 at = origin_ + Vec2(x, y) * cell_;
                vertices_.push_back(zone.borders(at) ? std::uint32_t(mesh_.vertices.size()) : kNoVertex);
                if (vertices_.back() != kNoVertex) mesh_.vertices.push_back(withZ(at, 0));
            }
        }
        parallelRuns(mesh_.vertices.size(), 512, context, [&](std::size_t begin, std::size_t end) {
            Probe probe = probe_;
            for (Vec3& vertex : std::span(mesh_.vertices).subspan(begin, end - begin))
                vertex.z() = probe.drop(xy(vertex), floor_);
        });
    }

    Pass rungsBetween(Probe& probe, const Vec3& low, const Vec3& high) const {
        const double precision = cell_ / 200;
        const Vec2 nudge = xy(high - low).normalized() * precision;
        Pass rungs;
        Vec2 clear = xy(low);
        for (int level = int(std::ceil(low.z() / cell_ + 0.2)); level * cell_ < high.z() - 0.2 * cell_; ++level) {
            const double z = level * cell_;
            if (!probe.hits(withZ(clear + nudge, z)))
                clear = xy(lastClearBetween(probe, withZ(clear, z), withZ(xy(high), z), precision));
            rungs.push_back(withZ(clear, z));
        }
        return rungs;
    }

    void climbEdges(const Context& context) {
        std::vector<std::vector<Ladder>> rows(counts_.y());
        parallelFor(rows.size(), context, [&](std::size_t row) {
            Probe probe = probe_;
            for (int x = 0, y = int(row); x < counts_.x(); ++x) {
                for (const auto& [u, v] : {std::pair(1, 0), {0, 1}, {1, 1}}) {
                    if (x + u == counts_.x() || y + v == counts_.y()) continue;
                    std::uint32_t low = vertexAt(x, y), high = vertexAt(x + u, y + v);
                    if (low == kNoVertex || high == kNoVertex) continue;
                    if (heightOf(low) > heightOf(high)) std::swap(low, high);
                    if (isSteep(low, high))
                        rows[row].push_back(
                            {low, high, rungsBetween(probe, mesh_.vertices[low], mesh_.vertices[high])});
                }
            }
        });
        for (const std::vector<Ladder>& row : rows) {
            for (const Ladder& ladder : row) {
                rungs_[keyOf(ladder.low, ladder.high)] = {mesh_.vertices.size(), ladder.rungs.size()};
                mesh_.vertices.insert(mesh_.vertices.end(), ladder.rungs.begin(), ladder.rungs.end());
            }
        }
    }

    /// Appends the vertices after the chain's last, up to `high`.
    void climbTo(std::uint32_t high, std::vector<std::uint32_t>& chain) const {
        if (isSteep(chain.back(), high)) {
            const auto [first, count] = rungs_.at(keyOf(chain.back(), high));
            for (std::uint32_t i = 0; i < count; ++i) chain.push_back(first + i);
        }
        chain.push_back(high);
    }

    /// Zips the two ways from the lowest corner to the highest. The corners are anticlockwise.
    void addTriangles(TriangleMesh::Triangle corners) {
        if (std::ranges::count(corners, kNoVertex) > 0) return;
        const auto height = [&](std::uint32_t vertex) { return heightOf(vertex); };
        std::ranges::rotate(corners, std::ranges::min_element(corners, {}, height));
        const std::uint32_t top = heightOf(corners[1]) > heightOf(corners[2]) ? corners[1] : corners[2];
        if (!isSteep(corners[0], top)) return mesh_.triangles.push_back(corners);
        right_.assign(1, corners[0]);
        left_.assign(1, corners[0]);
        climbTo(corners[1], right_);
        climbTo(corners[2], left_);
        climbTo(top, top == corners[1] ? left_ : right_);
        mesh_.triangles.push_back({corners[0], right_[1], left_[1]});
        for (std::size_t r = 1, l = 1; r + 2 < right_.size() || l + 2 < left_.size();) {
            const bool rightRises =
                l + 2 >= left_.size() || (r + 2 < right_.size() && heightOf(right_[r + 1]) < heightOf(left_[l + 1]));
            mesh_.triangles.push_back({right_[r], rightRises ? right_[r + 1] : left_[l + 1], left_[l]});
            ++(rightRises ? r : l);
        }
        mesh_.triangles.push_back({right_[right_.size() - 2], top, left_[left_.size() - 2]});
    }

    const Probe& probe_;
    double cell_, floor_;
    Vec2 origin_;
    Eigen::Array2i counts_;
    std::vector<std::uint32_t> vertices_;                                               ///< Of the grid's nodes.
    std::unordered_map<std::uint64_t, std::pair<std::uint32_t, std::uint32_t>> rungs_;  ///< Their first, and how many.
    std::vector<std::uint32_t> right_, left_;
    TriangleMesh mesh_;
};

}  // namespace

TriangleMesh tipSurface(const Probe& probe, const TipZone& zone, double cell, double floor, const Context& context) {
    return TipMesher(probe, cell, floor).mesh(zone, context);
}

Settler::Settler(const Machining& machining, double reach, double aside)
    : probe_(machining.probe()),
      shrunk_(probe_.grown(-machining.pathTolerance())),
      grown_(probe_.grown(machining.pathTolerance())),
      bottom_(machining.bottom),
      tolerance_(machining.pathTolerance()),
      reach_(reach),
      aside_(aside) {}

/// A drop is quickest, but on a wall it would slide far down.
std::optional<Vec3> Settler::settled(const SurfacePlace& place) {
    const Vec3 start = withZ(xy(place.point), std::max(place.point.z(), bottom_));
    Vec3 dropped = withZ(xy(start), probe_.drop(xy(start), bottom_));
    const double rise = dropped.z() - start.z();
    if (std::abs(rise) * xy(place.normal).norm() < reach_ / 40 && std::abs(rise) < reach_) return dropped;
    const bool blocked = rise > 0;
    const Vec3 way = blocked ? place.normal : Vec3(-place.normal);
    Vec3 last = start;
    for (double step = tolerance_; step < 2 * reach_; step *= 3) {
        Vec3 next = start + way * step;
        next.z() = std::max(next.z(), bottom_);
        if (probe_.hits(next) != blocked)
            return lastClearBetween(probe_, blocked ? next : last, blocked ? last : next, tolerance_ / 8);
        last = next;
    }
    if (!blocked) return start;
    // In a narrow hole the normals are poor.
    for (double step = reach_ / 50; step < reach_; step *= 2) {
        for (int side = 0; side < 8; ++side)
            if (const Vec3 next = start + step * Vec3(std::cos(kPi / 4 * side), std::sin(kPi / 4 * side), 0);
                !probe_.hits(next))
                return lastClearBetween(probe_, next, start, tolerance_ / 8);
    }
    return rise < reach_ ? std::optional(dropped) : std::nullopt;
}

/// Pushes the move's middle out of the part by the shortest way. Where that does not help, it goes over a low
/// crest, and breaks the pass off at a high one.
void Settler::mend(const Vec3& from, const Vec3& to, Pass& out, int depth) {
    constexpr int kDeepest = 5;
    if (!shrunk_.hits(from, to, Known::BothEnds)) return out.push_back(to);
    const Vec3 middle = (from + to) / 2, side = withZ(leftOf(xy(to - from)).normalized(), 0), up = Vec3::UnitZ();
    const Vec3 over = (to - from).normalized().cross(side);
    for (double step = 0; depth < kDeepest && step < reach_; step = std::max(tolerance_, 1.6 * step)) {
        for (const Vec3& way :
             {over, side, Vec3(-side), Vec3((over + side).normalized()), Vec3((over - side).normalized())}) {
            const Vec3 pushed = middle + way * step;
            if (probe_.hits(pushed)) continue;
            mend(from, pushed, out, depth + 1);
            return mend(pushed, to, out, depth + 1);
        }
    }
    const double lift = probe_.lift(from, to, 0);
    if (lift < reach_)
        out.insert(out.end(), {from + up * lift, to + up * lift});
    else
        breaks_.push_back(out.size());
    out.push_back(to);
}

/// Whether a move that stands for several keeps close above the surface.
bool Settler::staysOn(const Vec3& from, const Vec3& to) {
    const int count = int(2 * (to - from).norm() / reach_);
    for (int i = 1; i <= count; ++i)
        if (!grown_.hits(from + (to - from) * i / (count + 1))) return false;
    return true;
}

std::vector<Pass> Settler::settle(std::span<const SurfacePlace> line) {
    Pass points;
    const auto add = [&](const SurfacePlace& place) {
        if (const std::optional<Vec3> point = settled(place)) points.push_back(*point);
    };
    add(line[0]);
    for (std::size_t i = 1; i < line.size(); ++i) {
        const SurfacePlace &from = line[i - 1], &to = line[i];
        const double sag = (to.normal - from.normal).dot(from.point - to.point) / 8;  // Above a hollow.
        const int count = std::min(4, int(std::sqrt(std::max(0.0, sag) / tolerance_)) + 1);
        for (int k = 1; k < count; ++k)
            add({from.point + (to.point - from.point) * k / count,
                 (from.normal + (to.normal - from.normal) * k / count).normalized()});
        if (to.point == line[0].point && !points.empty())
            points.push_back(Vec3(points[0]));
        else
            add(to);
    }
    breaks_.assign(1, 0);
    const Pass whole = simplifySafely(
        points, std::max(tolerance_, aside_),
        [&](const Vec3& a, const Vec3& b) { return staysOn(a, b) && !shrunk_.hits(a, b, Known::BothEnds); },
        [&](const Vec3& a, const Vec3& b, Pass& out) { mend(a, b, out, 0); });
    breaks_.push_back(whole.size());
    std::vector<Pass> passes;
    for (std::size_t i = 1; i < breaks_.size(); ++i)
        if (breaks_[i] - breaks_[i - 1] >= std::min<std::size_t>(2, line.size()))
            passes.emplace_back(whole.begin() + std::ptrdiff_t(breaks_[i - 1]),
                                whole.begin() + std::ptrdiff_t(breaks_[i]));
    return passes;
}

}  // namespace burin
