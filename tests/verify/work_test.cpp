// The load on the cutter, and what holds the part.
#include "core/nc/read/program_file.h"
#include "core/verify/verify.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

/// A 10 mm square part in a plate of 60 by 40 by 4, with jaws at its front and back.
struct WorkBench {
    WorkBench() {
        scene.tools[1] = parseTool("flat:4,stickout=20,holder=19");
        scene.stock = Stock{Box3(Vec3(-30, -20, -4), Vec3(30, 20, 0))};
        scene.holding.grips = {{cuboid({-30, -30, -20}, {30, -20, -2}), touch::kNearJaw},
                               {cuboid({-30, 20, -20}, {30, 30, -2}), touch::kFarJaw}};
    }

    Proof proof(const std::string& moves) const {
        return verify(readProgram("T1 M6\nS9000 M3\n" + moves + "G0 Z5.\n", {}), scene).proof;
    }

    TriangleMesh mesh = cuboid({-5, -5, -4}, {5, 5, 0});
    HeightTree tree{mesh};
    VerifyScene scene{.part = &mesh, .tree = &tree};
};

std::vector<std::string> namesOf(const std::vector<Finding>& findings) {
    std::vector<std::string> names;
    for (const Finding& finding : findings) names.push_back(nameOf(finding));
    return names;
}

/// A square slot, 16 mm from side to side, about a place on the X axis.
std::string ringAt(double x, double depth) {
    return fmt::format("G0 X{0} Y-8. Z5.\nG1 Z{2} F60.\nX{1} F200.\nY8.\nX{0}\nY-8.\n", x - 8, x + 8, -depth);
}

TEST(Holding, ACutRoundThePartFreesItOnTheLineThatClosesTheRing) {
    const WorkBench bench;
    const Proof through = bench.proof(ringAt(0, 4));
    ASSERT_THAT(namesOf(through.findings), ElementsAre("part-freed:T1"));
    EXPECT_EQ(through.findings[0].line, 8);
    EXPECT_TRUE(bench.proof(ringAt(0, 3.5)).complete());
}

TEST(Holding, ASlugIsRefusedWithItsVolume) {
    const Proof proof = WorkBench().proof(ringAt(17, 4));
    ASSERT_THAT(namesOf(proof.findings), ElementsAre("loose-slug:T1"));
    EXPECT_NEAR(proof.findings[0].figure, 12 * 12 * 4, 30);
}

TEST(Holding, OneJawAloneHoldsNothing) {
    EXPECT_THAT(namesOf(WorkBench().proof("G0 X-35. Y12. Z5.\nG1 Z-4. F200.\nX35.\n").findings),
                ElementsAre("part-freed:T1"));
}

TEST(Holding, WithoutAFixtureItIsOnlyWarnedOf) {
    WorkBench bench;
    bench.scene.holding = {};
    const Proof proof = bench.proof(ringAt(0, 4));
    EXPECT_TRUE(proof.safe());
    EXPECT_THAT(namesOf(proof.cautions), ElementsAre("part-freed:T1"));
    ASSERT_EQ(proof.unchecked.size(), 1U);
    EXPECT_EQ(proof.unchecked[0].kind, Omission::Kind::Holding);
}

const std::string kHeavySlot = "G0 X-35. Y12. Z5.\nG1 Z-3.5 F4000.\nX0.\n";

TEST(CutterLoad, AnOverloadWarnsIsRefusedInAStatedMaterialAndCanBeAccepted) {
    WorkBench bench;
    bench.scene.load.force = {2450, 0.23};
    EXPECT_THAT(namesOf(bench.proof(kHeavySlot).cautions), ElementsAre("breaks:T1"));
    bench.scene.load.stated = true;
    EXPECT_THAT(namesOf(bench.proof(kHeavySlot).findings), ElementsAre("breaks:T1"));
    bench.scene.accepted = {"breaks:T2"};
    EXPECT_FALSE(bench.proof(kHeavySlot).safe());
    bench.scene.accepted = {"breaks:T1"};
    EXPECT_THAT(bench.proof(kHeavySlot).findings, IsEmpty());
    EXPECT_THAT(namesOf(bench.proof(kHeavySlot).accepted), ElementsAre("breaks:T1"));
}

TEST(CutterLoad, PowerIsTheRateOfRemovalTimesTheSpecificForce) {
    WorkBench bench;
    bench.scene.load = {.stated = true, .force = {300, 0}, .power = 0.25};
    const Proof proof = bench.proof(kHeavySlot);
    ASSERT_THAT(namesOf(proof.findings), ElementsAre("power:T1"));
    EXPECT_NEAR(proof.findings[0].figure, 4 * 3.5 * 4000 * 300 / 6e7, 0.025);
}

}  // namespace
}  // namespace burin::test
