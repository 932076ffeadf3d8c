#include "core/blend/canvas.h"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include <queue>
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/mesh/shared_edges.h"

namespace burin {
namespace {

constexpr double kCanvasFineness = 120;
constexpr std::array<std::string_view, 3> kSpreadWords{"face", "patch", "cavity"};

/// Whether an edge is halved depends on its length alone, so the triangles on its two sides agree.
class Tiler {
public:
    Tiler(const TriangleMesh& mesh, double longest) : longest2_(square(longest)) {
        tiles.mesh.vertices = mesh.vertices;
    }

    /// Stops, and returns false, once there are `most` tiles.
    bool add(const TriangleMesh::Triangle& t, std::size_t most) {
        const std::vector<Vec3>& points = tiles.mesh.vertices;
        const auto length2 = [&](int k) { return (points[t[(k + 1) % 3]] - points[t[k]]).squaredNorm(); };
        const int k = std::ranges::max({0, 1, 2}, {}, length2);
        if (length2(k) <= longest2_) {
            tiles.mesh.triangles.push_back(t);
            return tiles.mesh.triangles.size() < most;
        }
        const std::uint32_t from = t[k], to = t[(k + 1) % 3], apex = t[(k + 2) % 3], middle = middleOf(from, to);
        return add({from, middle, apex}, most) && add({middle, to, apex}, most);
    }

    Tiles tiles;

private:
    std::uint32_t middleOf(std::uint64_t a, std::uint64_t b) {
        std::vector<Vec3>& points = tiles.mesh.vertices;
        const auto [entry, fresh] = middles_.try_emplace(std::min(a, b) << 32U | std::max(a, b), points.size());
        if (fresh) points.emplace_back(Vec3((points[a] + points[b]) / 2));
        return entry->second;
    }

    double longest2_;
    std::unordered_map<std::uint64_t, std::uint32_t> middles_;
};

std::optional<PaintStroke> strokeOf(std::string_view text) {
    PaintStroke stroke{.erases = text.starts_with('-')};
    text.remove_prefix(stroke.erases ? 1 : 0);
    const bool brush = text.starts_with("brush");
    const auto word = std::ranges::find_if(kSpreadWords, [&](std::string_view each) { return text.starts_with(each); });
    if (!brush && word == kSpreadWords.end()) return std::nullopt;
    if (!brush) stroke.spread = PaintStroke::Spread(word - kSpreadWords.begin());
    const std::vector<double> numbers =
        parseNumbers(text.substr(brush ? 5 : word->size())).value_or(std::vector<double>());
    if (std::ranges::any_of(numbers, [](double number) { return std::abs(number) > 1e9; })) return std::nullopt;
    if (numbers.size() != (brush ? 4 : 3) || (brush && numbers[3] <= 0)) return std::nullopt;
    stroke.point = Vec3(numbers.data());
    if (brush) stroke.radius = numbers[3];
    return stroke;
}

}  // namespace

Tiles tilesOf(const TriangleMesh& mesh, double fineness, const Context& context) {
    double area = 0;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) area += doubleAreaOf(mesh.corners(i)).norm() / 2;
    const std::size_t most = mesh.triangles.size() + std::size_t(10 * square(fineness)) + 1;
    for (double longest = area > 0 ? std::sqrt(area) / fineness : kInfinity;; longest *= 1.3) {
        Tiler tiler(mesh, longest);
        const bool fits = std::ranges::all_of(mesh.triangles, [&](const TriangleMesh::Triangle& triangle) {
            context.checkpoint();
            tiler.tiles.starts.push_back(std::uint32_t(tiler.tiles.mesh.triangles.size()));
            return tiler.add(triangle, most);
        });
        if (!fits) continue;
        tiler.tiles.starts.push_back(std::uint32_t(tiler.tiles.mesh.triangles.size()));
        return std::move(tiler.tiles);
    }
}

