#include "core/base/error.h"
#include "core/document/fixture_settings.h"
#include "core/document/setups.h"
#include "core/pipeline/templates.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

struct Source : TrialJob {
    Source() : TrialJob(cuboid({0, 0, -10}, {20, 20, 0})) {
        job.stock.parse("box", "-2,-2,-14,22,22,1");
        job.output.parse("post", "haas");
        add("rough", "flat:6", {{"stepdown", "1.5"}, {"bottom", "-3"}});
        add("parallel", "ball:4", {{"stepover", "0.7"}, {"boundary", "0,0,5,5"}});
    }
};

TEST(Template, OfAJobKeepsItsWayOfWorkingAndForgetsItsPart) {
    const Job pattern = templateOf(Source().job);
    EXPECT_FALSE(pattern.part.isSet("file") && !pattern.part.text("file").empty());

    TrialJob next(cuboid({100, 0, -6}, {112, 15, 0}));
    next.job = withTemplate(next.job, pattern);
    ASSERT_EQ(next.job.operations.size(), 2);
    EXPECT_EQ(next.job.output.text("post"), "haas");
    EXPECT_EQ(next.job.operations[0].parameters.number("stepdown"), 1.5);
    EXPECT_FALSE(next.job.operations[0].parameters.isSet("bottom"));
    EXPECT_FALSE(next.job.stock.isSet("box"));
    EXPECT_TRUE(next.compute().proof.safe()) << next.firstFinding();
    Box3 finished;
    for (const Block& block : next.blocks(MoveKind::Cut, 1)) finished.extend(block.move.to);
    EXPECT_TRUE(xy(finished).contains(Box2(Vec2(101, 1), Vec2(111, 14))));
}

TEST(Template, OfAnOperationBringsItsToolUnderAFreeNumberAndOnlyOnce) {
    const Job pattern = templateOf(Source().job, 1);
    Job job;
    addTool(job, parseTool("flat:10"));
    addTool(job, parseTool("flat:8"));
    job = withTemplate(withTemplate(job, pattern), pattern);
    ASSERT_EQ(job.operations.size(), 2);
    EXPECT_EQ(job.tools.size(), 3);
    EXPECT_EQ(job.output, Job().output);
    for (const Operation& operation : job.operations)
        EXPECT_EQ(toolNumbered(job, toolNumberOf(operation)), parseTool("ball:4"));
}

TEST(Template, NeedsAnOperationAndAPlainName) {
    EXPECT_THROW(templateOf(Job()), InputError);
    for (const char* const name : {"", "  ", "../up", "a/b", ".hidden"}) EXPECT_THROW(templatePath(name), InputError);
}

}  // namespace
}  // namespace burin::test
