#include <fmt/format.h>

#include "core/io/drawing/drawing_file.h"
#include "core/region/offset.h"
#include "tests/region/offset_checks.h"
#include "tests/section/sliced.h"

namespace burin::test {
namespace {

void expectTrueOffsets(const Region& region, std::initializer_list<double> distances) {
    const RegionOffsetter offsetter(region);
    for (const double distance : distances) {
        const Region result = offsetter.at(distance);
        EXPECT_EQ(breachOfDistance(region, distance, result), "") << "by " << distance;
        EXPECT_EQ(disagreementWithClipper(region, distance, result), "") << "by " << distance;
    }
}

// BURIN_SLICES raises the number of levels a part.
TEST(Offset, AgreesWithClipperOnSlicesOfTheCorpus) {
    BURIN_NEEDS_SHARED();
    const int levels = std::getenv("BURIN_SLICES") ? std::stoi(std::getenv("BURIN_SLICES")) : 1;
    for (const std::filesystem::path& path : filesIn(sharedPath("corpus/parts"), ".stl")) {
        const Slicer slicer(surfaceOf(readMesh(path).mesh));
        for (int i = 0; i < levels; ++i) {
            const double z = std::lerp(slicer.bottom(), slicer.top(), (i + 0.7) / levels);
            SCOPED_TRACE(fmt::format("{} at Z{}", path.filename().string(), z));
            std::vector<Polyline2> loops;
            for (const SliceRegion& part : slicer.level(z).regions) {
                loops.push_back(part.outer.points);
                for (const SliceLoop& island : part.islands) loops.push_back(island.points);
            }
            const Region region = makeRegion(loops);
            ASSERT_FALSE(region.empty());
            expectTrueOffsets(region, {-3, -0.5, 1.5});
        }
    }
}

TEST(Offset, AgreesWithClipperOnTheDrawingsOfTheCorpus) {
    BURIN_NEEDS_SHARED();
    struct Expected {
        const char* file;
        std::size_t loops;
        std::size_t parts;
        std::size_t openChains;
        double gap = DrawingOptions().gap;
    };
    for (const Expected& expected : std::initializer_list<Expected>{{"fan_grille_splines.dxf", 16, 16, 0},
                                                                    {"fraesen_test_bulges.dxf", 7, 3, 0},
                                                                    {"parts_arcs_ellipses.dxf", 20, 8, 0},
                                                                    {"pycam_text.dxf", 7, 5, 0},
                                                                    {"simple_shapes.dxf", 4, 4, 0},
                                                                    {"stir_r12.dxf", 14, 1, 0},
                                                                    {"tray_bottom_inch.dxf", 24, 1, 0},
                                                                    {"wing_ribs_bulges.dxf", 29, 12, 0, 0.6},
                                                                    {"mil.svg", 9, 1, 1},
                                                                    {"polygons.svg", 3, 2, 0}}) {
        SCOPED_TRACE(expected.file);
        const Drawing drawing = readDrawing(sharedPath("corpus/dxf") / expected.file, {.gap = expected.gap});
        EXPECT_EQ(drawing.region.loops.size(), expected.loops);
        EXPECT_EQ(components(drawing.region).size(), expected.parts);
        EXPECT_EQ(drawing.openChains.size(), expected.openChains);
        expectTrueOffsets(drawing.region, {-1.5});
    }
    EXPECT_THAT([] { readDrawing(sharedPath("corpus/dxf/polyline_bulges.dxf")); }, refuses("open chain"));
}

}  // namespace
}  // namespace burin::test
