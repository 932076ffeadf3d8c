#include "core/region/region.h"

#include <random>

#include "core/region/boolean.h"
#include "core/region/border_index.h"
#include "core/region/offset.h"
#include "tests/region/random_regions.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

Loop box(double x0, double y0, double x1, double y1) { return rectangleLoop({Vec2(x0, y0), Vec2(x1, y1)}); }

TEST(Region, MeasuresArcsExactly) {
    const Loop threeQuarters = {{Vec2(2, 0), std::tan(3 * kPi / 8)}, {Vec2(0, -2)}, {Vec2(0, 0)}};
    EXPECT_NEAR(signedArea(threeQuarters), 3 * kPi, 1e-12);
    EXPECT_NEAR(signedArea(reversed(threeQuarters)), -3 * kPi, 1e-12);
    EXPECT_NEAR(perimeter(threeQuarters), 3 * kPi + 4, 1e-12);
    EXPECT_TRUE(bounds(threeQuarters).isApprox(Box2(Vec2(-2, -2), Vec2(2, 2))));
    EXPECT_TRUE(encloses(threeQuarters, {-1.9, 0}));
    EXPECT_FALSE(encloses(threeQuarters, {0.5, -0.5}));
    EXPECT_TRUE(encloses(circleLoop({0, 0}, 1), {0, 0})) << "on both chords";
    EXPECT_FALSE(encloses(circleLoop({0, 0}, 1), {-2, 0})) << "in line with both vertices";
}

TEST(Region, FlattensWithinTheToleranceAndNoFiner) {
    const Polyline2 points = flatten(circleLoop({3, 4}, 20), 0.01);
    for (std::size_t i = 0; i < points.size(); ++i) {
        EXPECT_NEAR((points[i] - Vec2(3, 4)).norm(), 20, 1e-12);
        EXPECT_NEAR(distanceToSegment(Vec2(3, 4), points[i], points[(i + 1) % points.size()]), 19.9905, 0.0005);
    }
    EXPECT_GE(flatten(circleLoop({0, 0}, 0.001), 1).size(), 4U);
}

TEST(Region, TakesIslandsFromNestingNotWinding) {
    std::vector<std::string> warnings;
    const Region region =
        makeRegion({box(4, 4, 6, 6), reversed(box(0, 0, 10, 10)), circleLoop({5, 5}, 3), box(20, 0, 21, 1)}, &warnings);
    EXPECT_NEAR(area(region), 100 - 9 * kPi + 4 + 1, 1e-9);
    EXPECT_TRUE(warnings.empty());
    std::vector<double> areas;
    for (const Region& part : components(region)) areas.push_back(std::round(area(part)));
    EXPECT_THAT(areas, ElementsAre(4, 72, 1));
}

TEST(Region, DropsRepeatedAndCollinearPointsAndEmptyLoops) {
    const std::vector<Polyline2> loops = {
        {{1, 0}, {2, 0}, {2, 0}, {2, 1}, {2, 2}, {0, 2}, {0, 0}, {1, 0}}, {}, {{5, 5}}, {{5, 5}, {6, 6}, {7, 7}}};
    const Region region = makeRegion(loops);
    ASSERT_EQ(region.loops.size(), 1U);
    EXPECT_EQ(region.loops[0].size(), 4U);
}

TEST(Region, ResolvesAndNamesLoopsThatMeet) {
    std::vector<std::string> warnings;
    const Loop eight = {{Vec2(0, 0)}, {Vec2(4, 2)}, {Vec2(4, 0)}, {Vec2(0, 2)}};
    const Region region = makeRegion({eight, circleLoop({10, 0}, 1)}, &warnings);
    EXPECT_NEAR(area(region), 4 + kPi, 1e-9) << "the circle keeps its arcs";
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("touch or cross at (2, 1)")));

    const Region sideBySide = makeRegion({box(0, 0, 2, 2), box(2, 0, 5, 2)});
    EXPECT_NEAR(area(offsetRegion(sideBySide, -0.5)), 4, 1e-4);

    warnings.clear();
    const Loop turnedCircle = {{Vec2(0, 1), -1}, {Vec2(0, -1), -1}};
    EXPECT_NEAR(area(makeRegion({circleLoop({0, 0}, 1), turnedCircle}, &warnings)), kPi, 1e-9);
    EXPECT_THAT(warnings, ElementsAre(HasSubstr("drawn twice")));
    EXPECT_THAT([] { makeRegion({box(0, 0, 1e12, 1)}); }, refuses("kilometre"));
}

