#include "core/mesh/patch_refinement.h"

#include <algorithm>
#include <utility>

#include "core/mesh/mending.h"

namespace burin {
namespace {

/// An edge is sampled at its thirds, so that an S-shaped one shows too. A plain bow is 9/8 of that in its middle.
constexpr double kPeakPerSample = 1.125;
/// For the peaks that lie between samples.
constexpr double kSamplingMargin = 0.9;
constexpr int kMostRefiningPasses = 48;
constexpr int kMostTurnsInARow = 2000;

class PatchRefiner {
public:
    PatchRefiner(ParametricMesh& patch, const ParametricSurface& surface, const RefinementSettings& settings)
        : mesh_(patch.mesh),
          uv_(patch.uv),
          surface_(surface),
          limit_(kSamplingMargin * settings.deviation),
          settings_(settings),
          twins_(twinSides(patch.mesh)),
          bows_(twins_.size()),
          middles_(patch.mesh.triangles.size(), kUnknown) {
        for (const Vec2& uv : uv_) domain_.extend(uv);
    }

    Refinement run(const Context& context) {
        // Judged with its vertices on the surface, or a file's loose edge would be refined without end.
        Refinement found;
        const std::vector<Vec3> given = mesh_.vertices;
        for (std::size_t v = 0; v < given.size(); ++v) {
            mesh_.vertices[v] = addFrame(uv_[v]);
            if ((mesh_.vertices[v] - given[v]).norm() > limit_ / 2)
                found.gap = std::max(found.gap, nearest(given[v], uv_[v]).distance);
        }
        for (Side side = 0; side < twins_.size(); ++side)
            if (side < twins_[side]) measure(side);
        for (Side side = 0; side < twins_.size(); ++side)
            if (side < twins_[side] && bows_[side] > limit_) turnFrom({side});

        for (int pass = 0; pass < kMostRefiningPasses && splitAll(context); ++pass) {
        }
        for (std::size_t t = 0; t < mesh_.triangles.size(); ++t)
            found.deviation =
                std::max({found.deviation, middleOf(t), bows_[3 * t], bows_[3 * t + 1], bows_[3 * t + 2]});
        std::ranges::copy(given, mesh_.vertices.begin());
        return found;
    }

private:
    static constexpr double kUnknown = -1;

    struct Foot {
        Vec2 uv;
        double distance = kInfinity;
        double atStart = 0;  ///< The distance before the search.
    };

    /// The surface at a vertex.
    struct Frame {
        Vec3 metric;  ///< The first fundamental form: E, F, G.
        Vec3 normal;  ///< Short where the parameters crowd together, as at a pole.
    };

    /// Returns the point.
    Vec3 addFrame(const Vec2& uv) {
        const auto [at, du, dv] = surface_(uv);
        frames_.push_back({{du.squaredNorm(), du.dot(dv), dv.squaredNorm()}, du.cross(dv)});
        return at;
    }

    /// Gauss-Newton from `uv`. The distance is an upper bound, but for the last small step.
    Foot nearest(const Vec3& point, Vec2 uv) const {
        Foot best{uv};
        for (int step = 0; step < 6; ++step) {
            const auto [at, du, dv] = surface_(uv);
            const Vec3 off = point - at;
            if (off.norm() < best.distance) best = {uv, off.norm(), step == 0 ? off.norm() : best.atStart};
            const double e = du.squaredNorm() * (1 + 1e-9), f = du.dot(dv), g = dv.squaredNorm() * (1 + 1e-9);
            const Vec2 move =
                Vec2(g * off.dot(du) - f * off.dot(dv), e * off.dot(dv) - f * off.dot(du)) / (e * g - f * f);
            if (!move.allFinite()) break;
            const Vec3 along = du * move.x() + dv * move.y();
            if (along.norm() < 2 * limit_) return {uv, std::min(best.distance, (off - along).norm()), best.atStart};
            uv = (uv + move).cwiseMax(domain_.min()).cwiseMin(domain_.max());
        }
        return best;
    }

