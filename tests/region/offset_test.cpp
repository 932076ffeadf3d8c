#include "core/region/offset.h"

#include <fmt/format.h>

#include "core/region/boolean.h"
#include "tests/region/offset_checks.h"
#include "tests/region/peers.h"
#include "tests/region/random_regions.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

Region caseRegion(std::string_view name) { return makeRegion(loopsInFile(casePath(name))); }
Region rectangle(double width, double height) { return {{rectangleLoop({Vec2(0, 0), Vec2(width, height)})}}; }

unsigned setting(const char* name, unsigned otherwise) {
    const char* text = std::getenv(name);
    return text ? std::stoul(text) : otherwise;
}

TEST(Offset, GivesTheKnownAnswers) {
    struct Answer {
        const char* file;
        double distance;
        double area;
        std::size_t loops;
    };
    for (const Answer& answer : std::initializer_list<Answer>{{"square_with_island.json", -2, 2276.3, 2},
                                                              {"square_with_island.json", -4, 1192.9, 4},
                                                              {"square_with_island.json", -11, 0, 0},
                                                              {"square_with_island.json", -30, 0, 0},
                                                              {"near_circle.json", -49.9, 0.031, 1},
                                                              {"near_circle.json", -50.1, 0, 0},
                                                              {"near_circle.json", 5, 9503.3, 1},
                                                              {"wavy_islands.json", -1, 27073, 6},
                                                              {"wavy_islands.json", -10, 17945, 6},
                                                              {"wavy_islands.json", -20, 6697, 1},
                                                              {"wavy_islands.json", -30, 1143, 3},
                                                              {"wavy_islands.json", -45, 11.4, 1},
                                                              {"wavy_islands.json", -50, 0, 0}}) {
        SCOPED_TRACE(fmt::format("{} by {}", answer.file, answer.distance));
        const Region region = caseRegion(answer.file);
        const Region result = offsetRegion(region, answer.distance);
        EXPECT_NEAR(area(result), answer.area, std::max(0.1, answer.area / 1000));
        EXPECT_EQ(result.loops.size(), answer.loops);
        EXPECT_EQ(breachOfDistance(region, answer.distance, result), "");
    }
}

TEST(Offset, KeepsArcsAsArcs) {
    const Region grown = offsetRegion(rectangle(10, 6), 2);
    ASSERT_EQ(grown.loops.size(), 1U);
    EXPECT_EQ(grown.loops[0].size(), 8U);
    EXPECT_NEAR(area(grown), 60 + 2 * 32 + 4 * kPi, 1e-3);

    const Region ring = offsetRegion(makeRegion({circleLoop({1, 2}, 10), circleLoop({1, 2}, 3)}), -2);
    EXPECT_NEAR(area(ring), kPi * (64 - 25), 1e-3);
    for (const Loop& loop : ring.loops) EXPECT_EQ(loop.size(), 4U);
}

TEST(Offset, UndoesItselfWhereArcsHaveTheDistanceForRadius) {
    const Region closed = offsetRegion(offsetRegion(rectangle(10, 6), 2), -2);
    ASSERT_EQ(closed.loops.size(), 1U);
    EXPECT_EQ(closed.loops[0].size(), 4U);
    EXPECT_NEAR(area(closed), 60, 1e-3);
    EXPECT_TRUE(offsetRegion({{circleLoop({0, 0}, 3)}}, -3).empty());
}

TEST(Offset, LeavesNothingOfASlotTwiceTheDistanceWide) {
    EXPECT_TRUE(offsetRegion(rectangle(40, 6), -3).empty());
    EXPECT_NEAR(area(offsetRegion(rectangle(40, 6), -2.999)), 34.002 * 0.002, 1e-3);
    const Region rooms =
        unite(std::vector<Region>{rectangle(40, 6), rectangle(10, 10), {{rectangleLoop({Vec2(30, 0), Vec2(40, 10)})}}});
    EXPECT_EQ(offsetRegion(rooms, -3).loops.size(), 2U);
    EXPECT_EQ(offsetRegion(rooms, -2.999).loops.size(), 1U);
}

TEST(Offset, DropsAnIslandsCurveSwallowedByAnothers) {
    const Region region = makeRegion({rectangleLoop({Vec2(-50, -50), Vec2(50, 50)}), circleLoop({0, 0}, 0.5),
                                      Loop{{Vec2(3, 0.5), 12}, {Vec2(3, -0.5)}, {Vec2(2, -0.5), -8}, {Vec2(2, 0.5)}}});
    const Region result = offsetRegion(region, -10);
    EXPECT_EQ(result.loops.size(), 2U);
    EXPECT_EQ(breachOfDistance(region, -10, result), "");
}

