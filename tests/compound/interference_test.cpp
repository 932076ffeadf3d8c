#include "core/compound/interference.h"

#include "core/compound/compound_mesh.h"
#include "core/contact/probe.h"
#include "core/io/mesh/compound_file.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

/// The one pass of a 6 mm ball along the middle of a level plate.
StudiedPass passOver(const Solid& solid, double step = 0.7) {
    const CompoundSurface surface{{{{-20, -20, 0}, {20, -20, 0}}, {{-20, 20, 0}, {20, 20, 0}}}, {solid}};
    return studyInterference(surface, {.radius = 3, .stepover = 40, .step = step}).passes.at(0);
}

std::string kindsOf(const StudiedPass& pass) {
    std::string kinds;
    for (const Interference& each : pass.interferences) kinds += std::string(nameOf(each.kind)) + " ";
    return kinds;
}

Solid roof(bool removed) {
    return {.kind = SolidKind::Prism,
            .removed = removed,
            .at = {0, 25, 0},
            .height = 50,
            .tilt = 90,
            .outline = {{-21, 0}, {21, 0}, {0, removed ? -21 : 21}}};
}

TEST(Interference, AGrooveMakesALoopThatIsCutOutAtItsCrossing) {
    const StudiedPass pass = passOver(roof(true));
    ASSERT_EQ(kindsOf(pass), "concave ");
    EXPECT_NEAR(pass.interferences[0].depth, 3, 1e-3);
    const Vec3 lowest = *std::ranges::min_element(pass.mended, {}, [](const Vec3& p) { return p.z(); });
    EXPECT_NEAR(lowest.x(), 0, 0.02);
    EXPECT_NEAR(lowest.z(), -21 + 3 * std::sqrt(2) - 3, 0.02);
    EXPECT_TRUE(std::ranges::is_sorted(pass.mended, {}, [](const Vec3& p) { return p.x(); }));
}

TEST(Interference, ARidgeIsClippedByTheChordAndGetsAnArc) {
    const StudiedPass pass = passOver(roof(false));
    ASSERT_EQ(kindsOf(pass), "convex ");
    EXPECT_NEAR(pass.interferences[0].depth, 3 - 3 / std::sqrt(2), 1e-3);
    ASSERT_EQ(pass.arcs.size(), 1);
    EXPECT_GT(pass.arcs[0].size(), 10);
    for (const Vec3& tip : pass.arcs[0]) EXPECT_NEAR((tip - Vec3(0, 0, 18)).norm(), 3, 1e-6);
}

TEST(Interference, ASolidBesideThePassIsMetByTheFlank) {
    const StudiedPass pass = passOver({.at = {0, 7, 0}, .length = 10, .width = 10});
    ASSERT_EQ(kindsOf(pass), "side ");
    EXPECT_NEAR(pass.interferences[0].depth, 1, 1e-3);
    EXPECT_EQ(pass.interferences[0].solid, 0);
    EXPECT_NEAR(std::ranges::max(pass.mended, {}, [](const Vec3& p) { return p.z(); }).z(), 7 + std::sqrt(5), 0.01);
    EXPECT_EQ(kindsOf(passOver({.at = {0, 8.1, 0}, .length = 10, .width = 10})), "");
}

TEST(Interference, AWallAheadShowsAllThreeKinds) {
    const StudiedPass pass = passOver({.turn = 20});
    EXPECT_EQ(kindsOf(pass), "side concave convex convex concave side ");
    const auto wall = std::ranges::find(pass.contacts, -1, &ContactPoint::face);
    EXPECT_LT((wall->normal + Vec3(std::cos(radians(20)), std::sin(radians(20)), 0)).norm(), 1e-4);
}

TEST(Interference, AFinBetweenTwoContactPointsIsFound) {
    EXPECT_EQ(kindsOf(passOver({.at = {2, 0, 0}, .length = 0.5}, 4)), "side ");
}

TEST(Interference, TheMendedPathsOfTheExamplesNeitherGougeNorFloat) {
    for (const std::string name : {"die", "cavity"}) {
        const CompoundSurface surface = readCompound(projectPath("resources/examples/" + name + ".compound"));
        const HeightTree tree(meshCompound(surface));
        for (const double radius : {1.5, 5.0}) {
            const InterferenceStudy study = studyInterference(surface, {radius, 1.7, 1.3});
            const Probe ball(tree, assemblyOf({.diameter = 2 * radius}));
            Probe shrunk = ball.grown(-study.tolerance * 1.001), grown = ball.grown(2 * study.tolerance);
            std::array<int, 3> kinds{};
            for (const StudiedPass& pass : study.passes) {
                for (const Interference& each : pass.interferences) ++kinds[int(each.kind)];
                for (std::size_t i = 1; i < pass.mended.size(); ++i) {
                    ASSERT_FALSE(shrunk.hits(pass.mended[i - 1], pass.mended[i])) << name << pass.mended[i].transpose();
                    ASSERT_TRUE(grown.hits(pass.mended[i])) << name << pass.mended[i].transpose();
                }
            }
            EXPECT_THAT(kinds, testing::Each(testing::Gt(0)));
        }
    }
}

}  // namespace
}  // namespace burin::test