    /// How far the straight line between two vertices strays. The same either way round.
    double bowOf(std::uint32_t a, std::uint32_t b) const {
        if (a > b) std::swap(a, b);
        const Vec3 from = mesh_.vertices[a], along = mesh_.vertices[b] - from;
        double worst = 0;
        for (const double t : {1.0 / 3, 2.0 / 3}) {
            const Foot foot = nearest(from + t * along, uv_[a] + t * (uv_[b] - uv_[a]));
            // A side may run right round a closed surface, and have its ends together.
            const bool roundabout = foot.atStart > along.norm();
            worst = std::max(worst, roundabout ? foot.atStart : std::min(foot.distance, along.norm() / 3));
        }
        return kPeakPerSample * worst;
    }

    void measure(Side side) { join(side, twins_[side], bowOf(startOf(mesh_, side), endOf(mesh_, side))); }

    /// How far the triangle strays at the lines' crossings inside it. Stops at the first that is too far.
    double bumpIn(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
        const Box2 box = Box2(uv_[a]).extend(uv_[b]).extend(uv_[c]);
        const auto within = [&](const std::vector<double>& lines, int axis) {
            return std::span(std::ranges::lower_bound(lines, box.min()[axis]),
                             std::ranges::upper_bound(lines, box.max()[axis]));
        };
        const Vec2 p = uv_[b] - uv_[a], q = uv_[c] - uv_[a];
        const std::span vLines = within(settings_.vLines, 1);
        double worst = 0;
        for (const double u : within(settings_.uLines, 0)) {
            for (const double v : vLines) {
                const Vec2 uv(u, v);
                const double s = cross(uv - uv_[a], q) / cross(p, q), t = cross(p, uv - uv_[a]) / cross(p, q);
                if (!(s >= 0 && t >= 0 && s + t <= 1)) continue;
                const Vec3 point = (1 - s - t) * mesh_.vertices[a] + s * mesh_.vertices[b] + t * mesh_.vertices[c];
                worst = std::max(worst, kSamplingMargin * nearest(point, uv).distance);
                if (worst > limit_) return worst;
            }
        }
        return worst;
    }

    double middleOf(std::size_t triangle) {
        if (middles_[triangle] == kUnknown) {
            const auto [a, b, c] = mesh_.triangles[triangle];
            const Vec3 centre = (mesh_.vertices[a] + mesh_.vertices[b] + mesh_.vertices[c]) / 3;
            middles_[triangle] =
                std::min(nearest(centre, (uv_[a] + uv_[b] + uv_[c]) / 3).distance, (centre - mesh_.vertices[a]).norm());
            if (middles_[triangle] <= limit_) middles_[triangle] = std::max(middles_[triangle], bumpIn(a, b, c));
        }
        return middles_[triangle];
    }

    void join(Side side, Side twin, double bow) {
        twins_[side] = twin;
        bows_[side] = bow;
        if (!isSide(twin)) return;
        twins_[twin] = side;
        bows_[twin] = bow;
    }

    /// The two triangles at an inner side from a to b: a b c, and b a d.
    struct Quad {
        std::array<std::uint32_t, 4> corners;  ///< Anticlockwise: a, d, b, c.
        std::array<Side, 4> beyond;            ///< The twins of the sides that start at those.
        std::array<double, 4> bows;
    };

    Quad quadAt(Side side) const {
        const Side twin = twins_[side];
        const std::array rim{nextSide(twin), previousSide(twin), nextSide(side), previousSide(side)};
        Quad quad{};
        for (std::size_t i = 0; i < 4; ++i) {
            quad.corners[i] = startOf(mesh_, rim[i]);
            quad.beyond[i] = twins_[rim[i]];
            quad.bows[i] = bows_[rim[i]];
        }
        return quad;
    }

