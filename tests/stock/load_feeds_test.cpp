#include "core/stock/load_feeds.h"

#include <gtest/gtest.h>

#include "core/contact/assembly.h"
#include "core/stock/fin_guard.h"

namespace burin::test {
namespace {

/// The feeds of a straight cut, 3 mm deep and `width` wide, along the edge of a block and on into the air.
std::vector<FeedChange> feedsAlongEdge(double width, FeedLimits limits) {
    const Tool tool = parseTool("flat:10,stickout=30");
    StockField stock({Box3(Vec3(0, 0, -10), Vec3(100, 30, 0))}, 1);
    Toolpath path{Vec3(-6, width - 5, -3)};
    path.moves.push_back({.to = Vec3(160, width - 5, -3), .kind = MoveKind::Cut, .feed = 1000});
    limits.chip = 1000.0 / (10000 * 3);
    limits.inStock = 2500;
    limits.inAir = 5000;
    return feedsByLoad(path, stock, {assemblyOf(tool)[0], LoadModel(tool, 3, {}), 0.25, 10000}, limits, true)[0];
}

double slowestOf(const std::vector<FeedChange>& feeds) { return std::ranges::min(feeds, {}, &FeedChange::feed).feed; }

TEST(FeedsByLoad, ASlotKeepsItsFeedAndAThinCutGainsWhatThinningAllows) {
    EXPECT_EQ(slowestOf(feedsAlongEdge(10, {})), 1000);
    const double thinned = 1000 / (2 * std::sqrt(0.1 * 0.9));
    const std::vector<FeedChange> feeds = feedsAlongEdge(1, {});
    EXPECT_LE(slowestOf(feeds), thinned);
    EXPECT_GE(slowestOf(feeds), thinned / 1.16);
    EXPECT_EQ(feeds.back().feed, 5000);
    EXPECT_LE(feeds.size(), 4U);
}

TEST(FeedsByLoad, EachLimitSlowsASlot) {
    for (const FeedLimits& limits :
         {FeedLimits{.meanForce = 50}, {.power = 0.3}, {.stress = 30}, {.deflection = 0.004}})
        EXPECT_LT(slowestOf(feedsAlongEdge(10, limits)), 800);
}

TEST(FinGuard, OnlyARapidThatMeetsAFinIsFed) {
    const StockField fin({Box3(Vec3(0, 0, -10), Vec3(0.2, 30, 0))}, 1);
    Toolpath path{Vec3(-10, 15, 1)};
    for (const Vec3& to : {Vec3(10, 15, 1), Vec3(10, 15, -2), Vec3(-10, 15, -2), Vec3(10, 15, -2)})
        path.moves.push_back({.to = to, .kind = MoveKind::Rapid});
    feedThroughFins(path, fin, assemblyOf(parseTool("flat:6"))[0], 1000, 300);
    for (std::size_t i = 0; i < path.moves.size(); ++i)
        EXPECT_EQ(path.moves[i].kind, i == 2 ? MoveKind::Link : MoveKind::Rapid) << i;
}

}  // namespace
}  // namespace burin::test
