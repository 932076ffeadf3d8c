#include "core/contact/probe.h"

#include <hwy/targets.h>

#include <random>

#include "tests/support/files.h"
#include "tests/support/solids.h"

namespace burin::test {
namespace {

constexpr double kFloor = -30;

template <class Function>
double peakOf(double high, Function value) {
    const double golden = (std::sqrt(5.0) - 1) / 2;
    double low = 0;
    double left = value(high - golden * high);
    double right = value(golden * high);
    for (int i = 0; i < 66; ++i) {
        if (left < right) {
            low = high - golden * (high - low);
            left = right;
            right = value(low + golden * (high - low));
        } else {
            high = low + golden * (high - low);
            right = left;
            left = value(high - golden * (high - low));
        }
    }
    return std::max(left, right);
}

/// The cutter's underside from its spec alone, with a steep wall outside it so that a search finds its way in.
double undersideOf(const Tool& tool, double distance) {
    const double radius = tool.diameter / 2;
    const double d = std::min(distance, radius);
    const double wall = 1e7 * (distance - d);
    const double half = radians(tool.angle / 2);
    const auto round = [](double r, double out) { return r - std::sqrt(std::max(0.0, r * r - out * out)); };
    if (tool.shape == ToolShape::Flat) return wall;
    if (tool.shape == ToolShape::Ball) return wall + round(radius, d);
    if (tool.shape == ToolShape::Bull)
        return wall + round(tool.cornerRadius, std::max(0.0, d - radius + tool.cornerRadius));
    const double tip = tool.tipDiameter / 2;
    return wall + (d < tip * std::cos(half) ? round(tip, d) : tip - tip / std::sin(half) + d / std::tan(half));
}

/// Searches the triangle's points for the highest contact; the height is concave over them.
double searchedDrop(const Tool& tool, const std::array<Vec3, 3>& corners, const Vec3& tip) {
    const Vec3 a = corners[0] - tip;
    const Vec3 u = corners[1] - corners[0];
    const Vec3 v = corners[2] - corners[0];
    return peakOf(1, [&](double s) {
        return peakOf(1 - s, [&](double t) {
            const double x = a.x() + s * u.x() + t * v.x();
            const double y = a.y() + s * u.y() + t * v.y();
            return a.z() + s * u.z() + t * v.z() - undersideOf(tool, std::sqrt(x * x + y * y));
        });
    });
}

class ProbeOfShape : public ::testing::TestWithParam<const char*> {
protected:
    void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

    Vec3 point(double size) {
        std::uniform_real_distribution<double> within(-size, size);
        return Vec3::NullaryExpr([&](Eigen::Index) { return within(random); });
    }

    /// In turn: any, upright, level, on whole numbers, a sliver, without area.
    TriangleMesh triangle(int kind) {
        std::array<Vec3, 3> c{point(4), point(4), point(4)};
        if (kind % 6 == 1) c[2] = withZ(xy(c[0]), c[2].z());
        if (kind % 6 == 2) c[1].z() = c[2].z() = c[0].z();
        for (Vec3& corner : c)
            if (kind % 6 == 3) corner = corner.array().round();
        if (kind % 6 == 4) c[2] = (c[0] + c[1]) / 2 + point(1e-7);
        if (kind % 6 == 5) c[2] = c[1];
        TriangleMesh mesh;
        mesh.add(c[0], c[1], c[2]);
        return mesh;
    }

    /// Expects `ask` to give `expected` on every instruction set that this processor has.
    static void expectEverywhere(double expected, double tolerance, const std::function<double()>& ask) {
        hwy::SetSupportedTargetsForTest(0);
        for (const auto target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            EXPECT_NEAR(ask(), expected, tolerance) << hwy::TargetName(target);
        }
    }

