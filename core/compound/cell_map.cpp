#include "core/compound/cell_map.h"

#include <fmt/format.h>

#include <utility>

#include "core/base/error.h"

namespace burin {
namespace {

/// A corner of a facet, and the line of the side that leaves it: short sides would not give their lines exactly.
struct FacetCorner {
    Vec2 point;
    Linear side;
};

/// What is left of a solid's face, in plan.
struct Facet {
    std::vector<FacetCorner> corners;
    Linear height;
};

/// Positive on the left.
Linear lineThrough(const Vec2& a, const Vec2& b) {
    const Vec2 normal = leftOf(b - a).normalized();
    return {normal, -normal.dot(a)};
}

Linear opposite(const Linear& line) { return {-line.slope, -line.offset}; }

Linear planeThrough(const Vec3& point, const Vec3& normal) {
    const Vec2 slope = -xy(normal) / normal.z();
    return {slope, point.z() - slope.dot(xy(point))};
}

std::pair<double, double> rangeOf(const Facet& facet, const Linear& line) {
    double least = kInfinity, most = -kInfinity;
    for (const FacetCorner& corner : facet.corners) {
        least = std::min(least, line(corner.point));
        most = std::max(most, line(corner.point));
    }
    return {least, most};
}

/// Keeps the positive side. False when nothing of any width is left.
bool clipFacet(Facet& facet, const Linear& line) {
    const auto [least, most] = rangeOf(facet, line);
    if (least >= -CellMap::kOnLine && most > 0) return true;
    if (most <= CellMap::kOnLine) return false;
    std::vector<FacetCorner> kept;
    for (std::size_t i = 0; i < facet.corners.size(); ++i) {
        const FacetCorner& corner = facet.corners[i];
        const Vec2& next = facet.corners[(i + 1) % facet.corners.size()].point;
        const double here = line(corner.point), there = line(next);
        if (here >= 0) kept.push_back(corner);
        if ((here >= 0) != (there >= 0))
            kept.push_back(
                {corner.point + (next - corner.point) * (here / (here - there)), here >= 0 ? line : corner.side});
    }
    facet.corners = std::move(kept);
    return true;
}

/// The faces that look up when `sign` is 1, or down when it is -1.
std::vector<Facet> facetsOf(const std::vector<SolidFace>& faces, double sign) {
    std::vector<Facet> facets;
    for (SolidFace face : faces) {
        Vec3 normal = Vec3::Zero();
        for (std::size_t i = 2; i < face.size(); ++i) normal += (face[i - 1] - face[0]).cross(face[i] - face[0]);
        if (sign * normal.z() <= 1e-7 * normal.norm()) continue;
        if (sign < 0) std::ranges::reverse(face);
        Facet& facet = facets.emplace_back(Facet{{}, planeThrough(face[0], normal)});
        for (std::size_t i = 0; i < face.size(); ++i)
            facet.corners.push_back({xy(face[i]), lineThrough(xy(face[i]), xy(face[(i + 1) % face.size()]))});
    }
    return facets;
}

}  // namespace

/// Cuts cells along the sides of the facets that lie beyond them, until each piece is under one facet or none.
class CellMap::Overlay {
public:
    Overlay(CellMap& map, double sign) : map_(map), sign_(sign) {}

