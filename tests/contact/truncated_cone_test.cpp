// Bodies that have both a flat disc and a flank, against a search that knows only their dimensions.
#include <hwy/targets.h>

#include <random>

#include <fmt/format.h>
#include "core/contact/probe.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"

namespace burin::test {
namespace {

/// The peak of a concave function between 0 and `high`, by golden section.
template <class Function>
double concavePeak(double high, Function value) {
    const double golden = (std::sqrt(5.0) - 1) / 2;
    double low = 0, left = value(high - golden * high), right = value(golden * high);
    for (int i = 0; i < 66; ++i) {
        if (left < right) {
            low = high - golden * (high - low);
            left = std::exchange(right, value(low + golden * (high - low)));
        } else {
            high = low + golden * (high - low);
            right = std::exchange(left, value(high - golden * (high - low)));
        }
    }
    return std::max(left, right);
}

struct LayeredCone {
    double diameter, angle, tip, layer;

    Profile body() const {
        return assemblyOf(parseTool(fmt::format("cone:{}:{}:{}", diameter, angle, tip)))[0].grown(layer);
    }

    /// The disc's and the flank's planes, each moved by the layer, with an arc about the corner between them. Outside
    /// is a steep wall, so that a search finds its way in.
    double underside(double distance) const {
        const double d = std::min(distance, diameter / 2 + layer), out = d - tip / 2, half = radians(angle / 2);
        const bool rounded = out > 0 && out < layer * std::cos(half);
        return 1e7 * (distance - d) + (rounded ? -std::sqrt(layer * layer - out * out)
                                               : std::max(-layer, out / std::tan(half) - layer / std::sin(half)));
    }

    double restOn(const std::array<Vec3, 3>& corners, const Vec3& at) const {
        const Vec3 a = corners[0] - at, u = corners[1] - corners[0], v = corners[2] - corners[0];
        return concavePeak(1, [&](double s) {
            return concavePeak(1 - s, [&](double t) {
                const double x = a.x() + s * u.x() + t * v.x(), y = a.y() + s * u.y() + t * v.y();
                return a.z() + s * u.z() + t * v.z() - underside(std::sqrt(x * x + y * y));
            });
        });
    }
};

class TruncatedCone : public ::testing::TestWithParam<LayeredCone> {
protected:
    static constexpr double kLowest = -60;

    void TearDown() override { hwy::SetSupportedTargetsForTest(0); }

    Vec3 point(double size) {
        std::uniform_real_distribution<double> within(-size, size);
        return Vec3::NullaryExpr([&](Eigen::Index) { return within(random); });
    }

    /// In turn: any, upright, level, on whole numbers, nearly level, without area.
    TriangleMesh triangle(int kind) {
        std::array<Vec3, 3> c{point(4), point(4), point(4)};
        if (kind % 6 == 1) c[2] = withZ(xy(c[0]), c[2].z());
        if (kind % 6 == 2) c[1].z() = c[2].z() = c[0].z();
        for (Vec3& corner : c) {
            if (kind % 6 == 3) corner = corner.array().round();
            if (kind % 6 == 4) corner.z() /= 20;
        }
        if (kind % 6 == 5) c[2] = c[1];
        TriangleMesh mesh;
        mesh.add(c[0], c[1], c[2]);
        return mesh;
    }

    static void expectOnEveryTarget(double expected, const std::function<double()>& ask) {
        hwy::SetSupportedTargetsForTest(0);
        for (const auto target : hwy::SupportedAndGeneratedTargets()) {
            hwy::SetSupportedTargetsForTest(target);
            EXPECT_NEAR(ask(), expected, 2e-5) << hwy::TargetName(target);
        }
    }

