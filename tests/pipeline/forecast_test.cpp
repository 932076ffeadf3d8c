#include "core/pipeline/forecast.h"

#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

TEST(Forecast, NamesRoughingThatWouldTakeDaysButNotRestRoughing) {
    TrialJob trial(cuboid({0, 0, -20}, {100, 100, -12}));
    trial.job.stock.parse("box", "0,0,-20,100,100,0");
    const Workpiece workpiece = loadWorkpiece(trial.job);
    trial.add("rough", "flat:10");
    trial.add("rough", "flat:0.05", {{"stepover", "0.02"}, {"stepdown", "0.05"}});
    EXPECT_FALSE(longWaitFor(trial.job, workpiece));

    // 120,000 mm³ at 0.001 mm² and 1,000 mm/min.
    trial.job.operations.erase(trial.job.operations.begin());
    EXPECT_THAT(longWaitFor(trial.job, workpiece).value(), testing::HasSubstr("roughly 2000 hours"));
}

}  // namespace
}  // namespace burin::test
