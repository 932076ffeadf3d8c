#include <fmt/format.h>
#include "core/feature/faces.h"
#include "core/feature/holes.h"
#include "tests/support/holed_plate.h"
#include "tests/support/turned_part.h"

namespace burin::test {
namespace {

using ::testing::IsEmpty;

std::vector<Hole> holesOf(const TriangleMesh& mesh) { return findHoles(Surface(mesh)); }

TEST(Holes, HaveTheirTrueSizeAlongAnyAxisHoweverCoarse) {
    const Transform turn = Eigen::Translation3d(5, -7, 3) * Eigen::AngleAxisd(0.7, Vec3(1, 2, 0.5).normalized());
    for (const int sides : {9, 12, 32, 400}) {
        SCOPED_TRACE(sides);
        const std::vector<Hole> holes = holesOf(transformed(holedPlate(holeOutline(6.8, sides), 5, 8), turn));
        ASSERT_EQ(holes.size(), 1U);
        EXPECT_NEAR(holes[0].diameter, 6.8, 1e-4);
        EXPECT_NEAR(holes[0].clearDiameter, 6.8 * std::cos(kPi / sides), 1e-4);
        EXPECT_NEAR(holes[0].depth, 5, 1e-4);
        EXPECT_LT((holes[0].top - turn.translation()).norm(), 1e-4);
        EXPECT_LT((holes[0].axis - turn.linear().col(2)).norm(), 1e-5);
        EXPECT_FALSE(holes[0].through);
        EXPECT_TRUE(holes[0].flatBottom);
    }
}

TEST(Holes, PolygonsSlotsBossesAndRoundPocketsWithAHubAreNone) {
    for (const Polyline2& outline :
         {holeOutline(8, 6), holeOutline(8, 8), holeOutline(6, 64, 0.5), holeOutline(6, 64, 9)})
        EXPECT_THAT(holesOf(holedPlate(outline, 6, 6)), IsEmpty()) << outline.size();
    EXPECT_THAT(holesOf(turnedPart({{0, -9}, {20, -9}, {20, 0}, {15, 0}, {15, -5}, {5, -5}, {5, 3}, {0, 3}})),
                IsEmpty());
    EXPECT_THAT(holesOf(turnedPart({{4, -9}, {20, -9}, {20, 0}, {4.3, 0}})), IsEmpty()) << "it has draft";
}

TEST(Holes, ASteppedOneGivesEachDiameterFromTheSideOfItsCounterbore) {
    const TriangleMesh part = turnedPart({{3, -20}, {15, -20}, {15, 0}, {5.5, 0}, {5.5, -6}, {3, -6}});
    for (const double sense : {1, -1}) {
        const std::vector<Hole> holes = holesOf(transformed(part, Transform(Eigen::Scaling(1.0, sense, sense))));
        ASSERT_EQ(holes.size(), 2U);
        EXPECT_EQ(describe(holes[0]), "Ø6 through, 14 deep");
        EXPECT_EQ(describe(holes[1]), "Ø11 blind, 6 deep");
        for (const Hole& hole : holes) EXPECT_EQ(hole.axis.z(), sense);
        EXPECT_NEAR(holes[0].top.z(), -6 * sense, 1e-6);
    }
}

TEST(Holes, ACountersinkAndADrillsPointAreNoPartOfTheDepth) {
    const std::vector<Hole> holes =
        holesOf(turnedPart({{0, -20}, {15, -20}, {15, 0}, {4.5, 0}, {2.5, -2}, {2.5, -12}, {0, -13.5}}));
    ASSERT_EQ(holes.size(), 1U);
    EXPECT_EQ(describe(holes[0]), "Ø5 blind, 10 deep, countersunk Ø9 × 90°");
    EXPECT_FALSE(holes[0].flatBottom);
    EXPECT_EQ(holes[0].point.size(), 180U);
}

TEST(Faces, AreFloorsWallsAndChamfersButNoFillets) {
    std::vector<Vec2> outline{{0, -10}, {20, -10}, {20, -7}, {19, -6}, {10, -6}};
    for (int i = 0; i <= 12; ++i) outline.emplace_back(7 + 3 * std::cos(kPi / 24 * i), -3 + 3 * std::sin(kPi / 24 * i));
    outline.emplace_back(0, 0);
    std::map<FaceKind, std::vector<Face>> byKind;
    for (const Face& face : findFaces(Surface(turnedPart(outline)))) byKind[face.kind].push_back(face);
    EXPECT_EQ(byKind[FaceKind::Floor].size(), 2U);
    EXPECT_EQ(byKind[FaceKind::Wall].size(), 2U);
    ASSERT_EQ(byKind[FaceKind::Chamfer].size(), 1U);
    EXPECT_NEAR(byKind[FaceKind::Chamfer][0].slope, 45, 0.01);
    EXPECT_NEAR(byKind[FaceKind::Chamfer][0].area, 39 * kPi * std::sqrt(2), 0.1);
}

TEST(Holes, OfAStepFileAreThoseOfItsMesh) {
    BURIN_NEEDS_SHARED();
    TrialJob exact(sharedPath("corpus/step/featuretype_inch.step")), meshed(sharedPath("corpus/parts/bracket.stl"));
    const auto described = [](const TrialJob& trial) {
        std::vector<std::string> all;
        for (const Hole& hole : findHoles(*loadWorkpiece(trial.job).surface))
            all.push_back(fmt::format("{:.2f} {}", hole.diameter, hole.through));
        return all;
    };
    EXPECT_EQ(described(exact).size(), 17U);
    EXPECT_EQ(described(exact), described(meshed));
}

}  // namespace
}  // namespace burin::test
