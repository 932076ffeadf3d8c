#include "core/stock/stock_model.h"

namespace burin {

void StockModel::cut(const Profile& cutter, const Toolpath& path, const Context& context) {
    constexpr std::size_t kBatch = 16384;
    std::vector<Stroke> strokes;
    Pass chords;
    for (std::size_t i = 0; i < path.moves.size();) {
        const Vec3& axis = path.moves[i].axis;
        for (strokes.clear(); i < path.moves.size() && strokes.size() < kBatch && path.moves[i].axis == axis; ++i) {
            if (path.moves[i].kind == MoveKind::Rapid) continue;
            chords.assign(1, path.from(i));
            appendChords(path.from(i), path.moves[i], kChordDeviation, chords);
            for (std::size_t k = 1; k < chords.size(); ++k) strokes.push_back({chords[k - 1], chords[k]});
        }
        if (!strokes.empty()) cut(cutter, axis, strokes, context.stage(0, 0));
    }
}

/// The distance from `foot` to the last stock on the ray along `axis`; `floor` if that is more.
double StockModel::highestAlong(const Vec3& foot, const Vec3& axis, double floor) const {
    const Box3& box = blank().box;
    const double middle = (box.center() - foot).dot(axis), half = box.sizes().dot(axis.cwiseAbs()) / 2;
    const double step = resolution() / 2;
    const int count = int(std::lround((middle + half - std::max(floor, middle - half)) / step));
    for (int i = 0; i < count; ++i)
        if (const double height = middle + half - (i + 0.5) * step; contains(foot + height * axis)) return height;
    return floor;
}

double StockModel::collision(const Profile& body, const Pose& pose) const {
    const Vec3 u = pose.axis.unitOrthogonal() * resolution(), v = pose.axis.cross(u);
    const int reach = int(body.radius / resolution());
    double deepest = 0;
    for (int j = -reach; j <= reach; ++j) {
        for (int i = -reach; i <= reach; ++i) {
            const Vec3 aside = i * u + j * v;
            if (aside.norm() > body.radius) continue;
            const Vec3 underside = pose.tip + aside + (body.base + body.rise(aside.norm())) * pose.axis;
            deepest = highestAlong(underside, pose.axis, deepest);
        }
    }
    return deepest;
}

double StockModel::engagement(double radius, const Vec3& axis, const Stroke& stroke, double floor) const {
    const Vec3 way = stroke.to - stroke.from, level = way - way.dot(axis) * axis;
    if (level.norm() < 1e-9) return floor;
    const Vec3 ahead = level.normalized(), left = axis.cross(ahead);
    const int steps = int(std::ceil(level.norm() / resolution())), reach = int(radius / resolution());
    for (int i = -reach; i <= reach; ++i) {
        const double aside = i * resolution();
        const Vec3 front = aside * left + std::sqrt(std::max(0.0, square(radius) - square(aside))) * ahead;
        for (int step = 1; step <= steps; ++step)
            floor = highestAlong(stroke.from + way * step / steps + front, axis, floor);
    }
    return floor;
}

}  // namespace burin
