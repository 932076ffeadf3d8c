#include "core/toolpath/steps.h"
#include "core/nc/post/description.h"
#include "core/nc/post/readback.h"
#include "core/toolpath/arc_fit.h"
#include "core/toolpath/cycle_time.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

/// A hole, a wait, another tool, and a slot.
Toolpath pathOfEveryStep() {
    Toolpath path{{0, 0, 10}};
    const std::vector<PathStep> steps{Move{.to = {0, 0, 1}, .kind = MoveKind::Rapid},
                                      HoleCycle{.retract = 1, .top = 0, .bottom = -6, .pecks = 2, .feed = 100},
                                      Dwell{1.5},
                                      Move{.to = {0, 0, 10}, .kind = MoveKind::Rapid},
                                      ToolChange{2, 5000},
                                      Move{.to = {0, 0, -1}, .feed = 200},
                                      Move{.to = {0, 0, 10}, .kind = MoveKind::Rapid}};
    for (const PathStep& step : steps) append(path, step);
    return path;
}

TEST(Steps, ComeBackInOrderAndOutliveArcFitting) {
    const Toolpath path = fitArcs(pathOfEveryStep(), 0.003);
    EXPECT_EQ(path.moves.size(), 9);
    std::vector<std::size_t> kinds;
    std::vector<double> heights;
    visitSteps(path, [&](const Pose& from, const PathStep& step) {
        kinds.push_back(step.index());
        heights.push_back(from.tip.z());
    });
    EXPECT_THAT(kinds, ::testing::ElementsAre(0, 1, 2, 0, 3, 0, 0));
    EXPECT_THAT(heights, ::testing::ElementsAre(10, 1, 1, 1, 10, 10, -1));
}

TEST(Steps, EveryPostWritesThemAndTheyAreReadBack) {
    const std::vector<ToolRun> runs = toolRunsOf({1, 9000, std::make_shared<Toolpath>(pathOfEveryStep())});
    std::vector<PostSection> sections;
    for (const ToolRun& run : runs)
        sections.push_back({"Holes", run.tool, Tool(), run.speed, Coolant::Off, run.path.get()});
    for (std::size_t control = 0; control < kBuiltInPosts.size(); ++control) {
        SCOPED_TRACE(kBuiltInPosts[control]);
        const PostSettings settings{.control = Control(control)};
        std::vector<Block> blocks = readBack(post(sections, settings), sections, settings).blocks;
        EXPECT_EQ(std::ranges::find(blocks, Vec3(0, 0, -6), [](const Block& b) { return b.move.to; })->tool, 1);
        EXPECT_EQ(blocks.back().tool, 2);

        const auto waiting = std::ranges::find(blocks, 1.5F, &Block::dwell);
        ASSERT_NE(waiting, blocks.end());
        const auto seconds = [&] { return blockSeconds(blocks, {})[waiting - blocks.begin()]; };
        const double withDwell = seconds();
        waiting->dwell = 0;
        EXPECT_NEAR(withDwell - seconds(), 1.5, 1e-9);
    }
}

TEST(Steps, APostThatDwellsWronglyOrNotAtAllIsRefused) {
    const ToolRun run = toolRunsOf({1, 9000, std::make_shared<Toolpath>(pathOfEveryStep())})[0];
    const std::array sections{PostSection{"Holes", 1, Tool(), 9000, Coolant::Off, run.path.get()}};
    const auto writeWith = [&](const std::string& lines) {
        std::string text(builtInPostText("linuxcnc"));
        text.replace(text.find("G4 P{seconds}"), 13, lines);
        const PostSettings settings{.description = std::make_shared<PostDescription>(readPostDescription(text, "own"))};
        readBack(post(sections, settings), sections, settings);
    };
    EXPECT_THAT([&] { writeWith("G4 P1"); }, refuses("dwells for 1 s instead of 1.5 s"));
    EXPECT_THAT([&] { writeWith(""); }, refuses("has no dwell"));
}

}  // namespace
}  // namespace burin::test