    void cover(Cell cell, std::vector<Facet> facets, const Context& context) {
        for (std::size_t i = 0; i < cell.ring.size(); ++i) {
            const Vec2 &a = map_.points_[cell.ring[i]], &b = map_.points_[cell.ring[(i + 1) % cell.ring.size()]];
            if ((b - a).norm() > 10 * kOnLine) keepWithin(facets, lineThrough(a, b));
        }
        keepBeyond(facets, cell.height);
        std::vector<std::pair<Cell, std::vector<Facet>>> pending;
        pending.emplace_back(std::move(cell), std::move(facets));
        while (!pending.empty()) {
            context.checkpoint();
            auto& [piece, over] = pending.back();
            if (over.empty()) {
                map_.cells_.push_back(std::move(piece));
                pending.pop_back();
            } else if (const std::optional<Linear> line = bestCut(piece, over)) {
                std::vector<Facet> others = over;
                keepWithin(over, *line);
                keepWithin(others, opposite(*line));
                pending.emplace_back(map_.split(piece, *line), std::move(others));
            } else {
                const Facet facet = std::move(over.back());
                over.pop_back();
                if (!covers(facet, piece)) continue;
                piece.height = facet.height;
                keepBeyond(over, piece.height);
            }
        }
    }

private:
    static void keepWithin(std::vector<Facet>& facets, const Linear& line) {
        for (Facet& facet : facets)
            if (!clipFacet(facet, line)) facet.corners.clear();
        std::erase_if(facets, [](const Facet& facet) { return facet.corners.empty(); });
    }

    void keepBeyond(std::vector<Facet>& facets, const Linear& height) const {
        for (Facet& facet : facets) {
            const Linear gain{sign_ * (facet.height.slope - height.slope),
                              sign_ * (facet.height.offset - height.offset)};
            const auto [least, most] = rangeOf(facet, gain);
            const double rate = gain.slope.norm();
            if (most < 1e-9 || (least < -1e-9 && !clipFacet(facet, {gain.slope / rate, gain.offset / rate})))
                facet.corners.clear();
        }
        std::erase_if(facets, [](const Facet& facet) { return facet.corners.empty(); });
    }

    bool reaches(const Cell& cell, const Linear& line) const {
        return std::ranges::any_of(cell.ring, [&](std::uint32_t p) { return line(map_.points_[p]) > kOnLine; });
    }

    bool covers(const Facet& facet, const Cell& cell) const {
        return std::ranges::none_of(facet.corners,
                                    [&](const FacetCorner& c) { return reaches(cell, opposite(c.side)); });
    }

    /// Of a few facets' sides, the one that parts the facets most evenly and cuts fewest. Nothing when none of those
    /// facets, of which the last is always one, has a side that crosses the cell.
    std::optional<Linear> bestCut(const Cell& cell, const std::vector<Facet>& facets) const {
        std::optional<Linear> best;
        int lowest = std::numeric_limits<int>::max();
        const int count = int(facets.size());
        for (int i = count - 1; i >= 0; i -= 1 + count / 7) {
            for (const FacetCorner& corner : facets[i].corners) {
                if (!reaches(cell, corner.side) || !reaches(cell, opposite(corner.side))) continue;
                if (count == 1) return corner.side;
                int left = 0, right = 0;
                for (const Facet& other : facets) {
                    const auto [least, most] = rangeOf(other, corner.side);
                    left += most > kOnLine;
                    right += least < -kOnLine;
                }
                const int cost = std::abs(left - right) + 16 * (left + right - count);
                if (cost < lowest) best = corner.side;
                lowest = std::min(lowest, cost);
            }
        }
        return best;
    }

