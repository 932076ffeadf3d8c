#include <fmt/format.h>

#include "core/base/file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/nc/read/apt_reader.h"
#include "core/nc/read/machining_file.h"
#include "core/operations/blend.h"
#include "core/operations/registry.h"
#include "core/pipeline/apt_export.h"
#include "core/pipeline/setup_model.h"
#include "tests/blend/patches.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

Job blendingJob(const std::filesystem::path& first, const std::filesystem::path& second, double radius) {
    Job job;
    Parameters& blend = addOperation(job, "blend", addTool(job, parseTool("ball:6"))).parameters;
    blend.set("first", first.string());
    blend.set("second", second.string());
    blend.set("radius", radius);
    return job;
}

Job caseJob() { return blendingJob(casePath("blend_floor.cl"), casePath("blend_slope.cl"), 10); }

ProgramReading provenData(Job job, ExportForm form = ExportForm::Locations) {
    job.output.set("arcs", false);
    const Workpiece workpiece = loadWorkpiece(job);
    const BlendData data = aptOfBlend(job, SetupModel(job, workpiece), form);
    EXPECT_TRUE(data.proof.safe());
    EXPECT_THAT(data.warnings, ::testing::IsEmpty());
    return readApt(data.text);
}

std::string columnsOf(const MachiningData& data, const char* row = "{:.6f} {:.6f} {:.6f} {:.6f} {:.6f} {:.6f}\n") {
    std::string text;
    for (const auto& [p, n] : data.runs[0])
        text += fmt::format(fmt::runtime(row), p.x(), p.y(), p.z(), n.x(), n.y(), n.z());
    return text;
}

/// From the spine of the case, in the plane across it.
Vec2 centreFromSpine(const Vec3& tip) { return {tip.x() + 10 / std::sqrt(3.0), tip.z() + 3 - 10}; }

TEST(BlendOperation, TheCaseHoldsInEveryPathStyle) {
    for (const std::string path : {"section", "sweep", "cartesian"}) {
        Job job = caseJob();
        job.operations[0].parameters.set("path", path);
        job.operations[0].parameters.set("merge", false);
        Box3 covered;
        double worst = 0;
        for (const Block& block : provenData(job).program.blocks) {
            // The links of a sweep are chords of the arc, in the air.
            const Vec3 middle = path == "sweep" ? block.from : Vec3((block.from + block.move.to) / 2);
            for (const Vec3& tip : {middle, block.move.to})
                worst = std::max(worst, std::abs(centreFromSpine(tip).norm() - 7));
            covered.extend(block.move.to);
        }
        EXPECT_LT(worst, 0.002) << path;
        EXPECT_LT((covered.min() - Vec3(-5.7735, 0, 0)).norm(), 0.003) << path;
        EXPECT_LT((covered.max() - Vec3(0.2887, 40, 3.5)).norm(), 0.003) << path;
    }
}

TEST(BlendOperation, CartesianPassesRunOnOverBothInputs) {
    Job job = caseJob();
    job.operations[0].parameters.set("path", std::string("cartesian"));
    Box3 covered;
    for (const Block& block : provenData(job).program.blocks) {
        if (block.move.kind == MoveKind::Rapid) continue;
        const Vec2 centre = centreFromSpine(block.move.to), slope(std::sqrt(0.75), -0.5);
        const double depth = centre.x() < 0             ? -centre.y()
                             : cross(slope, centre) > 0 ? centre.dot(slope)
                                                        : centre.norm();
        EXPECT_NEAR(depth, 7, 0.002);
        covered.extend(block.move.to);
    }
    EXPECT_NEAR(covered.min().x(), -40, 1e-3);
    EXPECT_NEAR(covered.max().x(), 20, 1e-3);
}

TEST(BlendOperation, ContactDataLiesOnTheFillet) {
    const ProgramReading reading = provenData(caseJob(), ExportForm::Contacts);
    ASSERT_GT(reading.contacts.size(), 1000);
    for (const auto& [point, normal] : reading.contacts) {
        ASSERT_TRUE(point && normal);
        const Vec3 centre = *point + 10 * *normal;
        ASSERT_LT((Vec2(centre.x(), centre.z()) - Vec2(-5.7735, 10)).norm(), 0.002);
    }
}

