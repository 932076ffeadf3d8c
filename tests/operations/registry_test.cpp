#include "core/operations/imported.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

TEST(Registry, EveryKindReadsWhatItDeclares) {
    for (const OperationKind& kind : operationKinds()) {
        SCOPED_TRACE(kind.key);
        Job job;
        Operation& operation = addOperation(job, kind.key, 7);
        for (const auto& [key, text] :
             Settings{{"feed", "123"}, {"coolant", "mist"}, {"boundary", "1,2,3,4"}, {"rapids", "safe"}})
            operation.parameters.parse(key, text);
        const auto settings = settingsOf(operation);
        EXPECT_EQ(settings->name, kind.label);
        EXPECT_EQ(settings->tool, 7);
        EXPECT_EQ(settings->feeds.cut, 123);
        EXPECT_EQ(settings->coolant, Coolant::Mist);
        EXPECT_EQ(settings->boundary.value().max(), Vec2(3, 4));
        EXPECT_FALSE(settings->localRapids);
        EXPECT_FALSE(settings->setup);
        EXPECT_EQ(&operationKind(kind.key), &kind);
    }
}

TEST(Registry, AnUnknownKindIsRefusedAndAWholeProgramIsInNoMenu) {
    TrialJob trial(cuboid({0, 0, -5}, {10, 10, 0}));
    trial.add("parallel", "ball:6");
    trial.job.operations[0].kind = "forgotten";
    EXPECT_THAT([&] { trial.compute(); }, refuses("no operation of the kind \"forgotten\""));
    EXPECT_EQ(std::ranges::count(operationKinds(), importedKind().key, &OperationKind::key), 0);
}

}  // namespace
}  // namespace burin::test