    CellMap& map_;
    double sign_;
};

CellMap::CellMap(const PointGrid& grid) {
    const auto columns = std::uint32_t(grid[0].size());
    for (const std::vector<Vec3>& row : grid)
        for (const Vec3& point : row) points_.push_back(xy(point));
    const bool mirrored = cross(points_[1] - points_[0], points_[columns] - points_[0]) < 0;
    const auto at = [&](std::uint32_t p) -> const Vec3& { return grid[p / columns][p % columns]; };
    const auto add = [&](std::uint32_t a, std::uint32_t b, std::uint32_t c) {
        if (mirrored) std::swap(b, c);
        const Vec3 normal = (at(b) - at(a)).cross(at(c) - at(a));
        if (normal.z() <= 1e-6 * normal.norm())
            throw InputError(fmt::format("base: seen from above, it folds over or has no width near X{:.3f} Y{:.3f}",
                                         at(a).x(), at(a).y()));
        cells_.push_back({{a, b, c}, planeThrough(at(a), normal)});
    };
    for (std::uint32_t p = 0; p + columns < points_.size(); ++p) {
        if (p % columns == columns - 1) continue;
        add(p, p + 1, p + columns + 1);
        add(p, p + columns + 1, p + columns);
    }
}

void CellMap::complete(Cell& cell) const {
    std::vector<std::uint32_t>& ring = cell.ring;
    for (std::size_t i = 0; i < ring.size();) {
        const auto [a, b] = std::minmax(ring[i], ring[(i + 1) % ring.size()]);
        if (const auto found = dividers_.find(keyOf(a, b)); found != dividers_.end())
            ring.insert(ring.begin() + std::ptrdiff_t(i) + 1, found->second);
        else
            ++i;
    }
}

std::uint32_t CellMap::divide(std::uint32_t a, std::uint32_t b, double share) {
    if (points_.size() >= kMostPoints) throw InputError("the surface needs too many triangles; raise the tolerance");
    const Vec2 point = points_[a] + (points_[b] - points_[a]) * share;
    points_.push_back(point);
    return dividers_[keyOf(std::min(a, b), std::max(a, b))] = std::uint32_t(points_.size() - 1);
}

Cell CellMap::split(Cell& cell, const Linear& line) {
    complete(cell);
    std::vector<std::uint32_t>& ring = cell.ring;
    const auto side = [&](std::uint32_t p) { return line(points_[p]); };
    // From the point furthest on the negative side, so that the positive run is not broken by the ring's end.
    std::ranges::rotate(ring, std::ranges::min_element(ring, {}, side));
    ring.push_back(ring.front());
    auto first = std::ranges::max_element(ring, {}, side) - ring.begin(), last = first;
    while (side(ring[first]) > kOnLine) --first;
    while (side(ring[last]) > kOnLine) ++last;
    const auto insertCrossing = [&](std::ptrdiff_t before) {
        const std::uint32_t a = ring[before - 1], b = ring[before];
        ring.insert(ring.begin() + before, divide(a, b, side(a) / (side(a) - side(b))));
    };
    if (side(ring[last]) < -kOnLine) insertCrossing(last);
    if (side(ring[first]) < -kOnLine) {
        insertCrossing(++first);
        ++last;
    }
    Cell rest{{ring.begin(), ring.begin() + first + 1}, cell.height};
    rest.ring.insert(rest.ring.end(), ring.begin() + last, ring.end() - 1);
    ring = std::vector(ring.begin() + first, ring.begin() + last + 1);
    return rest;
}

void CellMap::apply(const std::vector<SolidFace>& faces, bool removed, const Context& context) {
    const double sign = removed ? -1 : 1;
    const std::vector<Facet> facets = facetsOf(faces, sign);
    // Boxes around each facet, and around runs of them, which are neighbours.
    constexpr std::size_t kRun = 32;
    std::vector<Box2> boxes(facets.size()), runs((facets.size() + kRun - 1) / kRun);
    Box2 whole;
    for (std::size_t i = 0; i < facets.size(); ++i) {
        for (const FacetCorner& corner : facets[i].corners) boxes[i].extend(corner.point);
        runs[i / kRun].extend(boxes[i]);
        whole.extend(boxes[i]);
    }
    Overlay overlay(*this, sign);
    for (Cell& cell : std::exchange(cells_, {})) {
        Box2 box;
        for (const std::uint32_t p : cell.ring) box.extend(points_[p]);
        std::vector<Facet> near;
        for (std::size_t run = whole.intersects(box) ? 0 : runs.size(); run < runs.size(); ++run) {
            if (!runs[run].intersects(box)) continue;
            for (std::size_t i = run * kRun; i < std::min(facets.size(), (run + 1) * kRun); ++i)
                if (boxes[i].intersects(box)) near.push_back(facets[i]);
        }
        if (near.empty())
            cells_.push_back(std::move(cell));
        else
            overlay.cover(std::move(cell), std::move(near), context);
    }
}

}  // namespace burin
