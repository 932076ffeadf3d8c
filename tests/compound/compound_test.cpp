#include "core/base/file.h"
#include "core/compound/compound_mesh.h"
#include "core/compound/exact_surface.h"
#include "core/contact/probe.h"
#include "core/io/mesh/compound_file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/mesh/surface.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

CompoundSurface plateWith(std::vector<Solid> solids) {
    return {{{{-20, -20, 0}, {20, -20, 0}}, {{-20, 20, 0}, {20, 20, 0}}}, std::move(solids)};
}

/// Every edge is run through as often one way as the other.
bool isWatertight(const TriangleMesh& mesh) {
    std::vector<std::uint64_t> forward, backward;
    for (const TriangleMesh::Triangle& t : mesh.triangles) {
        for (int i = 0; i < 3; ++i) {
            forward.push_back(std::uint64_t(t[i]) << 32 | t[(i + 1) % 3]);
            backward.push_back(std::uint64_t(t[(i + 1) % 3]) << 32 | t[i]);
        }
    }
    std::ranges::sort(forward);
    std::ranges::sort(backward);
    return forward == backward;
}

/// Whole numbers and right angles make faces coincide and edges cross at corners; fractions make the general case.
CompoundSurface randomCompound(unsigned seed) {
    std::mt19937 random(seed);
    const bool aligned = seed % 2 == 0;
    const auto between = [&](double low, double high) {
        const double value = std::uniform_real_distribution(low, high)(random);
        return aligned ? 2 * std::round(value / 2) : value;
    };
    CompoundSurface surface{.base = PointGrid(3), .tolerance = 0.03};
    for (int row = 0; row < 3; ++row)
        for (int column = 0; column < 3; ++column)
            surface.base[row].emplace_back((seed % 3 == 0 ? -16 : 16) * (column - 1) + (aligned ? 0 : between(-2, 2)),
                                           16 * (row - 1), seed % 4 == 0 ? 0 : between(-2, 2));
    for (int i = 0; i < 6; ++i) {
        Solid solid{kSolidKinds[random() % 5], random() % 2 == 0, {between(-14, 14), between(-14, 14), between(-6, 2)}};
        solid.length = between(3, 16), solid.width = between(3, 16), solid.height = between(3, 10);
        solid.radius = between(2, 8), solid.topRadius = random() % 2 == 0 ? 0 : between(2, 8);
        if (random() % 2 == 0) solid.tilt = aligned ? 90 : between(-180, 180);
        solid.turn = aligned ? 45.0 * double(random() % 8) : between(0, 360);
        solid.outline = {{-4, -4}, {-4, 6}, {0, 0}, {6, 4}, {6, -4}};
        surface.solids.push_back(solid);
    }
    return surface;
}

TEST(Ferguson, PassesThroughItsPointsAndIsSmoothAcrossPatches) {
    const PointGrid grid = randomCompound(1).base;
    const FergusonSurface surface(grid);
    for (int row = 0; row < 3; ++row)
        for (int column = 0; column < 3; ++column)
            EXPECT_LT((surface.at({column, row}).position - grid[row][column]).norm(), 1e-12);
    const Vec2 seam(1, 0.3), step(1e-6, 0);
    EXPECT_LT((surface.at(seam - step).alongU - surface.at(seam + step).alongU).norm(), 1e-3);
    for (const Vec2& uv : {Vec2(0.4, 1.7), seam}) {
        const Vec2 across = leftOf(step);
        EXPECT_LT(((surface.at(uv + step).position - surface.at(uv).position) / 1e-6 - surface.at(uv).alongU).norm(),
                  1e-3);
        EXPECT_LT(((surface.at(uv + across).position - surface.at(uv).position) / 1e-6 - surface.at(uv).alongV).norm(),
                  1e-3);
    }
}

TEST(CompoundMesh, HasTheVolumeOfItsSolidsTakenInOrder) {
    const auto gained = [](std::vector<Solid> solids) {
        CompoundSurface surface = plateWith(std::move(solids));
        surface.tolerance = 0.004;
        const Surface part(meshCompound(surface));
        EXPECT_TRUE(part.report().closed);
        EXPECT_THAT(part.report().warnings, testing::IsEmpty());
        return part.report().volume + 1600 * part.bounds().min().z();
    };
    const Solid box{.length = 10, .width = 6, .height = 4, .turn = 20};
    const Solid hole{.kind = SolidKind::Cylinder, .removed = true, .at = {0, 0, -1}, .radius = 2};
    EXPECT_NEAR(gained({box}), 240, 1e-6);
    EXPECT_NEAR(gained({hole, box}), 240, 1e-6);
    EXPECT_NEAR(gained({box, hole}), 240 - 20 * kPi, 0.004 * 20 * kPi);
    EXPECT_NEAR(gained({{.kind = SolidKind::Sphere, .removed = true, .radius = 3}}), -18 * kPi, 0.004 * 18 * kPi);
    EXPECT_NEAR(gained({{.kind = SolidKind::Cone, .height = 4, .radius = 3}}), 12 * kPi, 0.004 * 15 * kPi);
    const Solid roof{.kind = SolidKind::Prism, .height = 7, .tilt = 90, .outline = {{-3, 0}, {3, 0}, {0, 2}}};
    EXPECT_NEAR(gained({roof}), 42, 1e-6);
}