TEST(BlendOperation, WritesAProvenProgramRoundASphere) {
    const Scratch scratch;
    Job job = blendingJob(
        scratch.write("floor.txt", columnsOf(zigzagOver(floorPatch(40), 5))),
        scratch.write("ball.csv", columnsOf(zigzagOver(spherePatch(20, 2, 80), 31), "{},{},{},{},{},{}\r\n")), 6);
    job.operations[0].parameters.set("scallop", 0.1);
    const JobResult result = computeJob(job, loadWorkpiece(job));
    EXPECT_TRUE(result.proof.safe());
    EXPECT_THAT(result.operations[0].warnings, ::testing::IsEmpty());
    for (const Block& block : result.program.blocks) {
        if (block.move.kind != MoveKind::Cut) continue;
        const Vec3 centre = block.move.to + Vec3(0, 0, 3);
        ASSERT_NEAR(Vec2(xy(centre).norm() - std::sqrt(26.0 * 26 - 36), centre.z() - 6).norm(), 3, 0.005);
    }
}

TEST(BlendOperation, RoundsAnEdgeBetweenTwoAreasOfThePart) {
    const Scratch scratch;
    writeStl(cuboid({0, 0, -20}, {30, 12, 0}), scratch / "block.stl");
    Job job = blendingJob("", "", 4);
    job.part.set("file", (scratch / "block.stl").string());
    Parameters& blend = job.operations[0].parameters;
    for (const char* const key : {"first_source", "second_source"}) blend.set(key, std::string("area"));
    blend.parse("first_at", "10,5,0");
    blend.parse("second_at", "30,5,-9");
    Box3 covered;
    for (const Block& block : provenData(job).program.blocks) {
        ASSERT_NEAR(Vec2(block.move.to.x() - 26, block.move.to.z() + 7).norm(), 7, 0.002);
        covered.extend(block.move.to);
    }
    EXPECT_LT((covered.sizes() - Vec3(7, 12, 7)).norm(), 0.003);
}

TEST(BlendOperation, TheBallPassesOfARealFileBlendWithAPlane) {
    BURIN_NEEDS_SHARED();
    const Scratch scratch;
    // The file's cone drops 1 mm in 1.4317, and its ball of radius 7 is at radius 57.139 with its centre at Z-14.
    Job job = blendingJob(sharedPath("corpus/cl/swcam_interface_glue_ball.apt"),
                          scratch.write("plane.txt", columnsOf(zigzagOver(floorPatch(200, -19), 5))), 5);
    const Workpiece workpiece = loadWorkpiece(job);
    const SetupModel model(job, workpiece);
    const Blends& blends = blendIn(model.shapeOf(0)).blends;
    ASSERT_EQ(blends.list.size(), 1);
    EXPECT_TRUE(blends.list[0].closed);
    for (const BlendSection& section : blends.list[0].sections)
        ASSERT_NEAR((xy(section.centre) - Vec2(67.5, 67.5)).norm(), 57.139 - 2 * std::hypot(1, 1.4317), 0.02);
    EXPECT_TRUE(aptOfBlend(job, model, ExportForm::Locations).proof.safe());
}

TEST(MachiningFile, ReadsColumnsInTheirUsualForms) {
    const Scratch scratch;
    for (const char* const text : {"1.5 2 3\n4 5 6\n", "Tips\r\n,,\r\nx,y,z\r\n1.5, 2, 3\r\n4,5,6",
                                   "\xEF\xBB\xBF"
                                   "1,5;2;3\n\n4;5;6\n\n",
                                   "# tips\n1,5\t2\t3\n4e0\t5\t+6 # last\n"}) {
        const MachiningData data = readMachiningData(scratch.write("a.txt", text), {.assumedRadius = 1}).data;
        ASSERT_EQ(data.runs.size(), 1) << text;
        ASSERT_EQ(data.runs[0].size(), 2) << text;
        EXPECT_EQ(data.runs[0][0].point, Vec3(1.5, 2, 4)) << text;
    }
    EXPECT_THAT([&] { readMachiningData(scratch.write("b.txt", "1 2 3\n1 2 3 4\n"), {}); }, refuses("b.txt: line 2"));
    EXPECT_THAT([&] { readMachiningData(scratch.write("c.txt", "1 2 3 0 0 0\n"), {}); }, refuses("no usable length"));
    EXPECT_THAT([&] { readMachiningData(scratch.write("d.cl", "CUTTER/6,0\nGOTO/0,0,0\nGOTO/1,0,0\n"), {}); },
                refuses("no passes of a ball"));
}

