#include "core/base/box_tree.h"
#include "core/visibility/area_map.h"
#include "core/visibility/cone.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

/// What a Ø6 ball's feed moves leave on the places that it can touch from above, and how long they are.
struct BallFinish {
    explicit BallFinish(const TrialJob& trial, const std::function<bool(const Vec3&)>& counts = {}) {
        std::vector<std::array<Vec3, 2>> strokes;
        std::vector<Box3> boxes;
        bool feeding = false;
        for (const Block& block : trial.result.program.blocks) {
            const bool rapid = block.move.kind == MoveKind::Rapid;
            retracts += std::exchange(feeding, !rapid) && rapid ? 1 : 0;
            if (rapid) continue;
            length += lengthOf(block.from, block.move);
            Pass chords{block.from};
            appendChords(block.from, block.move, 0.0005, chords);
            for (std::size_t i = 1; i < chords.size(); ++i) {
                strokes.push_back({chords[i - 1] + Vec3(0, 0, 3), chords[i] + Vec3(0, 0, 3)});
                boxes.push_back(Box3(strokes.back()[0]).extend(strokes.back()[1]));
            }
        }
        const BoxTree tree(boxes);
        const TriangleMesh& mesh = trial.workpiece.surface->mesh();
        const Obstacles obstacles(mesh);
        const AreaSampler sampler(mesh);
        constexpr int kPoints = 4000;
        for (const SurfacePoint& point : sampler.points(0, kPoints)) {
            const RestingTool ball = restingToolAt(obstacles, point, {Tool{.diameter = 6}, 0.001});
            if (ball.gouged || point.normal.z() < 0 || ball.centre.z() < mesh.bounds().min().z() + 3 ||
                (counts && !counts(point.position)))
                continue;
            double nearest = kInfinity;
            tree.around(point.position, nearest, [&](std::uint32_t i) {
                return nearest = std::min(nearest, distanceToSegment(point.position, strokes[i][0], strokes[i][1]));
            });
            left.push_back(nearest - 3);
        }
        std::ranges::sort(left);
        shortest = sampler.area() * double(left.size()) / kPoints / 0.4895;
    }

    double leftAt99() const { return left.at(left.size() * 99 / 100); }

    std::vector<double> left;
    double length = 0, shortest = 0;
    int retracts = 0;
};

TriangleMesh squareSheet(const std::function<double(double, double)>& height) {
    std::mt19937 random(1);
    const TriangleMesh grid =
        heightGrid(80, [&](int x, int y) { return 2 * height(x / 2.0 - 20, y / 2.0 - 20); }, random);
    return transformed(grid, Eigen::Translation3d(-20, -20, 0) * Eigen::Scaling(0.5));
}

TriangleMesh hillSheet() {
    return squareSheet([](double x, double y) { return 8 * std::exp(-(x * x + y * y) / 200); });
}

TEST(Scallop, SpacesItsPassesOnTheSurface) {
    for (const TriangleMesh& sheet :
         {hillSheet(), squareSheet([](double x, double y) { return (x * x + 2 * y * y) / 90; })}) {
        TrialJob trial(sheet);
        trial.add("scallop", "ball:6");
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const BallFinish finish(trial);
        EXPECT_LE(finish.leftAt99(), 0.013);
        EXPECT_LE(BallFinish(trial, [](const Vec3& at) { return xy(at).norm() < 27; }).left.back(), 0.025)
            << "no ridge where fronts meet";
        EXPECT_LE(finish.length, 1.15 * finish.shortest);
    }
}

TEST(Scallop, GoesDownWallsAndDoesNotRollOverSharpEdges) {
    TrialJob trial(cuboid({0, 0, -12}, {20, 14, 0}));
    trial.add("scallop", "ball:6");
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_LE(BallFinish(trial).leftAt99(), 0.013);
    double lowest = 0, level = 0, upright = 0;
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        const Vec3& to = block.move.to;
        ASSERT_FALSE(to.z() < -0.1 && to.z() > -2) << to.transpose();
        ASSERT_GT(to.z(), lowest - 3.5) << "from the top down";
        lowest = std::min(lowest, to.z());
        level += xy(to - block.from).norm();
        upright += std::abs(to.z() - block.from.z());
    }
    EXPECT_LT(upright, level / 10);
}

TEST(Spiral, StaysDown) {
    TrialJob trial(hillSheet());
    trial.add("spiral", "ball:6");
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    const BallFinish finish(trial);
    EXPECT_LE(finish.leftAt99(), 0.013);
    EXPECT_LE(finish.length, 1.35 * finish.shortest);
    EXPECT_LE(finish.retracts, 2);
    EXPECT_LT(trial.blocks(MoveKind::Link).size(), trial.blocks(MoveKind::Cut).size() / 20);
}

TEST(Morph, CoversWhatLiesBetweenItsCurves) {
    TrialJob trial(hillSheet());
    trial.add("morph", "ball:6", {{"first_curve", "-15,-12; 15,-12"}, {"second_curve", "15,2; 0,10; -15,2"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_LE(BallFinish(trial, [](const Vec3& at) { return std::abs(at.x()) < 13 && at.y() > -10 && at.y() < 1; })
                  .leftAt99(),
              0.013);
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        const Vec3& at = block.move.to;
        ASSERT_TRUE(at.y() > -12.2 && at.y() < 10.2 - std::abs(at.x()) * 8 / 15) << at.transpose();
    }
    trial.job.operations[0].parameters.parse("second_curve", "");
    EXPECT_THAT([&] { trial.compute(); }, refuses("draw both curves"));
}

TEST(CornerRest, RunsAlongALevelCornerAndAcrossAnUprightOne) {
    TrialJob trial(together(together(cuboid({0, 0, -12}, {30, 30, -10}), cuboid({0, 0, -10}, {5, 30, 0})),
                            cuboid({5, 0, -10}, {30, 5, 0})));
    trial.add("auto", "ball:2", {{"rest_of", "6"}, {"along_corners", "true"}, {"scallop", "0.02"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    Vec3 onFloor = Vec3::Zero(), inCorner = Vec3::Zero();
    for (const Block& block : trial.blocks(MoveKind::Cut)) {
        const Vec3 middle = (block.from + block.move.to) / 2, way = (block.move.to - block.from).cwiseAbs();
        if (middle.y() > 10 && middle.y() < 28 && middle.x() > 6.2 && middle.x() < 9 && middle.z() < -9.9)
            onFloor += way;
        if (middle.x() < 9 && middle.y() < 9 && middle.z() > -6) inCorner += way;
    }
    EXPECT_GT(onFloor.y(), 5 * onFloor.x() + 30);
    EXPECT_GT(inCorner.x() + inCorner.y(), 4 * inCorner.z() + 10);
}

}  // namespace
}  // namespace burin::test
