// The slicer against plain methods that look at every triangle.
#include "core/feature/cavities.h"
#include "core/mesh/topology.h"
#include "tests/section/sliced.h"

namespace burin::test {
namespace {

using Segment = std::pair<Vec3, Vec3>;

Vec3 randomDirection(std::mt19937& random) {
    std::normal_distribution normal;
    return Vec3{normal(random), normal(random), normal(random)}.normalized();
}

struct BruteCut {
    std::vector<Segment> segments;
    double areaAbove = 0;  ///< Of the surface, seen from above; what faces down counts against it.
};

BruteCut cutEveryTriangle(const Surface& surface, const Vec3& up, double z) {
    BruteCut cut;
    for (const FaceHandle face : surface.topology().faces()) {
        const std::array<Vec3, 3> corners = surface.mesh().corners(face.idx());
        std::vector<Vec3> above;
        Segment segment(Vec3::Zero(), Vec3::Zero());
        for (int k = 0; k < 3; ++k) {
            const Vec3 &a = corners[k], &b = corners[(k + 1) % 3];
            const double ha = a.dot(up) - z, hb = b.dot(up) - z;
            if (ha >= 0) above.push_back(a);
            if ((ha >= 0) == (hb >= 0)) continue;
            above.emplace_back(a + (b - a) * (ha / (ha - hb)));
            (ha >= 0 ? segment.first : segment.second) = above.back();
        }
        if (segment.first != segment.second) cut.segments.push_back(segment);
        for (std::size_t i = 2; i < above.size(); ++i)
            cut.areaAbove += (above[i - 1] - above[0]).cross(above[i] - above[0]).dot(up) / 2;
    }
    return cut;
}

void expectSameSegments(std::vector<Segment> found, std::vector<Segment> wanted) {
    for (std::vector<Segment>* segments : {&found, &wanted}) {
        std::erase_if(*segments, [](const Segment& s) { return (s.first - s.second).norm() < 1e-9; });
        std::ranges::sort(*segments, {}, [](const Segment& s) {
            return s.first.dot(Vec3(1, std::sqrt(2), std::sqrt(3))) +
                   s.second.dot(Vec3(kPi, std::sqrt(7), std::sqrt(11)));
        });
    }
    ASSERT_EQ(found.size(), wanted.size());
    for (std::size_t i = 0; i < found.size(); ++i)
        ASSERT_LT((found[i].first - wanted[i].first).norm() + (found[i].second - wanted[i].second).norm(), 1e-7);
}

/// The features of all that can be reached from `seeds` without crossing the plane.
std::vector<std::uint32_t> flood(const Surface& surface, const Slicer& slicer, std::vector<std::uint32_t> seeds,
                                 const Vec3& up, double z) {
    std::vector<bool> reached(surface.mesh().vertices.size());
    const auto isAbove = [&](std::uint32_t vertex) { return surface.mesh().vertices[vertex].dot(up) >= z; };
    while (!seeds.empty()) {
        const std::uint32_t vertex = seeds.back();
        seeds.pop_back();
        if (reached[vertex]) continue;
        reached[vertex] = true;
        for (const VertexHandle next : surface.topology().vv_range(VertexHandle(int(vertex))))
            if (isAbove(next.idx()) == isAbove(vertex)) seeds.push_back(next.idx());
    }
    std::vector<std::uint32_t> features;
    for (std::uint32_t i = 0; i < slicer.points().size(); ++i)
        if (reached[slicer.points()[i].vertices[0]]) features.push_back(i);
    return features;
}

/// From kinds and folds alone, except for features with loops of their own.
void expectEulerInvariant(const Surface& surface, const Slicer& slicer) {
    using enum PointKind;
    int sum = 0;
    for (const CharacteristicPoint& point : slicer.points()) {
        const bool isExtreme = point.kind == InteriorMax || point.kind == InteriorMin || point.kind == BoundaryMax ||
                               point.kind == BoundaryMin;
        if (!isExtreme)
            sum -= point.kind == BoundaryMinSaddle ? point.fold : point.fold - 1;
        else
            sum += point.shape != PointShape::Vertex ? point.eulerIndex : int(point.kind != BoundaryMin);
        ASSERT_GE(point.fold, point.kind == InteriorSaddle ? 2 : 1);
    }
    int euler = -int(surface.topology().n_edges());
    for (const auto vertex : surface.topology().vertices()) euler += vertex.halfedge().is_valid();
    for (const auto face : surface.topology().faces()) euler += face.is_valid();
    ASSERT_EQ(sum, euler);
}

enum class Areas { Skip, Check };

void expectAgreement(const std::shared_ptr<const Surface>& surface, const Vec3& up, std::vector<double> heights,
                     Areas areas, std::mt19937& random) {
    expectEulerInvariant(*surface, Slicer(surface, {.direction = up}));
    const Slicer slicer(surface, {.direction = up, .tolerance = 0});
    expectEulerInvariant(*surface, slicer);
    for (int i = 0; i < 8 && slicer.top() > slicer.bottom(); ++i)
        heights.push_back(std::uniform_real_distribution(slicer.bottom(), slicer.top())(random));
    for (const Level& level : slicer.levels(heights)) {
        SCOPED_TRACE(level.z);
        std::vector<Segment> segments;
        for (const auto& [points, closed] : level.contours)
            for (std::size_t i = closed ? 0 : 1; i < points.size(); ++i)
                segments.emplace_back(slicer.toSpace(points[(i + points.size() - 1) % points.size()], level.z),
                                      slicer.toSpace(points[i], level.z));
        const BruteCut cut = cutEveryTriangle(*surface, up, level.z);
        ASSERT_NO_FATAL_FAILURE(expectSameSegments(segments, cut.segments));
        ASSERT_TRUE(
            std::ranges::equal(slicer.level(level.z).contours, level.contours, {}, &Contour::points, &Contour::points));
        double area = 0;
        for (const SliceRegion& region : level.regions) area += region.area;
        if (areas == Areas::Check && level.z >= slicer.bottom()) {
            ASSERT_NEAR(area, std::abs(cut.areaAbove), 1e-7 * (1 + area));
            for (const SliceRegion& region : level.regions) ASSERT_GT(region.area, 0);
        }
        if (level.regions.empty()) continue;
        const SliceRegion outline{.outer = level.regions[random() % level.regions.size()].outer};
        ASSERT_EQ(slicer.featuresAbove(outline, level.z),
                  flood(*surface, slicer, outline.outer.upperVertices, up, level.z));
        ASSERT_EQ(slicer.featuresBelow(outline.outer, level.z),
                  flood(*surface, slicer, outline.outer.lowerVertices, up, level.z));
    }
}

const std::vector<double> kWholeHeights = {0, 1, 2, 3, 4, 0.5, 2.5};

TEST(Oracle, AgreesOnSheetsFullOfTies) {
    std::mt19937 random(1);
    for (int round = 0; round < campaignSize(150); ++round) {
        SCOPED_TRACE(round);
        TriangleMesh mesh = heightGrid(2 + round % 11, [&](int, int) { return random() % (2 + round % 4); }, random);
        if (round % 3 == 0) std::erase_if(mesh.triangles, [&](const auto&) { return random() % 12 == 0; });
        const auto surface = surfaceOf(mesh);
        ASSERT_NO_FATAL_FAILURE(expectAgreement(surface, Vec3::UnitZ(), kWholeHeights, Areas::Check, random));
        ASSERT_NO_FATAL_FAILURE(expectAgreement(surface, -Vec3::UnitZ(), {-1, -2}, Areas::Check, random));
        ASSERT_NO_FATAL_FAILURE(expectAgreement(surface, randomDirection(random), {}, Areas::Skip, random));
    }
}

TEST(Oracle, AgreesOnSolidsInAnyDirection) {
    std::mt19937 random(2);
    for (int round = 0; round < campaignSize(40); ++round) {
        SCOPED_TRACE(round);
        const auto torus = surfaceOf(roughTorus(8 + round % 20, round % 3, random));
        ASSERT_NO_FATAL_FAILURE(expectAgreement(torus, randomDirection(random), {}, Areas::Check, random));
        const auto cubes = surfaceOf(randomCubes(3, random));
        ASSERT_NO_FATAL_FAILURE(expectAgreement(cubes, Vec3::Unit(round % 3), kWholeHeights, Areas::Check, random));
        ASSERT_NO_FATAL_FAILURE(expectAgreement(cubes, randomDirection(random), {}, Areas::Check, random));
    }
}

TEST(Oracle, AgreesOnAnySoup) {
    std::mt19937 random(3);
    for (int round = 0; round < campaignSize(300); ++round) {
        SCOPED_TRACE(round);
        const auto soup = surfaceOf(randomSoup(1 + round % 60, random));
        ASSERT_NO_FATAL_FAILURE(expectAgreement(soup, Vec3::UnitZ(), kWholeHeights, Areas::Skip, random));
        ASSERT_NO_FATAL_FAILURE(expectAgreement(soup, randomDirection(random), {}, Areas::Skip, random));
        for (const Cavity& cavity : findCavities(Slicer(soup))) ASSERT_TRUE(cavity.lowest.allFinite());
    }
}

TEST(Oracle, AgreesOnTheCorpus) {
    BURIN_NEEDS_SHARED();
    std::mt19937 random(4);
    for (const char* folder : {"corpus/parts", "corpus/mesh", "corpus/formats"}) {
        for (const std::filesystem::path& path : filesIn(sharedPath(folder), ".stl")) {
            SCOPED_TRACE(path.string());
            const auto surface = surfaceOf(readMesh(path).mesh);
            const Areas areas =
                surface->report().closed && surface->report().nonManifoldEdges == 0 ? Areas::Check : Areas::Skip;
            std::vector<double> vertexHeights(4);
            for (double& z : vertexHeights)
                z = surface->mesh().vertices[random() % surface->mesh().vertices.size()].z();
            expectAgreement(surface, Vec3::UnitZ(), vertexHeights, areas, random);
            expectAgreement(surface, randomDirection(random), {}, areas, random);
        }
    }
}

/// Water over a sheet stands at the lowest height from which a way leads to the boundary.
TEST(Oracle, AgreesOnTheDepthOfTheDeepestCavity) {
    std::mt19937 random(5);
    for (int round = 0; round < campaignSize(100); ++round) {
        const auto surface = surfaceOf(heightGrid(9, [&](int, int) { return random() % (3 + round); }, random));
        const std::vector<Vec3>& vertices = surface->mesh().vertices;
        std::vector<double> water(vertices.size(), kInfinity);
        for (std::size_t pass = 0; pass < vertices.size(); ++pass) {
            for (const auto vertex : surface->topology().vertices()) {
                double level = vertex.is_boundary() ? -kInfinity : kInfinity;
                for (const VertexHandle next : vertex.vertices()) level = std::min(level, water[next.idx()]);
                water[vertex.idx()] = std::max(level, vertices[vertex.idx()].z());
            }
        }
        double deepest = 0;
        for (std::size_t i = 0; i < vertices.size(); ++i) deepest = std::max(deepest, water[i] - vertices[i].z());
        const std::vector<Cavity> cavities = findCavities(Slicer(surface));
        ASSERT_EQ(cavities.empty() ? 0 : cavities[0].depth, deepest) << "round " << round;
    }
}

}  // namespace
}  // namespace burin::test
