#include "core/contact/probe.h"
#include "core/io/mesh/mesh_file.h"
#include "core/visibility/setup_plan.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"
#include "tests/support/test_meshes.h"
#include "tests/visibility/plain_loop.h"

namespace burin::test {
namespace {

struct Solid {
    explicit Solid(TriangleMesh mesh) : surface(std::move(mesh)), obstacles(surface.mesh()) {}
    explicit Solid(const std::filesystem::path& path) : Solid(readMesh(path).mesh) {}

    RestingTool resting(const Vec3& point, const ReachSettings& settings) const {
        return restingToolAt(obstacles, obstacles.onPart(point), settings);
    }

    Surface surface;
    Obstacles obstacles;
};

TEST(SphereGrid, HasTheCellsAskedForAndJoinsThem) {
    for (const int cells : {8, 1200, 5000, 80000}) {
        const SphereGrid grid(cells);
        ASSERT_EQ(grid.size(), cells);
        for (std::size_t cell = 0; cell < grid.size(); ++cell) {
            ASSERT_EQ(grid.cellAt(grid.centres()[cell]), cell);
            const auto [a, b, c] = grid.corners(cell);
            ASSERT_GT(grid.vertices()[a].cross(grid.vertices()[b]).dot(grid.vertices()[c]), 0);
            for (int edge = 0; edge < 3; ++edge) {
                const std::uint32_t other = grid.neighbours(cell)[edge];
                const auto back = std::ranges::find(grid.neighbours(other), cell) - grid.neighbours(other).begin();
                ASSERT_LT(back, 3);
                ASSERT_EQ(grid.corners(other)[back], grid.corners(cell)[(edge + 1) % 3]);
            }
        }
    }
    EXPECT_THAT([] { SphereGrid(3); }, refuses("cells"));
}

TEST(SphereGrid, CellsAreOfEqualArea) {
    const SphereGrid grid(1200);
    constexpr int kEach = 1000;
    const double count = double(kEach * grid.size());
    std::vector<int> hits(grid.size());
    for (int i = 0; i < count; ++i) {  // An even spiral over the sphere.
        const double z = 1 - (2 * i + 1) / count;
        const double turn = 2 * kPi * std::numbers::phi * i;
        ++hits[grid.cellAt(withZ(std::sqrt(1 - z * z) * Vec2(std::cos(turn), std::sin(turn)), z))];
    }
    EXPECT_GT(std::ranges::min(hits), kEach * 0.97);
    EXPECT_LT(std::ranges::max(hits), kEach * 1.03);
}

TEST(SphericalMap, SetsPatchesAndTheSafestDirection) {
    const SphereGrid grid(20000);
    const SphericalMap large = capAround(grid, {0, 0, 2}, 40);
    const SphericalMap small = capAround(grid, {1, 0, -1}, 15);
    EXPECT_NEAR(large.fraction(), (1 - std::cos(radians(40))) / 2, 0.001);
    EXPECT_EQ((large & small).count(), 0);
    EXPECT_EQ((large | small) - small, large);
    EXPECT_EQ((~large).count(), grid.size() - large.count());
    const auto patches = patchesOf(grid, large | small);
    ASSERT_EQ(patches.size(), 2);
    EXPECT_EQ(patches[0].size(), large.count());
    const SafestDirection best = safestDirection(grid, large | small).value();
    EXPECT_GT(best.direction.z(), std::cos(radians(1.5)));
    EXPECT_NEAR(best.margin, 40, 1.5);
    EXPECT_FALSE(safestDirection(grid, large & small));
}

TEST(Cone, TheWellConvergesOnItsKnownFigures) {
    const Solid well(casePath("well.stl"));
    for (const auto& [cells, error] : {std::pair(1200, 0.004), {5000, 0.0015}, {80000, 0.0003}}) {
        const SphereGrid grid(cells);
        const RestingTool ball = well.resting({0, 0, -30}, {parseTool("ball:6")});
        EXPECT_FALSE(ball.gouged);
        EXPECT_NEAR(visibilityCone(well.obstacles, ball, grid).fraction(), 0.04140, error);
        EXPECT_NEAR(visibilityCone(well.obstacles, well.resting({0, 0, -30}, {}), grid).fraction(), 0.05279, error);
    }
    const RestingTool tight = well.resting({13, 0, -30}, {parseTool("ball:6")});
    EXPECT_TRUE(tight.gouged);
    EXPECT_NEAR(tight.radius, 2, 0.002);
    EXPECT_TRUE(isClear(well.obstacles, tight, Vec3::UnitZ()));
}

TEST(Cone, TheHolderAndFixturesBlock) {
    const Solid well(casePath("well.stl"));
    const ReachSettings held{parseTool("ball:6,stickout=25,holder=40")};
    const RestingTool resting = well.resting({0, 0, -30}, held);
    EXPECT_EQ(visibilityCone(well.obstacles, resting, SphereGrid(1200)).count(), 0);
    EXPECT_NEAR(shortestStickout(well.obstacles, resting.contact, Vec3::UnitZ(), held).value(), 30, 0.001);
    EXPECT_FALSE(shortestStickout(well.obstacles, resting.contact, Vec3(0.6, 0, 0.8), held));

    const Obstacles clamped(well.surface.mesh(), cuboid({-20, 2, 0}, {20, 9, 5}));
    const RestingTool bare = well.resting({0, 0, -30}, {parseTool("ball:6")});
    EXPECT_TRUE(blockersOf(well.obstacles, bare, Vec3::UnitZ()).empty());
    EXPECT_GE(blockersOf(clamped, bare, Vec3::UnitZ()).at(0), well.surface.mesh().triangles.size());
    EXPECT_TRUE(isClear(clamped, bare, Vec3(0, -0.2, 1).normalized()));
}

/// The upright probe, on the part turned to each direction, shares no geometry with the cone.
TEST(Cone, AgreesWithTheProbeOnShankAndHolder) {
    const Solid part(landscape(3));
    const ReachSettings settings{parseTool("ball:3,flutes=5,shank=5,stickout=11,holder=14")};
    const SphereGrid grid(72);
    std::vector<std::pair<RestingTool, SphericalMap>> cones;
    for (const SurfacePoint& point : AreaSampler(part.surface.mesh()).points(0, 200))
        if (const RestingTool resting = restingToolAt(part.obstacles, point, settings); !resting.gouged)
            cones.emplace_back(resting, visibilityCone(part.obstacles, resting, grid));
    std::array<int, 2> seen{};
    for (std::size_t cell = 0; cell < grid.size(); ++cell) {
        const Vec3& direction = grid.centres()[cell];
        const Vec3 side = direction.unitOrthogonal();
        Transform turn = Transform::Identity();
        turn.linear() << side.transpose(), direction.cross(side).transpose(), direction.transpose();
        const HeightTree tree(transformed(part.surface.mesh(), turn));
        Probe probe(tree, grown(assemblyOf(*settings.tool), -settings.tolerance));
        for (const auto& [resting, cone] : cones) {
            if (direction.dot(resting.contact.normal) <= 0) continue;
            ASSERT_EQ(cone[cell], !probe.hits(turn * resting.tip(direction)));
            ++seen[cone[cell] ? 1 : 0];
        }
    }
    EXPECT_GT(std::ranges::min(seen), 500);
}

void expectThePlainLoop(const Solid& part, int points, const SphereGrid& grid) {
    std::mt19937 random(7);
    const AreaSampler sampler(part.surface.mesh());
    for (int i = 0; i < points; ++i) {
        const SurfacePoint point = sampler[random() % 1000000];
        const RestingTool ball = restingToolAt(part.obstacles, point, {parseTool(i % 2 == 0 ? "ball:6" : "ball:2")});
        const RestingTool line = restingToolAt(part.obstacles, point, {});
        const SphericalMap cone = visibilityCone(part.obstacles, ball, grid);
        const SphericalMap wide = visibilityCone(part.obstacles, line, grid);
        EXPECT_TRUE(cone == plainLoopCone(part.surface.mesh(), ball, grid)) << point.position.transpose();
        EXPECT_TRUE(wide == plainLoopCone(part.surface.mesh(), line, grid)) << point.position.transpose();
        EXPECT_EQ(cone.countWithout(wide), 0) << point.position.transpose();
    }
}

TEST(Cone, EqualsThePlainLoop) { expectThePlainLoop(Solid(landscape(1)), campaignSize(12), SphereGrid(1200)); }

TEST(Cone, EqualsThePlainLoopOnTheCorpus) {
    BURIN_NEEDS_SHARED();
    for (const std::filesystem::path& path : filesIn(sharedPath("corpus/parts"), ".stl")) {
        SCOPED_TRACE(path);
        expectThePlainLoop(Solid(path), campaignSize(6), SphereGrid(300));
    }
}

TEST(AreaMap, GivesTheSharesOfABlockAndRefinesInSteps) {
    const Solid block(cuboid({0, 0, 0}, {40, 20, 10}));
    const AreaSampler sampler(block.surface.mesh());
    const std::vector<Vec3> directions{{0, 0, 1}, {1, 0, 0}, Vec3(1, 1, 1).normalized()};
    AreaMap stepwise(directions), atOnce(directions);
    for (const std::size_t count : {100, 1024})
        refine(stepwise, block.obstacles, sampler, {parseTool("ball:6")}, count);
    refine(atOnce, block.obstacles, sampler, {parseTool("ball:6")}, 1024);
    EXPECT_EQ(stepwise.reached, atOnce.reached);
    EXPECT_NEAR(atOnce.share(0), 2000.0 / 2800, 0.003);
    EXPECT_NEAR(atOnce.share(1), 2600.0 / 2800, 0.003);
    EXPECT_NEAR(atOnce.share(2), 0.5, 0.003);
    EXPECT_EQ(atOnce.common().count(), 0);

    const std::vector<std::uint32_t> faces{block.obstacles.onPart({20, 5, 10}).triangle,
                                           block.obstacles.onPart({40, 5, 5}).triangle};
    AreaMap corner(SphereGrid(5000).centres());
    refine(corner, block.obstacles, AreaSampler(block.surface.mesh(), faces), {parseTool("ball:6")}, 64);
    EXPECT_NEAR(corner.common().fraction(), 0.25, 0.005);
}

TEST(SetupPlan, PrefersAxesAndKeepsToTheLimits) {
    const Solid well(casePath("well.stl"));
    SetupSearch search{.reach = {parseTool("ball:6")}, .cells = 300, .points = 1024};
    const SetupPlan plan = planSetups(well.surface, well.obstacles, search);
    ASSERT_EQ(plan.directions.size(), 2);
    EXPECT_EQ(plan.directions[0], Vec3::UnitZ());
    EXPECT_EQ(plan.directions[1], -Vec3::UnitZ());
    EXPECT_NEAR(plan.tooTight * well.surface.report().area, kPi * (225 - 144 + 30 * 3), 70);
    EXPECT_NEAR(plan.reached, 1 - plan.tooTight, 1e-9);
    search.maxTilt = 45;
    const SetupPlan limited = planSetups(well.surface, well.obstacles, search);
    EXPECT_EQ(limited.directions.size(), 1);
    EXPECT_LT(limited.reached, plan.reached - 0.1);
}

TEST(SetupPlan, FindsTheNormalOfATurnedFace) {
    const Transform turn(Eigen::AngleAxisd(0.7, Vec3(1, 2, 0).normalized()));
    const Solid well(transformed(readMesh(casePath("well.stl")).mesh, turn));
    const SetupPlan plan =
        planSetups(well.surface, well.obstacles, {.reach = {parseTool("ball:6")}, .cells = 300, .points = 1024});
    ASSERT_EQ(plan.directions.size(), 2);
    EXPECT_LT((plan.directions[0] - turn * Vec3::UnitZ()).norm(), 1e-6);
}

}  // namespace
}  // namespace burin::test
