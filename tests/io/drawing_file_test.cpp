#include "core/io/drawing/drawing_file.h"

#include <fmt/format.h>

#include <bit>
#include "core/base/file.h"
#include "core/io/drawing/contour_file.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

Drawing drawingFrom(std::string_view name, std::string_view text, const DrawingOptions& options = {}) {
    const Scratch scratch;
    return readDrawing(scratch.write(name, text), options);
}

/// A DXF file from codes and values between blanks.
std::string dxfText(std::string_view entities, std::string_view before = "") {
    std::string text =
        fmt::format("{}{}0 SECTION 2 ENTITIES {} 0 ENDSEC 0 EOF", before, before.empty() ? "" : " ", entities);
    std::ranges::replace(text, ' ', '\n');
    return text;
}

Drawing dxf(std::string_view entities, std::string_view before = "", const DrawingOptions& options = {}) {
    return drawingFrom("a.dxf", dxfText(entities, before), options);
}

std::string dxfLines(const Polyline2& points) {
    std::string text;
    for (std::size_t i = 0; i + 1 < points.size(); ++i) {
        text += fmt::format("0 LINE 10 {} 20 {} 11 {} 21 {} ", points[i].x(), points[i].y(), points[i + 1].x(),
                            points[i + 1].y());
    }
    return text;
}

Drawing svg(std::string_view body, const DrawingOptions& options = {}) {
    return drawingFrom("a.svg", fmt::format(R"(<svg width="100mm" height="10cm" viewBox="0 0 100 100">{}</svg>)", body),
                       options);
}

void expectShape(const Drawing& drawing, double size, const Vec2& low, const Vec2& high) {
    EXPECT_NEAR(area(drawing.region), size, 0.001 * perimeter(drawing.region.loops[0]));
    EXPECT_LT((bounds(drawing.region).min() - low).norm(), 0.002) << bounds(drawing.region).min().transpose();
    EXPECT_LT((bounds(drawing.region).max() - high).norm(), 0.002) << bounds(drawing.region).max().transpose();
}

TEST(ContourExport, LeavesTheOldFileWhenItIsCancelled) {
    const Scratch scratch;
    const auto path = scratch.write("levels.dxf", "old");
    const Context context;
    context.cancel();
    EXPECT_THROW(writeContours({}, path, context), Cancelled);
    EXPECT_EQ(readFile(path), "old");
}

TEST(Dxf, ChainsLinesAndArcsAndKeepsTheArcs) {
    const Drawing slot =
        dxf("0 ARC 10 10 20 0 40 2 50 270 51 90 0 LINE 10 0 20 2 11 10 21 2 "
            "0 ARC 10 0 20 0 40 2 50 90 51 270 0 LINE 10 0 20 -2 11 10 21 -2 0 CIRCLE 10 5 20 0 40 1");
    EXPECT_NEAR(area(slot.region), 40 + 3 * kPi, 1e-9);
    EXPECT_EQ(slot.region.loops[0].size() + slot.region.loops[1].size(), 6U);
    expectShape(dxf("0 LWPOLYLINE 90 2 70 1 10 0 20 0 42 1 10 4 20 0"), 2 * kPi, {0, -2}, {4, 0});
    expectShape(dxf("0 POLYLINE 70 1 0 VERTEX 10 0 20 0 42 -1 0 VERTEX 10 9 20 9 70 16 0 VERTEX 10 4,0 20 0 0 SEQEND"),
                2 * kPi, {0, 0}, {4, 2});
}

TEST(Dxf, MirrorsWhatIsExtrudedDownward) {
    expectShape(dxf("0 ARC 10 5 20 0 40 2 50 0 51 90 230 -1 " + dxfLines({{-7, 0}, {-5, 0}, {-5, 2}})), kPi, {-7, 0},
                {-5, 2});
    expectShape(dxf("0 ELLIPSE 10 5 20 0 11 4 21 0 40 0.5 41 0 42 3.14159265 230 -1 " + dxfLines({{1, 0}, {9, 0}})),
                4 * kPi, {1, -2}, {9, 0});
}

TEST(Dxf, FollowsSplinesWithinTheTolerance) {
    expectShape(
        dxf("0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678 41 1 10 9 20 0 10 9 20 9 10 0 20 9 " +
            dxfLines({{0, 9}, {0, 0}, {9, 0}})),
        81 * kPi / 4, {0, 0}, {9, 9});
    // Through four points of a circle, the periodic cubic has handles of half the radius.
    expectShape(dxf("0 SPLINE 70 1 71 3 11 10 21 0 11 0 21 10 11 -10 21 0 11 0 21 -10"), 305, {-10, -10}, {10, 10});
}

