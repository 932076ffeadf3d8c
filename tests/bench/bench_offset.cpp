// The 49 offsets of wavy_islands.json against GEOS's buffer, and the growth of their time with the number of points.
#include <fmt/format.h>

#include <chrono>

#include "core/region/offset.h"
#include "tests/region/peers.h"

namespace {

using namespace burin;

constexpr double kTolerance = 0.001;
constexpr int kOffsets = 49;

double bestSeconds(int runs, const std::function<void()>& work) {
    double best = kInfinity;
    for (int run = 0; run < runs; ++run) {
        const auto start = std::chrono::steady_clock::now();
        work();
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
    }
    return best;
}

/// Prepares the region, offsets it and makes chords of the results, as GEOS must. Returns the sum of the areas.
double offsetAll(const Region& region) {
    const RegionOffsetter offsetter(region);
    double sum = 0;
    for (int i = 1; i <= kOffsets; ++i) {
        for (const Polyline2& loop : flatten(offsetter.at(-i), kTolerance)) {
            for (std::size_t k = 1; k + 1 < loop.size(); ++k)
                sum += cross(loop[k] - loop[0], loop[k + 1] - loop[0]) / 2;
        }
    }
    return sum;
}

/// The same smooth curves, with `factor` times the points on cubics through the old ones, rounded as in the file.
Region denser(const Region& region, int factor) {
    Region result;
    for (const Loop& loop : region.loops) {
        Loop& dense = result.loops.emplace_back();
        for (std::size_t i = 0; i < loop.size(); ++i) {
            const auto at = [&](std::size_t ahead) { return loop[(i + ahead) % loop.size()].point; };
            for (int k = 0; k < factor; ++k) {
                const double t = static_cast<double>(k) / factor;
                const Vec2 point = (at(2) * (t + 1) - at(loop.size() - 1) * (t - 2)) * (t * (t - 1) / 6) +
                                   (at(0) * (t - 1) - at(1) * t) * ((t + 1) * (t - 2) / 2);
                dense.push_back({(point * 1e6).array().round() / 1e6});
            }
        }
    }
    return result;
}

}  // namespace

int main() {
    const Region region = makeRegion(test::loopsInFile(BURIN_SOURCE_DIR "/tests/cases/wavy_islands.json"));
    double ourArea = 0;
    double peerArea = 0;
    const double ours = bestSeconds(15, [&] { ourArea = offsetAll(region); });
    const test::GeosRegion peer(region, kTolerance);
    const double theirs = bestSeconds(5, [&] {
        peerArea = 0;
        for (int i = 1; i <= kOffsets; ++i) peerArea += peer.buffer(-i).area();
    });
    fmt::print("Burin {:.4f} s (areas {:.1f}), GEOS {:.4f} s (areas {:.1f}): {:.1f}x, 10x wanted\n", ours, ourArea,
               theirs, peerArea, theirs / ours);
    for (const int factor : {10, 100}) {
        const Region dense = denser(region, factor);
        const double seconds = bestSeconds(3, [&] { ourArea = offsetAll(dense); });
        fmt::print("{} times the points: {:.4f} s (areas {:.1f}), {:.1f} times the time, at most {} wanted\n", factor,
                   seconds, ourArea, seconds / ours, factor * 12 / 10);
    }
}
