#include "render/timeline.h"

#include <algorithm>
#include <numeric>

namespace burin::render {
namespace {

constexpr double kPlaybackRapidFeed = 5000;

}  // namespace

Timeline::Timeline(std::span<const Block> blocks, double minutes) {
    ends_.reserve(blocks.size());
    double total = 0;
    for (const Block& block : blocks) {
        const bool rapid = block.move.kind == MoveKind::Rapid || !(block.move.feed > 0);
        if (block.located) total += lengthOf(block.from, block.move) / (rapid ? kPlaybackRapidFeed : block.move.feed);
        ends_.push_back(total);
    }
    if (total > 0)
        for (double& end : ends_) end *= 60 * minutes / total;
}

Timeline::Timeline(std::span<const Block> blocks, std::span<const double> minutes) {
    ends_.reserve(blocks.size());
    for (auto begin = blocks.begin(), end = begin; begin != blocks.end(); begin = end) {
        end =
            std::find_if(begin, blocks.end(), [&](const Block& block) { return block.operation != begin->operation; });
        const double before = ends_.empty() ? 0 : ends_.back();
        const Timeline own({begin, end}, minutes[begin->operation]);
        for (const double seconds : own.ends_) ends_.push_back(before + seconds);
    }
}

Timeline::Timeline(std::span<const double> seconds) : ends_(seconds.size()) {
    std::partial_sum(seconds.begin(), seconds.end(), ends_.begin());
}

double Timeline::secondsAt(const PathPlace& place) const {
    return std::lerp(place.block == 0 ? 0 : ends_[place.block - 1], ends_[place.block], place.t);
}

PathPlace Timeline::placeAt(double seconds) const {
    const auto block = std::size_t(std::ranges::upper_bound(ends_, std::max(seconds, 0.0)) - ends_.begin());
    if (block == ends_.size()) return {block - 1, 1};
    const double start = secondsAt({block, 0});
    return {block, std::max(seconds - start, 0.0) / (ends_[block] - start)};
}

Vec3 positionAt(std::span<const Block> blocks, const PathPlace& place) {
    const Block& block = blocks[place.block];
    return block.located ? pointAlong(block.from, block.move, place.t) : block.move.to;
}

double shareNearest(const Block& block, const Vec3& point) {
    if (!block.located) return 1;
    constexpr int kSamples = 32;
    double best = 0.5, nearest = kInfinity;
    for (int round = 0; round < 5; ++round) {
        const double middle = best, step = 0.5 / std::pow(kSamples, round + 1);
        for (int i = -kSamples; i <= kSamples; ++i) {
            const double t = std::clamp(middle + i * step, 0.0, 1.0);
            const double distance = (pointAlong(block.from, block.move, t) - point).norm();
            if (distance >= nearest) continue;
            nearest = distance;
            best = t;
        }
    }
    return best;
}

}  // namespace burin::render