TEST(Dxf, PlacesNestedInserts) {
    const std::string blocks =
        "0 SECTION 2 BLOCKS 0 BLOCK 2 Half 10 1 20 0 0 LWPOLYLINE 70 1 10 0 20 0 42 -1 10 2 20 0 0 ENDBLK "
        "0 BLOCK 2 PAIR 0 INSERT 2 HALF 10 0 20 0 70 2 44 3 0 ENDBLK 0 ENDSEC";
    const Drawing turned = dxf("0 INSERT 8 holes 2 PAIR 10 10 20 0 50 90 41 -2 42 2", blocks);
    expectShape(turned, 4 * kPi, {8, -8}, {10, 2});
    EXPECT_THAT(turned.layers, ElementsAre("holes"));
    expectShape(dxf("0 INSERT 2 HALF 41 3", blocks), 1.5 * kPi, {-3, 0}, {3, 1});
}

TEST(Dxf, ScalesByItsUnitsUnlessToldOtherwise) {
    const std::string inches = "0 SECTION 2 HEADER 9 $INSUNITS 70 1 0 ENDSEC";
    expectShape(dxf("0 CIRCLE 10 0 20 0 40 1", inches), kPi * 25.4 * 25.4, {-25.4, -25.4}, {25.4, 25.4});
    EXPECT_THAT(dxf("0 CIRCLE 10 0 20 0 40 1", inches).warnings, ElementsAre(HasSubstr("inches")));
    expectShape(dxf("0 CIRCLE 10 0 20 0 40 1", inches, {.unit = LengthUnit::Millimetre}), kPi, {-1, -1}, {1, 1});
}

TEST(Dxf, ReadsTheLayersChosenOrVisible) {
    const std::string table = "0 SECTION 2 TABLES 0 LAYER 2 Off 62 -7 0 ENDSEC";
    const std::string circles =
        "0 CIRCLE 8 A 10 0 20 0 40 3 0 CIRCLE 8 B 10 0 20 0 40 2 0 CIRCLE 8 OFF 10 0 20 0 40 1 "
        "0 CIRCLE 8 A 67 1 10 0 20 0 40 9 0 TEXT 8 A 1 note";
    const Drawing visible = dxf(circles, table);
    EXPECT_NEAR(area(visible.region), 5 * kPi, 1e-9);
    EXPECT_THAT(visible.layers, ElementsAre("A", "B", "OFF"));
    EXPECT_THAT(visible.warnings, Contains(HasSubstr("1 TEXT")));
    EXPECT_NEAR(area(dxf(circles, table, {.layers = {"a", "off"}}).region), 8 * kPi, 1e-9);
    EXPECT_THAT([&] { dxf(circles, table, {.layers = {"C"}}); }, refuses("these do: A, B, OFF"));
}

TEST(Dxf, ClosesSmallGapsAndNamesLargeOnes) {
    const std::string gapped = dxfLines({{0, 0}, {10, 0}, {10, 5}}) + dxfLines({{0, 0.2}, {0, 5}, {10.004, 5}});
    EXPECT_THAT([&] { dxf(gapped); }, refuses("a gap of 0.2 mm"));
    EXPECT_NEAR(area(dxf(gapped, "", {.gap = 0.3}).region), 49.5, 0.02);
    EXPECT_THAT(dxf(gapped, "", {.gap = 0.3}).warnings, Contains(HasSubstr("the widest 0.2 mm at (0, 0.1)")));

    Polyline2 fine;
    for (int i = 0; i <= 2000; ++i) fine.emplace_back(std::cos(i * kPi / 1000), std::sin(i * kPi / 1000));
    EXPECT_NEAR(area(dxf(dxfLines(fine)).region), kPi, 1e-4) << "lines shorter than the gap";
}

TEST(Dxf, LeavesOutTailsDividersAndCopies) {
    const Drawing drawing =
        dxf(dxfLines({{5, 0}, {5, 4}, {5, 9}}) + dxfLines({{0, 0}, {5, 0}, {8, 0}, {8, 4}, {5, 4}, {0, 4}, {0, 0}}) +
            dxfLines({{8, 4}, {8, 0}}));
    EXPECT_NEAR(area(drawing.region), 32, 1e-9);
    EXPECT_EQ(drawing.openChains.size(), 1U);
    EXPECT_THAT(drawing.warnings, Contains(AllOf(HasSubstr("open chain"), HasSubstr("(5, 9)"), HasSubstr("(5, 0)"))));
    // An island that touches its outer loop at a corner stays an island.
    EXPECT_NEAR(area(dxf(dxfLines({{0, 0}, {9, 0}, {9, 9}, {0, 9}, {0, 0}, {4, 2}, {2, 4}, {0, 0}})).region), 75, 1e-9);
}

