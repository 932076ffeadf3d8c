#include "core/toolpath/cycle_time.h"

#include <algorithm>
#include <cmath>

namespace burin {
namespace {

/// A block that has a length. Speeds are in mm/s.
struct Stretch {
    std::size_t block = 0;
    double length = 0;
    double cruise = 0;
    double entry = 0;
};

/// At the start of the block, or at its end.
Vec3 headingOf(const Block& block, bool atEnd) {
    const Move& move = block.move;
    if (move.curve == Curve::Line) return (move.to - block.from).normalized();
    const PlaneAxes axes = axesOf(move.plane);
    const Vec2 along =
        leftOf(inPlane((atEnd ? move.to : block.from) - move.centre, move.plane)) * sweepOf(block.from, move);
    Vec3 heading;
    heading[axes.u] = along.x();
    heading[axes.v] = along.y();
    heading[axes.normal] = (move.to - block.from)[axes.normal];
    return heading.normalized();
}

double cruiseOf(const Block& block, double length, const MachineDynamics& machine) {
    const Move& move = block.move;
    if (move.kind == MoveKind::Rapid)  // The axis with the furthest to go sets the time.
        return machine.rapidRate / 60 * length / std::max((move.to - block.from).cwiseAbs().maxCoeff(), length / 2);
    if (block.seconds > 0) return length / block.seconds;
    const double feed = std::min(move.feed, machine.topFeed) / 60;
    if (move.curve == Curve::Line) return feed;
    return std::min(feed, std::sqrt(machine.acceleration * inPlane(block.from - move.centre, move.plane).norm()));
}

/// The rounding arc may take no more than half of the shorter move, so that fine chords go no faster than their curve.
double cornerSpeed(const Vec3& before, const Vec3& after, double shorter, double deviation,
                   const MachineDynamics& machine) {
    const double sine = (after - before).norm() / 2;  // Of half the turn.
    if (sine < 1e-7) return kInfinity;
    const double cosine = (after + before).norm() / 2;
    const double byDeviation = deviation * cosine * (1 + cosine) / square(sine);
    return std::sqrt(machine.acceleration * std::min(byDeviation, shorter / 2 * cosine / sine));
}

double secondsOver(const Stretch& stretch, double exit, double acceleration) {
    const double ends = (square(stretch.entry) + square(exit)) / 2;
    const double peak = std::min(stretch.cruise, std::sqrt(acceleration * stretch.length + ends));
    const double level = stretch.length - (square(peak) - ends) / acceleration;
    return (2 * peak - stretch.entry - exit) / acceleration + std::max(0.0, level) / peak;
}

std::vector<Stretch> stretchesOf(std::span<const Block> blocks, const MachineDynamics& machine,
                                 const Context& context) {
    std::vector<Stretch> stretches;
    stretches.reserve(blocks.size() + 1);
    bool stopped = true;
    Vec3 heading = Vec3::Zero();
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        if (i % 65536 == 0) context.checkpoint();
        const Block& block = blocks[i];
        const bool stops = block.move.kind == MoveKind::Rapid || !block.located;
        const double length = block.located ? lengthOf(block.from, block.move) : 0;
        stopped |= stops || (i > 0 && block.tool != blocks[i - 1].tool);
        if (length <= 0) continue;
        Stretch stretch{i, length, cruiseOf(block, length, machine)};
        if (!stopped) {
            const Stretch& last = stretches.back();
            const double deviation = block.blending > 0 ? block.blending : machine.cornerDeviation;
            stretch.entry = std::min(
                {last.cruise, stretch.cruise,
                 cornerSpeed(heading, headingOf(block, false), std::min(length, last.length), deviation, machine)});
        }
        stretches.push_back(stretch);
        heading = headingOf(block, true);
        stopped = stops;
    }
    return stretches;
}

}  // namespace

std::vector<double> blockSeconds(std::span<const Block> blocks, const MachineDynamics& machine,
                                 const Context& context) {
    std::vector<Stretch> stretches = stretchesOf(blocks, machine, context);
    const std::size_t count = stretches.size();
    stretches.emplace_back();  // The stop at the end.
    const auto reached = [&](double speed, double length) {
        return std::sqrt(square(speed) + 2 * machine.acceleration * length);
    };
    for (std::size_t i = count; i-- > 0;)
        stretches[i].entry = std::min(stretches[i].entry, reached(stretches[i + 1].entry, stretches[i].length));
    std::vector<double> seconds(blocks.size());
    for (std::size_t i = 0; i < count; ++i) {
        double& exit = stretches[i + 1].entry;
        exit = std::min(exit, reached(stretches[i].entry, stretches[i].length));
        seconds[stretches[i].block] = secondsOver(stretches[i], exit, machine.acceleration);
    }
    const auto turning = [&](const Vec3& from, const Vec3& to) {
        return (to - from).cwiseAbs().maxCoeff() / machine.rotaryRate;
    };
    for (std::size_t i = 0; i < blocks.size(); ++i) {
        const Block& block = blocks[i];
        seconds[i] = std::max({seconds[i], turning(block.rotaryFrom, block.rotaryTo), double(block.seconds)});
        seconds[i] += turning(i > 0 ? blocks[i - 1].rotaryTo : Vec3::Zero(), block.rotaryFrom);
        if (i > 0 && block.tool != blocks[i - 1].tool) seconds[i] += machine.toolChange;
        seconds[i] += block.dwell;
    }
    return seconds;
}

}  // namespace burin
