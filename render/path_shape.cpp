#include "render/path_shape.h"

#include <algorithm>

namespace burin::render {
namespace {

constexpr double kChordDeviation = 0.004;

}  // namespace

bool PathFilter::passes(const Block& block) const {
    const double lowest = std::min(block.from.z(), block.move.to.z());
    return block.located && !hidden[std::size_t(block.move.kind)] && lowest > above && lowest <= upTo;
}

void addBlock(const Block& block, Shape& shape) {
    if (block.move.curve == Curve::Line) {
        shape.addSegment(block.from, block.move.to);
        return;
    }
    std::vector<Vec3> chords{block.from};
    appendChords(block.from, block.move, kChordDeviation, chords);
    shape.addPolyline(chords, false);
}

std::array<SharedShape, kMoveKinds> pathShapes(std::span<const Block> blocks, const PathFilter& filter,
                                               const Context& context) {
    std::array<Shape, kMoveKinds> shapes;
    for (std::size_t i = filter.first; i < filter.end; ++i) {
        context.checkpoint();
        if (filter.passes(blocks[i])) addBlock(blocks[i], shapes[std::size_t(blocks[i].move.kind)]);
    }
    std::array<SharedShape, kMoveKinds> shared;
    for (std::size_t kind = 0; kind < kMoveKinds; ++kind) shared[kind] = share(std::move(shapes[kind]));
    return shared;
}

double lineLength(const Shape& shape) {
    double length = 0;
    for (std::size_t i = 0; i < shape.segments.size(); i += 2)
        length += (shape.points[shape.segments[i + 1]] - shape.points[shape.segments[i]]).norm();
    return length;
}

std::vector<double> levelsCut(std::span<const Block> blocks, std::span<const double> levels) {
    std::vector<bool> used(levels.size());
    for (const Block& block : blocks) {
        if (block.move.kind != MoveKind::Cut && block.move.kind != MoveKind::Ramp) continue;
        const auto level = std::ranges::lower_bound(levels, block.move.to.z() + kLevelRounding, std::greater());
        if (level != levels.end() && *level > block.move.to.z() - kLevelRounding) used[level - levels.begin()] = true;
    }
    std::vector<double> cut;
    for (std::size_t i = 0; i < levels.size(); ++i)
        if (used[i]) cut.push_back(levels[i]);
    return cut;
}

std::optional<PathPlace> pickMove(std::span<const Block> blocks, const PathFilter& filter, const Aim& aim) {
    const Vec3 u = aim.ray.direction.unitOrthogonal(), v = aim.ray.direction.cross(u);
    const auto across = [&](const Vec3& p) { return Vec2((p - aim.ray.origin).dot(u), (p - aim.ray.origin).dot(v)); };
    std::optional<PathPlace> best;
    double nearest = aim.radius;
    std::vector<Vec3> chords;
    for (std::size_t i = filter.first; i < filter.end; ++i) {
        const Block& block = blocks[i];
        if (!filter.passes(block)) continue;
        chords.assign(1, block.from);
        appendChords(block.from, block.move, aim.radius / 8, chords);
        for (std::size_t k = 0; k + 1 < chords.size(); ++k) {
            const Vec2 a = across(chords[k]), b = across(chords[k + 1]);
            const Vec2 foot = nearestOnSegment(Vec2(0, 0), a, b);
            if (foot.norm() >= nearest) continue;
            const double share = a == b ? 1 : (foot - a).norm() / (b - a).norm();
            if (!aim.sees(chords[k] + (chords[k + 1] - chords[k]) * share)) continue;
            nearest = foot.norm();
            best = PathPlace{i, (k + share) / double(chords.size() - 1)};
        }
    }
    return best;
}

}  // namespace burin::render