    std::mt19937 random{7};
    Tool tool = parseTool(GetParam());
};

TEST_P(ProbeOfShape, DropOnATriangleEqualsASearchOfItsPoints) {
    int touching = 0;
    for (int i = 0; i < 900; ++i) {
        const TriangleMesh mesh = triangle(i);
        const HeightTree tree(mesh);
        const Vec2 at = i % 2 == 0 ? xy(point(3)) : Vec2(xy(point(3)).array().round());
        const double expected = std::max(kFloor, searchedDrop(tool, mesh.corners(0), withZ(at, 0)));
        touching += expected > kFloor ? 1 : 0;
        expectEverywhere(expected, 2e-5, [&] { return Probe(tree, assemblyOf(tool)).drop(at, kFloor); });
    }
    EXPECT_GT(touching, 500);
}

TEST_P(ProbeOfShape, SweepPastATriangleEqualsASearchAlongTheMove) {
    for (int i = 0; i < 60; ++i) {
        const TriangleMesh mesh = triangle(i);
        const HeightTree tree(mesh);
        const Vec3 from = point(6);
        Vec3 step = point(i % 5 == 0 ? 0.2 : 8);
        if (i % 7 < 3) step[i % 7] = 0;
        const double expected =
            std::max(kFloor, peakOf(1, [&](double t) { return searchedDrop(tool, mesh.corners(0), from + step * t); }));
        expectEverywhere(expected, 2e-5, [&] { return Probe(tree, assemblyOf(tool)).lift(from, from + step, kFloor); });
    }
}

TEST_P(ProbeOfShape, TheTreeGivesTheHighestOfAllItsTriangles) {
    tool.stickout = 6;
    tool.holderDiameter = 9;
    for (unsigned seed = 0; seed < 6; ++seed) {
        const Vec3 far = seed % 2 == 0 ? Vec3::Zero() : Vec3(7e3, -3e4, 900);
        const TriangleMesh mesh = transformed(landscape(seed), Transform(Eigen::Translation3d(far)));
        const Assembly bodies = planningAssembly(tool, seed < 2 ? 0 : seed < 4 ? 0.4 : -0.4, 0);
        std::vector<HeightTree> singles;
        for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
            TriangleMesh single;
            single.add(mesh.corners(i)[0], mesh.corners(i)[1], mesh.corners(i)[2]);
            singles.emplace_back(single);
        }
        const HeightTree tree(mesh);
        Probe probe(tree, bodies);
        for (int i = 0; i < 120; ++i) {
            const Vec3 from = far + point(24);
            const Vec3 to = i % 3 == 0 ? from : Vec3(from + point(i % 3 == 1 ? 1 : 30));
            double expected = -100;
            for (const HeightTree& single : singles) expected = Probe(single, bodies).lift(from, to, expected);
            expectEverywhere(expected, 1e-7, [&] { return probe.lift(from, to, -100); });
            const Vec3 up(0, 0, expected);
            EXPECT_FALSE(probe.hits(from + up + Vec3(0, 0, 1e-6), to + up + Vec3(0, 0, 1e-6)));
            EXPECT_EQ(probe.hits(from + up - Vec3(0, 0, 1e-6), to + up - Vec3(0, 0, 1e-6)), expected > -100);
        }
    }
}

TEST(Probe, ADropWithoutAFloorRestsOnAnUprightSheet) {
    TriangleMesh sheet;
    sheet.add({0, 0, 0}, {10, 0, 7}, {0, 0, 7});
    const HeightTree tree(sheet);
    for (const char* const spec : kToolSpecs) {
        Probe probe(tree, assemblyOf(parseTool(spec)));
        EXPECT_NEAR(probe.drop({5, 0}, -kInfinity), 7, 1e-9) << spec;
        EXPECT_EQ(probe.drop({5, 9}, -kInfinity), -kInfinity) << spec;
    }
}

TEST_P(ProbeOfShape, ALayerMovesTheToolThatFarFromAnyPlane) {
    for (const double slope : {0.0, 0.3, 0.9}) {
        const HeightTree tree(
            heightField(Box2(Vec2(-50, -50), Vec2(50, 50)), 1, [&](const Vec2& p) { return slope * p.x(); }));
        Probe probe(tree, assemblyOf(tool));
        const double secant = std::hypot(1, slope);
        const double rise = probe.grown(0.25).drop({1, 2}, kFloor) - probe.drop({1, 2}, kFloor);
        EXPECT_NEAR(rise, 0.25 * secant, 1e-9);
        const double fall = probe.drop({1, 2}, kFloor) - probe.grown(-0.25).drop({1, 2}, kFloor);
        // A sharp corner or tip retreats further than the faces that make it.
        const double sharp = tool.shape == ToolShape::Flat ? 1 + slope : 1 / std::sin(radians(tool.angle / 2));
        EXPECT_NEAR(fall, 0.25 * (probe.cutter().corner > 0 ? secant : sharp), 1e-9);
    }
}

TEST_P(ProbeOfShape, ClearOverAnAreaIsItsHighestDrop) {
    const HeightTree tree(landscape(4));
    Probe probe(tree, assemblyOf(tool));
    for (int i = 0; i < 20; ++i) {
        const Box2 area = Box2(xy(point(20))).extend(xy(point(20)));
        double sampled = kFloor;
        for (int k = 0; k < 201 * 201; ++k)
            sampled = probe.drop(area.min() + area.sizes().cwiseProduct(Vec2(k % 201, k / 201)) / 200, sampled);
        EXPECT_GE(probe.clearOver(area, kFloor), sampled - 1e-9);
        EXPECT_LE(probe.clearOver(area, kFloor), sampled + 0.2);
    }
}

INSTANTIATE_TEST_SUITE_P(Every, ProbeOfShape, ::testing::ValuesIn(kToolSpecs));

TEST(Tool, SpecsSurviveARoundTripUnrounded) {
    for (const char* spec : {"ball:3.175", "bull:8:1,stickout=30,holder=40", "taper:0.5:10:6,flutes=20,shank=8"})
        EXPECT_EQ(specOf(parseTool(spec)), spec);
}

TEST(Tool, ContradictionsAreNamed) {
    const std::map<std::string, std::string> complaints{{"saw:5", "the shape must be"},
                                                        {"tap:6:4", "pitch"},
                                                        {"bull:6", "bull:D:CORNER"},
                                                        {"bull:6:4", "corner radius"},
                                                        {"ball:six", "\"six\" is not a number"},
                                                        {"ball:0", "diameter"},
                                                        {"cone:6:180", "included angle"},
                                                        {"taper:6:10:6", "tip's diameter"},
                                                        {"ball:6,holder=20", "needs a stick-out"},
                                                        {"ball:6,length=20", "length=20"}};
    for (const auto& each : complaints) EXPECT_THAT([&] { parseTool(each.first); }, refuses(each.second));
}

TEST(Tool, TheStepoverLeavesTheScallop) {
    for (const char* spec : {"ball:6", "cone:6:90", "taper:0.2:30:6"}) {
        const Tool tool = parseTool(spec);
        for (const double scallop : {0.01, 0.3})
            EXPECT_NEAR(undersideOf(tool, stepoverFor(tool, scallop) / 2), scallop, 1e-9) << spec;
    }
}

}  // namespace
}  // namespace burin::test
