// Blends stay whole over ragged data, keep to painted areas, and join the part.
#include <fmt/format.h>

#include "core/blend/canvas.h"
#include "core/document/setups.h"
#include "core/io/mesh/mesh_file.h"
#include "core/operations/blend.h"
#include "core/pipeline/compute.h"
#include "tests/blend/patches.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

/// A square grid of points on a dome of radius 20, kept where they lie within `rim` of its axis.
Sheet raggedDome(double step, double rim, double cutter) {
    MachiningData raster{.runs = {{}}, .contacts = cutter == 0, .cutterRadius = cutter};
    const int count = int(20 / step);
    for (int row = -count; row <= count; ++row) {
        for (int i = -count; i <= count; ++i) {
            const Vec2 at = Vec2(row % 2 == 0 ? i : -i, row) * step / 20;
            if (at.norm() > rim / 20) continue;
            const Vec3 normal = withZ(at, std::sqrt(1 - at.squaredNorm()));
            raster.runs[0].push_back({(20 + cutter) * normal, raster.contacts ? normal : Vec3::UnitZ()});
        }
    }
    return sheetFromData(raster);
}

TEST(WholeBlend, AlongTheRaggedEndOfARaster) {
    const Sheet floor = sheetFromData(zigzagOver(floorPatch(60), 5));
    for (const double cutter : {0.0, 3.0}) {
        for (const double step : {0.25, 0.5, 1.0}) {
            for (const double radius : {4.0, 8.0, 15.0}) {
                for (const double spare : {0.3, 0.6, 1.0, 1.5}) {
                    const double contact = 20 * std::sqrt(1 - square(radius / (20 + radius)));
                    const Sheet dome = raggedDome(step, std::min(19.99, contact + spare * step), cutter);
                    const Blends blends = findBlends(floor, dome, {.radius = radius});
                    SCOPED_TRACE(fmt::format("cutter {}, step {}, radius {}, spare {}", cutter, step, radius, spare));
                    // Here the data truly stops short of the contact curve, by more than a pass.
                    const bool lacking = step == 1 && radius == 4;
                    EXPECT_EQ(blends.list.size() == 1 && blends.list[0].closed, !lacking);
                    EXPECT_EQ(blends.warnings.empty(), !lacking);
                    // The normals of CL data are poorest on its border.
                    for (const BlendSection& section : blends.list[0].sections)
                        ASSERT_NEAR(section.centre.norm(), 20 + radius, cutter > 0 ? 0.05 * step : 0.001);
                }
            }
        }
    }
}

TEST(WholeBlend, OverSparsePassesOfASmallBoss) {
    const Sheet floor = sheetFromData(zigzagOver(floorPatch(60), 5));
    for (const double boss : {4.0, 8.0, 16.0}) {
        for (const double step : {0.5, 1.0, 2.0, 3.0}) {
            // A ball of radius 3 dropped on a dome that stands on the floor, in passes that run past it.
            MachiningData raster{.runs = {{}}, .cutterRadius = 3};
            const int rows = int((boss + 3) / step), points = int(4 * (boss + 3));
            for (int row = -rows; row <= rows; ++row) {
                for (int i = -points; i <= points; ++i) {
                    const Vec2 at((row % 2 == 0 ? i : -i) / 4.0, row * step);
                    if (const double height2 = square(boss + 3) - at.squaredNorm(); height2 > 0.25)
                        raster.runs[0].push_back({withZ(at, std::sqrt(height2))});
                }
            }
            const Blends blends = findBlends(floor, sheetFromData(raster), {.radius = 5});
            SCOPED_TRACE(fmt::format("boss {}, step {}", boss, step));
            EXPECT_TRUE(blends.list.size() == 1 && blends.list[0].closed && blends.warnings.empty());
            for (const BlendSection& section : blends.list[0].sections)
                ASSERT_NEAR(section.centre.norm(), boss + 5, 0.05 * step);
        }
    }
}

TEST(WholeBlend, ARealGapIsLeftOpenAndToldOf) {
    MachiningData wall = zigzagOver(slopePatch(60, -5, 30, 0, 15), 31);
    wall.runs.push_back(zigzagOver(slopePatch(60, -5, 30, 25, 40), 31).runs[0]);
    const Blends blends = findBlends(sheetFromData(zigzagOver(floorPatch(60), 5)), sheetFromData(wall), {.radius = 8});
    ASSERT_EQ(blends.list.size(), 2);
    for (const Blend& blend : blends.list) EXPECT_NEAR(spineLength(blend), 15, 0.01);
    EXPECT_THAT(blends.warnings, Contains(HasSubstr("breaks off")));
}