    /// 1 for a triangle that is equilateral on the surface, 0 for a flat one, and less for one that runs clockwise.
    static double shapeOf(const Vec2& a, const Vec2& b, const Vec2& c, const Vec3& metric) {
        const auto length2 = [&](const Vec2& d) {
            return metric.dot(Vec3(d.x() * d.x(), 2 * d.x() * d.y(), d.y() * d.y()));
        };
        const double area =
            cross(b - a, c - a) * std::sqrt(std::max(0.0, metric.x() * metric.z() - square(metric.y())));
        return std::sqrt(12.0) * area / (length2(b - a) + length2(c - b) + length2(a - c) + 1e-300);
    }

    double shapeOf(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
        return shapeOf(uv_[a], uv_[b], uv_[c], frames_[a].metric + frames_[b].metric + frames_[c].metric);
    }

    /// Whether the triangle stands on edge or lies upside down, as a sliver between curved parameter lines does.
    bool isTilted(std::uint32_t a, std::uint32_t b, std::uint32_t c) const {
        const Vec3 own = (mesh_.vertices[b] - mesh_.vertices[a]).cross(mesh_.vertices[c] - mesh_.vertices[a]);
        const Vec3 normal = frames_[a].normal + frames_[b].normal + frames_[c].normal;
        return own.dot(normal) < 0.9 * own.norm() * normal.norm();
    }

    /// Takes the quad's other diagonal if that strays less, or makes better triangles and strays little enough.
    bool turn(Side side) {
        const Quad quad = quadAt(side);
        const auto [a, d, b, c] = quad.corners;
        const double before = std::min(shapeOf(a, b, c), shapeOf(b, a, d));
        const double after = std::min(shapeOf(c, a, d), shapeOf(d, b, c));
        const bool shapelier = after > 1.001 * before, strays = bows_[side] > limit_;
        if (after < 1e-7 || (!shapelier && (!strays || after < before / 2))) return false;
        const bool wasTilted = isTilted(a, b, c) || isTilted(b, a, d);
        if (!(shapelier && (wasTilted || strays)) && (isTilted(c, a, d) || isTilted(d, b, c))) return false;
        const double bow = bowOf(c, d);
        if (shapelier ? bow > std::max(limit_, bows_[side]) && !wasTilted : bow > 0.8 * bows_[side]) return false;

        if (!strays && !wasTilted && std::max(bumpIn(c, a, d), bumpIn(d, b, c)) > limit_) return false;

        const Side first = side - side % 3, second = twins_[side] - twins_[side] % 3;
        mesh_.triangles[first / 3] = {c, a, d};
        mesh_.triangles[second / 3] = {d, b, c};
        middles_[first / 3] = middles_[second / 3] = kUnknown;
        const std::array rim{first + 1, second, second + 1, first};
        for (std::size_t i = 0; i < 4; ++i) join(rim[i], quad.beyond[i], quad.bows[i]);
        join(first + 2, second + 2, bow);
        waiting_.insert(waiting_.end(), rim.begin(), rim.end());
        return true;
    }

    void turnFrom(std::initializer_list<Side> sides) {
        waiting_ = sides;
        for (int turns = 0; !waiting_.empty() && turns < kMostTurnsInARow;) {
            const Side side = waiting_.back();
            waiting_.pop_back();
            if (isSide(twins_[side]) && turn(side)) ++turns;
        }
    }

    void split(Side side) {
        const Quad quad = quadAt(side);
        const std::uint32_t a = quad.corners[0], b = quad.corners[2];
        // Half-way in the parameters can be far to one side in space, as near a pole.
        const Vec2 halfWay = (uv_[a] + uv_[b]) / 2;
        const Vec2 foot = nearest((mesh_.vertices[a] + mesh_.vertices[b]) / 2, halfWay).uv;
        const auto worstShape = [&](const Vec2& middle) {
            double worst = 1;
            for (std::size_t i = 0; i < 4; ++i)
                worst = std::min(worst, shapeOf(uv_[quad.corners[i]], uv_[quad.corners[(i + 1) % 4]], middle,
                                                frames_[a].metric + frames_[b].metric));
            return worst;
        };
        const Vec2 uv = worstShape(foot) > worstShape(halfWay) / 2 ? foot : halfWay;
        const auto added = std::uint32_t(uv_.size());
        uv_.push_back(uv);
        mesh_.vertices.push_back(addFrame(uv));

        const auto end = Side(twins_.size());
        const std::array<Side, 4> rim{side - side % 3, twins_[side] - twins_[side] % 3, end, end + 3};
        mesh_.triangles.resize(end / 3 + 2);
        middles_.resize(end / 3 + 2);
        twins_.resize(end + 6);
        bows_.resize(end + 6);
        for (std::size_t i = 0; i < 4; ++i) {
            const std::uint32_t next = quad.corners[(i + 1) % 4];
            mesh_.triangles[rim[i] / 3] = {quad.corners[i], next, added};
            middles_[rim[i] / 3] = kUnknown;
            join(rim[i], quad.beyond[i], quad.bows[i]);
            join(rim[i] + 1, rim[(i + 1) % 4] + 2, bowOf(next, added));
        }
        turnFrom({rim[0], rim[1], rim[2], rim[3]});
    }

