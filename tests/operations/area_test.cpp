#include "core/operations/operation_area.h"
#include "core/pipeline/shading.h"
#include "tests/support/bowl_plate.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

/// How far the cuts are from the Z axis, and how high.
Box2 spanOfCuts(TrialJob& trial) {
    EXPECT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    Box2 span;
    for (const Block& block : trial.blocks(MoveKind::Cut))
        span.extend(Vec2(xy(block.move.to).norm(), block.move.to.z()));
    return span;
}

TEST(Areas, EveryFinishKeepsToTheBowlAndDoesNotRollOverItsRim) {
    for (const char* const kind : {"auto", "scallop", "spiral", "parallel", "waterline"}) {
        for (const char* const strokes : {"patch 0,0,-8", "cavity 0,0,-8"}) {
            SCOPED_TRACE(std::string(kind) + ", " + strokes);
            TrialJob trial(bowlPlate());
            trial.add(kind, "ball:6", {{"area_paint", strokes}, {"scallop", "0.05"}});
            const Box2 span = spanOfCuts(trial);
            EXPECT_NEAR(span.max().x(), 12.0 * 10 / 13, 0.4);
            EXPECT_LT(span.max().y(), -1.6);
            EXPECT_LT(span.min().y(), -7.4);
        }
    }
}

TEST(Areas, TheToolStaysOnOrInsideASketch) {
    for (const auto& [containment, reach] : {std::pair("on", 6.0), {"inside", 3.0}}) {
        TrialJob trial(cuboid({-20, -20, -5}, {20, 20, 0}));
        trial.add("parallel", "ball:6", {{"sketch", "-6,-6; 6,-6; 6,6; -6,6"}, {"containment", containment}});
        trial.compute();
        double furthest = 0;
        for (const Block& block : trial.blocks(MoveKind::Cut))
            furthest = std::max(furthest, std::abs(block.move.to.x()));
        EXPECT_NEAR(furthest, reach, 0.05) << containment;
    }
}

TEST(Areas, SlopesAndHeightsNarrowThem) {
    TrialJob trial(bowlPlate());
    Parameters& settings =
        trial.add("scallop", "ball:6", {{"slope_from", "30"}, {"slope_to", "60"}, {"scallop", "0.03"}});
    Box2 span = spanOfCuts(trial);
    EXPECT_NEAR(span.min().x(), 10 * std::sin(radians(30)), 0.5);
    EXPECT_NEAR(span.max().x(), 10 * std::sin(radians(60)), 0.5);
    settings.parse("top", "-5");
    span = spanOfCuts(trial);
    EXPECT_NEAR(span.max().y(), -5, 0.1);
}

TEST(Areas, RoughingAndFinishingKeepOffWhatIsAvoided) {
    for (const char* const kind : {"rough", "scallop"}) {
        TrialJob trial(bowlPlate());
        trial.job.stock.set("top_margin", 2.0);
        trial.add(kind, "ball:6", {{"avoid_paint", "face 18,0,0"}, {"avoid_allowance", "1"}});
        EXPECT_LT(spanOfCuts(trial).min().y(), -7.5) << kind;
        for (const Block& block : trial.blocks(MoveKind::Cut)) {
            const double out = xy(block.move.to).norm();
            ASSERT_GT(std::hypot(out - std::clamp(out, 12.0, 24.95), block.move.to.z() + 3), 3.98) << kind;
        }
    }
}

TEST(Areas, FollowThePartAndSayWhereTheyNoLongerFit) {
    TrialJob trial(bowlPlate());
    Parameters& settings =
        trial.add("scallop", "ball:6", {{"area_paint", "patch 0,0,-8; face 18,0,4"}, {"scallop", "0.1"}});
    trial.job.part.set("scale", 2.0);
    EXPECT_NEAR(spanOfCuts(trial).min().y(), -16, 0.1);
    EXPECT_THAT(trial.result.operations[0].warnings,
                testing::Contains(testing::HasSubstr("no longer has a face at X36")));
    settings.parse("area_paint", "face 18,0,4");
    EXPECT_THAT([&] { trial.compute(); }, refuses("no longer has a face"));
    settings.parse("area_faces", "3");
    EXPECT_THAT([&] { trial.compute(); }, refuses("no numbered faces"));
}

TEST(Shading, TellsDraftRadiusAndScallop) {
    TrialJob trial(bowlPlate());
    trial.job.part.set("scale", 0.5);
    trial.add("parallel", "ball:6", {{"area_paint", "face 18,0,0"}, {"stepover", "0.75"}});
    trial.compute();
    const Obstacles obstacles(trial.workpiece.surface->mesh());
    std::vector<SurfacePoint> points;
    for (const Vec3& near : {Vec3(9, 0.3, 0), Vec3(0.4, 0.1, -4), Vec3(12.5, 0.5, -3), Vec3(3, 3, -6)})
        points.push_back(obstacles.onPart(near));
    using testing::ElementsAre;
    EXPECT_THAT(Shading(ShadeBy::Draft, *trial.workpiece.surface, {}).bandsAt(points, {}), ElementsAre(5, 5, 1, 0));
    EXPECT_THAT(Shading(ShadeBy::Radius, *trial.workpiece.surface, {}).bandsAt(points, {}), ElementsAre(5, 4, 5, 5));
    points.erase(points.begin() + 1, points.end());
    for (int i = 1; i < 10; ++i) points.push_back(obstacles.onPart({9, 0.3 + 0.075 * i, 0}));
    const Shading left(trial.job, trial.result, {});
    EXPECT_EQ(std::ranges::max(left.bandsAt(points, {})), 2) << "0.023 mm";
    EXPECT_THAT(left.bandsAt(std::array{obstacles.onPart({0.4, 0.1, -4})}, {}), ElementsAre(5));
}

}  // namespace
}  // namespace burin::test