TEST(Offset, OfItsOwnResultsStaysTrueAndSmall) {
    const Region region = caseRegion("wavy_islands.json");
    Region stepped = region;
    for (int i = 0; i < 60; ++i) stepped = offsetRegion(stepped, -0.25);
    const Region direct = offsetRegion(region, -15);
    EXPECT_NEAR(area(stepped), area(direct), 0.5);
    ASSERT_EQ(stepped.loops.size(), direct.loops.size());
    const auto vertices = [](const Region& r) {
        std::size_t count = 0;
        for (const Loop& loop : r.loops) count += loop.size();
        return count;
    };
    EXPECT_LT(vertices(stepped), 2 * vertices(direct));
}

TEST(Offset, TracesWhatItRemoves) {
    OffsetTrace trace;
    offsetRegion(caseRegion("square_with_island.json"), -4, {}, &trace);
    EXPECT_EQ(trace.rawCurves.size(), 2U);
    EXPECT_EQ(trace.crossings.size(), 8U);
    EXPECT_EQ(trace.globalRanges.size(), 8U);
    ASSERT_EQ(trace.localRanges.size(), 4U);
    for (const Polyline2& range : trace.localRanges)
        EXPECT_NEAR((range.front() - range.back()).norm(), 4 * std::sqrt(2), 1e-4);

    offsetRegion(caseRegion("square_with_island.json"), -30, {}, &trace);
    EXPECT_TRUE(trace.crossings.empty());
    EXPECT_EQ(trace.globalRanges.size(), 2U);

    // The near-circular singularity never reaches the sweep.
    offsetRegion(caseRegion("near_circle.json"), -50.1, {}, &trace);
    EXPECT_TRUE(trace.rawCurves.empty());
    EXPECT_EQ(trace.localRanges.size(), 1U);
}

TEST(Offset, TakesNothingAndRefusesNonsense) {
    EXPECT_TRUE(offsetRegion({}, 3).empty());
    EXPECT_DOUBLE_EQ(area(offsetRegion(rectangle(2, 3), 0)), 6);
    EXPECT_THAT([] { offsetRegion(rectangle(2, 3), std::nan("")); }, refuses("distance"));
    const Context context;
    context.cancel();
    EXPECT_THROW(offsetRegion(rectangle(2, 3), 1, context), Cancelled);
}

TEST(Offset, AgreesWithGeosOnTheCases) {
    for (const char* name : {"wavy_islands.json", "square_with_island.json", "wedge.json"}) {
        const Region region = caseRegion(name);
        const GeosRegion peer(region, 0.001);
        for (const double distance : {-30.0, -12.0, -3.0, 2.0, 9.0}) {
            const double expected = peer.buffer(distance).area();
            EXPECT_NEAR(area(offsetRegion(region, distance)), expected, std::max(0.1, expected / 1000))
                << name << distance;
        }
    }
}

// BURIN_RANDOM_REGIONS=10000 is the full campaign; BURIN_FIRST_SEED repeats a part of it.
TEST(Offset, AgreesWithClipperOnRandomRegions) {
    const unsigned first = setting("BURIN_FIRST_SEED", 0);
    for (unsigned seed = first; seed < first + setting("BURIN_RANDOM_REGIONS", 180); ++seed) {
        const OffsetTrial trial = randomTrial(seed);
        if (trial.region.empty()) continue;
        EXPECT_EQ(disagreementWithClipper(trial.region, trial.distance, offsetRegion(trial.region, trial.distance)), "")
            << "seed " << seed << ": " << trial.family << " by " << trial.distance;
    }
}

TEST(Offset, HoldsItsDistanceOnRandomRegions) {
    const unsigned first = setting("BURIN_FIRST_SEED", 0);
    std::map<int, int> attempts;
    for (unsigned seed = first; seed < first + setting("BURIN_RANDOM_REGIONS", 900); ++seed) {
        SCOPED_TRACE(fmt::format("seed {}", seed));
        const OffsetTrial trial = randomTrial(seed);
        OffsetTrace trace;
        const Region result = offsetRegion(trial.region, trial.distance, {}, &trace);
        EXPECT_EQ(breachOfDistance(trial.region, trial.distance, result), "")
            << trial.family << " by " << trial.distance;

        ++attempts[trace.attempts];
    }
    for (const auto& [count, regions] : attempts) fmt::print("{} regions took {} attempt(s)\n", regions, count);
}

}  // namespace
}  // namespace burin::test