    std::mt19937 random{11};
};

TEST_P(TruncatedCone, DropEqualsASearchOfTheTriangle) {
    int touching = 0;
    for (int i = 0; i < 600; ++i) {
        const TriangleMesh mesh = triangle(i);
        const HeightTree tree(mesh);
        const Vec2 at = i % 5 < 3 ? xy(point(3)) : Vec2(xy(point(3)).array().round());
        const double expected = std::max(kLowest, GetParam().restOn(mesh.corners(0), withZ(at, 0)));
        touching += expected > kLowest ? 1 : 0;
        expectOnEveryTarget(expected, [&] { return Probe(tree, {GetParam().body()}).drop(at, kLowest); });
    }
    EXPECT_GT(touching, 300);
}

TEST_P(TruncatedCone, SweepEqualsASearchAlongTheMove) {
    for (int i = 0; i < 60; ++i) {
        const TriangleMesh mesh = triangle(i);
        const HeightTree tree(mesh);
        const Vec3 from = point(5);
        Vec3 step = point(i % 5 == 0 ? 0.2 : 8);
        if (i % 7 < 3) step[i % 7] = 0;
        const double expected = std::max(
            kLowest, concavePeak(1, [&](double t) { return GetParam().restOn(mesh.corners(0), from + step * t); }));
        expectOnEveryTarget(expected,
                            [&] { return Probe(tree, {GetParam().body()}).lift(from, from + step, kLowest); });
    }
}

// Plain, steep and shallow; rounded by a layer; and shrunk until the disc, or the flank, is used up.
INSTANTIATE_TEST_SUITE_P(Every, TruncatedCone,
                         ::testing::Values(LayeredCone{4.6, 70, 1.7, 0}, LayeredCone{5.3, 9, 4.1, 0},
                                           LayeredCone{6.2, 160, 0.9, 0}, LayeredCone{4.6, 70, 1.7, 0.63},
                                           LayeredCone{5.3, 9, 4.1, 0.004}, LayeredCone{4.6, 140, 2.3, 1.1},
                                           LayeredCone{5.4, 70, 1.7, -0.35}, LayeredCone{6.6, 50, 0.3, -0.6},
                                           LayeredCone{6.6, 120, 6.3, -0.7}));

TEST(ManyBodies, TheTreeGivesTheHighestOfEveryBodyOnEveryTriangle) {
    std::string spec = "cone:3:60:1,flutes=2,shoulder=3.4@2.5,shank=3.8,stickout=3,holder=4@0/4.001@0.4";
    for (int i = 1; i <= 9; ++i) spec += fmt::format("/{}@{}", 4 + i * i / 4.0, 0.5 * i);
    const TriangleMesh mesh = landscape(3);
    const HeightTree tree(mesh);
    std::vector<HeightTree> singles;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        TriangleMesh single;
        single.add(mesh.corners(i)[0], mesh.corners(i)[1], mesh.corners(i)[2]);
        singles.emplace_back(single);
    }
    std::mt19937 random(5);
    std::uniform_real_distribution<double> within(-24, 24);
    const auto point = [&] { return Vec3(Vec3::NullaryExpr([&](Eigen::Index) { return within(random); })); };
    const Assembly bodies = assemblyOf(parseTool(spec));
    ASSERT_EQ(bodies.size(), 13);
    int heldOff = 0;
    for (const double layer : {0.0, 0.3, -0.2}) {
        Probe probe = Probe(tree, bodies).grown(layer);
        for (int i = 0; i < 60; ++i) {
            const Vec3 from = point(), to = i % 2 == 0 ? from : Vec3(from + point() / 3);
            double expected = -100;
            for (const Profile& body : bodies)
                for (const HeightTree& single : singles)
                    expected = Probe(single, {body.grown(layer)}).lift(from, to, expected);
            EXPECT_NEAR(probe.lift(from, to, -100), expected, 1e-7);
            heldOff += expected > probe.cutterAlone().lift(from, to, -100) + 0.01 ? 1 : 0;
        }
    }
    EXPECT_GT(heldOff, 30);
}

}  // namespace
}  // namespace burin::test
