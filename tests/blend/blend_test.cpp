#include <fmt/format.h>

#include <numeric>

#include "core/blend/blend_passes.h"
#include "core/mesh/surface.h"
#include "tests/blend/patches.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

Blends blendPatches(const Patch& a, const Patch& b, int count, double cutter, const BlendSettings& settings) {
    return findBlends(sheetFromData(zigzagOver(a, count, cutter)), sheetFromData(zigzagOver(b, count, cutter)),
                      settings);
}

/// How far the rolling ball is from touching the exact surfaces, on the sections and between them.
double ballError(const Blends& blends, const Patch& a, const Patch& b) {
    double worst = 0;
    for (const Blend& blend : blends.list)
        for (std::size_t i = 1; i < blend.sections.size(); i += 1 + blend.sections.size() / 100)
            for (const double share : {0.0, 0.5})
                for (const Patch* patch : {&a, &b}) {
                    const Vec3 centre = between(blend.sections[i - 1], blend.sections[i], share).centre;
                    worst = std::max(worst, std::abs(heightOver(*patch, centre) - blend.offset));
                }
    return worst;
}

Patch bezierPatch(const Patch& base, const Vec3& lift, const std::array<double, 16>& heights) {
    return [=](double u, double v) {
        const auto weights = [](double t) {
            return std::array{(1 - t) * square(1 - t), 3 * t * square(1 - t), 3 * t * t * (1 - t), t * t * t};
        };
        Vec3 point = base(u, v);
        for (int i = 0; i < 16; ++i) point += weights(u)[i % 4] * weights(v)[i / 4] * heights[i] * lift;
        return point;
    };
}

Patch lyingCylinder() {
    return [](double u, double v) {
        const double angle = radians(175 - 170 * u);
        return Vec3(15 * std::cos(angle), 60 * v - 30, 15 * std::sin(angle));
    };
}

void expectConvergence(const Patch& a, const Patch& b, std::size_t count, bool closed) {
    for (const double cutter : {0.0, 3.0}) {
        SCOPED_TRACE(cutter > 0 ? "CL data" : "CC data");
        const Blends blends = blendPatches(a, b, 41, cutter, {.radius = 6, .extend = false});
        ASSERT_EQ(blends.list.size(), count);
        EXPECT_EQ(blends.list[0].closed, closed);
        EXPECT_TRUE(blends.warnings.empty());
        const double error = ballError(blends, a, b);
        EXPECT_LT(error, 0.004);
        // Past the end of its data a surface can only be guessed.
        const double guessed = ballError(blendPatches(a, b, 41, cutter, {.radius = 6}), a, b);
        EXPECT_LT(guessed, 0.01);
        std::string figures = fmt::format("{:.5f}, extended {:.5f};", error, guessed);
        double last = kInfinity;
        for (const int points : {14, 28, 56}) {
            const BlendSettings fine{.radius = 6, .tolerance = 0.0001, .extend = false};
            const double denser = ballError(blendPatches(a, b, points, cutter, fine), a, b);
            EXPECT_LT(denser, last / 2) << points;
            figures += fmt::format(" {:.6f}", last = denser);
        }
        ::testing::Test::RecordProperty(cutter > 0 ? "cl_errors" : "cc_errors", figures);
    }
}

TEST(Blend, PlaneWithSphereHasAClosedSpine) { expectConvergence(floorPatch(40), spherePatch(20, 2, 80), 1, true); }

TEST(Blend, PlaneWithCylinderHasABlendOnEachSide) { expectConvergence(floorPatch(30), lyingCylinder(), 2, false); }

TEST(Blend, TwoBezierSurfaces) {
    expectConvergence(
        bezierPatch(slopePatch(0, -40, 15), Vec3::UnitZ(), {0, 2, -1, 0, 3, 6, 4, 2, -2, 1, 5, 3, 0, -2, 1, -1}),
        bezierPatch(slopePatch(55, -15, 40), {-0.8, 0, 0.6}, {1, 0, 2, 0, -2, 4, 5, 1, 0, -3, 2, 4, 2, 1, -1, 0}), 1,
        false);
}

TEST(Blend, ConvexRoundIsChosenAtARidge) {
    const Patch left = slopePatch(30, -30, 0), right = slopePatch(-45, 0, 30);
    const Blends blends = blendPatches(left, right, 11, 3, {.radius = 8});
    ASSERT_EQ(blends.list.size(), 1);
    EXPECT_EQ(blends.list[0].offset, -8);
    EXPECT_LT(ballError(blends, left, right), 1e-5);
    EXPECT_NEAR(spineLength(blends.list[0]), 40, 1e-3);
}

