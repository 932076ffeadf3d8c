#include <fmt/format.h>
#include <fmt/ranges.h>

#include <random>

#include "core/base/error.h"
#include "core/contact/assembly.h"
#include "core/io/drawing/drawing_file.h"
#include "core/region/border_index.h"
#include "core/region/offset.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

/// Cuts the program on a fine grid, and returns the largest section over any stretch as long as the radius, as the
/// width that it has at the full depth.
double widestCutOf(const TrialJob& trial, StockField& field, double depth) {
    const Profile cutter = assemblyOf(toolNumbered(trial.job, 1))[0];
    double widest = 0;
    Bite stretch;
    for (const Block& block : trial.result.program.blocks) {
        if (block.move.kind == MoveKind::Rapid) continue;
        const double length = lengthOf(block.from, block.move);
        const int count = int(length / 0.25) + 1;
        Vec3 from = block.from;
        for (int i = 1; i <= count; ++i) {
            const Vec3 to = pointAlong(block.from, block.move, double(i) / count);
            stretch.volume += field.bite(cutter, {std::exchange(from, to), to}, 0, 0).volume;
            stretch.length += length / count;
            if (stretch.length < cutter.radius) continue;
            widest = std::max(widest, stretch.volume / stretch.length / depth);
            stretch = {};
        }
    }
    return widest;
}

void expectClearedEvenly(const std::filesystem::path& drawing) {
    TrialJob trial;
    trial.add("pocket", "flat:6",
              {{"region", drawing}, {"depth", "6"}, {"stepdown", "6"}, {"stepover", "0.9"}, {"strategy", "adaptive"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_THAT(trial.result.operations[0].warnings,
                testing::Not(testing::Contains(testing::HasSubstr("no room to keep"))));
    const Region region = readDrawing(drawing).region;
    const Box2 box = bounds(region);
    StockField field({Box3(withZ(box.min().array() - 1, -7), withZ(box.max().array() + 1, 0))}, 0.6);
    EXPECT_LE(widestCutOf(trial, field, 6), 0.17 * 6);
    const BorderIndex coverable(offsetRegion(offsetRegion(region, -3.5), 3.2));
    for (int i = 0; i < 100 * 100; ++i) {
        const Vec2 at = box.min() + box.sizes().cwiseProduct(Vec2(i % 100, i / 100)) / 99;
        if (coverable.contains(at)) {
            ASSERT_NEAR(field.heightAt(at), -6, 1e-3) << at.transpose();
        }
    }
}

TEST(Adaptive, HoldsTheWidthInCornersNecksAndRoundIslands) {
    for (const char* const name : {"wedge.json", "small_square.json", "square_with_island.json", "tight_neck.json"}) {
        SCOPED_TRACE(name);
        expectClearedEvenly(casePath(name));
    }
}

TEST(Adaptive, HoldsTheWidthInRandomRegionsWithIslands) {
    for (int seed = 0; seed < campaignSize(10); ++seed) {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const auto between = [&](double low, double high) {
            return std::lerp(low, high, double(random()) / double(std::mt19937::max()));
        };
        const auto star = [&](const Vec2& centre, double least, double most, int corners) {
            std::vector<std::string> points;
            for (int i = 0; i < corners; ++i) {
                const Vec2 at = centre + between(least, most) *
                                             Vec2(std::cos(2 * kPi * i / corners), std::sin(2 * kPi * i / corners));
                points.push_back(fmt::format("[{},{}]", at.x(), at.y()));
            }
            return fmt::format("[{}]", fmt::join(points, ","));
        };
        const std::string outline = star({0, 0}, 17, 30, 8 + seed % 9);
        const std::string left = star({-7.5, between(-3, 3)}, 1.5, 6, 3 + seed % 4);
        const std::string right = star({7.5, between(-3, 3)}, 1.5, 6, 3 + seed % 5);
        Scratch scratch;
        expectClearedEvenly(
            scratch.write("region.json", fmt::format(R"({{"loops": [{},{},{}]}})", outline, left, right)));
    }
}

TEST(Adaptive, FollowsAWallThatIsDeeperThanItsFlutes) {
    TrialJob trial(cuboid({0, 0, -40}, {150, 150, 0}));
    trial.job.stock.set("margin", 2.0);
    trial.add("rough", "flat:16,flutes=25,stickout=60,holder=40",
              {{"strategy", "adaptive"}, {"stepdown", "20"}, {"stepover", "7"}});
    trial.add("parallel", "ball:2", {{"stepover", "2"}, {"bottom", "-0.1"}});  // It makes the proof's grid fine.
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    StockField field(stockOf(trial.job, trial.workpiece).value(), 1);
    field.cut(assemblyOf(toolNumbered(trial.job, 1))[0], *trial.result.operations[0].toolpath, {});
    for (const Vec2& beside : {Vec2(-0.5, 70), Vec2(150.5, 70), Vec2(70, -0.5), Vec2(70, 150.5)})
        EXPECT_LT(field.heightAt(beside), -39.9) << beside.transpose();
    EXPECT_LT(trial.result.operations[0].cutLength, 5 * 4 * 170);
}

TEST(Adaptive, RefusesABall) {
    TrialJob trial;
    trial.add("pocket", "ball:6", {{"region", casePath("wedge.json")}, {"depth", "2"}, {"strategy", "adaptive"}});
    EXPECT_THROW(trial.compute(), InputError);
}

}  // namespace
}  // namespace burin::test
