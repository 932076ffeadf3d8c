// Known answers.
#include <fmt/format.h>

#include <map>

#include "core/base/file.h"
#include "core/base/parallel.h"
#include "core/feature/cavities.h"
#include "core/feature/floors.h"
#include "core/io/drawing/contour_file.h"
#include "core/io/drawing/drawing_file.h"
#include "tests/section/sliced.h"

namespace burin::test {
namespace {

std::string census(const Slicer& slicer, double leastPersistence = 0) {
    std::map<std::string, int> counts;
    for (const CharacteristicPoint& point : slicer.points())
        if (point.persistence >= leastPersistence)
            ++counts[fmt::format("{}/{}/{}", nameOf(point.kind), point.fold, nameOf(point.shape))];
    std::string text;
    for (const auto& [name, count] : counts) text += fmt::format("{}{} {}", text.empty() ? "" : ", ", count, name);
    return text;
}

/// A sheet at height 0 with a pit 5 deep at (3, 3) and one 3 deep at (5, 3), joined at -1, and a peak at (8, 8).
TriangleMesh twoPitsAndAPeak() {
    std::mt19937 random(1);
    const std::map<std::pair<int, int>, double> heights = {{{3, 3}, -5}, {{4, 3}, -1}, {{5, 3}, -3}, {{8, 8}, 2}};
    return heightGrid(10, [&](int x, int y) { return heights.contains({x, y}) ? heights.at({x, y}) : 0; }, random);
}

TEST(Points, MatchTheKnownCasesInAnyPose) {
    const std::map<std::string, std::string> answers = {
        {"sphere_patch.stl", "4 boundary-max-saddle/1/vertex, 4 boundary-min/1/vertex, 1 interior-max/1/vertex"},
        {"hypar.stl", "2 boundary-max/1/vertex, 2 boundary-min/1/vertex, 1 interior-saddle/2/vertex"},
        {"monkey_saddle.stl", "3 boundary-max/1/vertex, 3 boundary-min/1/vertex, 1 interior-saddle/3/vertex"},
        {"torus_standing.stl", "1 interior-max/1/vertex, 1 interior-min/1/vertex, 2 interior-saddle/2/vertex"},
        {"torus_lying.stl", "1 interior-max/1/ring, 1 interior-min/1/ring"},
        {"dumbbell.stl", "1 interior-max/1/face, 2 interior-min/1/face"}};
    for (const auto& [name, answer] : answers) {
        const TriangleMesh mesh = readMesh(casePath(name)).mesh;
        EXPECT_EQ(census(Slicer(surfaceOf(mesh))), answer) << name;
        for (const double angle : {0.3, 1.1, 2.9}) {
            const Eigen::AngleAxisd turn(angle, Vec3(1, -2, 0.5).normalized());
            TriangleMesh turned = transformed(mesh, Transform(turn));
            for (Vec3& vertex : turned.vertices)
                for (double& coordinate : vertex) coordinate = float(coordinate);
            EXPECT_EQ(census(Slicer(surfaceOf(turned), {.direction = turn * Vec3(0, 0, 7)})), answer) << name << angle;
        }
    }
}

TEST(Points, AFlatStepOnASlopeIsNone) {
    std::mt19937 random(2);
    const auto stairs = [](int x, int) { return x / 2; };
    EXPECT_EQ(census(Slicer(surfaceOf(heightGrid(7, stairs, random)))), "1 boundary-max/1/face, 1 boundary-min/1/face");
    const auto terraces = [](int x, int y) { return -(std::max(std::abs(x - 5), std::abs(y - 5)) / 2); };
    EXPECT_EQ(census(Slicer(surfaceOf(heightGrid(10, terraces, random)))),
              "1 boundary-min/1/face, 1 interior-max/1/face");
}

TEST(Points, PersistenceTellsNoiseFromShape) {
    std::mt19937 random(3);
    const Slicer slicer(surfaceOf(roughTorus(60, 0.1, random)), {.direction = {1, 0.1, 0.2}});
    EXPECT_GT(slicer.points().size(), 10);
    EXPECT_EQ(census(slicer, 0.5), "1 interior-max/1/vertex, 1 interior-min/1/vertex, 2 interior-saddle/2/vertex");

    const Slicer pits(surfaceOf(twoPitsAndAPeak()));
    std::map<double, double> byHeight;
    for (const CharacteristicPoint& point : pits.points()) byHeight[point.height] = point.persistence;
    EXPECT_EQ(byHeight, (std::map<double, double>{{-5, 7}, {-3, 2}, {-1, 2}, {0, 7}, {2, 7}}));
}

TEST(Slices, OfATorusAreTwoLoops) {
    const Level standing = Slicer(caseSurface("torus_standing.stl")).level(0);
    ASSERT_EQ(standing.contours.size(), 2);
    EXPECT_TRUE(standing.contours[0].closed && standing.contours[1].closed);
    EXPECT_EQ(standing.regions.size(), 2);

    const Slicer slicer(caseSurface("torus_lying.stl"));
    const Level lying = slicer.level(0);
    EXPECT_EQ(lying.contours.size(), 2);
    ASSERT_EQ(lying.regions.size(), 1);
    EXPECT_EQ(lying.regions[0].islands.size(), 1);
    EXPECT_TRUE(slicer.level(slicer.top()).regions.empty());
}

TEST(Slices, ThroughASaddleTouchThere) {
    const Level level = Slicer(caseSurface("hypar.stl")).level(0);
    ASSERT_EQ(level.contours.size(), 2);
    for (const Contour& contour : level.contours) {
        EXPECT_FALSE(contour.closed);
        EXPECT_EQ(std::ranges::count_if(contour.points, [](const Vec2& p) { return p.norm() < 1e-9; }), 1);
    }
}

TEST(Slices, ThroughAFloorShowTheMaterialUnderIt) {
    const double floor = float(-10.1);  // A little below the number that the user types.
    const Slicer slicer(surfaceOf(cuboid({0, 0, -20}, {4, 5, floor})));
    ASSERT_EQ(slicer.level(-10.1).regions.size(), 1);
    EXPECT_EQ(slicer.level(-10.1).regions[0].area, 20);
    EXPECT_TRUE(slicer.level(-10.099).contours.empty());
    EXPECT_TRUE(slicer.level(-20).contours.empty());
    EXPECT_EQ(slicer.heightsAtStep(4), (std::vector<double>{-12, -16}));
    EXPECT_THAT([&] { slicer.heightsAtStep(1e-9); }, refuses("more than 100000 planes"));
    EXPECT_THAT([&] { slicer.heightsAtStep(0); }, refuses("above zero"));
}

TEST(Regions, KnowTheirFeaturesAndTheirIslands) {
    const Slicer slicer(surfaceOf(twoPitsAndAPeak()));
    const auto heights = [&](const std::vector<std::uint32_t>& features) {
        std::vector<double> found;
        for (const std::uint32_t feature : features) found.push_back(slicer.points()[feature].height);
        return found;
    };
    const Level level = slicer.level(-0.5);
    ASSERT_EQ(level.regions.size(), 1);
    EXPECT_TRUE(level.regions[0].outer.contours.empty());
    ASSERT_EQ(level.regions[0].islands.size(), 1);
    EXPECT_EQ(heights(slicer.featuresAbove(level.regions[0], -0.5)), (std::vector<double>{2, 0}));
    EXPECT_EQ(heights(slicer.featuresBelow(level.regions[0].islands[0], -0.5)), (std::vector<double>{-1, -3, -5}));
    EXPECT_EQ(slicer.level(-2).regions.at(0).islands.size(), 2);
}

TEST(Regions, BridgeTheHolesAndCracksOfASolid) {
    const TriangleMesh whole = together({}, cuboid({0, 0, 0}, {4, 5, 6}));
    std::vector<TriangleMesh> flawed(12, whole);
    for (int t = 0; t < 12; ++t) flawed[t].triangles.erase(flawed[t].triangles.begin() + t);
    TriangleMesh& cracked = flawed.emplace_back(whole);  // Each face slides, so that none shares a vertex.
    for (int i = 0; i < 36; ++i) cracked.vertices[i].z() += 0.01 * std::floor(i / 6.0);
    for (const TriangleMesh& mesh : flawed) {
        const Level level = Slicer(surfaceOf(mesh)).level(3);
        ASSERT_EQ(level.regions.size(), 1);
        EXPECT_NEAR(level.regions[0].area, 20, 1e-9);
    }
}

TEST(Cavities, EndWhereTheySpill) {
    const std::vector<Cavity> pits = findCavities(Slicer(surfaceOf(twoPitsAndAPeak())));
    ASSERT_EQ(pits.size(), 2);
    EXPECT_TRUE(pits[0].lowest == Vec3(3, 3, -5) && pits[1].lowest == Vec3(5, 3, -3));
    EXPECT_EQ(pits[0].depth, 5);
    EXPECT_EQ(pits[1].depth, 2);

    const std::vector<Cavity> well = findCavities(Slicer(caseSurface("well.stl")));
    ASSERT_EQ(well.size(), 1);
    EXPECT_NEAR(well[0].depth, 30, 1e-5);
    EXPECT_LT((well[0].lowest - Vec3(0, 0, -30)).norm(), 0.01);
    EXPECT_NEAR(well[0].clearance, 15, 0.05);

    EXPECT_TRUE(findCavities(Slicer(caseSurface("torus_lying.stl"))).empty());
    const TriangleMesh sealed = together(cuboid({0, 0, 0}, {9, 9, 9}), insideOut(cuboid({1, 1, 1}, {2, 2, 2})));
    EXPECT_TRUE(findCavities(Slicer(surfaceOf(sealed))).empty());
}

TEST(Cavities, AreEnteredWhereThereIsRoom) {
    const Slicer slicer(caseSurface("dumbbell.stl"));
    const std::vector<Cavity> cavities = findCavities(slicer);
    ASSERT_EQ(cavities.size(), 1);
    const Level level = slicer.level(cavities[0].lowest.z() + 0.5);
    Box2 pocket;
    for (const Vec2& point : level.regions.at(0).islands.at(0).points) pocket.extend(point);
    EXPECT_GT(cavities[0].clearance, 0.98 * pocket.sizes().minCoeff() / 2);
}

TEST(Floors, AreTheFlatsThatFaceUp) {
    const TriangleMesh blocks = together(together(cuboid({0, 0, 0}, {2, 3, 5}), cuboid({4, 0, 1}, {5, 1, 2})),
                                         cuboid({7, 0, 0}, {9, 1, 2.0004}));
    const std::vector<FloorLevel> floors = floorLevels(Surface(blocks));
    ASSERT_EQ(floors.size(), 2);
    EXPECT_TRUE(floors[0].z == 5 && floors[0].area == 6);
    EXPECT_TRUE(floors[1].z == 2.0004 && floors[1].area == 3 && floors[1].bounds.sizes() == Vec2(5, 1));
    EXPECT_TRUE(floorLevels(*caseSurface("torus_lying.stl")).empty());
}

TEST(ContourFile, HoldsEachContourAtItsLevel) {
    const std::vector<Level> levels = {{.z = -1.5, .contours = {{{{0, 0}, {10, 0}, {10, 5}}, true}}},
                                       {.z = 2, .contours = {{{{1, 1}, {2, 3}}, false}}}};
    using ::testing::HasSubstr;
    const std::string svg = contoursAsSvg(levels);
    EXPECT_THAT(svg, HasSubstr(R"(width="10.2mm" height="5.2mm" viewBox="-0.1 -5.1 10.2 5.2")"));
    EXPECT_THAT(svg, HasSubstr(R"(<path d="M0 0 L10 0 L10 -5 Z"/>)"));
    EXPECT_THAT(svg, HasSubstr(R"(<path d="M1 -1 L2 -3"/>)"));

    const Scratch scratch;
    writeContours(levels, scratch / "a.DXF");
    const std::string dxf = readFile(scratch / "a.DXF");
    EXPECT_THAT(dxf, HasSubstr(" 30\n-1.5\n 70\n1\n  0\nVERTEX\n  8\nZ-1_5\n"));
    EXPECT_THAT(dxf, HasSubstr(" 30\n2\n 70\n0\n  0\nVERTEX\n  8\nZ2\n 10\n1\n 20\n1\n"));
    EXPECT_THAT([&] { writeContours(levels, scratch / "a.png"); }, refuses(".dxf or .svg"));
}

TEST(ContourFile, ReadsBackAsTheSameRegion) {
    const Level level = Slicer(caseSurface("torus_lying.stl")).level(1);
    const Scratch scratch;
    for (const char* name : {"a.dxf", "a.svg"}) {
        writeContours({&level, 1}, scratch / name);
        const Region region = readDrawing(scratch / name).region;
        EXPECT_EQ(region.loops.size(), 2) << name;
        EXPECT_NEAR(area(region), level.regions.at(0).area, 1e-3) << name;
    }
}

TEST(Slices, AreTheSameOnAnyNumberOfThreads) {
    std::mt19937 random(4);
    const Slicer slicer(surfaceOf(roughTorus(30, 1, random)));
    limitThreads(1);
    const std::string alone = contoursAsSvg(slicer.levels(slicer.heightsAtStep(0.1)));
    limitThreads(0);
    EXPECT_TRUE(contoursAsSvg(slicer.levels(slicer.heightsAtStep(0.1))) == alone);
}

}  // namespace
}  // namespace burin::test