TEST(MachiningFile, TakesColumnsByTheirHeadings) {
    const Scratch scratch;
    for (const char* const text :
         {"i,j,k,X,Y,Z\n0,1,0,1.5,2,3\n", "Scan 7\nNo;Z [mm];X [mm];Y [mm];NX;NY;NZ;Remark\n1;3;1,5;2;0;1;0;good\n",
          "x y z u v w\nmm mm mm - - -\n1.5 2 3 0 1 0\n", "x y z\n1.5 2 3 0 1 0\n"}) {
        const MachiningData data = readMachiningData(scratch.write("a.csv", text), {}).data;
        EXPECT_TRUE(data.contacts) << text;
        EXPECT_EQ(data.runs.at(0).at(0).point, Vec3(1.5, 2, 3)) << text;
        EXPECT_EQ(data.runs.at(0).at(0).normal, Vec3(0, 1, 0)) << text;
    }
    EXPECT_THAT([&] { readMachiningData(scratch.write("b.csv", "x,y,z,f\n1,2,3,500\n1,,3,500\n"), {}); },
                refuses("line 3: it has 3 columns, but there are 4 headings"));
    EXPECT_THAT([&] { readMachiningData(scratch.write("c.csv", "x,y,z\n−1,2,3\n1,2,3\n"), {}); }, refuses("line 2"));
    const auto program = scratch.write("d.nc", "; x y z\nG0 X0 Y0\nZ0\nG1 X5 F100\n");
    EXPECT_EQ(readMachiningData(program, {.assumedRadius = 1}).data.runs.at(0).back().point, Vec3(5, 0, 1));
}

TEST(AptExport, KeepsTheProvenMotionAndFindsTheContacts) {
    const Scratch scratch;
    const auto height = [](const Vec2& p) { return -p.squaredNorm() / 40; };
    writeStl(heightField(Box2(Vec2(-10, -10), Vec2(10, 10)), 40, height), scratch / "dome.stl");
    Job job;
    job.part.set("file", (scratch / "dome.stl").string());
    addOperation(job, "parallel", addTool(job, parseTool("ball:6"))).parameters.set("stepover", 1.0);
    JobResult result = computeJob(job, loadWorkpiece(job));
    for (const char* const name : {"dome.cl", "dome.cc", "dome.ngc"}) exportProgram(job, result, scratch / name);

    const ProgramReading locations = readApt(readFile(scratch / "dome.cl"));
    EXPECT_EQ(locations.cutters.at(1), parseTool("ball:6"));
    std::vector<Block> proven = result.program.blocks;
    std::erase_if(proven, [](const Block& block) { return !block.located; });
    ASSERT_EQ(locations.program.blocks.size(), proven.size() + 1);
    for (std::size_t i = 0; i < proven.size(); ++i) {
        const Block& read = locations.program.blocks[i + 1];
        ASSERT_LT((pointAlong(read.from, read.move, 0.4) - pointAlong(proven[i].from, proven[i].move, 0.4)).norm(),
                  1e-5);
        ASSERT_EQ(read.move.kind == MoveKind::Rapid, proven[i].move.kind == MoveKind::Rapid);
    }

    // Each form describes the dome again, leads and links notwithstanding.
    const Sheet floor = sheetFromData(zigzagOver(floorPatch(30, -2), 5));
    for (const char* const name : {"dome.cl", "dome.cc", "dome.ngc"}) {
        const Sheet dome = sheetFromData(readMachiningData(scratch / name, {.assumedRadius = 3}).data);
        const Blends blends = findBlends(floor, dome, {.radius = 4});
        ASSERT_EQ(blends.list.size(), 1) << name;
        EXPECT_TRUE(blends.list[0].closed) << name;
        for (const BlendSection& section : blends.list[0].sections) {
            const Vec3 contact = blends.list[0].at(section, 1).point;
            ASSERT_NEAR(contact.z(), height(xy(contact)), 0.02) << name;
        }
    }

    result.proof.findings.emplace_back();
    EXPECT_THROW(exportProgram(job, result, scratch / "unsafe.cl"), UnsafeProgram);
    EXPECT_FALSE(std::filesystem::exists(scratch / "unsafe.cl"));
}

}  // namespace
}  // namespace burin::test
