#include "core/strategy/scallop/level_lines.h"

#include <algorithm>

namespace burin {
namespace {

/// Where a line crosses an edge. Its level is counted as at the edge's first vertex, which is the lesser.
struct EdgeCrossing {
    std::uint32_t first = 0, second = 0;
    int level = 0;

    auto operator<=>(const EdgeCrossing&) const = default;
};

class LineTracer {
public:
    LineTracer(const FrontMesh& surface, const VertexField& field, const LevelSettings& settings)
        : surface_(surface), settings_(settings), values_(field), turns_(settings.pole ? field.size() : 0) {
        for (std::size_t i = 0; i < values_.size(); ++i) {
            values_[i] /= settings.step;
            if (!settings.pole) continue;
            const Vec2 out = xy(surface.mesh().vertices[i]) - *settings.pole;
            turns_[i] = settings.twist * std::atan2(out.y(), out.x()) / (2 * kPi);
            values_[i] += turns_[i];
        }
    }

    void cross(const TriangleMesh::Triangle& corners) {
        const std::array jumps{0, jumpFrom(corners[0], corners[1]), jumpFrom(corners[0], corners[2])};
        if (jumps[1] + jumpFrom(corners[1], corners[2]) != jumps[2]) return;  // It holds the pole.
        std::array<double, 3> values{};
        for (int i = 0; i < 3; ++i) values[i] = values_[corners[i]] + jumps[i];
        const auto [least, most] = std::ranges::minmax(values);
        if (!(most < kInfinity) ||
            (settings_.within != nullptr &&
             std::ranges::all_of(corners, [&](std::uint32_t vertex) { return (*settings_.within)[vertex] < 0; })))
            return;
        const int lowest = settings_.pole ? -2 : 0;
        for (int level = std::max(lowest, int(std::floor(least)) + 1); level <= most && level <= settings_.highest;
             ++level) {
            Piece piece;
            for (int i = 0; i < 3; ++i) {
                const int next = (i + 1) % 3, lesser = corners[i] < corners[next] ? i : next;
                if ((values[i] < level) == (values[next] < level)) continue;
                (values[i] < level ? piece.from : piece.to) = {corners[lesser], corners[i + next - lesser],
                                                               level - jumps[lesser]};
            }
            if (isWithin(piece.from) && isWithin(piece.to)) pieces_.push_back(piece);
        }
    }

    std::vector<LevelLine> lines(const Context& context) {
        std::ranges::sort(pieces_, {}, &Piece::from);
        std::vector<std::size_t> next(pieces_.size(), pieces_.size());
        std::vector<bool> follows(pieces_.size() + 1), used(pieces_.size() + 1);
        for (std::size_t i = 0; i < pieces_.size(); ++i) {
            context.checkpoint();
            const auto found = std::ranges::lower_bound(pieces_, pieces_[i].to, {}, &Piece::from);
            if (found != pieces_.end() && found->from == pieces_[i].to) next[i] = std::size_t(found - pieces_.begin());
            follows[next[i]] = true;
        }
        used.back() = true;
        std::vector<LevelLine> lines;
        for (const bool closed : {false, true}) {
            for (std::size_t first = 0; first < pieces_.size(); ++first) {
                if (used[first] || follows[first] != closed) continue;
                LevelLine& line =
                    lines.emplace_back(LevelLine{{placeOf(pieces_[first].from)}, pieces_[first].from.level});
                for (std::size_t i = first; !used[i]; i = next[i]) {
                    used[i] = true;
                    line.places.push_back(placeOf(pieces_[i].to));
                }
            }
        }
        return lines;
    }

private:
    struct Piece {
        EdgeCrossing from, to;
    };

    /// The whole turns that make the angle about the pole continuous along the edge.
    int jumpFrom(std::uint32_t from, std::uint32_t to) const {
        return turns_.empty() ? 0 : int(std::lround(turns_[from] - turns_[to]));
    }

    double shareOf(const EdgeCrossing& at) const {
        return (at.level - values_[at.first]) /
               (values_[at.second] + jumpFrom(at.first, at.second) - values_[at.first]);
    }

    bool isWithin(const EdgeCrossing& at) const {
        return settings_.within == nullptr ||
               std::lerp((*settings_.within)[at.first], (*settings_.within)[at.second], shareOf(at)) >= 0;
    }

    SurfacePlace placeOf(const EdgeCrossing& at) const {
        const double share = shareOf(at);
        const std::vector<Vec3>& points = surface_.mesh().vertices;
        return {points[at.first] * (1 - share) + points[at.second] * share,
                (surface_.normalAt(at.first) * (1 - share) + surface_.normalAt(at.second) * share).normalized()};
    }

    const FrontMesh& surface_;
    const LevelSettings& settings_;
    VertexField values_, turns_;
    std::vector<Piece> pieces_;
};

}  // namespace

std::vector<LevelLine> levelLines(const FrontMesh& surface, const VertexField& field, const LevelSettings& settings,
                                  const Context& context) {
    LineTracer tracer(surface, field, settings);
    for (const TriangleMesh::Triangle& corners : surface.mesh().triangles) {
        context.checkpoint();
        tracer.cross(corners);
    }
    return tracer.lines(context);
}

std::vector<SurfacePlace> evened(std::span<const SurfacePlace> line, double spacing, double slack) {
    constexpr int kRounds = 6;
    std::vector<double> along{0};
    for (std::size_t i = 1; i < line.size(); ++i)
        along.push_back(along.back() + (line[i].point - line[i - 1].point).norm());
    if (along.back() < spacing) return {line[0]};
    const bool closed = line.front().point == line.back().point;
    const std::size_t count = std::max<std::size_t>(closed ? 4 : 1, std::lround(along.back() / spacing));
    std::vector<SurfacePlace> places;
    for (std::size_t k = 0, i = 1; k < count; ++k) {
        const double at = along.back() * double(k) / double(count);
        while (along[i] <= at) ++i;
        const double share = (at - along[i - 1]) / (along[i] - along[i - 1]);
        places.push_back({line[i - 1].point * (1 - share) + line[i].point * share,
                          (line[i - 1].normal * (1 - share) + line[i].normal * share).normalized()});
    }
    places.push_back(line.back());

    // Along the surface only. Every other round pushes back, so that a steady curve keeps its size.
    const std::vector<SurfacePlace> first = places;
    std::vector<Vec3> moved(count);
    for (int round = 0; round < 2 * kRounds; ++round) {
        for (std::size_t i = 0; i < count; ++i) {
            const Vec3 pull = (places[(i + count - 1) % count].point + places[i + 1].point) / 2 - places[i].point;
            const Vec3 shift = places[i].point - first[i].point +
                               (pull - first[i].normal * pull.dot(first[i].normal)) * (round % 3 == 2 ? -1.0 : 0.5);
            moved[i] = first[i].point + shift * std::min(1.0, slack / std::max(shift.norm(), 1e-12));
        }
        for (std::size_t i = closed ? 0 : 1; i < count; ++i) places[i].point = moved[i];
        if (closed) places.back() = places.front();
    }
    return places;
}

}  // namespace burin
