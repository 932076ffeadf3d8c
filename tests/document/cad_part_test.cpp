#include "core/blend/canvas.h"
#include "core/document/job_file.h"
#include "core/document/part_file.h"
#include "tests/support/trial_job.h"

namespace burin::test {
namespace {

TEST(CadPart, TheProgramKeepsItsToleranceAgainstTheTrueSurface) {
    TrialJob trial(casePath("cad/assembly.step"));
    trial.job.part.parse("bodies", "Ball");
    trial.job.part.parse("scale", "2");
    trial.job.output.parse("tolerance", "0.02");
    trial.add("auto", "ball:6", {{"scallop", "0.1"}});
    ASSERT_TRUE(trial.compute().proof.safe());
    EXPECT_LE(2 * trial.workpiece.chosen->bodies.at(0).deviation, 0.005);
    double deepest = -kInfinity;
    for (const Block& block : trial.blocks(MoveKind::Cut))
        for (int i = 0; i <= 20; ++i)
            deepest = std::max(deepest, 23 - (pointAlong(block.from, block.move, i / 20.0) + Vec3(0, 0, 3)).norm());
    EXPECT_GT(deepest, 0);
    EXPECT_LT(deepest, 0.02);
}

TEST(CadPart, IsMeshedAgainOnlyForAnotherTolerance) {
    TrialJob trial(casePath("cad/splines_inch.step"));
    Job& job = trial.job;
    job.output.parse("tolerance", "0.5");
    const Workpiece all = loadWorkpiece(job);
    job.part.parse("bodies", "3");
    job.part.parse("units", "inch");
    const Workpiece block = loadWorkpiece(job, {}, &all);
    EXPECT_EQ(block.file, all.file);
    EXPECT_NEAR(block.surface->bounds().sizes().x(), 25.4, 1e-6);
    EXPECT_THAT(block.warnings, ::testing::ElementsAre(::testing::HasSubstr("states its own unit")));
    EXPECT_EQ(cadFaceAround(block, 5), (std::vector<std::uint32_t>{4, 5}));
    job.output.parse("tolerance", "0.2");
    EXPECT_FALSE(isCurrent(block, job));
    EXPECT_GT(loadWorkpiece(job, {}, &block).file->mesh.triangles.size(), all.file->mesh.triangles.size());
    job.part.parse("bodies", "4");
    EXPECT_THAT([&] { loadWorkpiece(job); }, refuses("splines_inch.step: there is no body \"4\""));
}

TEST(CadPart, PaintFillsOneCadFaceWhateverTheCreases) {
    TrialJob trial(casePath("cad/faces_inch.igs"));
    const Workpiece workpiece = loadWorkpiece(trial.job);
    const Canvas canvas(workpiece.surface->mesh(), {}, cadFacesOf(workpiece));
    const auto paintedArea = [&](const Vec3& point, double creaseAngle) {
        Paint paint = canvas.blank();
        canvas.apply({point}, creaseAngle, paint);
        double area = 0;
        for (const std::uint32_t tile : paintedTiles(paint)) {
            const auto [a, b, c] = canvas.tiles().mesh.corners(tile);
            area += (b - a).cross(c - a).norm() / 2;
        }
        return area;
    };
    EXPECT_NEAR(paintedArea({10, 25, 5}, 120), 25.4 * 12.7, 1e-3);
    EXPECT_NEAR(paintedArea({0, 4, 10}, 0.1), 2 * kPi * 4 * 20, 0.5);
}

TEST(CadPart, AClampKeepsItsOwnUnitBesideAPartInInches) {
    TrialJob trial(cuboid({0, 0, 0}, {1, 1, 1}));
    trial.job.part.parse("units", "inch");
    const Workpiece workpiece = loadWorkpiece(trial.job);
    EXPECT_NEAR(meshBesidePart(workpiece, casePath("cad/faces_inch.igs")).bounds().max().z(), 20, 1e-6);
    EXPECT_NEAR(meshBesidePart(workpiece, trial.scratch / "part.stl").bounds().max().z(), 25.4, 1e-6);
}

TEST(CadPart, AJobThatMovedWithItsPartStillOpens) {
    const Scratch scratch;
    std::filesystem::create_directories(scratch / "old/cad 파일");
    std::filesystem::create_directories(scratch / "flat");
    std::filesystem::copy(casePath("cad/faces_inch.igs"), scratch / "old/cad 파일/핀.igs");
    Job job;
    job.part.set("file", (scratch / "old/cad 파일/핀.igs").string());
    job.part.parse("bodies", "1");
    saveJob(job, scratch / "old/a.burin");
    std::filesystem::rename(scratch / "old", scratch / "new");
    EXPECT_NEAR(loadWorkpiece(loadJob(scratch / "new/a.burin")).surface->bounds().sizes().x(), 8, 0.005);

    // The two files alone, as when they are sent by mail.
    std::filesystem::rename(scratch / "new/a.burin", scratch / "flat/a.burin");
    std::filesystem::rename(scratch / "new/cad 파일/핀.igs", scratch / "flat/핀.igs");
    EXPECT_NEAR(loadWorkpiece(loadJob(scratch / "flat/a.burin")).surface->bounds().sizes().x(), 8, 0.005);
}

TEST(JobText, ReadsChoicesInAnyLetterCaseAndSkipsComments) {
    const Scratch scratch;
    const Job job = loadJob(scratch.write("a.burin", R"(// by hand
        {"format": "burin-job", "version": 1.0, "tools": [{"shape": " FLAT"}], "operations": [{"kind": "Rough"}],
         "output": {"work_offset": "g55"}})"));
    EXPECT_EQ(job.tools.at(0).text("shape"), "flat");
    EXPECT_EQ(job.operations.at(0).kind, "rough");
    EXPECT_EQ(job.output.text("work_offset"), "G55");
}

}  // namespace
}  // namespace burin::test