    /// The inner side to split so that the triangle strays less; `kOpenSide` if there is no need, or no way.
    Side sideToSplit(std::size_t triangle) {
        const auto length = [&](Side side) {
            return (mesh_.vertices[startOf(mesh_, side)] - mesh_.vertices[endOf(mesh_, side)]).norm();
        };
        Side worst = kOpenSide, longest = kOpenSide;
        double border = 0;
        for (Side side = Side(3 * triangle); side < 3 * triangle + 3; ++side) {
            if (!isSide(twins_[side]))
                border = std::max(border, bows_[side]);
            else if (!isSide(worst) || bows_[side] > bows_[worst])
                worst = side;
            if (isSide(twins_[side]) && (!isSide(longest) || length(side) > length(longest))) longest = side;
        }
        if (!isSide(worst) || bows_[worst] > limit_) return worst;
        if (middleOf(triangle) <= std::max(limit_, 1.1 * border)) return kOpenSide;
        return bows_[worst] > limit_ / 2 ? worst : longest;
    }

    bool splitAll(const Context& context) {
        const std::size_t count = mesh_.triangles.size();
        for (std::size_t t = 0; t < count && mesh_.triangles.size() < settings_.mostTriangles; ++t) {
            context.checkpoint();
            if (const Side side = sideToSplit(t); isSide(side)) split(side);
        }
        return mesh_.triangles.size() > count;
    }

    TriangleMesh& mesh_;
    std::vector<Vec2>& uv_;
    const ParametricSurface& surface_;
    double limit_;
    const RefinementSettings& settings_;
    Box2 domain_;
    std::vector<Frame> frames_;
    std::vector<Side> twins_;
    std::vector<double> bows_;     ///< Of each side.
    std::vector<double> middles_;  ///< How far each triangle's inside strays.
    std::vector<Side> waiting_;
};

}  // namespace

std::vector<std::uint32_t> twinSides(const TriangleMesh& mesh) {
    std::vector<std::pair<std::uint64_t, Side>> edges(3 * mesh.triangles.size());
    for (Side side = 0; side < edges.size(); ++side) {
        const std::uint64_t a = startOf(mesh, side), b = endOf(mesh, side);
        edges[side] = {std::min(a, b) << 32 | std::max(a, b), side};
    }
    std::ranges::sort(edges);
    std::vector<Side> twins(edges.size(), kOpenSide);
    for (std::size_t i = 0, end = 0; i < edges.size(); i = end) {
        while (end < edges.size() && edges[end].first == edges[i].first) ++end;
        const Side one = edges[i].second, other = edges[end - 1].second;
        // Two triangles that share all three corners would be a quad with no rim.
        if (end != i + 2 || startOf(mesh, one) == startOf(mesh, other) ||
            startOf(mesh, previousSide(one)) == startOf(mesh, previousSide(other)) || one / 3 == other / 3)
            continue;
        twins[one] = other;
        twins[other] = one;
    }
    return twins;
}

Refinement refinePatch(ParametricMesh& patch, const ParametricSurface& surface, const RefinementSettings& settings,
                       const Context& context) {
    return PatchRefiner(patch, surface, settings).run(context);
}

}  // namespace burin
