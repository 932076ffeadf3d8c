#include "core/strategy/finishing/finished_faces.h"

#include <algorithm>

namespace burin {

/// A cell is two diameters wide.
std::int64_t FinishedFaces::Cuts::cellOf(const Vec2& at) const {
    const Vec2 cell = (at / (4 * cutter.radius)).array().floor();
    return std::int64_t(cell.x()) * (std::int64_t(1) << 32) + std::int64_t(cell.y());
}

void FinishedFaces::Cuts::add(const Vec3& from, const Vec3& to) {
    const auto number = std::uint32_t(strokes.size());
    strokes.push_back({from, to});
    const int pieces = int(xy(to - from).norm() / (2 * cutter.radius)) + 1;
    const auto endOf = [&](int piece) { return xy(Vec3(from + (to - from) * piece / pieces)); };
    for (int piece = 0; piece < pieces; ++piece) {
        Box2 area = Box2(endOf(piece)).extend(endOf(piece + 1));
        area = Box2(area.min().array() - cutter.radius, area.max().array() + cutter.radius);
        for (int corner = 0; corner < 4; ++corner) {
            std::vector<std::uint32_t>& cell = cells[cellOf(area.corner(Box2::CornerType(corner)))];
            if (cell.empty() || cell.back() != number) cell.push_back(number);
        }
    }
}

/// On a slope it tries only the nearest places in plan and to the corner's centre, and the lower end, so it may miss a
/// little.
bool FinishedFaces::Cuts::sweeps(const Vec3& at) const {
    const auto cell = cells.find(cellOf(xy(at)));
    if (cell == cells.end()) return false;
    const auto covers = [&](const Vec3& tip) {
        const double distance = xy(at - tip).norm();
        return distance <= cutter.radius && at.z() >= tip.z() + cutter.rise(distance);
    };
    return std::any_of(cell->second.rbegin(), cell->second.rend(), [&](std::uint32_t number) {
        const auto& [from, to] = strokes[number];
        if (at.z() < std::min(from.z(), to.z())) return false;
        const Vec2 way = xy(to - from);
        const double share = std::clamp(xy(at - from).dot(way) / std::max(way.squaredNorm(), 1e-18), 0.0, 1.0);
        if (covers(from + (to - from) * share)) return true;
        return from.z() != to.z() && xy(at - from - (to - from) * share).squaredNorm() <= square(cutter.radius) &&
               (covers(from.z() < to.z() ? from : to) ||
                covers(nearestOnSegment<Vec3>(at - Vec3(0, 0, cutter.corner), from, to)));
    });
}

void FinishedFaces::add(const Toolpath& path, const Profile& cutter, double slack, const Eigen::Matrix3d& toPath) {
    if (path.moves.empty()) return;
    Cuts& cuts = paths_.emplace_back(Cuts{cutter, slack, toPath});
    for (std::size_t i = 0; i < path.moves.size(); ++i) {
        if (path.moves[i].kind == MoveKind::Rapid) continue;
        Pass chords{path.from(i)};
        appendChords(path.from(i), path.moves[i], slack / 10, chords);
        for (std::size_t k = 1; k < chords.size(); ++k) cuts.add(chords[k - 1], chords[k]);
    }
}

bool FinishedFaces::holds(const Vec3& point, const Vec3& normal) const {
    return std::ranges::any_of(paths_, [&](const Cuts& cuts) {
        // The lift keeps the very foot of a wall from counting as left.
        return cuts.sweeps(cuts.toPath * (point + normal * cuts.slack) + Vec3(0, 0, cuts.slack / 4));
    });
}

}  // namespace burin
