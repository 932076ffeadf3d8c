#include "core/stock/simulation.h"

#include <fmt/format.h>

#include "core/base/parallel.h"
#include "core/contact/assembly.h"
#include "core/mesh/surface.h"
#include "core/verify/deviation.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

Stock block() { return {Box3(Vec3(-10, -8, -8), Vec3(10, 8, 0))}; }

std::vector<Block> blocksThrough(const Pass& points, const Vec3& axis = Vec3::UnitZ()) {
    std::vector<Block> blocks;
    for (std::size_t i = 1; i < points.size(); ++i)
        blocks.push_back({.from = points[i - 1], .move = {.to = points[i], .axis = axis}, .line = int(i), .tool = 1});
    return blocks;
}

Pass wander(int moves, unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> any(-1, 1);
    Pass points;
    for (int i = 0; i <= moves; ++i) points.push_back({11 * any(random), 9 * any(random), 3 * any(random) - 2});
    points.emplace_back(points.back() - Vec3(0, 0, 7));
    return points;
}

/// By the definition: the least, along each move, of how far the point lies outside the cutter. That is convex.
bool sweeps(const std::vector<Block>& blocks, const Profile& cutter, const Vec3& point) {
    return std::ranges::any_of(blocks, [&](const Block& each) {
        const auto outside = [&](double t) {
            const Vec3 offset = point - pointAlong(each.from, each.move, t);
            const double up = offset.dot(each.move.axis), out = (offset - up * each.move.axis).norm();
            return out > cutter.radius ? 1e3 + out : cutter.base + cutter.rise(out) - up;
        };
        double low = 0, high = 1;
        for (int i = 0; i < 36; ++i) {
            const double a = (2 * low + high) / 3, b = (low + 2 * high) / 3;
            (outside(a) < outside(b) ? high : low) = outside(a) < outside(b) ? b : a;
        }
        return std::min(outside(low), outside(high)) < 0;
    });
}

double signedVolume(const TriangleMesh& mesh) {
    double volume = 0;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        volume += a.dot(b.cross(c)) / 6;
    }
    return volume;
}

TEST(Simulation, EveryCutterOnAnyAxisLeavesTheSurfaceOfItsSweep) {
    unsigned seed = 0;
    for (const char* spec : kToolSpecs) {
        for (const Vec3& axis : {Vec3(0, 0, 1), Vec3(0.48, -0.64, 0.6)}) {
            SCOPED_TRACE(fmt::format("{} at axis Z {}", spec, axis.z()));
            const std::vector<Block> blocks = blocksThrough(wander(7, ++seed), axis);
            const DexelStock stock = Simulation(blocks, {{1, parseTool(spec)}}, block(), {.cell = 0.25}).atEnd();
            const Profile cutter = assemblyOf(parseTool(spec)).front();
            const TriangleMesh mesh = meshOf(stock);
            int cut = 0, loose = 0;
            for (std::size_t i = 0; i < mesh.vertices.size(); i += 23) {
                const Vec3& point = mesh.vertices[i];
                const bool made = !stock.isUncut(point);
                cut += int(made);
                // A ridge or a groove that is narrower than a cell may be missed.
                ASSERT_FALSE(sweeps(blocks, cutter.grown(-0.25), point)) << point.transpose();
                ASSERT_TRUE(!made || sweeps(blocks, cutter.grown(0.25), point)) << point.transpose();
                loose += int(sweeps(blocks, cutter.grown(-0.01), point) ||
                             (made && !sweeps(blocks, cutter.grown(0.01), point)));
            }
            EXPECT_GT(cut, 100);
            EXPECT_LE(loose, cut / 50);
            EXPECT_NEAR(signedVolume(mesh), stock.volume(), 0.01 * stock.volume());
        }
    }
}

TEST(Simulation, AWallStandsWhereTheCutterPassedNotOnTheGrid) {
    std::vector<Block> blocks = blocksThrough({{-20, 0.13, -5}, {20, 0.13, -5}, {20, 0.17, -5}, {-20, 0.17, -5}});
    const DexelStock stock = Simulation(blocks, {{1, parseTool("flat:4")}}, block(), {.cell = 0.5}).atEnd();
    const Surface surface(meshOf(stock));
    EXPECT_TRUE(surface.report().closed);
    EXPECT_THAT(surface.report().warnings, testing::IsEmpty());
    for (const Vec3& p : surface.mesh().vertices)
        ASSERT_TRUE(stock.isUncut(p) || std::min(std::abs(std::abs(p.y() - 0.15) - 2.02), std::abs(p.z() + 5)) < 0.005);
}