TEST(Dxf, RefusesBrokenFilesWithThePlace) {
    EXPECT_THAT([] { dxf("0 CIRCLE 10 0 20 zero 40 1"); }, refuses("a.dxf: line 10: group 20 needs a number"));
    EXPECT_THAT([] { dxf("0 CIRCLE 10 0 20 0"); }, refuses("line 6: CIRCLE lacks its group 40"));
    EXPECT_THAT([] { dxf("0 LWPOLYLINE 90 2000000000 10 0 20 0"); }, refuses("announces"));
    EXPECT_THAT([] { dxf("0 SPLINE 71 2 40 0 10 0 20 0 10 1 20 1 10 2 20 0"); }, refuses("needs 6 knots"));
    EXPECT_THAT([] { dxf("0 INSERT 2 X"); }, refuses("that the file lacks"));
    EXPECT_THAT([] { dxf("0 INSERT 2 X", "0 BLOCK 2 X 0 INSERT 2 X 0 ENDBLK"); }, refuses("inside itself"));
    EXPECT_THAT([] { dxf("0 INSERT 2 X 70 30000 71 30000", "0 BLOCK 2 X 0 ENDBLK"); }, refuses("unfolds"));
    EXPECT_THAT([] { drawingFrom("a.dxf", "AutoCAD Binary DXF\r\n"); }, refuses("binary"));
    EXPECT_THAT([] { drawingFrom("a.dxf", ""); }, refuses("empty"));
    const std::string whole = dxfText("0 CIRCLE 10 0 20 0 40 1 0 CIRCLE 10 0 20 0 40 25");
    for (std::size_t size = 1; size < whole.find("ENDSEC"); ++size) {
        EXPECT_THROW(drawingFrom("a.dxf", whole.substr(0, size)), InputError) << size;
    }
}

TEST(Svg, DrawsTheBasicShapesWithYUp) {
    expectShape(svg(R"(<rect x="10" y="10" width="30" height="20" rx="2"/>)"), 600 - 16 + 4 * kPi, {10, 70}, {40, 90});
    expectShape(svg(R"(<ellipse cx="50%" cy="20" rx="8" ry="3"/><circle cx="50" cy="20" r="1"/>)"), 23 * kPi, {42, 77},
                {58, 83});
    expectShape(svg(R"(<polyline points="0,0 4,0 4 3"/><line x2="4" y2="3"/>)"), 6, {0, 97}, {4, 100});
}

TEST(Svg, FollowsEveryPathCommand) {
    expectShape(svg(R"(<path fill-rule="evenodd" d="m0,0 10-0v1e1H0z l4 2-2 2Z"/>)"), 94, {0, 90}, {10, 100});
    expectShape(svg(R"(<path d="M0 50Q5 40 10 50t10 0V60H0z"/>)"), 200, {0, 40}, {20, 55});
    expectShape(svg(R"(<path d="M0 50c0-4 10-4 10 0s10 4 10 0V60H0z"/>)"), 200, {0, 40}, {20, 53});
    expectShape(svg(R"(<path d="M10 50a5 5 0 105-5v5z"/>)"), 75 * kPi / 4, {10, 45}, {20, 55});
    expectShape(svg(R"(<path d="M10 50A8 4 90 0 1 14 42V50z"/>)"), 8 * kPi, {10, 50}, {14, 58});
    expectShape(svg(R"(<path d="M10 50A8 4 0 1 0 18 46V50z"/>)"), 24 * kPi, {10, 46}, {26, 54});
    expectShape(svg(R"(<path d="M10 50A2 1 0 0 1 30 50z"/>)"), 25 * kPi, {10, 50}, {30, 55});
}

TEST(Svg, AppliesTransformsClonesAndLayers) {
    const std::string body = R"svg(<defs><rect id="r" width="2" height="1"/>
        <symbol id="s" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></symbol></defs>
        <g id="one" transform="translate(10 20) rotate(90) scale(2,3)"><use href="#r" x="1"/></g>
        <g inkscape:groupmode="layer" inkscape:label="two" style="display: none"><use xlink:href="#s" width="20" height="10"/></g>
        <rect width="5" height="5" display="none"/>)svg";
    expectShape(svg(body), 12, {7, 74}, {10, 78});
    expectShape(svg(body, {.layers = {"two"}}), 25 * kPi, {5, 90}, {15, 100});
    const Drawing pixels = drawingFrom("a.svg", R"(<svg height="96"><rect width="96" height="48"/></svg>)");
    expectShape(pixels, 25.4 * 12.7, {0, 12.7}, {25.4, 25.4});
    EXPECT_THAT(pixels.warnings, ElementsAre(HasSubstr("pixels")));
}

