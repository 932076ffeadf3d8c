// Every degeneracy of an offset (a slot of exactly twice the distance, an arc of that radius, three curves through one
// point) belongs to one exact distance. So the radius used is a few millionths of a millimetre more than was asked, by
// an amount drawn from the input, and only ordinary crossings are left. The result is checked all the same; should it
// fail, the work is repeated at a coarser grain, with the vertices shaken to part those that coincide.
#include "core/region/offset.h"

#include <fmt/format.h>

#include <bit>
#include <cstdint>
#include <mutex>

#include "core/base/error.h"
#include "core/region/global_ranges.h"
#include "core/region/simplify.h"

namespace burin {
namespace {

constexpr double kFinestGrain = 1e-6;
constexpr double kShortestEdge = 1e-5;
constexpr int kAttempts = 8;

double grainOf(int attempt) { return kFinestGrain * (1 << attempt); }

/// A number from 0 to 1 that is the same for the same arguments and otherwise unrelated to them.
double scatter(double value, std::uint64_t salt) {
    std::uint64_t bits = std::bit_cast<std::uint64_t>(value) + (salt + 1) * 0x9e3779b97f4a7c15U;
    for (int round = 0; round < 3; ++round) bits = (bits ^ (bits >> 29U)) * 0xbf58476d1ce4e5b9U;
    return static_cast<double>(bits >> 11U) * 0x1p-53;
}

/// An outward offset is an inward one of all that the region is not, so its loops are reversed.
planar::Border borderOf(const Region& region, const Vec2& origin, bool inward, int attempt, const Context& context) {
    const double grain = grainOf(attempt);
    std::vector<Loop> loops;
    std::uint64_t salt = 0;
    for (const Loop& given : region.loops) {
        context.checkpoint();
        Loop loop = planar::simplified(given, grain);
        if (loop.size() < 2) continue;
        for (LoopVertex& vertex : loop) {
            vertex.point -= origin;
            if (attempt == 0) continue;
            vertex.point += Vec2(scatter(grain, salt) - 0.5, scatter(grain, salt + 1) - 0.5) * (grain / 4);
            salt += 2;
        }
        loops.push_back(inward ? std::move(loop) : reversed(loop));
    }
    return planar::Border(loops, context);
}

/// Moves the loop back to its place and drops its specks of edges. False when it has no width.
[[gnu::flatten]] bool finishLoop(Loop& loop, const Vec2& origin, double grain) {
    double length = 0;
    std::size_t kept = 0;
    const double size = std::abs(signedArea(loop));
    for (const LoopVertex& vertex : loop) {
        const Vec2 point = vertex.point + origin;
        const double step = kept > 0 ? (point - loop[kept - 1].point).lpNorm<1>() : 0;
        if (kept > 0 && step < kShortestEdge) {
            loop[kept - 1].bulge = vertex.bulge;
        } else {
            length += step;
            loop[kept++] = {point, vertex.bulge};
        }
    }
    while (kept > 1 && (loop[kept - 1].point - loop[0].point).lpNorm<1>() < kShortestEdge) --kept;
    loop.resize(kept);
    return kept > 1 && size > 2 * length * grain && (kept > 2 || std::abs(signedArea(loop)) > size / 2);
}

void traceRawCurves(const planar::Border& border, const planar::EdgeLoops& raw, OffsetTrace& trace) {
    trace = {.tolerance = trace.tolerance, .localRanges = localRangesOf(border, raw, trace.tolerance)};
    for (std::size_t i = 0; i < raw.count(); ++i) {
        if (!raw.loop(i).empty()) trace.rawCurves.push_back(pointsAlong(raw.loop(i), trace.tolerance));
    }
}

void moveTrace(OffsetTrace& trace, const Vec2& by) {
    for (std::vector<Polyline2>* lines : {&trace.localRanges, &trace.rawCurves, &trace.globalRanges}) {
        for (Polyline2& line : *lines) {
            for (Vec2& point : line) point += by;
        }
    }
    for (Vec2& point : trace.crossings) point += by;
}

}  // namespace

/// Offsets one region, keeping what does not depend on the distance.
class RegionOffsets {
public:
    explicit RegionOffsets(const Region& region) : region_(region) {
        Box2 corners;
        for (const Loop& loop : region.loops) {
            for (const LoopVertex& vertex : loop) corners.extend(vertex.point);
        }
        if (corners.isEmpty()) return;
        origin_ = corners.center().array().round();
        fingerprint_ = corners.sizes().sum();
    }

    Region at(double distance, const Context& context, OffsetTrace* trace) const {
        if (!(std::abs(distance) <= 1e6)) throw InputError("an offset's distance must be within a kilometre");
        if (trace) *trace = {.tolerance = trace->tolerance};
        if (std::abs(distance) < kShortestEdge) return region_;
        const bool inward = distance < 0;
        Vec2 place = origin_;
        for (int attempt = 0; attempt < kAttempts; ++attempt) {
            std::optional<planar::Border> shaken;
            if (attempt > 0) shaken = borderOf(region_, origin_, inward, attempt, context);
            const planar::Border& border = shaken ? *shaken : finestBorder(inward, context);
            const double grain = grainOf(attempt);
            const double radius = std::abs(distance) + grain * (2 + scatter(fingerprint_ + distance, attempt));
            const planar::EdgeLoops raw = rawCurvesOf(border, radius, context);
            if (trace) traceRawCurves(border, raw, *trace);
            planar::ValidCurves valid = removeGlobalRanges(border, raw, {radius, inward, grain}, context, trace);
            if (valid.missed) {
                place = *valid.missed + origin_;
                continue;
            }
            if (trace) {
                moveTrace(*trace, origin_);
                trace->attempts = attempt + 1;
            }
            Region result;
            for (Loop& loop : valid.loops) {
                if (finishLoop(loop, origin_, grain)) result.loops.push_back(inward ? std::move(loop) : reversed(loop));
            }
            return result;
        }
        throw InputError(fmt::format("the offset by {:g} does not close near ({:.3f}, {:.3f}): do the loops cross?",
                                     distance, place.x(), place.y()));
    }

private:
    const planar::Border& finestBorder(bool inward, const Context& context) const {
        const std::scoped_lock lock(mutex_);
        std::optional<planar::Border>& border = inward ? inner_ : outer_;
        if (!border) border = borderOf(region_, origin_, inward, 0, context);
        return *border;
    }

    const Region& region_;
    Vec2 origin_ = Vec2::Zero();  ///< Work is done around it, where doubles are finest.
    double fingerprint_ = 0;
    mutable std::mutex mutex_;
    mutable std::optional<planar::Border> inner_;
    mutable std::optional<planar::Border> outer_;
};

struct RegionOffsetter::Prepared {
    explicit Prepared(Region given) : region(std::move(given)), offsets(region) {}

    Region region;
    RegionOffsets offsets;
};

RegionOffsetter::RegionOffsetter(const Region& region) : prepared_(std::make_shared<Prepared>(region)) {}

Region RegionOffsetter::at(double distance, const Context& context, OffsetTrace* trace) const {
    return prepared_->offsets.at(distance, context, trace);
}

Region offsetRegion(const Region& region, double distance, const Context& context, OffsetTrace* trace) {
    return RegionOffsets(region).at(distance, context, trace);
}

}  // namespace burin
