// How the time of a blend grows with its inputs: from CL data in memory to the blend's passes.
#include <fmt/format.h>

#include <chrono>

#include "core/blend/blend_passes.h"

namespace {

using namespace burin;

/// A zigzag of ball centres over a wavy sheet that rises by `slope` along X.
MachiningData wavyRaster(int points, double slope) {
    const int side = int(std::lround(std::sqrt(points)));
    MachiningData data{.runs = {{}}, .cutterRadius = 3};
    for (int row = 0; row < side; ++row) {
        for (int i = 0; i < side; ++i) {
            const double x = 100.0 * (row % 2 == 0 ? i : side - 1 - i) / (side - 1) - 50, y = 100.0 * row / (side - 1);
            data.runs[0].push_back({{x, y, slope * x + 2 * std::sin(x / 15 + slope) * std::cos(y / 13)}});
        }
    }
    return data;
}

double secondsFor(int points) {
    const MachiningData floor = wavyRaster(points, 0), wall = wavyRaster(points, 1.5);
    double best = kInfinity;
    for (int repeat = 0; repeat < 5; ++repeat) {
        const auto start = std::chrono::steady_clock::now();
        const Sheet first = sheetFromData(floor), second = sheetFromData(wall);
        const Blends blends = findBlends(first, second, {.radius = 8});
        const BlendPasses passes = blendPasses(blends.list, {&first, &second}, {});
        best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
        if (repeat == 0)
            fmt::print("2 x {:>7} points: {} blend, spine {:.4f} mm, {} passes", points, blends.list.size(),
                       spineLength(blends.list[0]), passes.list.size());
    }
    fmt::print(", {:.3f} s\n", best);
    return best;
}

}  // namespace

int main() {
    const double small = secondsFor(100'000), large = secondsFor(1'000'000);
    fmt::print("ten times the points take {:.1f} times as long (the goal is at most 12)\n", large / small);
}
