// Flat tips, shoulders and holder outlines on their way through files, stock, reach, toolpaths and plans.
#include "core/contact/probe.h"
#include "core/document/job_file.h"
#include "core/document/tool_library.h"
#include "core/planner/auto_plan.h"
#include "core/strategy/finishing/touch_points.h"
#include "core/visibility/cone.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

constexpr const char* kOutlinedCone = "cone:6:60:0.5,stickout=30,holder=21@0/27@38/63@38,flutes=8,shoulder=5@20";

/// A library of the test's own, for as long as this lives.
class ScratchLibrary {
public:
    explicit ScratchLibrary(const char* spec) {
        if (const char* const folder = std::getenv(kVariable)) before_ = folder;
        setenv(kVariable, scratch_.path().c_str(), 1);
        saveLibraryTools(std::vector<LibraryTool>{{"Mine", parseTool(spec)}});
    }
    ScratchLibrary(const ScratchLibrary&) = delete;
    ScratchLibrary& operator=(const ScratchLibrary&) = delete;
    ~ScratchLibrary() { before_ ? setenv(kVariable, before_->c_str(), 1) : unsetenv(kVariable); }

private:
    static constexpr const char* kVariable = "XDG_DATA_HOME";
    Scratch scratch_;
    std::optional<std::string> before_;
};

/// A floor at Z0 beside a wall 30 high, whose face is at X0.
TriangleMesh floorBesideAWall() { return together(cuboid({-6, 0, -4}, {30, 12, 0}), cuboid({-6, 0, 0}, {0, 12, 30})); }

TEST(OutlinedTool, SurvivesTheJobFile) {
    const Scratch scratch;
    Job job;
    addTool(job, parseTool(kOutlinedCone));
    saveJob(job, scratch / "a.burin");
    Job loaded = loadJob(scratch / "a.burin");
    EXPECT_EQ(specOf(toolNumbered(loaded, 1)), kOutlinedCone);
    EXPECT_EQ(loaded.tools[0].number("holder_diameter"), 63);

    loaded.tools[0].set("holder_outline", std::string("20@0/30@10"));
    EXPECT_EQ(toolNumbered(loaded, 1).holderDiameter, 30);
    loaded.tools[0].set("holder_outline", std::string("20@5"));
    EXPECT_THAT([&] { toolNumbered(loaded, 1); }, refuses("T1: a holder's outline must start at its face"));
}

TEST(OutlinedTool, SurvivesTheLibraryAndTakesExtras) {
    const ScratchLibrary library(kOutlinedCone);
    EXPECT_EQ(specOf(toolNamedBy("@Mine").tool), kOutlinedCone);
    EXPECT_EQ(specOf(toolNamedBy("@Mine,shoulder=4@25,holder=19").tool),
              "cone:6:60:0.5,stickout=30,holder=19,flutes=8,shoulder=4@25");
    EXPECT_EQ(holderOutlineText(toolNamedBy("@Mine,holder=10@0/20@9").tool), "10@0/20@9");
}

TEST(OutlinedTool, SurvivesPlanning) {
    const ScratchLibrary library("ball:6,stickout=40,holder=21@0/27@38/63@38,flutes=8,shoulder=5.5@33");
    TrialJob trial(cuboid({0, 0, -5}, {20, 20, 0}));
    trial.job.plan.parse("tools", "library");
    const Tool planned = toolOf(planJob(trial.job, loadWorkpiece(trial.job), defaultMaterials()).job.tools.at(0));
    EXPECT_EQ(specOf(planned), "ball:6,stickout=33,holder=21@0/27@38/63@38,flutes=8,shoulder=5.5@33");
}