TEST(Svg, IsReadAsItLooks) {
    const std::string square = R"(<rect width="10" height="10" fill="#000"/>)";
    const auto areaOf = [](const std::string& body) { return area(svg(body).region); };
    EXPECT_NEAR(areaOf(square + R"(<rect x="5" y="5" width="10" height="10" fill="black"/>)"), 175, 1e-6);
    EXPECT_NEAR(areaOf(R"(<rect width="99" height="99" fill="white"/>)" + square +
                       R"(<rect x="2" y="2" width="2" height="2" fill="#FFF"/>)"),
                96, 1e-6);
    EXPECT_NEAR(areaOf(R"(<path d="M0 0H10V10H0z M2 2H4V4H2z"/>)"), 100, 1e-6);
    EXPECT_NEAR(areaOf(R"(<path fill="none" stroke="red" d="M0 0H10V10H0z M2 2H4V4H2z"/>)"), 96, 1e-6);
    EXPECT_NEAR(areaOf(R"(<style>/* x */ .a, #b { display: none } g > rect.c{fill:none} rect{fill:red}</style>
        <rect class="z a" width="50" height="50"/><rect id="b" width="60" height="60"/><rect opacity="0" width="70" height="70"/>
        <g><rect class="c" width="80" height="80"/></g>)" +
                       square),
                100, 1e-6);
    EXPECT_NE(svg(R"(<circle r="5" fill="red"/>)").region.loops[0][0].bulge, 0) << "arcs are kept";
    const std::string old =
        R"(<svg inkscape:version="0.48.4" width="90" height="90"><rect width="90" height="45"/></svg>)";
    EXPECT_LT((drawingFrom("a.svg", old, {.scale = 2}).size() - Vec2(50.8, 25.4)).norm(), 1e-9);
}

TEST(Dxf, IsReadInBinary) {
    for (const std::size_t codeBytes : {1, 2}) {
        std::string bytes("AutoCAD Binary DXF\r\n\x1a\0", 22);
        const auto group = [&](char code, std::string_view value) {
            (bytes += std::string({code, 0}).substr(0, codeBytes)) += value;
        };
        const auto words = [&](char code, const std::string& value) { group(code, value + '\0'); };
        const auto number = [&](char code, double value) {
            group(code, {std::bit_cast<std::array<char, 8>>(value).data(), 8});
        };
        words(0, "SECTION"), words(2, "ENTITIES"), words(0, "CIRCLE"), group(62, {"\7\0", 2});
        number(10, 1.5), number(20, -2), number(40, 3), words(0, "ENDSEC"), words(0, "EOF");
        expectShape(drawingFrom("a.dxf", bytes), 9 * kPi, {-1.5, -5}, {4.5, 1});
        EXPECT_THAT([&] { drawingFrom("a.dxf", bytes.substr(0, bytes.size() - 18)); }, refuses("cut short"));
    }
}

TEST(Svg, RefusesBrokenFilesWithThePlace) {
    EXPECT_THAT([] { svg("\n<path d='M0 0L1 x'/>"); }, refuses("a.svg: line 2: <path>: expected a number"));
    EXPECT_THAT([] { svg("\n\n<g>"); }, refuses("line 3: broken XML"));
    EXPECT_THAT([] { svg("<g id='a'><use href='#a'/></g>"); }, refuses("inside itself"));
    EXPECT_THAT([] { svg("<text>A</text>"); }, refuses("1 text"));
}

TEST(JsonDrawing, RefusesWhatIsNoListOfLoops) {
    EXPECT_THAT([] { drawingFrom("a.json", "{\n\"loops\": [[,"); }, refuses("line 2"));
    EXPECT_THAT([] { drawingFrom("a.json", "[]"); }, refuses("expected {\"loops\""));
    EXPECT_THAT([] { drawingFrom("a.json", R"({"loops": [[[0, 0], [1, "1"]]]})"); }, refuses("loop 1, point 2"));
    EXPECT_THAT([] { drawingFrom("a.json", R"({"loops": []})"); }, refuses("no closed loop"));
}

TEST(Drawing, ComesBackAsItWasWritten) {
    const std::vector<Region> regions = {
        makeRegion({circleLoop({3, -20}, 9), rectangleLoop({Vec2(0, -22), Vec2(4, -19)})})};
    const Scratch scratch;
    for (const char* name : {"a.dxf", "a.svg", "a.json"}) {
        writeDrawing(scratch / name, regions);
        expectShape(readDrawing(scratch / name), 81 * kPi - 12, {-6, -29}, {12, -11});
    }
}

}  // namespace
}  // namespace burin::test
