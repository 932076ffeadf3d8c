// The visibility cone against the paper's plain loop, on one thread: bench_visibility PART [POINTS]
#include <fmt/format.h>

#include <algorithm>
#include <chrono>

#include "core/base/parallel.h"
#include "core/io/mesh/mesh_file.h"
#include "core/mesh/surface.h"
#include "core/visibility/area_map.h"
#include "tests/visibility/plain_loop.h"

namespace burin {
namespace {

/// In milliseconds.
double timeOf(const std::function<void()>& work) {
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

int measure(const char* path, std::size_t count) {
    limitThreads(1);
    const Surface surface(readMesh(path).mesh);
    std::optional<Obstacles> obstacles;
    const double indexing = timeOf([&] { obstacles.emplace(surface.mesh()); });
    const AreaSampler sampler(surface.mesh());
    const SphereGrid grid(5000);
    const ReachSettings ball{parseTool("ball:6")};
    const ReachSettings held{parseTool("ball:6,stickout=30,holder=25")};
    double plain = 0, ours = 0, worst = 0, withHolder = 0;
    std::size_t differing = 0;
    for (const SurfacePoint& point : sampler.points(0, count)) {
        SphericalMap fast, slow;
        const double time =
            timeOf([&] { fast = visibilityCone(*obstacles, restingToolAt(*obstacles, point, ball), grid); });
        ours += time;
        worst = std::max(worst, time);
        withHolder += timeOf([&] { visibilityCone(*obstacles, restingToolAt(*obstacles, point, held), grid); });
        plain +=
            timeOf([&] { slow = test::plainLoopCone(surface.mesh(), restingToolAt(*obstacles, point, ball), grid); });
        differing += fast.countWithout(slow) + slow.countWithout(fast);
    }
    fmt::print("{} triangles, indexed in {:.0f} ms; {} cells; {} points; {} cells differ\n",
               surface.mesh().triangles.size(), indexing, grid.size(), count, differing);
    fmt::print("plain loop {:.1f} ms, cone {:.2f} ms (worst {:.2f}): {:.0f} times as fast; with a holder {:.2f} ms\n",
               plain / double(count), ours / double(count), worst, plain / ours, withHolder / double(count));
    AreaMap map(SphereGrid(1200).centres());
    for (const std::size_t points : {128, 4096})
        fmt::print("whole-part map of 1200 cells, on to {} points: {:.0f} ms\n", points,
                   timeOf([&] { refine(map, *obstacles, sampler, held, points); }));
    return differing == 0 ? 0 : 1;
}

}  // namespace
}  // namespace burin

int main(int count, char** words) {
    try {
        if (count > 1) return burin::measure(words[1], count > 2 ? std::stoul(words[2]) : 16);
        std::fputs("usage: bench_visibility PART [POINTS]\n", stderr);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
    }
    return 2;
}