TEST(Canvas, TilesMeetEdgeToEdgeAndPaintStopsAtCreases) {
    const Canvas canvas(Surface(cuboid({0, 0, -2}, {40, 30, 0})).mesh());
    const TriangleMesh& tiles = canvas.tiles().mesh;
    EXPECT_TRUE(Surface(tiles).report().closed);
    const auto areaOf = [&](std::string_view strokes) {
        Paint paint = canvas.blank();
        for (const PaintStroke& stroke : readStrokes(textOfStrokes(readStrokes(strokes))))
            canvas.apply(stroke, 20, paint);
        double area = 0;
        for (const std::uint32_t tile : paintedTiles(paint)) area += doubleAreaOf(tiles.corners(tile)).norm() / 2;
        return area;
    };
    EXPECT_NEAR(areaOf("face 3,4,0"), 1200, 1e-6);
    EXPECT_NEAR(areaOf("brush 20,0.001,0,5"), 12.5 * kPi, 0.6) << "neither the wall nor the underside";
    EXPECT_NEAR(areaOf(" face 3, 4, 0 ;\r\n-brush 20,15,0,5;"), 1200 - 25 * kPi, 0.6);
    for (const char* const bad : {"face 1,2", "brush 1,2,3", "brush 1,2,3,0", "spray 1,2,3", "face 1,2,nan"})
        EXPECT_THAT([&] { readStrokes(std::string("face 0,0,0; ") + bad); }, refuses("stroke 2"));
}

/// A floor at Z-10 and a wall at X20, with a fillet of radius 6 between them.
Job filletedStep(const Scratch& scratch) {
    writeStl(together(cuboid({0, 0, -14}, {20, 12, -10}), cuboid({20.001, 0, -14}, {26, 12, 0})), scratch / "step.stl");
    Job job;
    job.part.set("file", (scratch / "step.stl").string());
    Parameters& blend = addOperation(job, "blend", addTool(job, parseTool("ball:6"))).parameters;
    for (const char* const key : {"first_source", "second_source"}) blend.set(key, std::string("paint"));
    blend.parse("first_paint", "face 5,5,-10");
    blend.parse("second_paint", "face 20,5,-3");
    blend.set("radius", 6.0);
    return job;
}

TEST(PaintedBlend, KeepsToThePaintAndFollowsThePart) {
    const Scratch scratch;
    Job job = filletedStep(scratch);
    job.operations[0].parameters.parse("first_paint", "brush 14,4,-10,2; brush 14,6,-10,2");
    job.part.set("scale", 2.0);
    job.setup.set("turn", 90.0);
    job.operations[0].parameters.set("radius", 12.0);
    const Blends blends = blendShapeOf(job, 0, loadWorkpiece(job)).blends;
    ASSERT_EQ(blends.list.size(), 1);
    EXPECT_NEAR(spineLength(blends.list[0]), 12, 0.8);
    EXPECT_NEAR(blends.list[0].sections[0].centre.y(), 28, 0.01);

    job.operations[0].parameters.parse("first_paint", "face 5,5,30");
    EXPECT_THAT([&] { blendShapeOf(job, 0, loadWorkpiece(job)); }, refuses("off the part"));
}

TEST(JoinedBlend, OtherOperationsLeaveTheFilletStanding) {
    const Scratch scratch;
    const auto deepestInFillet = [](const Job& job) {
        const JobResult result = computeJob(job, loadWorkpiece(job));
        EXPECT_TRUE(result.proof.safe());
        double deepest = -kInfinity;
        for (const Block& block : result.program.blocks) {
            for (int i = 0; i <= 20 && block.operation == 1 && block.located; ++i) {
                const Vec3 centre =
                    pointAlong(block.from, block.move, i / 20.0) + 3 * block.move.axis - Vec3(14, 0, -4);
                if (Box3(Vec3(0, 0, -6), Vec3(6, 12, 0)).contains(centre))
                    deepest = std::max(deepest, std::hypot(centre.x(), centre.z()) - 3);
            }
        }
        return deepest;
    };
    Job job = filletedStep(scratch);
    addOperation(job, "auto", 1).parameters.set("scallop", 0.1);
    EXPECT_NEAR(deepestInFillet(job), 0, 0.01);
    const std::string key = inputKey(job, 1);
    job.operations[0].parameters.set("join", false);
    EXPECT_NE(inputKey(job, 1), key);
    EXPECT_GT(deepestInFillet(job), 1);

    job.operations[0].parameters.set("join", true);
    job.operations.pop_back();
    addSetups(job, std::array{Vec3(-1, 0, 1)}, std::array{std::string("parallel")}, 1);
    job.operations[1].parameters.set("scallop", 0.1);
    EXPECT_NEAR(deepestInFillet(job), 0, 0.01) << "from another set-up";
}

}  // namespace
}  // namespace burin::test
