#include "core/verify/verify.h"

#include "core/nc/read/gcode_reader.h"
#include "core/verify/pocket_solid.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

/// Proves moves that start on line 4, from X-20 Y0 Z20, against a 10 mm cube with its top at Z0.
Proof proofOf(const std::string& moves, const char* tool = "ball:6", const std::optional<Stock>& stock = {},
              const TriangleMesh& part = cuboid({-5, -5, -10}, {5, 5, 0})) {
    const HeightTree tree(part);
    return verify(readGcode("G21 G90 T1 M6 S1000 M3 F100\nG0 Z20\nG0 X-20 Y0\n" + moves + "\nM30\n"),
                  {.part = &part, .tree = &tree, .tools = {{1, parseTool(tool)}}, .stock = stock})
        .proof;
}

void expectOnly(const Proof& proof, FindingKind kind, int line, double depth, double tolerance = 2e-4) {
    ASSERT_EQ(proof.findings.size(), 1U);
    EXPECT_EQ(proof.findings[0].kind, kind);
    EXPECT_EQ(proof.findings[0].line, line);
    EXPECT_NEAR(proof.findings[0].depth, depth, tolerance);
}

TEST(Verify, FindsAGougeBetweenTwoClearPoints) {
    EXPECT_TRUE(proofOf("G0 Z0\nG1 X20").safe());
    expectOnly(proofOf("G0 Z-0.3\nG1 X20"), FindingKind::Convex, 5, 0.3);
}

TEST(Verify, FollowsAnArcRatherThanItsChord) {
    EXPECT_TRUE(proofOf("G0 X-8.5\nG0 Z-1\nG18 G3 X8.5 Z-1 I8.5 K0").safe());
    EXPECT_FALSE(proofOf("G0 X-8.5\nG0 Z-1\nG18 G2 X8.5 Z-1 I8.5 K0").safe());
}

TEST(Verify, CountsTheControlsBlendingAgainstTheTolerance) {
    EXPECT_TRUE(proofOf("G0 Z-0.007\nG1 X20").safe());
    EXPECT_FALSE(proofOf("G64 P0.005\nG0 Z-0.007\nG1 X20").safe());
}

TEST(Verify, ARapidMustBeSafeHoweverItsAxesArrive) {
    EXPECT_TRUE(proofOf("G0 Z-5\nG1 X0 Y20").safe());
    EXPECT_FALSE(proofOf("G0 Z-5\nG0 X0 Y20").safe());
}

TEST(Verify, FindsTheHolderAndAStoppedSpindle) {
    expectOnly(proofOf("G0 Z-9\nG1 X-9", "flat:6,stickout=8,holder=20"), FindingKind::Holder, 5, 1);
    expectOnly(proofOf("M5\nG1 X20"), FindingKind::SpindleOff, 5, 0);
}

TEST(Verify, KnowsTheStockStillStanding) {
    const Stock stock{Box3(Vec3(-10, -10, -10), Vec3(10, 10, 4))};
    expectOnly(proofOf("G0 Z2\nG0 X20", "flat:6", stock), FindingKind::RapidInStock, 5, 2);
    EXPECT_TRUE(proofOf("G0 Z2\nG1 X20\nG0 X-20", "flat:6", stock).safe());
    expectOnly(proofOf("G0 Z1\nG1 X20", "flat:6,flutes=2", stock), FindingKind::BeyondFlutes, 5, 1);
    EXPECT_TRUE(proofOf("G0 Z2.5\nG1 X20\nG0 Z1\nG1 X-20", "flat:6,flutes=2", stock).safe());
    expectOnly(proofOf("G0 X-30\nG0 Z2.5\nG1 X30\nG0 Z1\nG1 X-30", "flat:6,stickout=2,holder=12", stock),
               FindingKind::HolderInStock, 8, 1);
}

TEST(Verify, APocketsSolidHasWallsAFloorAndATop) {
    const Region ring{{circleLoop({0, 0}, 15), reversed(circleLoop({0, 0}, 5))}};
    const TriangleMesh solid = pocketSolid(ring, 0, -4, Box2(Vec2(-30, -30), Vec2(30, 30)), 1e-4);
    const auto plunge = [&](const char* moves) { return proofOf(moves, "flat:4", {}, solid); };
    EXPECT_TRUE(plunge("G0 X-13\nG1 Z-4\nG2 X13 Y0 I13 J0").safe());
    expectOnly(plunge("G0 X-13.5\nG1 Z-4"), FindingKind::Concave, 5, 0.5, 1e-3);
    expectOnly(plunge("G0 X-10\nG1 Z-4.2"), FindingKind::Concave, 5, 0.2);
    expectOnly(plunge("G0 X0\nG1 Z-0.1"), FindingKind::Concave, 5, 0.1);
    expectOnly(plunge("G0 X25\nG1 Z-0.1"), FindingKind::Concave, 5, 0.1);
}

TEST(Verify, ATaperedHolderMeetsStockOnlyWhereItIsWide) {
    const Stock stock{Box3(Vec3(-10, -10, -10), Vec3(10, 10, 12))};
    std::string slot = "G0 X-40\n";
    for (int z = 10; z >= 0; z -= 2) slot += fmt::format("G0 Z{}\nG1 X40\nG0 Z20\nG0 X-40\n", z);
    EXPECT_TRUE(proofOf(slot, "flat:6,stickout=8,holder=5@0/6@4/30@20", stock).safe());
    EXPECT_FALSE(proofOf(slot, "flat:6,stickout=8,holder=5@0/6@2/30@20", stock).safe());
}

TEST(Verify, SaysWhatItCouldNotCheck) {
    const auto kindsOf = [](const Proof& proof) {
        std::vector<Omission::Kind> kinds;
        for (const Omission& omission : proof.unchecked) kinds.push_back(omission.kind);
        return kinds;
    };
    using enum Omission::Kind;
    using ::testing::ElementsAre;
    const burin::Stock stock{Box3(Vec3(-10, -10, -10), Vec3(10, 10, 0))};
    const char* const held = "ball:6,stickout=30,holder=20";
    EXPECT_THAT(kindsOf(proofOf("G1 X20")), ElementsAre(Stock, Holder, Holding));
    EXPECT_THAT(kindsOf(proofOf("G1 X20", held, stock)), ElementsAre(Holding));
    EXPECT_THAT(kindsOf(proofOf("G64 P0.1\nG1 X20", held, stock)), ElementsAre(Blending, Holding));
}

}  // namespace
}  // namespace burin::test