std::vector<PaintStroke> readStrokes(std::string_view text) {
    std::vector<PaintStroke> strokes;
    for (const std::string_view piece : split(text, ';')) {
        const std::string_view each = trim(piece);
        if (each.empty()) continue;
        const std::optional<PaintStroke> stroke = strokeOf(each);
        if (!stroke)
            throw InputError(fmt::format(
                R"(stroke {} must be "face X,Y,Z" or "brush X,Y,Z,RADIUS", with "-" before it to erase, not "{}")",
                strokes.size() + 1, each.substr(0, 60)));
        strokes.push_back(*stroke);
    }
    return strokes;
}

std::string textOfStrokes(std::span<const PaintStroke> strokes) {
    std::string text;
    for (const PaintStroke& stroke : strokes) {
        const bool brush = stroke.radius < kInfinity;
        text +=
            fmt::format("{}{}{} {},{},{}", text.empty() ? "" : "; ", stroke.erases ? "-" : "",
                        brush ? "brush" : kSpreadWords[std::size_t(stroke.spread)], formatNumber(stroke.point.x(), 6),
                        formatNumber(stroke.point.y(), 6), formatNumber(stroke.point.z(), 6));
        if (brush) text += "," + formatNumber(std::max(stroke.radius, 1e-6), 6);
    }
    return text;
}

std::vector<PaintStroke> transformed(std::vector<PaintStroke> strokes, const Transform& transform) {
    for (PaintStroke& stroke : strokes) {
        stroke.point = transform * stroke.point;
        stroke.radius *= transform.linear().col(0).norm();
    }
    return strokes;
}

Canvas::Canvas(const TriangleMesh& mesh, const Context& context, std::span<const std::uint32_t> faces)
    : tiles_(tilesOf(mesh, kCanvasFineness, context)),
      nearest_(tiles_.mesh, context),
      across_(3 * tiles_.mesh.triangles.size()) {
    context.checkpoint();
    std::vector<std::uint32_t> all(tiles_.mesh.triangles.size());
    std::iota(all.begin(), all.end(), 0);
    for (std::uint32_t corner = 0; corner < across_.size(); ++corner) across_[corner] = corner / 3;
    for (const auto& [left, right] : sharedEdges(tiles_.mesh, all, context)) std::swap(across_[left], across_[right]);
    for (std::size_t t = 0; t < faces.size(); ++t) faces_.resize(tiles_.starts[t + 1], faces[t]);
}

Paint Canvas::blank() const {
    Paint paint(tiles_.mesh.triangles.size(), false);
    return paint;
}

std::pair<std::uint32_t, double> Canvas::tileAt(const Vec3& point) const {
    const std::optional<NearestPlaces::Found> found = nearest_.within(point, kInfinity);
    ensure(found.has_value(), "a canvas needs a triangle");
    return {found->place.triangle, (found->point - point).norm()};
}

/// The water rises until it runs off the mesh's side or its open edge.
std::vector<std::uint32_t> Canvas::cavityAround(std::uint32_t seed) const {
    const TriangleMesh& mesh = tiles_.mesh;
    const Box2 outer = xy(mesh.bounds()), inner(outer.min().array() + 1e-3, outer.max().array() - 1e-3);
    using Shore = std::pair<double, std::uint32_t>;
    std::priority_queue<Shore, std::vector<Shore>, std::greater<>> shore;
    Paint seen = blank();
    const auto reach = [&](std::uint32_t tile) {
        const std::array<Vec3, 3> p = mesh.corners(tile);
        if (!seen[tile] && doubleAreaOf(p).normalized().z() > -0.5) shore.emplace((p[0] + p[1] + p[2]).z() / 3, tile);
        seen[tile] = true;
    };
    std::vector<std::uint32_t> wet;
    std::size_t held = 0;
    reach(seed);
    for (double level = -kInfinity; !shore.empty();) {
        const auto [height, tile] = shore.top();
        shore.pop();
        if (height > level + 1e-4) {
            level = height;
            held = wet.size();
        }
        wet.push_back(tile);
        const std::span neighbours = std::span(across_).subspan(3 * std::size_t(tile), 3);
        if (std::ranges::count(neighbours, tile) > 0 ||
            std::ranges::any_of(mesh.corners(tile), [&](const Vec3& corner) { return !inner.contains(xy(corner)); }))
            break;
        std::ranges::for_each(neighbours, reach);
    }
    wet.resize(held);
    return wet;
}

