#include "render/area_shapes.h"

#include <algorithm>
#include <limits>

namespace burin::render {
namespace {

constexpr int kBorderHalvings = 3;
constexpr std::ptrdiff_t kMostQuartered = 6000;  // In each halving.
constexpr double kSketchFineness = 45;

/// A part of one of the mesh's triangles.
struct Piece {
    std::array<Vec3, 3> corners;
    std::uint32_t triangle = 0;
    int label = 0;

    double area() const { return doubleAreaOf(corners).norm() / 2; }
    Vec3 normal() const { return doubleAreaOf(corners).normalized(); }
    double size2() const {
        return (corners[0] - middle()).squaredNorm() + (corners[1] - middle()).squaredNorm() +
               (corners[2] - middle()).squaredNorm();
    }
    Vec3 middle() const { return (corners[0] + corners[1] + corners[2]) / 3; }
    SurfacePoint at(const Vec3& position) const { return {position, normal(), triangle}; }
};

void addWhole(const Shape& faces, std::size_t triangle, Shape& shape) {
    for (const std::int32_t point : std::span(faces.triangles).subspan(3 * triangle, 3)) {
        shape.triangles.push_back(std::int32_t(shape.points.size()));
        shape.points.push_back(faces.points[point]);
        shape.normals.push_back(faces.normals[point]);
    }
}

void addPiece(const Shape& faces, const Piece& piece, Shape& shape) {
    const std::span whole = std::span(faces.triangles).subspan(3 * std::size_t(piece.triangle), 3);
    std::array<Vec3, 3> outer;
    for (int k = 0; k < 3; ++k) outer[k] = faces.points[whole[k]].cast<double>();
    for (const Vec3& corner : piece.corners) {
        const Vec3 weights = nearestWeights(outer, corner);
        Eigen::Vector3f normal = Eigen::Vector3f::Zero();
        for (int k = 0; k < 3; ++k) normal += float(weights[k]) * faces.normals[whole[k]];
        shape.triangles.push_back(shape.addPoint(corner));
        shape.normals.push_back(normal);
    }
}

void labelMiddles(std::vector<Piece>& pieces, const Labeller& labelsOf, const Context& context) {
    std::vector<SurfacePoint> points;
    points.reserve(pieces.size());
    for (const Piece& piece : pieces) points.push_back(piece.at(piece.middle()));
    const std::vector<int> labels = labelsOf(points, context);
    for (std::size_t i = 0; i < pieces.size(); ++i) pieces[i].label = labels[i];
}

/// Pieces that lie in one cube and face about the same way take the label of the largest.
void labelInClusters(std::vector<Piece>& pieces, const Labeller& labelsOf, const Context& context) {
    double area = 0;
    for (const Piece& piece : pieces) area += piece.area();
    const double side = std::sqrt(area) / kSketchFineness;
    std::map<std::array<long, 6>, std::size_t> numbers;
    std::vector<Piece> largest;
    std::vector<std::size_t> clusterOf;
    for (const Piece& piece : pieces) {
        context.checkpoint();
        const Vec3 place = piece.middle() / side, facing = piece.normal() * 1.6;
        std::array<long, 6> key{};
        for (int k = 0; k < 3; ++k) {
            key[k] = std::lround(place[k]);
            key[3 + k] = std::lround(facing[k]);
        }
        const auto [entry, fresh] = numbers.try_emplace(key, largest.size());
        if (fresh) largest.push_back(piece);
        if (doubleAreaOf(piece.corners).squaredNorm() > doubleAreaOf(largest[entry->second].corners).squaredNorm())
            largest[entry->second] = piece;
        clusterOf.push_back(entry->second);
    }
    labelMiddles(largest, labelsOf, context);
    for (std::size_t i = 0; i < pieces.size(); ++i) pieces[i].label = largest[clusterOf[i]].label;
}

/// Moves to `settled` the pieces that have one label up to their corners, and returns the quarters of the others.
std::vector<Piece> quartered(const std::vector<Piece>& pieces, std::vector<Piece>& settled, const Labeller& labelsOf,
                             const Context& context) {
    std::vector<SurfacePoint> points;
    for (const Piece& piece : pieces)
        for (const Vec3& corner : piece.corners) points.push_back(piece.at(0.93 * corner + 0.07 * piece.middle()));
    const std::vector<int> labels = labelsOf(points, context.stage(0, 0.6));
    std::vector<Piece> quarters;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        if (std::ranges::count(std::span(labels).subspan(3 * i, 3), pieces[i].label) == 3) {
            settled.push_back(pieces[i]);
            continue;
        }
        const auto& [a, b, c] = pieces[i].corners;
        const Vec3 ab = (a + b) / 2, bc = (b + c) / 2, ca = (c + a) / 2;
        for (const std::array<Vec3, 3>& corners : {std::array{a, ab, ca}, {ab, b, bc}, {ca, bc, c}, {ab, bc, ca}})
            quarters.push_back({corners, pieces[i].triangle});
    }
    labelMiddles(quarters, labelsOf, context.stage(0.6, 1));
    return quarters;
}

/// Takes out of `pieces`, which are the tiles `numbers`, those that touch one with another label.
std::vector<Piece> takeBorders(std::vector<Piece>& pieces, const std::vector<std::uint32_t>& numbers,
                               const TriangleMesh& tiles) {
    constexpr int kNone = std::numeric_limits<int>::min(), kMixed = kNone + 1;
    std::vector<int> around(tiles.vertices.size(), kNone);
    for (std::size_t i = 0; i < pieces.size(); ++i)
        for (const std::uint32_t v : tiles.triangles[numbers[i]])
            around[v] = around[v] == kNone || around[v] == pieces[i].label ? pieces[i].label : kMixed;
    std::vector<Piece> inner, borders;
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const bool mixed =
            std::ranges::any_of(tiles.triangles[numbers[i]], [&](auto v) { return around[v] == kMixed; });
        std::vector<Piece>& group = mixed ? borders : inner;
        group.push_back(pieces[i]);
    }
    pieces = std::move(inner);
    return borders;
}