TEST(Blend, GoesOnToTheEndOfTheLongerSurface) {
    const Patch floor = slopePatch(0, -30, 5, -3, 44), slope = slopePatch(60, -5, 30);
    EXPECT_NEAR(spineLength(blendPatches(floor, slope, 11, 0, {.radius = 10}).list[0]), 47, 0.01);
    EXPECT_NEAR(spineLength(blendPatches(floor, slope, 11, 0, {.radius = 10, .extend = false}).list[0]), 40, 0.01);
    EXPECT_NEAR(spineLength(blendPatches(floorPatch(100), slope, 11, 0, {.radius = 10}).list[0]), 40, 0.01);
}

TEST(Blend, SaysWhyThereIsNone) {
    const Patch floor = slopePatch(0, -9.5, 0), slope = slopePatch(90, 0, 30);
    EXPECT_THAT([&] { blendPatches(floor, slopePatch(60, 0, 30, 100, 140), 9, 0, {.radius = 5}); },
                refuses("do not meet"));
    EXPECT_THAT([&] { blendPatches(floor, slope, 9, 0, {.radius = 32}); }, refuses("about 9."));
    EXPECT_THAT([&] { blendPatches(floor, floor, 9, 0, {.radius = 5}); }, refuses("tangent"));
    const Patch bore = [](double u, double v) {
        return Vec3(5 * std::cos(2 * kPi * u), -5 * std::sin(2 * kPi * u), 20 * v);
    };
    EXPECT_THAT([&] { blendPatches(floorPatch(10), bore, 41, 0, {.radius = 6}); }, refuses("runs into a surface"));
    const Sheet a = sheetFromData(zigzagOver(floor, 9)), b = sheetFromData(zigzagOver(slope, 9));
    EXPECT_THAT([&] { blendPasses(findBlends(a, b, {.radius = 2}).list, {&a, &b}, {.cutterRadius = 3}); },
                refuses("larger than the concave radius"));
}

TEST(Blend, RollsRoundTheCreasesOfAMesh) {
    const auto sheetOf = [](const TriangleMesh& mesh) {
        std::vector<std::uint32_t> all(mesh.triangles.size());
        std::iota(all.begin(), all.end(), 0);
        return sheetFromMesh(Surface(mesh).mesh(), all);
    };
    const Sheet floor = sheetFromData(zigzagOver(floorPatch(40), 5));
    const Blends blends = findBlends(floor, sheetOf(cuboid({-10, -5, -1}, {10, 5, 20})), {.radius = 4});
    ASSERT_EQ(blends.list.size(), 1);
    EXPECT_TRUE(blends.list[0].closed);
    EXPECT_NEAR(spineLength(blends.list[0]), 60 + 8 * kPi, 0.01);

    const TriangleMesh mesh = meshOf(blends.list, 0.001);
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        EXPECT_GT((b - a).cross(c - a).z(), -1e-6);
    }
}

/// The highest ridge that the passes leave on the blend, from the distance of its points to the balls' paths.
double scallopLeft(const Blend& blend, const std::vector<ContactRun>& passes, double cutter) {
    double highest = 0;
    for (std::size_t i = 0; i < 120; ++i) {
        const std::size_t row = i * 7 % (blend.sections.size() - 1);
        const BlendSection section = between(blend.sections[row], blend.sections[row + 1], std::fmod(i * 0.618, 1));
        const Vec3 point = blend.at(section, std::fmod(i * 0.414, 1)).point - cutter * Vec3::UnitZ();
        double least = kInfinity;
        for (const ContactRun& pass : passes)
            for (std::size_t k = 1; k < pass.size(); ++k)
                least = std::min(least, distanceToSegment(point, tipAt(pass[k - 1], cutter), tipAt(pass[k], cutter)));
        highest = std::max(highest, least - cutter);
    }
    return highest;
}

