#include "core/mesh/surface.h"

#include "core/mesh/flat_face.h"
#include "core/mesh/polygon.h"
#include "core/mesh/topology.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

TriangleMesh cube(double size, const Vec3& low = Vec3::Zero()) { return cuboid(low, low + Vec3::Constant(size)); }

/// Every link of OpenMesh agrees with the others and with the triangles, and each vertex has a single fan.
void expectManifold(const Surface& surface) {
    const Topology& topology = surface.topology();
    std::vector<unsigned> spokes(topology.n_vertices());
    for (const auto halfedge : topology.halfedges()) {
        ASSERT_TRUE(halfedge.next().from() == halfedge.to() && halfedge.next().prev() == halfedge);
        ASSERT_TRUE(halfedge.next().face() == halfedge.face());
        ASSERT_FALSE(halfedge.is_boundary() && halfedge.opp().is_boundary());
        ASSERT_TRUE(!halfedge.is_boundary() || halfedge.from().halfedge() == halfedge);
        ++spokes[halfedge.from().idx()];
    }
    for (const auto vertex : topology.vertices()) ASSERT_EQ(vertex.valence(), spokes[vertex.idx()]);
    for (const auto face : topology.faces()) {
        const auto side = face.halfedge();
        TriangleMesh::Triangle corners = {unsigned(side.from().idx()), unsigned(side.to().idx()),
                                          unsigned(side.next().to().idx())};
        const TriangleMesh::Triangle& given = surface.mesh().triangles[face.idx()];
        std::ranges::rotate(corners, std::ranges::find(corners, given[0]));
        ASSERT_TRUE(corners == given);
    }
}

TEST(Surface, FindsNothingWrongWithACube) {
    const Surface surface(together({}, cube(2)));
    EXPECT_EQ(surface.mesh().vertices.size(), 8);
    EXPECT_TRUE(surface.report().closed);
    EXPECT_TRUE(surface.report().warnings.empty());
    EXPECT_DOUBLE_EQ(surface.report().volume, 8);
    EXPECT_DOUBLE_EQ(surface.report().area, 24);
    expectManifold(surface);
}

TEST(Surface, WeldsCracksWithinTheToleranceOnly) {
    const auto closes = [](double size, double gap) {
        TriangleMesh mesh = together({}, cube(size));
        mesh.vertices.back().x() += gap;
        return Surface(mesh).report().closed;
    };
    EXPECT_TRUE(closes(10, 1e-5));
    EXPECT_FALSE(closes(10, 1e-4));
    EXPECT_TRUE(closes(5000, 0.0004));
    EXPECT_FALSE(closes(5000, 0.0006));
}

TEST(Surface, WeldsASoupWhoseEveryCornerIsOff) {
    std::mt19937 random(1);
    TriangleMesh mesh = together({}, roughTorus(30, 0.5, random));
    for (Vec3& vertex : mesh.vertices)
        for (double& coordinate : vertex) coordinate += std::uniform_real_distribution(-1e-5, 1e-5)(random);
    const Surface surface(mesh);
    EXPECT_TRUE(surface.report().closed);
    EXPECT_EQ(surface.mesh().vertices.size(), 900);
}

TEST(Surface, MendsAnyWinding) {
    std::mt19937 random(2);
    const TriangleMesh torus = roughTorus(12, 0.5, random);
    for (const unsigned percent : {10, 50, 90, 100}) {
        TriangleMesh mesh = torus;
        std::size_t flipped = 0;
        for (TriangleMesh::Triangle& triangle : mesh.triangles) {
            if (random() % 100 >= percent) continue;
            std::swap(triangle[0], triangle[2]);
            ++flipped;
        }
        const Surface surface(mesh);
        EXPECT_EQ(surface.report().flippedTriangles, flipped);
        EXPECT_NEAR(surface.report().volume, Surface(torus).report().volume, 1e-9);
        expectManifold(surface);
    }
}

