#include "core/contact/outline.h"

#include <fmt/format.h>
#include "core/contact/assembly.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"

namespace burin::test {
namespace {

constexpr const char* kWholeTool = "bull:6:1,stickout=30,holder=21@0/27@38/63@38,flutes=10,shank=8,shoulder=5@20";

/// The greatest radius of the segments up to `height`, from points close together along them.
double widestUpTo(const std::vector<ToolSegment>& segments, double height) {
    double widest = 0;
    for (const ToolSegment& segment : segments)
        for (int i = 0; i <= 4000; ++i)
            if (const Vec2 point = segment.pointAt(i / 4000.0); point.y() <= height)
                widest = std::max(widest, point.x());
    return widest;
}

bool holds(const Assembly& bodies, double radius, double height) {
    return std::ranges::any_of(
        bodies, [&](const Profile& body) { return radius <= body.radius && body.base + body.rise(radius) <= height; });
}

TEST(Outline, RunsFromTheTipThroughEveryPart) {
    using enum ToolRole;
    const std::vector<std::pair<ToolRole, Vec2>> ends{
        {Flutes, {2, 0}},      {Flutes, {3, 1}},     {Flutes, {3, 10}},    {Shoulder, {2.5, 10}},
        {Shoulder, {2.5, 20}}, {Shank, {4, 20}},     {Shank, {4, 30}},     {Holder, {10.5, 30}},
        {Holder, {13.5, 68}},  {Holder, {31.5, 68}}, {Holder, {31.5, 131}}};
    const std::vector<ToolSegment> segments = segmentsOf(parseTool(kWholeTool));
    ASSERT_EQ(segments.size(), ends.size());
    for (std::size_t i = 0; i < ends.size(); ++i) {
        EXPECT_EQ(segments[i].from, i == 0 ? Vec2(0, 0) : ends[i - 1].second) << i;
        EXPECT_EQ(segments[i].to, ends[i].second) << i;
        EXPECT_EQ(segments[i].role, ends[i].first) << i;
        EXPECT_EQ(segments[i].cuts(), i < 3) << i;
        EXPECT_NEAR(segments[i].heading.dot((segments[i].to - segments[i].pointAt(0.9999)).normalized()), 1, 1e-6);
    }
    EXPECT_NEAR((segments[1].pointAt(0.3) - Vec2(2, 1)).norm(), 1, 1e-12);
}

TEST(Outline, TheBodiesAreAsWideAsAllThatLiesBelow) {
    for (const char* const spec :
         {kWholeTool, "cone:6:60:1", "taper:1:20:6,flutes=20,shank=8", "flat:3,flutes=6,shoulder=5@20,stickout=30",
          "ball:6,stickout=20,holder=19@0/25@3/25@15/16@15/16@30/40@50/30@55/30@60/50@60",
          "flat:10,stickout=20,holder=6@0/20@14", "flat:6,stickout=20,holder=6@0/20@14",
          "ball:6,stickout=20,holder=10@0/20@0/20@5"}) {
        const Tool tool = parseTool(spec);
        const std::vector<ToolSegment> segments = segmentsOf(tool);
        const Assembly bodies = assemblyOf(tool);
        EXPECT_TRUE(std::ranges::is_sorted(bodies, {}, &Profile::base)) << spec;
        for (int step = 0; step < 130; ++step) {
            const double height = 0.11 + 0.7 * step, widest = widestUpTo(segments, height);
            EXPECT_TRUE(holds(bodies, widest - 1e-9, height)) << spec << " at " << height;
            EXPECT_FALSE(holds(bodies, widest + 0.01, height)) << spec << " at " << height;
        }
    }
}

TEST(Outline, OnlyWhatWidensTheToolIsABody) {
    const std::map<std::string, std::vector<double>> bases{{kWholeTool, {0, 20, 30, 68}},
                                                           {"flat:3,flutes=6,shank=4,shoulder=5@20", {0, 6}},
                                                           {"flat:10,stickout=20,holder=6", {0, 20}},
                                                           {"flat:10,stickout=20,holder=10", {0, 20}},
                                                           {"ball:6,flutes=2,shank=8", {0, 2}},
                                                           {"ball:6,flutes=9,shank=8,stickout=9,holder=20", {0, 9, 9}}};
    for (const auto& [spec, expected] : bases) {
        std::vector<double> found;
        for (const Profile& body : assemblyOf(parseTool(spec))) found.push_back(body.base);
        EXPECT_EQ(found, expected) << spec;
    }
}

TEST(Outline, PlanningKeepsTheClearanceAllRoundATaper) {
    const Tool tool = parseTool(kWholeTool);
    const Profile taper = assemblyOf(tool)[2], planned = planningAssembly(tool, 0.2, 1.5)[2];
    EXPECT_DOUBLE_EQ(planned.base, taper.base - 1.5);
    EXPECT_DOUBLE_EQ(planned.radius, taper.radius + 1.5);
    EXPECT_NEAR((taper.base + taper.rise(13) - planned.base - planned.rise(13)) * taper.cosFlank, 1.5, 1e-12);
}

TEST(Outline, IsDrawnPieceByPiece) {
    using Points = std::vector<Vec2>;
    const ToolOutline whole = outlineOf(parseTool(kWholeTool));
    EXPECT_EQ(whole.cutter.back(), Vec2(3, 10));
    EXPECT_EQ(whole.shoulder, (Points{{2.5, 10}, {2.5, 20}}));
    EXPECT_EQ(whole.shank, (Points{{4, 20}, {4, 30}}));
    EXPECT_EQ(whole.holder, (Points{{10.5, 30}, {13.5, 68}, {31.5, 68}, {31.5, 131}}));

    const ToolOutline stubby = outlineOf(parseTool("ball:6,flutes=2,shank=8"));
    EXPECT_EQ(stubby.shank, (Points{{4, 3}, {4, 33}}));
    EXPECT_TRUE(stubby.shoulder.empty() && stubby.holder.empty());
    EXPECT_EQ(outlineOf(parseTool("cone:6:90:2")).cutter.at(1), Vec2(1, 0));
}

TEST(Outline, SpecsSurviveARoundTrip) {
    for (const char* const spec : {kWholeTool, "cone:6:90", "cone:6:90:0.25", "ball:6,stickout=9,holder=20.125@0"})
        EXPECT_EQ(specOf(parseTool(spec)), spec);
    EXPECT_EQ(parseTool("ball:6,stickout=9,holder=20@0/40@5/30@9").holderDiameter, 40);
    EXPECT_EQ(parseTool("ball:6,stickout=9,holder=20@0/40@5,holder=25"), parseTool("ball:6,stickout=9,holder=25"));
    EXPECT_EQ(parseTool("cone:6:90:1").tipDiameter, 0);
    EXPECT_EQ(specOf(bareCutterOf(parseTool(kWholeTool))), "bull:6:1");
    EXPECT_EQ(specOf(bareCutterOf(parseTool("cone:6:90:1,flutes=5"))), "cone:6:90:1");
}

TEST(Outline, FaultsAreNamed) {
    std::string longest = "ball:6,stickout=9,holder=20@0";
    for (std::size_t i = 1; i < kMostHolderPoints; ++i) longest += fmt::format("/{}@{}", 20 + i, i * i / 4);
    EXPECT_EQ(parseTool(longest).holderOutline.size(), kMostHolderPoints);
    const std::map<std::string, std::string> complaints{
        {longest + "/99@1999", "64 points at most"},
        {"cone:6:90:6", "flat tip's diameter"},
        {"cone:6:90:-1", "flat tip's diameter"},
        {"cone:6:90:1:1", "cone:D:ANGLE[:FLAT_TIP_D]"},
        {"ball:6,holder=20@0/30@5", "needs a stick-out"},
        {"ball:6,stickout=9,holder=20@1/30@5", "start at its face"},
        {"ball:6,stickout=9,holder=20@0/30@5/40@4", "must not decrease"},
        {"ball:6,stickout=9,holder=20@0/0@5", "diameters must be"},
        {"ball:6,stickout=9,holder=20@0/30@1e9", "heights must be"},
        {"ball:6,stickout=9,holder=20/30", "\"20\" is not a diameter at a height"},
        {"ball:6,stickout=9,holder=20@0/", "\"\" is not a diameter at a height"},
        {"ball:6,stickout=9,holder=20@face", "\"face\" is not a number"},
        {"ball:6,flutes=9,shoulder=5", "shoulder=D@L"},
        {"ball:6,shoulder=5@20", "needs a flute length"},
        {"ball:6,flutes=9,shoulder=0@20", "both a diameter and a length"},
        {"ball:6,flutes=9,shoulder=-5@20", "from 0 to 2000"},
        {"ball:6,flutes=9,shoulder=5@9", "end above the flutes"},
        {"ball:6,flutes=9,stickout=15,shoulder=5@20", "longer than the stick-out"}};
    for (const auto& each : complaints) EXPECT_THAT([&] { parseTool(each.first); }, refuses(each.second));

    Tool narrowed = parseTool(kWholeTool);
    narrowed.holderDiameter = 21;
    EXPECT_THAT([&] { validate(narrowed); }, refuses("greatest of its outline"));
}

TEST(Outline, CylindersEncloseATaperedHolderClosely) {
    const Assembly cylinders = cylindersAboveCutter(assemblyOf(parseTool("flat:8,stickout=16,holder=12@0/28@32")));
    for (double height = 16.01; height < 48; height += 0.5) {
        double widest = 0;
        for (const Profile& cylinder : cylinders)
            if (cylinder.base <= height) widest = std::max(widest, cylinder.radius);
        EXPECT_NEAR(widest, 6 + (height - 16) / 4 + 0.5, 0.5) << height;
    }
}

TEST(Outline, AFlatTipStepsOverAsItsConeDoes) {
    EXPECT_EQ(stepoverFor(parseTool("cone:6:90:1"), 0.05), stepoverFor(parseTool("cone:6:90"), 0.05));
}

}  // namespace
}  // namespace burin::test