void labelInFull(std::vector<Piece>& pieces, const std::vector<std::uint32_t>& numbers, const TriangleMesh& tiles,
                 const Labeller& labelsOf, const Context& context) {
    labelMiddles(pieces, labelsOf, context.stage(0, 0.4));
    std::vector<Piece> open = takeBorders(pieces, numbers, tiles);
    for (int i = 0; i < kBorderHalvings; ++i) {
        const auto spared = open.begin() + std::min(kMostQuartered, std::ssize(open));
        std::ranges::nth_element(open, spared, std::greater(), &Piece::size2);
        pieces.insert(pieces.end(), spared, open.end());
        open.erase(spared, open.end());
        open = quartered(open, pieces, labelsOf, context.stage(0.4 + 0.2 * i, 0.6 + 0.2 * i));
    }
    pieces.insert(pieces.end(), open.begin(), open.end());
    std::ranges::stable_sort(pieces, {}, &Piece::triangle);
}

bool isAllPainted(const Tiles& tiles, const Paint& paint, std::size_t triangle) {
    for (std::uint32_t i = tiles.starts[triangle]; i < tiles.starts[triangle + 1] && !paint.empty(); ++i)
        if (!paint[i]) return false;
    return true;
}

}  // namespace

Shape someFaces(const Shape& faces, std::span<const std::uint32_t> triangles) {
    Shape shape;
    for (const std::size_t triangle : triangles)
        if (3 * triangle < faces.triangles.size()) addWhole(faces, triangle, shape);
    return shape;
}

Shape paintedShape(const Shape& faces, const Tiles& tiles, const Paint& paint) {
    Shape shape;
    for (std::uint32_t triangle = 0; triangle + 1 < tiles.starts.size() && !paint.empty(); ++triangle) {
        if (isAllPainted(tiles, paint, triangle)) {
            addWhole(faces, triangle, shape);
            continue;
        }
        for (std::uint32_t i = tiles.starts[triangle]; i < tiles.starts[triangle + 1]; ++i)
            if (paint[i]) addPiece(faces, {tiles.mesh.corners(i), triangle}, shape);
    }
    return shape;
}

std::map<int, LabelledArea> labelledAreas(const Shape& faces, const Tiles& tiles, const Paint& paint,
                                          const Labeller& labelsOf, Detail detail, const Context& context) {
    std::vector<Piece> pieces;
    std::vector<std::uint32_t> numbers;
    for (std::uint32_t triangle = 0; triangle + 1 < tiles.starts.size(); ++triangle) {
        for (std::uint32_t i = tiles.starts[triangle]; i < tiles.starts[triangle + 1]; ++i) {
            const Piece piece{tiles.mesh.corners(i), triangle};
            if ((!paint.empty() && !paint[i]) || piece.area() < 5e-11) continue;
            pieces.push_back(piece);
            numbers.push_back(i);
        }
    }
    if (detail == Detail::Sketch)
        labelInClusters(pieces, labelsOf, context);
    else
        labelInFull(pieces, numbers, tiles.mesh, labelsOf, context);

    std::map<int, Shape> shapes;
    std::map<int, LabelledArea> areas;
    double total = 0;
    for (auto first = pieces.begin(), last = first; first != pieces.end(); first = last) {
        context.checkpoint();
        last = std::find_if(first, pieces.end(), [&](const Piece& p) { return p.triangle != first->triangle; });
        const bool whole = isAllPainted(tiles, paint, first->triangle) &&
                           std::all_of(first, last, [&](const Piece& p) { return p.label == first->label; });
        if (whole) addWhole(faces, first->triangle, shapes[first->label]);
        for (const Piece& piece : std::span(first, last)) {
            if (!whole) addPiece(faces, piece, shapes[piece.label]);
            areas[piece.label].share += piece.area();
            total += piece.area();
        }
    }
    for (auto& [label, area] : areas) area = {share(std::move(shapes[label])), area.share / total};
    return areas;
}

}  // namespace burin::render
