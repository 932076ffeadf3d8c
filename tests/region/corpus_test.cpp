#include <fmt/format.h>

#include "core/io/drawing_file.h"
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

}  // namespace
}  // namespace burin::test