TEST(Simulation, ALevelToolBoresUnderTheTop) {
    const std::vector<Block> blocks = blocksThrough({{12, 0, -4}, {0, 0, -4}}, Vec3::UnitX());
    const DexelStock stock = Simulation(blocks, {{1, parseTool("flat:4")}}, block(), {.cell = 0.1}).atEnd();
    EXPECT_TRUE(stock.contains({5, 0, -1}));
    EXPECT_FALSE(stock.contains({5, 0, -4}));
    EXPECT_TRUE(stock.contains({-1, 0, -4}));
    EXPECT_NEAR(2560 - stock.volume(), 40 * kPi, 0.5);
    EXPECT_NEAR(stock.surfaceNear({0.3, 0, -4})->x(), 0, 0.002);
}

TEST(Simulation, AnAxisThatTurnsOnAFeedSweepsAFan) {
    std::vector<Block> blocks = blocksThrough({{0, 0, -6}, {0, 0, -6}, {0, 0, -6}}, Vec3(-1, 0, 1).normalized());
    blocks[1].move.axis = Vec3(1, 0, 1).normalized();
    const auto after = [&] { return Simulation(blocks, {{1, parseTool("ball:2")}}, block(), {.cell = 0.4}).atEnd(); };
    for (const double x : {-4, 0, 4}) EXPECT_FALSE(after().contains({x, 0, -1}));
    blocks[1].move.kind = MoveKind::Rapid;
    EXPECT_TRUE(after().contains({0, 0, -1}));
}

TEST(Simulation, CutsArcsInRoundStock) {
    std::vector<Block> blocks = blocksThrough({{4, 0, -2}, {4, 0, -2}});
    blocks[0].move.curve = Curve::Clockwise;
    Simulation simulation(blocks, {{1, parseTool("flat:2")}}, {block().box, true}, {.cell = 0.1});
    const double whole = simulation.at(0).volume();
    EXPECT_NEAR(whole, 512 * kPi, 2);
    EXPECT_NEAR(whole - simulation.at(0.5).volume(), 18 * kPi, 0.5);
    EXPECT_FALSE(simulation.at(0.5).contains({0, -4, -1}));
    EXPECT_NEAR(whole - simulation.atEnd().volume(), 32 * kPi, 0.5);
}

TEST(Simulation, ScrubsBothWaysToTheSameStockWithinItsMemory) {
    const std::vector<Block> blocks = blocksThrough(wander(40, 3));
    const std::map<int, Tool> tools{{1, parseTool("bull:3:1")}};
    limitThreads(1);
    const DexelStock fresh = Simulation(blocks, tools, block()).at(23.4);
    limitThreads(0);
    for (const std::size_t budget : {std::size_t(0), 3 * fresh.bytes(), 100 * fresh.bytes()}) {
        Simulation simulation(blocks, tools, block(), {.checkpointBytes = budget});
        EXPECT_LT(simulation.atEnd().volume(), fresh.volume());
        EXPECT_GT(simulation.at(2).volume(), fresh.volume());
        EXPECT_TRUE(meshOf(simulation.at(23.4)).vertices == meshOf(fresh).vertices);
        EXPECT_LE(simulation.checkpointBytes(), budget);
        EXPECT_EQ(simulation.checkpointBytes() > 0, budget > 0);
    }
}

TEST(Simulation, MapsWhatIsLeftAndWhatIsGouged) {
    const Obstacles part(cuboid({-10, -8, -9}, {10, 8, -2}));
    const std::vector<Block> blocks = blocksThrough({{-5, 0, 1}, {-5, 0, -2.3}, {-5, 0, 1}, {5, 0, 1}, {5, 0, -1.5}});
    const DexelStock stock = Simulation(blocks, {{1, parseTool("flat:4")}}, block()).atEnd();
    const DeviationMap map = deviationMap(meshOf(stock).vertices, stock, part);
    EXPECT_NEAR(map.gouged, 0.3, 1e-3);
    EXPECT_LT((xy(map.gougedAt) - Vec2(-5, 0)).norm(), 2.01);
    EXPECT_NEAR(deviationAt(*stock.surfaceNear({5, 0, -1}), stock, part), 0.5, 1e-4);
    EXPECT_NEAR(deviationAt(*stock.surfaceNear({0, 5, 1}), stock, part), 2, 1e-4);
}

TEST(Simulation, RefusesWhatItCannotDo) {
    const std::vector<Block> blocks = blocksThrough(wander(2, 1));
    EXPECT_THAT([&] { Simulation(blocks, {}, block()).atEnd(); }, refuses("line 1: tool T1"));
    EXPECT_THAT([&] { Simulation(blocks, {{1, {}}}, block(), {.cell = 0.001}).atEnd(); }, refuses("too fine"));
    const Context context;
    context.cancel();
    EXPECT_THROW(Simulation(blocks, {{1, {}}}, block()).atEnd(context), Cancelled);
}

}  // namespace
}  // namespace burin::test
