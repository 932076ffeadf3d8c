#include <random>

#include "core/mesh/surface.h"
#include "render/figures.h"
#include "render/part_shape.h"
#include "render/thinning.h"
#include "render/timeline.h"
#include "tests/support/files.h"

namespace burin::render {
namespace {

/// A welded cube from (0, 0, 0) to (10, 10, 10).
TriangleMesh cube() {
    TriangleMesh mesh;
    for (int axis = 0; axis < 3; ++axis) {
        const Vec3 u = Vec3::Unit((axis + 1) % 3) * 10, v = Vec3::Unit((axis + 2) % 3) * 10;
        for (const Vec3& at : {Vec3(0, 0, 0), Vec3(Vec3::Unit(axis) * 10)}) {
            mesh.add(at, at + u, at + u + v);
            mesh.add(at, at + u + v, at + v);
        }
    }
    return Surface(mesh).mesh();
}

TEST(Camera, HoldsThePointUnderThePointerWhileZoomingAndTurning) {
    Camera camera;
    const Vec3 point(12, -7, 3);
    const Vec2 pixel = camera.project(point);
    camera.zoom(3, pixel);
    camera.orbit({130, -45}, point);
    EXPECT_LT((camera.project(point) - pixel).norm(), 1e-9);
    const Ray ray = camera.rayThrough(pixel);
    EXPECT_LT((point - ray.origin).cross(ray.direction).norm(), 1e-9);
}

TEST(Camera, FitsEveryCornerOnTheScreen) {
    const Box3 box(Vec3(100, 0, -5), Vec3(400, 20, 90));
    for (const Vec3& direction : {Vec3(0, 0, 1), Vec3(1, -2, 1), Vec3(-1, 0, -3)}) {
        Camera camera;
        camera.lookFrom(direction);
        camera.fit(box);
        Box2 drawn;
        for (int corner = 0; corner < 8; ++corner) drawn.extend(camera.project(box.corner(Box3::CornerType(corner))));
        EXPECT_TRUE(Box2(Vec2::Zero(), camera.size).contains(drawn));
        EXPECT_GT(drawn.sizes().cwiseQuotient(camera.size).maxCoeff(), 0.8);
    }
}

TEST(PartShape, GivesACubeTwelveEdgesAndFlatFaces) {
    const PartShape shape = partShape(cube());
    EXPECT_EQ(shape.edges->segments.size(), 2U * 12);
    ASSERT_EQ(shape.faces->normals.size(), 24U);
    for (const Eigen::Vector3f& normal : shape.faces->normals) EXPECT_FLOAT_EQ(normal.cwiseAbs().maxCoeff(), 1);
}

TEST(Picking, FindsTheNearestFaceThatTheSectionLeaves) {
    const Ray down{{3, 4, -50}, -Vec3::UnitZ()};
    EXPECT_NEAR(pickFace(cube(), down, {})->point.z(), 10, 1e-12);
    EXPECT_NEAR(pickFace(cube(), down, SectionPlane{Vec3::UnitZ(), 5})->point.z(), 0, 1e-12);
    EXPECT_FALSE(pickFace(cube(), {{11, 4, 0}, -Vec3::UnitZ()}, {}));
}

TEST(Picking, SkipsOnlyTrianglesThatTheRayMisses) {
    const auto mesh = std::make_shared<TriangleMesh>();
    for (int y = 0; y < 30; y += 3)
        for (int x = 0; x < 60; x += 3) addBox(*mesh, Box3(Vec3(x, y, 0), Vec3(x + 2, y + 2, 2 + (x + y) % 19)));
    const FacePicker picker(mesh);
    int hits = 0;
    for (int i = 0; i < 500; ++i) {
        const Ray ray{Vec3(i % 61, i % 29, 1), Vec3(i % 3 - 1, i % 5 - 2, i % 2 - 1.5).normalized()};
        const auto all = pickFace(*mesh, ray, {}), quick = picker.pick(ray, {});
        ASSERT_EQ(quick.has_value(), all.has_value()) << i;
        if (!all) continue;
        EXPECT_EQ(quick->triangle, all->triangle);
        ++hits;
    }
    EXPECT_GT(hits, 250);
    EXPECT_FALSE(FacePicker().pick({}, {}));
}

TEST(Figures, FillExactlyTheAreaBetweenALoopAndItsIsland) {
    std::mt19937 random(7);
    for (int trial = 0; trial < 50; ++trial) {
        std::vector<std::vector<Vec2>> loops(2);
        double expected = 0;
        for (const int island : {0, 1}) {
            std::uniform_real_distribution<double> radius(island ? 20 : 100, island ? 60 : 200);
            std::vector<Vec2>& loop = loops[island];
            for (int i = 0; i < 12; ++i)  // Whole numbers make level edges and shared heights.
                loop.emplace_back(
                    (Vec2(std::cos(i * kPi / 6), std::sin(i * kPi / 6)) * radius(random)).array().round());
            for (int i = 0; i < 12; ++i) expected += cross(loop[i], loop[(i + 1) % 12]) / (island ? -2 : 2);
        }
        const Shape shape = filled(loops, 0);
        double area = 0;
        for (std::size_t i = 0; i < shape.triangles.size(); i += 3) {
            const auto corner = [&](std::size_t k) {
                return xy(Vec3(shape.points[shape.triangles[i + k]].cast<double>()));
            };
            area += std::abs(cross(corner(1) - corner(0), corner(2) - corner(0))) / 2;
        }
        EXPECT_NEAR(area, expected, 0.05);
    }
}

TEST(Timeline, SharesTimeByLengthAndFeed) {
    const std::vector<Block> blocks{{.move = {.to = {0, 0, 0}, .kind = MoveKind::Rapid}, .located = false},
                                    {.from = {0, 0, 0}, .move = {.to = {100, 0, 0}, .feed = 100}},
                                    {.from = {100, 0, 0}, .move = {.to = {100, 100, 0}, .feed = 200}}};
    const Timeline timeline(blocks, 1.5);
    EXPECT_LT((positionAt(blocks, timeline.placeAt(75)) - Vec3(100, 50, 0)).norm(), 1e-9);
    EXPECT_LT((positionAt(blocks, timeline.placeAt(1e9)) - Vec3(100, 100, 0)).norm(), 1e-9);
    EXPECT_DOUBLE_EQ(timeline.secondsAt({1, 0.5}), 30);
    EXPECT_NEAR(shareNearest(blocks[2], {100, 12.345, 7}), 0.12345, 1e-6);

    const Aim aim{{{30, 0.5, 0}, -Vec3::UnitZ()}, 1};
    EXPECT_NEAR(pickMove(blocks, {0, 3}, aim)->t, 0.3, 1e-9);
    EXPECT_FALSE(pickMove(blocks, {2, 3}, aim));
}

TEST(Timeline, GivesEachOperationItsOwnTime) {
    const std::vector<Block> blocks{{.move = {.to = {100, 0, 0}, .feed = 100}},
                                    {.move = {.to = {10, 0, 0}, .feed = 100}, .operation = 2},
                                    {.move = {.to = {30, 0, 0}, .feed = 100}, .operation = 2}};
    const Timeline timeline(blocks, std::array{1.0, 0.0, 4.0});
    EXPECT_DOUBLE_EQ(timeline.secondsAt({1, 0}), 60);
    EXPECT_DOUBLE_EQ(timeline.secondsAt({1, 1}), 120);
    EXPECT_DOUBLE_EQ(timeline.secondsAt({2, 1}), 300);
}

/// A level square of 100 mm in 80,000 triangles.
Shape fineSquare() {
    Shape shape;
    for (int y = 0; y <= 200; ++y) {
        for (int x = 0; x <= 200; ++x) {
            const std::int32_t at = shape.addPoint(Vec3(x, y, 0) / 2);
            shape.normals.emplace_back(0, 0, 1);
            if (x < 200 && y < 200)
                shape.triangles.insert(shape.triangles.end(), {at, at + 1, at + 202, at, at + 202, at + 201});
        }
    }
    return shape;
}

double areaFromAbove(const Shape& shape) {
    double area = 0;
    for (std::size_t i = 0; i < shape.triangles.size(); i += 3) {
        const auto corner = [&](std::size_t k) { return shape.points[shape.triangles[i + k]]; };
        area += (corner(1) - corner(0)).cross(corner(2) - corner(0)).z() / 2;
    }
    return area;
}

TEST(Thinning, KeepsWhatThePixelsCanShow) {
    const Shape square = fineSquare();
    Camera camera{.focus = {50, 50, 0}, .scale = 1};
    camera.lookFrom(Vec3::UnitZ());
    const Shape far = thinnedFor(square, camera, 2);
    EXPECT_LT(primitivesOf(far), 6000U);
    EXPECT_NEAR(areaFromAbove(far), 10000, 400);
    EXPECT_EQ(far.normals.size(), far.points.size());

    camera.scale = 0.02;  // It sees 12.8 by 9.6 mm, and each triangle there stays as it is.
    const Shape near = thinnedFor(square, camera, 2);
    EXPECT_DOUBLE_EQ(areaFromAbove(near), 13 * 10);
    EXPECT_EQ(primitivesOf(near), 13U * 10 * 8);

    const Shape draft = draftOf(square, 1000);
    EXPECT_LE(primitivesOf(draft), 1000U);
    EXPECT_GT(areaFromAbove(draft), 8500);
}

TEST(Thinning, DrawsALineOnceAndKeepsOneThatOnlyCrossesTheView) {
    Shape lines;
    for (int i = 0; i < 1000; ++i) lines.addSegment({-5000, i * 1e-4, 0}, {5000, i * 1e-4, 0});
    lines.addSegment({-5000, 900, 0}, {5000, 900, 0});
    Camera camera{.scale = 1};
    camera.lookFrom(Vec3::UnitZ());
    const Shape thin = thinnedFor(lines, camera, 2);
    EXPECT_EQ(primitivesOf(thin), 1U);
    EXPECT_DOUBLE_EQ(lineLength(thin), 10000);
}

}  // namespace
}  // namespace burin::render