TEST(BorderIndex, AnswersAsThePlainSearchDoes) {
    std::mt19937 engine(1);
    for (unsigned seed = 0; seed < 45; ++seed) {
        const Region region = randomTrial(seed).region;
        const BorderIndex index(region);
        const Box2 around = bounds(region);
        for (int i = 0; i < 40 && !region.empty(); ++i) {
            const Vec2 share{engine() % 1001 / 800.0 - 0.1, engine() % 1001 / 800.0 - 0.1};
            const Vec2 point = around.min() + around.sizes().cwiseProduct(share);
            const double distance = distanceToBorder(region, point);
            EXPECT_NEAR(index.distance(point), distance, 1e-9);
            EXPECT_TRUE(index.within(point, distance + 1e-6));
            EXPECT_FALSE(index.within(point, distance - 1e-6));
            EXPECT_TRUE(distance < 1e-6 || index.contains(point) == contains(region, point));
        }
    }
}

TEST(Boolean, CombinesRegions) {
    const Region a{{box(0, 0, 4, 4)}};
    const Region b{{box(2, 1, 6, 3)}};
    EXPECT_DOUBLE_EQ(area(unite(a, b)), 20);
    EXPECT_DOUBLE_EQ(area(subtract(a, b)), 12);
    EXPECT_DOUBLE_EQ(area(intersect(a, b)), 4);
    EXPECT_TRUE(subtract(a, a).empty());
    EXPECT_TRUE(unite(Region(), Region()).empty());
    EXPECT_TRUE(intersect(Region(), a).empty());
    EXPECT_DOUBLE_EQ(area(subtract(a, Region())), 16);
    const std::vector<Polyline2> both = {flatten(a.loops[0], 1), flatten(b.loops[0], 1)};
    EXPECT_DOUBLE_EQ(area(fillLoops(both, FillRule::EvenOdd)), 16);
    EXPECT_DOUBLE_EQ(area(fillLoops(both, FillRule::NonZero)), 20);
}

TEST(Boolean, LeavesNoSeamsBetweenCells) {
    std::mt19937 engine(2);
    for (int round = 0; round < 100; ++round) {
        std::array<std::array<bool, 13>, 13> filled{};
        std::vector<Region> cells;
        double border = 0;
        for (int x = 1; x < 13; ++x) {
            for (int y = 1; y < 13; ++y) {
                filled[x][y] = engine() % 4 != 0;
                if (!filled[x][y]) continue;
                cells.push_back({{box(x, y, x + 1, y + 1)}});
                border += 4 - 2 * filled[x - 1][y] - 2 * filled[x][y - 1];
            }
        }
        double length = 0;
        for (const Loop& loop : unite(cells).loops) length += perimeter(loop);
        EXPECT_DOUBLE_EQ(length, border);
    }
}

TEST(Boolean, ClipsAPolylineInOrder) {
    const Region region = makeRegion({box(0, -5, 10, 5), circleLoop({5, 0}, 2)});
    const Polyline2 path = {{12, 0}, {1, 0}, {1, 5}, {4, 5}, {4, 9}};
    const auto near = [](const std::vector<Polyline2>& found, const std::vector<Polyline2>& expected) {
        return std::ranges::equal(found, expected, [](const Polyline2& a, const Polyline2& b) {
            return std::ranges::equal(a, b, [](const Vec2& p, const Vec2& q) { return (p - q).norm() < 1e-9; });
        });
    };
    EXPECT_TRUE(
        near(clipPolyline(path, region, KeepSide::Inside), {{{10, 0}, {7, 0}}, {{3, 0}, {1, 0}, {1, 5}, {4, 5}}}));
    EXPECT_TRUE(
        near(clipPolyline(path, region, KeepSide::Outside), {{{12, 0}, {10, 0}}, {{7, 0}, {3, 0}}, {{4, 5}, {4, 9}}}));
}

}  // namespace
}  // namespace burin::test