TEST(Surface, CutsAOneSidedBandWhereItsWindingBreaks) {
    constexpr std::uint32_t kSegments = 20;
    TriangleMesh band;
    for (std::uint32_t i = 0; i < kSegments; ++i) {
        const double angle = 2 * kPi * i / kSegments;
        const Vec3 outward(std::cos(angle), std::sin(angle), 0);
        const Vec3 across = outward * std::cos(angle / 2) + Vec3::UnitZ() * std::sin(angle / 2);
        band.vertices.insert(band.vertices.end(), {10 * outward - across, 10 * outward + across});
        const std::uint32_t inner = i + 1 < kSegments ? 2 * i + 2 : 1, outer = inner ^ 1;
        band.triangles.insert(band.triangles.end(), {{2 * i, 2 * i + 1, outer}, {2 * i, outer, inner}});
    }
    const Surface surface(band);
    EXPECT_EQ(surface.report().twistedEdges, 1);
    EXPECT_EQ(surface.report().flippedTriangles % band.triangles.size(), 0);
    expectManifold(surface);
}

TEST(Surface, DoesNotTurnAPatchForTheSakeOfAJunction) {
    TriangleMesh fins;  // Three that run the same way along one edge.
    for (const double z : {0.0, 1.0, 2.0}) fins.add({0, 0, 0}, {1, 0, 0}, {0, 1, z});
    EXPECT_EQ(Surface(fins).report().flippedTriangles, 0);

    TriangleMesh touching = together(cube(1), cube(1, {1, 1, 0}));
    for (const int t : {0, 6, 11, 20}) std::swap(touching.triangles[t][0], touching.triangles[t][1]);
    const Surface surface(touching);
    EXPECT_EQ(surface.report().flippedTriangles, 4);
    EXPECT_EQ(surface.report().shells, 2);
    EXPECT_NEAR(surface.report().volume, 2, 1e-12);
}

TEST(Surface, TellsAVoidFromAShellThatIsInsideOut) {
    const TriangleMesh hollow = together(cube(10), insideOut(cube(2, {4, 4, 4})));
    EXPECT_NEAR(Surface(hollow).report().volume, 992, 1e-9);
    EXPECT_NEAR(Surface(insideOut(hollow)).report().volume, 992, 1e-9);
    std::mt19937 random(3);
    const TriangleMesh inTheHole = together(roughTorus(12, 0, random), insideOut(cube(1)));
    EXPECT_EQ(Surface(inTheHole).report().flippedTriangles, 12);
}

TEST(Surface, TurnsASheetUpButNotTheLooseBottomOfASolid) {
    std::mt19937 random(4);
    const TriangleMesh sheet = heightGrid(4, [](int x, int y) { return x * y; }, random);
    EXPECT_EQ(Surface(sheet).report().flippedTriangles, 0);
    EXPECT_EQ(Surface(insideOut(sheet)).report().flippedTriangles, 32);

    TriangleMesh loose = together({}, cube(10));
    for (int i = 0; i < 6; ++i) loose.vertices[i].z() -= 0.01;
    EXPECT_EQ(Surface(loose).report().shells, 2);
    EXPECT_EQ(Surface(loose).report().flippedTriangles, 0);
    EXPECT_EQ(Surface(insideOut(loose)).report().flippedTriangles, 12);
}

TEST(Surface, TurnsUpEachLoosePatchThatIsSeenFromAbove) {
    TriangleMesh patches;
    patches.add({0, 0, 0}, {9, 0, 0}, {0, 9, 1});
    patches.add({20, 0, 3}, {20, 5, 3}, {25, 0, 3});
    const Surface surface(patches);
    for (std::size_t i = 0; i < 2; ++i) {
        const std::array<Vec3, 3> c = surface.mesh().corners(i);
        EXPECT_GT(cross(xy(c[1] - c[0]), xy(c[2] - c[0])), 0) << i;
    }
}

TEST(Surface, KeepsSolidsThatTouchApart) {
    std::mt19937 random(5);
    for (int round = 0; round < campaignSize(20); ++round) {
        const TriangleMesh cubes = randomCubes(4, random);
        const Surface surface(transformed(cubes, Transform(Eigen::AngleAxisd(round, Vec3(1, 2, 3).normalized()))));
        EXPECT_TRUE(surface.report().closed);
        EXPECT_GT(surface.report().nonManifoldEdges, 0);
        EXPECT_EQ(surface.report().flippedTriangles, 0);
        EXPECT_EQ(12 * surface.report().shells, cubes.triangles.size());
        expectManifold(surface);
    }
}

