// Simulates a finishing program of 200,000 moves at 0.1 mm, against the time that the machine would take.
#include <fmt/format.h>
#include <sys/resource.h>

#include <chrono>
#include <utility>

#include "core/stock/simulation.h"

using namespace burin;

namespace {

constexpr double kFeed = 2000;

/// A zigzag 0.15 mm apart over 120 mm square of hills, 16 mm high and up to 45 degrees steep.
std::vector<Block> finishingBlocks(int passes, const Vec3& axis) {
    constexpr int kMoves = 250;
    std::vector<Block> blocks;
    Vec3 at(0, 0, 5);
    for (int pass = 0; pass < passes; ++pass) {
        for (int i = 0; i < kMoves; ++i) {
            const double x = 120.0 * (pass % 2 == 0 ? i : kMoves - 1 - i) / (kMoves - 1), y = 0.15 * pass;
            const Vec3 to(x, y, -9 + 6 * std::sin(x / 9) * std::cos(y / 11) + 2 * std::sin((x + y) / 6));
            blocks.push_back(
                {.from = std::exchange(at, to), .move = {.to = to, .feed = kFeed, .axis = axis}, .tool = 1});
        }
    }
    return blocks;
}

double secondsFor(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Returns how many times faster than the machine.
double measure(const char* spec, int passes, const Vec3& axis) {
    const std::vector<Block> blocks = finishingBlocks(passes, axis);
    double machine = 0;
    for (const Block& block : blocks) machine += 60 * lengthOf(block.from, block.move) / kFeed;
    Simulation simulation(blocks, {{1, parseTool(spec)}}, {Box3(Vec3(0, 0, -30), Vec3(120, 120, 0))}, {.cell = 0.1});
    const double whole = secondsFor([&] { simulation.atEnd(); });
    const double back = secondsFor([&] { simulation.at(0.43 * double(blocks.size())); });
    fmt::print(
        "{:9} axis Z {:.2f}: {} moves, {:.1f} min on the machine, {:.2f} s here: {:.0f}x; scrubbing back {:.2f} s\n",
        spec, axis.z(), blocks.size(), machine / 60, whole, machine / whole, back);
    return machine / whole;
}

}  // namespace

/// With any argument, also other cutters and a tilted one. Fails when the ball misses 1,000x or memory passes 1 GB.
int main(int count, char**) try {
    const double ratio = measure("ball:6", 800, Vec3::UnitZ());
    if (count > 1) {
        for (const char* spec : {"flat:6", "bull:6:1"}) measure(spec, 800, Vec3::UnitZ());
        measure("ball:6", 80, Vec3(0.5, 0, std::sqrt(0.75)));
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    fmt::print("peak memory {} MB\n", usage.ru_maxrss / 1024);
    return ratio >= 1000 && usage.ru_maxrss < 1'000'000 ? 0 : 1;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
}
