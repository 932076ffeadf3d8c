// What keeps large jobs quick, small and cancellable must not change their results.
#include <atomic>

#include "core/contact/assembly.h"
#include "core/pipeline/operation_sequence.h"
#include "core/planner/auto_plan.h"
#include "core/verify/verify.h"
#include "core/visibility/area_map.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

void roughAndFinish(TrialJob& trial) {
    trial.job.output.parse("tolerance", "0.05");
    trial.add("rough", "flat:8", {{"stepdown", "4"}});
    trial.add("auto", "ball:6", {{"stepover", "1.5"}});
    trial.add("pencil", "ball:6");
}

TEST(StockField, CutsAWholePathAsItCutsEachMove) {
    TrialJob trial(landscape(1));
    roughAndFinish(trial);
    trial.compute();
    const Stock stock = stockOf(trial.job, trial.workpiece).value();
    StockField inTurn(stock, 3), inBands(stock, 3);
    const Profile ball = assemblyOf({})[0];
    const Toolpath& path = *trial.result.operations[1].toolpath;
    for (std::size_t i = 0; i < path.moves.size(); ++i) inTurn.cut(ball, path.from(i), path.moves[i]);
    inBands.cut(ball, path, {});
    int cut = 0;
    for (int x = 0; x < 400; ++x) {
        for (int y = 0; y < 400; ++y) {
            const Vec2 at = xy(stock.box.min()) + Vec2(x + 0.5, y + 0.5) * inTurn.cell();
            ASSERT_EQ(inBands.heightAt(at), inTurn.heightAt(at)) << at.transpose();
            cut += std::isfinite(inTurn.heightAt(at)) && inTurn.heightAt(at) < stock.box.max().z() - 1 ? 1 : 0;
        }
    }
    EXPECT_GT(cut, 10000);
}

TEST(StockField, ABodyRestsOnTheHighestCellUnderIt) {
    const Stock stock{Box3(Vec3(0, 0, -9), Vec3(40, 40, 0)), false, [](const Vec2& at) {
                          return at.x() > 30 ? -9 : 3 * std::sin(at.x()) * std::cos(at.y() / 2) - 4;
                      }};
    const StockField field(stock, 1);
    for (const char* const spec : {"ball:4.6", "flat:4.6", "bull:4.6:0.9", "cone:4.6:70"}) {
        const Profile body = assemblyOf(parseTool(spec))[0];
        for (const Box2& area :
             {Box2(Vec2(7.03, 9.01)), Box2(Vec2(-1.02, 3.04), Vec2(2.51, 3.93)), Box2(Vec2(31.52, 20.07))}) {
            double highest = -kInfinity;
            for (int i = 0; i < 400 * 400; ++i) {
                const int column = i % 400, row = i / 400;
                const Vec2 at = Vec2(column + 0.5, row + 0.5) * field.cell();
                if (const double distance = area.exteriorDistance(at); distance <= body.radius)
                    highest = std::max(highest, field.heightAt(at) - body.rise(distance));
            }
            EXPECT_NEAR(field.clearOver(body, area, -kInfinity), highest, 1e-4) << spec;
            if (area.volume() > 0) continue;
            EXPECT_TRUE(field.touches(body, withZ(area.min(), highest - 0.001))) << spec;
            EXPECT_FALSE(field.touches(body, withZ(area.min(), highest + 0.001))) << spec;
        }
        EXPECT_EQ(field.clearOver(body, Box2(Vec2(36, 20)), -50), -50) << "it is cut through there";
    }
}

TEST(OperationSequence, StockThatIsHandedOnIsTheStockThatAllEarlierPathsLeave) {
    TrialJob trial(landscape(2));
    roughAndFinish(trial);
    trial.add("parallel", "ball:1", {{"stepover", "1"}});
    trial.add("parallel", "ball:6", {{"stepover", "3"}});
    trial.workpiece = loadWorkpiece(trial.job);
    OperationSequence sequence(trial.job, trial.workpiece);
    const SetupModel model(trial.job, trial.workpiece);
    std::deque<Toolpath> paths;
    std::vector<const Toolpath*> earlier;
    for (const Operation& operation : trial.job.operations) {
        StockField afresh(model.stock().value(), toolNumbered(trial.job, toolNumberOf(operation)).diameter / 2);
        for (std::size_t i = 0; i < earlier.size(); ++i)
            afresh.cut(assemblyOf(toolNumbered(trial.job, toolNumberOf(trial.job.operations[i])))[0], *earlier[i], {});
        const Toolpath& handedOn = paths.emplace_back(sequence.plan(earlier, {}).path);
        EXPECT_FALSE(handedOn.moves.empty());
        EXPECT_TRUE(
            std::ranges::equal(handedOn.moves, model.plan(earlier, &afresh, {}).path.moves, {}, &Move::to, &Move::to));
        earlier.push_back(&handedOn);
    }
}

TEST(OperationSequence, ASetUpWhoseTreeWasGivenUpIsStillProven) {
    TrialJob trial(cuboid({-10, -10, -10}, {10, 10, 0}));
    trial.job.output.parse("machine", "xyzac");
    const std::array directions{Vec3(0, 1, 0), Vec3(0, 0, 1)};
    addSetups(trial.job, directions, std::array{std::string("parallel")}, addTool(trial.job, {}));
    trial.workpiece = loadWorkpiece(trial.job);
    OperationSequence sequence(trial.job, trial.workpiece, OperationSequence::Trees::OneAtATime);
    const VerifyScene scene = sequence.scene(std::array<const Toolpath*, 2>{}, {});
    ASSERT_EQ(scene.setups.at(0).guards.at(0).at(0).tree, nullptr);
    const Vec3 middle = sequence.stages()[0].toMachine() * Vec3(0, 10, -5);
    const auto gougeAt = [&](double depth) {
        const Block block{.from = middle + Vec3(0, 0, 5),
                          .move = {.to = middle - Vec3(0, 0, depth), .feed = 100},
                          .tool = 1,
                          .spindleOn = true,
                          .rotaryFrom = scene.setups[0].angles,
                          .rotaryTo = scene.setups[0].angles};
        return verify(Program{.blocks = {block}}, scene).proof.gouge;
    };
    EXPECT_NEAR(gougeAt(0.3), 0.3, 2e-4);
    EXPECT_NEAR(gougeAt(-0.1), 0, 2e-4);
}

/// Cancels `work` at reports spread over its whole length.
void expectCancellable(const std::function<void(const Context&)>& work) {
    std::atomic<int> reports = 0;
    work(Context([&](double, std::string_view) { ++reports; }));
    const int all = reports;
    for (const double share : {0.0, 0.2, 0.4, 0.6, 0.8}) {
        reports = 0;
        const Context context([&](double, std::string_view) {
            if (reports++ >= share * all) context.cancel();
        });
        EXPECT_THROW(work(context), Cancelled) << share;
    }
}

TEST(Cancel, EndsPlanningAndComputingAtAnyStage) {
    TrialJob trial(landscape(3));
    roughAndFinish(trial);
    trial.workpiece = loadWorkpiece(trial.job);
    expectCancellable(
        [&](const Context& context) { computeJob(trial.job, loadWorkpiece(trial.job, context), context); });
    expectCancellable(
        [&](const Context& context) { planJob(trial.job, trial.workpiece, defaultMaterials(), context); });

    const Context cancelled;
    cancelled.cancel();
    EXPECT_THROW(Obstacles(*trial.workpiece.source, {}, cancelled), Cancelled);
    EXPECT_THROW(AreaSampler(*trial.workpiece.source, {}, cancelled), Cancelled);
}

}  // namespace
}  // namespace burin::test