TEST(Surface, CountsRepeatedAndCollapsedTriangles) {
    TriangleMesh mesh = together(cube(1), cube(1));
    mesh.add({0, 0, 0}, {0, 0, 0}, {0, 0, 5});
    const Surface surface(mesh);
    EXPECT_EQ(surface.report().duplicateTriangles, 12);
    EXPECT_EQ(surface.report().degenerateTriangles, 1);
    EXPECT_NEAR(surface.report().volume, 1, 1e-12);
    EXPECT_EQ(surface.bounds().max().z(), 5);
    EXPECT_EQ(flatFaceAround(surface, 14).area, 1);
}

TEST(Surface, LosesNoTriangleOfAnySoup) {
    std::mt19937 random(6);
    std::size_t twisted = 0;
    for (int round = 0; round < campaignSize(500); ++round) {
        const TriangleMesh soup = randomSoup(1 + round % 80, random);
        const Surface surface(soup);
        ASSERT_EQ(surface.mesh().triangles.size(), soup.triangles.size());
        for (std::size_t t = 0; t < soup.triangles.size(); ++t)
            ASSERT_TRUE(std::ranges::is_permutation(surface.mesh().corners(t), soup.corners(t)));
        ASSERT_NO_FATAL_FAILURE(expectManifold(surface)) << "round " << round;
        twisted += surface.report().twistedEdges;
    }
    EXPECT_GT(twisted, 0);
}

TEST(Surface, TakesAnEmptyMeshAndStopsWhenCancelled) {
    EXPECT_FALSE(Surface(TriangleMesh()).report().closed);
    const Context context;
    context.cancel();
    EXPECT_THROW(Surface(cube(1), context), Cancelled);
}

TEST(FlatFace, GivesTheOutlineAndThenTheHoles) {
    std::mt19937 random(7);
    const Transform turn(Eigen::AngleAxisd(0.4, Vec3::UnitX()));
    const TriangleMesh plate = heightGrid(6, [](int x, int y) { return x == 3 && y == 3 ? 2 : 0; }, random);
    const FlatFace face = flatFaceAround(Surface(transformed(plate, turn)), 0);
    EXPECT_TRUE(face.normal.isApprox(turn * Vec3::UnitZ()));
    ASSERT_EQ(face.loops.size(), 2);
    EXPECT_EQ(face.loops[0].size(), 24);
    EXPECT_EQ(face.loops[1].size(), 72 - face.triangles.size());
    EXPECT_NEAR(face.area, face.triangles.size() / 2.0, 1e-9);
}

TEST(Polygon, CoversConcaveOutlinesWithoutOverlap) {
    std::mt19937 random(8);
    for (int round = 0; round < campaignSize(300); ++round) {
        // A skyline of whole numbers: concave, with many collinear and repeated corners.
        const int width = 1 + round % 20;
        std::vector<Vec3> corners = {{0, 0, 0}, {double(width), 0, 0}};
        double area = 0;
        for (int x = width; x > 0; --x) {
            const auto height = double(1 + random() % 4);
            corners.insert(corners.end(), {Vec3(x, height, 0), Vec3(x - 1, height, 0)});
            area += height;
        }
        const Eigen::AngleAxisd turn(round % 3 * round, Vec3(3, 1, 2).normalized());
        std::vector<std::uint32_t> indices;
        for (Vec3& corner : corners) {
            corner = turn * corner;
            indices.push_back((indices.size() + round) % corners.size());
        }
        std::vector<TriangleMesh::Triangle> triangles(corners.size() - 2);
        ASSERT_TRUE(triangulatePolygon(corners, indices, triangles)) << "round " << round;
        double covered = 0;
        for (const auto& [a, b, c] : triangles)
            covered += (corners[b] - corners[a]).cross(corners[c] - corners[a]).norm() / 2;
        ASSERT_NEAR(covered, area, 1e-9) << "round " << round;
    }
}

}  // namespace
}  // namespace burin::test