TEST(OutlinedTool, AFlatTipCutsTheStockToItsSweep) {
    const Profile cutter = assemblyOf(parseTool("cone:6:100:1.6"))[0];
    for (const double descent : {0.0, 2.0, 9.0}) {
        StockField field(Stock{Box3(Vec3(-10, -10, -20), Vec3(10, 10, 0))}, cutter.radius);
        const Vec3 from(-4, -1, -3), to(3, 2, -3 - descent);
        field.cut(cutter, from, to);
        for (int i = 0; i < 40 * 40; ++i) {
            const int column = i % 40, row = i / 40;
            const Vec2 at = Vec2(10 * column + 0.5, 10 * row + 0.5) * field.cell() - Vec2(10, 10);
            double swept = 0;
            for (int step = 0; step <= 2000; ++step) {
                const Vec3 tip = from + (to - from) * (step / 2000.0);
                if (const double distance = (at - xy(tip)).norm(); distance <= cutter.radius)
                    swept = std::min(swept, tip.z() + std::max(0.0, distance - 0.8) / std::tan(radians(50)));
            }
            ASSERT_NEAR(field.heightAt(at), swept, 0.01) << descent << " at " << at.transpose();
        }
    }
}

TEST(OutlinedTool, AFlatTipTouchesAPlaneWhereItIsPlaced) {
    const Profile cutter = assemblyOf(parseTool("cone:6:90:2"))[0];
    for (const double slope : {0.0, 0.4, 2.5}) {
        const HeightTree tree(
            heightField(Box2(Vec2(-20, -20), Vec2(20, 20)), 1, [&](const Vec2& p) { return slope * p.x(); }));
        const Vec3 tip = tipOffset(cutter, Vec3(-slope, 0, 1).normalized());
        EXPECT_NEAR(tip.x(), slope == 0 ? 0 : slope < 1 ? -1 : -3, 1e-9);
        EXPECT_NEAR(Probe(tree, {cutter}).drop(xy(tip), -99), tip.z(), 1e-9);
    }
}

TEST(OutlinedTool, ReachNeverMissesATaper) {
    const TriangleMesh mesh = floorBesideAWall();
    const Obstacles obstacles(mesh);
    const HeightTree tree(mesh);
    const ReachSettings reach{parseTool("ball:4,stickout=12,holder=10@0/20@20/50@20"), 0.001};
    for (int step = 0; step < 60; ++step) {
        const SurfacePoint point = obstacles.onPart({5.1 + 0.4 * step, 6, 0});
        const auto hits = [&](double layer, double stickout) {
            Tool tool = *reach.tool;
            tool.stickout = stickout;
            const Assembly bodies = grown(assemblyOf(tool), layer);
            return Probe(tree, Assembly(bodies.begin() + 1, bodies.end())).hits(point.position);
        };
        const bool clear = isClear(obstacles, restingToolAt(obstacles, point, reach), Vec3::UnitZ());
        EXPECT_FALSE(clear ? hits(-0.002, 12) : !hits(0.5, 12)) << step;
        const double shortest = shortestStickout(obstacles, point, Vec3::UnitZ(), reach).value();
        EXPECT_FALSE(hits(-0.002, shortest)) << step;
        EXPECT_TRUE(shortest < 0.1 || hits(0.5, shortest)) << step;
    }
}

TEST(OutlinedTool, ATaperedHolderFinishesNearerAWallThanItsFlangeWould) {
    TrialJob trial(floorBesideAWall());
    trial.add("parallel", "ball:4,stickout=12,holder=10@0/20@25/50@25", {{"stepover", "2"}});
    trial.compute();
    EXPECT_EQ(trial.firstFinding(), "");
    double nearest = kInfinity;
    for (const Block& block : trial.blocks(MoveKind::Cut))
        if (block.move.to.z() < 0.02 && block.move.to.x() > 0) nearest = std::min(nearest, block.move.to.x());
    // At the wall's top, 18 above its face, the holder's radius is 8.6.
    EXPECT_NEAR(nearest, 8.6 + Machining().holderClearance, 0.1);
}

}  // namespace
}  // namespace burin::test