TEST(CompoundMesh, KeepsWallsUprightAndFloorsLevel) {
    const TriangleMesh mesh =
        meshCompound(plateWith({{.turn = 33}, {.kind = SolidKind::Cylinder, .removed = true, .at = {9, 3, -2}}}));
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        EXPECT_TRUE((a.z() == b.z() && a.z() == c.z()) || cross(xy(b - a), xy(c - a)) == 0);
    }
}

TEST(CompoundMesh, IsWatertightAndWithinToleranceOfTheEquations) {
    for (int seed = 0; seed < campaignSize(24); ++seed) {
        SCOPED_TRACE(seed);
        const CompoundSurface surface = randomCompound(seed);
        const TriangleMesh mesh = meshCompound(surface);
        ASSERT_TRUE(isWatertight(mesh));
        const HeightTree tree(mesh);
        Probe needle(tree, {{.radius = 1e-7, .corner = 1e-7}});
        ExactSurface exact(surface);
        // The mesh's height must be one that the true surface has within the tolerance of the same place.
        const auto agrees = [&](const Vec2& place) {
            const double z = needle.drop(place, -100);
            double low = kInfinity, high = -kInfinity;
            for (int i = 0; i <= 64; ++i) {
                const auto point =
                    exact.over(place + (i == 0 ? 0 : surface.tolerance) * Vec2(std::cos(i), std::sin(i)));
                if (!point) return true;
                low = std::min(low, point->position.z()), high = std::max(high, point->position.z());
                if (z > low - surface.tolerance && z < high + surface.tolerance) return true;
            }
            return false;
        };
        for (double x = -15.987; x < 16; x += 0.7)
            for (double y = -15.979; y < 16; y += 0.7) ASSERT_TRUE(agrees({x, y})) << x << ", " << y;
    }
}

TEST(CompoundFile, ExamplesAreSoundPartsAndSurviveSaving) {
    const Scratch scratch;
    for (const std::string name : {"die", "cavity"}) {
        const auto path = projectPath("resources/examples/" + name + ".compound");
        const Surface part(readMesh(path).mesh);
        EXPECT_TRUE(part.report().closed);
        EXPECT_THAT(part.report().warnings, testing::IsEmpty());
        writeCompound(readCompound(path), scratch / "copy.compound");
        EXPECT_TRUE(readCompound(scratch / "copy.compound") == readCompound(path));
    }
}

TEST(CompoundFile, RefusesWhatItDoesNotUnderstandAndNamesThePlace) {
    const Scratch scratch;
    const auto path = scratch / "part.compound";
    writeCompound(plateWith({{.kind = SolidKind::Prism, .outline = {{0, 0}, {4, 0}, {4, 4}, {0, 4}}}}), path);
    const std::string good = readFile(path);
    const std::vector<std::array<std::string, 3>> faults{
        {"\"version\": 1", "\"version\": 2", "part.compound: saved by a newer Burin"},
        {"burin-compound", "burin-job", "not a compound surface"},
        {"\"tilt\"", "\"radius\"", "solids[0]: \"radius\" does not belong"},
        {"\"tilt\"", "\"turn\"", "\"turn\" is given twice"},
        {"\"height\": 10", "\"height\": -1", "solids[0].height: -1 is not from"},
        {"\"height\": 10", "\"height\": \"10\"", "solids[0].height: expected a number"},
        {"\"height\": 10,", "", "\"height\" is missing"},
        {"prism", "torus", "solids[0].shape"},
        {"[4, 4], [0, 4]", "[0, 4], [4, 4]", "sides 2 and 4 cross"},
        {"[20, 20, 0]", "[20, 20]", "base[1][1]: expected 3 numbers"},
        {"[20, 20, 0]", "[-30, 20, 0]", "part.compound: base: seen from above, it folds"},
        {"\n}", "", "line"}};
    for (const auto& [from, to, message] : faults) {
        const std::string text = std::string(good).replace(good.find(from), from.size(), to);
        EXPECT_THAT([&] { parseMesh(text, path); }, refuses(message));
    }
    EXPECT_THAT([&] { writeCompound({}, path); }, refuses("base"));
    EXPECT_EQ(readFile(path), good);
}

}  // namespace
}  // namespace burin::test