TEST(BlendPasses, LeaveAboutTheScallopAskedFor) {
    const std::array<std::array<Patch, 2>, 3> pairs{{{floorPatch(40), spherePatch(20, 2, 80)},
                                                     {floorPatch(30), lyingCylinder()},
                                                     {slopePatch(30, -30, 0), slopePatch(-45, 0, 30)}}};
    for (const auto& [first, second] : pairs) {
        const Sheet a = sheetFromData(zigzagOver(first, 31)), b = sheetFromData(zigzagOver(second, 31));
        const Blends blends = findBlends(a, b, {.radius = 6});
        for (const BlendPath path : {BlendPath::Section, BlendPath::Sweep, BlendPath::Cartesian}) {
            const BlendPasses passes =
                blendPasses(blends.list, {&a, &b}, {.path = path, .scallop = 0.05, .merge = false});
            const double left = scallopLeft(blends.list[0], passes.list, 3);
            EXPECT_LT(left, 0.052) << int(path);
            EXPECT_GT(left, path == BlendPath::Cartesian ? 0.005 : 0.025) << int(path);
        }
    }
}

std::vector<std::size_t> passSizes(const ContactRun& run) {
    std::vector<std::size_t> sizes;
    for (const DataPass& pass : splitPasses({.runs = {run}, .cutterRadius = 3})) sizes.push_back(pass.points.size());
    return sizes;
}

TEST(SplitPasses, DropsLinksOfEveryKind) {
    ContactRun returning, lifted, rounded, rings;
    for (int row = 0; row < 4; ++row) {
        lifted.push_back({Vec3(0, row, 9)});
        for (int i = 0; i < 12; ++i) {
            returning.push_back({Vec3(i, row, std::abs(i - 5) * 2)});
            lifted.push_back({Vec3(i, row, 0)});
            rounded.push_back({Vec3(row % 2 == 0 ? i : 11 - i, row, 0)});
            rings.push_back({Vec3((9 + row) * std::cos(i * kPi / 6), (9 + row) * std::sin(i * kPi / 6), -row)});
        }
        lifted.push_back({Vec3(11, row, 9)});
        for (int k = 1; k < 4 && row < 3; ++k) {
            const double out = std::sin(k * kPi / 4) / 2;
            rounded.push_back({Vec3(row % 2 == 0 ? 11 + out : -out, row + (1 - std::cos(k * kPi / 4)) / 2, 0)});
        }
    }
    for (const ContactRun* run : {&returning, &lifted, &rounded, &rings})
        EXPECT_EQ(passSizes(*run), std::vector<std::size_t>(4, 12));
}

TEST(SheetFromData, TakesRastersWithRaggedEndsAndCoarseCurvedPasses) {
    const Sheet floor = sheetFromData(zigzagOver(floorPatch(40), 5));
    for (const double cutter : {0.0, 3.0}) {
        MachiningData raster{.runs = {{}}, .contacts = cutter == 0, .cutterRadius = cutter};
        for (int row = -39; row <= 39; ++row) {
            for (int i = -39; i <= 39; ++i) {
                const Vec2 at = Vec2(row % 2 == 0 ? i : -i, row) / 40;
                if (at.norm() > 0.995) continue;
                const Vec3 normal = withZ(at, std::sqrt(1 - at.squaredNorm()));
                raster.runs[0].push_back({(20 + cutter) * normal, raster.contacts ? normal : Vec3::UnitZ()});
            }
        }
        const Blends blends = findBlends(floor, sheetFromData(raster), {.radius = 12});
        ASSERT_EQ(blends.list.size(), 1) << cutter;
        EXPECT_TRUE(blends.list[0].closed);
        for (const BlendSection& section : blends.list[0].sections) ASSERT_NEAR(section.centre.norm(), 32, 0.01);

        const Patch sector = [](double u, double v) { return spherePatch(20, 10, 60)(0.4 * u, v); };
        for (const DataPass& pass : splitPasses(zigzagOver(sector, 12, cutter))) EXPECT_EQ(pass.points.size(), 12);
    }
}

TEST(SheetFromData, LeavesAnIslandOpenAndJoinsPassesCutOutOfTurn) {
    MachiningData data{.cutterRadius = 3};
    const auto addRow = [&](int y, int from, int to) {
        ContactRun& run = data.runs.emplace_back();
        for (int x = from; x <= to; ++x) run.push_back({Vec3(x, y, 3)});
    };
    for (int y = 0; y <= 30; ++y) addRow(y, 0, y > 10 && y < 20 ? 10 : 40);
    for (int y = 11; y < 20; ++y) addRow(y, 30, 40);
    const Sheet sheet = sheetFromData(data);
    double area = 0;
    for (std::size_t i = 0; i < sheet.mesh.triangles.size(); ++i) {
        const auto [a, b, c] = sheet.mesh.corners(i);
        area += (b - a).cross(c - a).z() / 2;
    }
    EXPECT_NEAR(area, 40 * 30 - 20 * 10, 8);
}

}  // namespace
}  // namespace burin::test
