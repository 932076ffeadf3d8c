#include "core/compound/interference.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

TEST(OffsetPasses, CutLoopsAtTheirCrossingAndGoRoundASolidBesideThem) {
    const CompoundSurface surface{{{{-20, -20, 0}, {20, -20, 0}}, {{-20, 20, 0}, {20, 20, 0}}},
                                  {{.length = 12, .width = 12, .height = 10}}};
    int crossing = 0, beside = 0;
    for (const StudiedPass& pass :
         studyInterference(surface, {.radius = 3, .stepover = 2, .step = 0.7, .followsOutlines = true}).passes) {
        const double y = std::abs(pass.contacts[0].position.y());
        const double highest = std::ranges::max(pass.mended, {}, [](const Vec3& tip) { return tip.z(); }).z();
        if (y < 6) {
            EXPECT_EQ(pass.crossings, 2) << y;
            EXPECT_TRUE(std::ranges::any_of(pass.mended,
                                            [](const Vec3& tip) { return std::hypot(tip.x() + 9, tip.z()) < 1e-6; }));
            ++crossing;
        } else if (y < 9) {
            EXPECT_EQ(pass.detours, 1) << y;
            EXPECT_LT(highest, 0.02) << "it is not lifted";
            ++beside;
        }
    }
    EXPECT_EQ(crossing, 6);
    EXPECT_EQ(beside, 2);
}

TEST(OffsetPasses, GiveAProvenProgramForBothExamples) {
    for (const char* const name : {"die.compound", "cavity.compound"}) {
        TrialJob trial(std::filesystem::path(BURIN_SOURCE_DIR) / "resources/examples" / name);
        trial.add("compound", "ball:6", {{"stepover", "2"}});
        EXPECT_TRUE(trial.compute().proof.safe()) << name << ": " << trial.firstFinding();
        EXPECT_GT(trial.result.operations[0].cutLength, 1000);
    }
    TrialJob mesh(cuboid({0, 0, 0}, {9, 9, 9}));
    mesh.add("compound", "ball:6");
    EXPECT_THAT([&] { mesh.compute(); }, refuses("compound surface"));
}

}  // namespace
}  // namespace burin::test