bool Canvas::apply(const PaintStroke& stroke, double creaseAngle, Paint& paint) const {
    const TriangleMesh& mesh = tiles_.mesh;
    const auto distances = [&](std::uint32_t tile) {
        const std::array<Vec3, 3> p = mesh.corners(tile);
        const Vec3 weights = nearestWeights(p, stroke.point);
        return std::pair((weights[0] * p[0] + weights[1] * p[1] + weights[2] * p[2] - stroke.point).norm(),
                         ((p[0] + p[1] + p[2]) / 3 - stroke.point).norm());
    };
    const auto joins = [&](std::uint32_t tile, std::uint32_t next) {
        if (stroke.radius == kInfinity && stroke.spread == PaintStroke::Spread::Face && !faces_.empty())
            return faces_[tile] == faces_[next];
        return bendsLess(doubleAreaOf(mesh.corners(tile)), doubleAreaOf(mesh.corners(next)), creaseAngle);
    };
    const std::uint32_t seed = tileAt(stroke.point).first;
    bool changed = false;
    const auto dab = [&](std::uint32_t tile) {
        changed |= paint[tile] == stroke.erases;
        paint[tile] = !stroke.erases;
    };
    if (stroke.spread == PaintStroke::Spread::Cavity) {
        std::ranges::for_each(cavityAround(seed), dab);
        return changed;
    }
    Paint seen = blank();
    seen[seed] = true;
    // It spreads over every tile that the brush touches, and stays on those whose middle it covers.
    for (std::vector<std::uint32_t> open{seed}; !open.empty();) {
        const std::uint32_t tile = open.back();
        open.pop_back();
        const auto [nearest, middle] = distances(tile);
        if (tile != seed && nearest > stroke.radius) continue;
        if (tile == seed || middle <= stroke.radius) dab(tile);
        for (const std::uint32_t next : std::span(across_).subspan(3 * std::size_t(tile), 3)) {
            if (seen[next] || !joins(tile, next)) continue;
            seen[next] = true;
            open.push_back(next);
        }
    }
    return changed;
}

std::vector<std::uint32_t> paintedTiles(const Paint& paint) {
    std::vector<std::uint32_t> tiles;
    for (std::uint32_t i = 0; i < paint.size(); ++i)
        if (paint[i]) tiles.push_back(i);
    return tiles;
}

// The sheet has the mesh's own triangles, whose normals follow a curved face better than the tiles' would.
Sheet sheetFromPaint(const TriangleMesh& mesh, std::span<const PaintStroke> strokes, double creaseAngle,
                     const Context& context, std::span<const std::uint32_t> faces) {
    const Canvas canvas(mesh, context, faces);
    const double slack = mesh.bounds().diagonal().norm() / 50;
    Paint paint = canvas.blank();
    for (const PaintStroke& stroke : strokes) {
        context.checkpoint();
        if (const double off = canvas.tileAt(stroke.point).second; off > slack)
            throw InputError(
                fmt::format("stroke {} lies {} mm off the part", &stroke - strokes.data() + 1, formatNumber(off, 2)));
        canvas.apply(stroke, creaseAngle, paint);
    }
    const Tiles& tiles = canvas.tiles();
    std::vector<std::uint32_t> triangles;
    bool whole = true;
    for (std::uint32_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto painted = std::count(paint.begin() + tiles.starts[i], paint.begin() + tiles.starts[i + 1], true);
        if (painted > 0) triangles.push_back(i);
        whole &= painted == 0 || painted == tiles.starts[i + 1] - tiles.starts[i];
    }
    if (triangles.empty()) throw InputError("nothing is painted");
    Sheet sheet = sheetFromMesh(mesh, triangles, context);
    if (whole) return sheet;
    sheet.area.vertices = tiles.mesh.vertices;
    for (const std::uint32_t tile : paintedTiles(paint)) sheet.area.triangles.push_back(tiles.mesh.triangles[tile]);
    return sheet;
}

}  // namespace burin
