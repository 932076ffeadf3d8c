// What hand-written programs use of each control's language. The places are worked out from the manuals' rules.
#include <fmt/format.h>

#include "core/base/number.h"
#include "core/nc/read/program_file.h"
#include "core/nc/read/tool_comments.h"
#include "core/verify/compensation.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

const std::string kTapeStart = "%\nO1\nG21 G90 G17 G54\nT1 M6\nS900 M3 F100.\nG0 X0 Y0\nZ5.\n";
const std::string kSiemensStart = "G710 G90 G17 G54\nT1 M6\nS900 M3 F100\nG0 X0 Y0\nZ5\n";
const std::string kKlartextStart = "BEGIN PGM A MM\nTOOL CALL 1 Z S900 F100\nL X+0 Y+0 R0 FMAX M3\nL Z+5 FMAX\n";

/// Where each feed move ends, as "x y z".
std::string feedsOf(const Program& program) {
    std::vector<std::string> ends;
    for (const Block& block : program.blocks)
        if (const Vec3& to = block.move.to; block.move.kind != MoveKind::Rapid)
            ends.push_back(
                fmt::format("{} {} {}", formatNumber(to.x(), 3), formatNumber(to.y(), 3), formatNumber(to.z(), 3)));
    return fmt::format("{}", fmt::join(ends, ", "));
}

std::string feedsOf(const std::string& text, const GcodeOptions& options = {}) {
    return feedsOf(readProgram(text, options).program);
}

TEST(Macros, CallsLoopsAndBranchesAreFollowed) {
    EXPECT_EQ(feedsOf(kTapeStart + "M98 P20002\nM97 P50 L2\nM30\nN50 G91 G1 Y1.\nM99\nO0002\nG91 G1 X2.\nM99\n%"),
              "2 0 5, 4 0 5, 4 1 5, 4 2 5");
    EXPECT_EQ(feedsOf(kTapeStart + "#1=0\nWHILE [#1 LT 2] DO1\n#1=#1+1\nG1 X#1\nEND1\nN5 #1=#1*2\nIF [#1 LT 7] GOTO 5\n"
                                   "IF [#1 EQ 8] THEN #2=FIX[-2.5]\nY#1 Z#2\nGOTO9\nX99.\nN9 M30"),
              "1 0 5, 2 0 5, 2 8 -2");
    // Y is left out of the call, so its word is dropped; #1 is the caller's own again afterward.
    EXPECT_EQ(feedsOf(kTapeStart +
                      "#1=7\nG0 Y3.\nG65 P9 A2. X4.\nG1 X#1\nM30\nO9\nIF [#25 NE #0] GOTO 1\nG1 X#24 Y#25 Z#1\nN1 M99"),
              "4 3 2, 7 3 2");
    EXPECT_EQ(feedsOf(kTapeStart + "G66 P9 Z-1.\nX1.\nX2.\nG67\nX3.\nM30\nO9\nG1 Z#26\nG0 Z5.\nM99"), "1 0 -1, 2 0 -1");
    EXPECT_FALSE(readProgram(kTapeStart + "M97 P5 L2\nM30\nN5 G1 X1.\nM99").sources.back().plain);
}

TEST(Macros, WhatWouldNeverEndIsRefused) {
    EXPECT_THAT([] { readProgram(kTapeStart + "N1 GOTO 1"); },
                refuses("line 8: its loops and calls repeat over two million"));
    EXPECT_THAT([] { readProgram(kTapeStart + "M98 P1"); }, refuses("nested more than 20 deep"));
    EXPECT_THAT([] { readProgram(kTapeStart + "GOTO 7"); }, refuses("no line N7"));
    EXPECT_THAT([] { readProgram(kTapeStart + "WHILE [0] DO1"); }, refuses("no ENDWHILE closes it"));
    EXPECT_THAT([] { readProgram(kKlartextStart + "LBL 1\nFN 9: IF +0 EQU +0 GOTO LBL 1"); }, refuses("two million"));
    EXPECT_THAT([] { readProgram(kSiemensStart + "TOP: GOTOB TOP"); }, refuses("two million"));
}

TEST(Macros, WhatOnlyTheControlKnowsIsListedUntilItIsGiven) {
    const std::string text = "$H\n" + kTapeStart.substr(2) + "M51\nM123\nG65 P9832\nG1 X[#500+1]\nG55\nG1 X0\nM30";
    EXPECT_THAT(readProgram(text).unchecked, ElementsAre(HasSubstr("M123"), HasSubstr("O9832 is not in the file"),
                                                         HasSubstr("#500"), HasSubstr("G55")));
    const ProgramReading told = readProgram(text, {.values = parseControlValues("g55 = 120,0,-2; #500=4")});
    EXPECT_EQ(feedsOf(told.program), "5 0 5, 120 0 5");
    EXPECT_EQ(told.unchecked.size(), 2);
    EXPECT_THAT([] { parseControlValues("G55=1,2"); }, refuses("write it as G55=120,0,0"));
}

TEST(Frames, ShiftTurnScaleAndMirrorTheProgram) {
    EXPECT_EQ(feedsOf(kTapeStart + "G52 X10.\nG68 X0 Y0 R90.\nG1 X2. Y0\nG69\nG52 X0\nX1. Y1."), "10 2 5, 1 1 5");
    EXPECT_EQ(feedsOf(kTapeStart + "G51 X1. Y1. Z5. P2000\nG1 X3. Y1.\nG50\nG16 X10. Y30.\nG91 Y60.\nG15"),
              "5 1 5, 8.66 5 5, 0 10 5");
    const Block mirrored = readProgram(kTapeStart + "G51.1 X0\nG2 X4. R2.").program.blocks.back();
    EXPECT_EQ(mirrored.move.to, Vec3(-4, 0, 5));
    EXPECT_EQ(mirrored.move.curve, Curve::Anticlockwise);
    const ProgramReading set = readProgram(
        "O1\nG21 G90 G10 L2 P1 X-300. Y-9. Z-9.\nG10 L20 P3 X-250. Y-9. Z-9.\nG0 X0 Y0 Z5.\nG154 P3\nG1 X1. F9.");
    EXPECT_EQ(feedsOf(set.program), "51 0 5");
    EXPECT_THAT(set.unchecked, IsEmpty());
}

TEST(HaasCodes, PatternsPocketsAndCornersAreExpanded) {
    EXPECT_EQ(feedsOf(kTapeStart + "G81 R1. Z-2. L0\nG70 I10. J90. L2\nG72 I3. J0 L2\nG80"),
              "0 10 -2, 0 -10 -2, 0 -10 -2, 3 -10 -2");
    const ProgramReading pocket = readProgram(kTapeStart + "G13 I10. D1 Z-1.", {.values = {.radii = {{1, 3}}}});
    EXPECT_EQ(feedsOf(compensated(pocket.program, {}).program), "0 0 -1, 7 0 -1, 7 0 -1, 0 0 -1");
    EXPECT_EQ(feedsOf(kTapeStart + "G1 X10. ,R2.\nY10. ,C1.\nX0"), "8 0 5, 10 2 5, 10 9 5, 9 10 5, 0 10 5");
    EXPECT_EQ(feedsOf(kTapeStart + "G28 G91 Z0\nG90 G76 X1. Y2. R1. Z-3. Q0.1\nG88 X4. R1. Z-2."), "1 2 -3, 4 2 -2");
}

TEST(Compensation, StartsSquareToTheNextMoveOnAFanuc) {
    const std::string moves = "G10 L12 P1 R2.\nG41 D1 G1 X10.\nY10.\nG40 X0\n";
    EXPECT_EQ(feedsOf(compensated(readProgram(kTapeStart + moves).program, {}).program), "8 0 5, 8 10 5, 0 10 5");
}

TEST(SiemensCode, FramesJumpsAndPatternsAreFollowed) {
    EXPECT_EQ(feedsOf(kSiemensStart + "TRANS X10\nAROT RPL=90\nG1 X=2*(R1+1) Y0\nTRANS\nX1 Y=SIN(30)\nM30"),
              "10 2 5, 1 0.5 5");
    EXPECT_EQ(feedsOf(kSiemensStart +
                      "R1=0\nTOP: R1=R1+1\nG1 X=R1\nIF R1<2 GOTOB TOP\nSTART:\nY=IC(1)\nSTOP:\n"
                      "REPEAT START STOP P=2\nWHILE R1<3\nIF R1==2\nZ1\nELSE\nZ9\nENDIF\nR1=3\nENDWHILE\nL7 P2\nM30\n"
                      "%_N_L7_SPF\nZ=IC(-1)\nM17"),
              "1 0 5, 2 0 5, 2 1 5, 2 2 5, 2 3 5, 2 3 1, 2 3 0, 2 3 -1");
    EXPECT_EQ(feedsOf(kSiemensStart + "MCALL CYCLE82(5,0,1,-3,,1)\nHOLES2(0,0,10,0,0,2)\nMCALL\nG0 X1\nM30"),
              "10 0 -3, -10 0 -3");
    EXPECT_THAT(readProgram(kSiemensStart + "POCKET3(1,2,3)\nM27\nM30").unchecked,
                ElementsAre(HasSubstr("POCKET3"), HasSubstr("M27")));
}

TEST(KlartextCode, ParametersLabelsAndCyclesAreFollowed) {
    EXPECT_EQ(
        feedsOf(kKlartextStart +
                "FN 0: Q1 = +2\nQ2 = Q1 * 3 + SQRT 16\nLBL 1\nL IX+Q1 FQ2\nCALL LBL 1 REP 1\nCALL LBL \"UP\"\n"
                "FN 11: IF +Q2 GT +9 GOTO LBL 3\nL Z-9\nLBL 3\nM30\nLBL \"UP\"\nL Y-Q2 F AUTO\nLBL 0\nEND PGM A MM"),
        "2 0 5, 4 0 5, 4 -10 5");
    EXPECT_EQ(
        feedsOf(
            kKlartextStart +
            "CYCL DEF 7.0 DATUM SHIFT\nCYCL DEF 7.1 X+10\nCYCL DEF 10.0 ROTATION\nCYCL DEF 10.1 ROT+90\nL X+2 Y+0 F9"),
        "10 2 5");
    EXPECT_EQ(feedsOf(kKlartextStart + "L X+10 F9\nRND R2\nL Y+10\nCT X+0 Y+10\nCC X+0 Y+0\nLP PR+5 PA+180"),
              "8 0 5, 10 2 5, 10 10 5, 0 10 5, -5 0 5");
    EXPECT_EQ(feedsOf(kKlartextStart +
                      "CYCL DEF 205 PECK Q200=2 Q201=-4 Q206=50 Q203=+0 Q204=5\n"
                      "CYCL DEF 221 GRID Q225=+1 Q226=+1 Q237=+2 Q238=+3 Q242=2 Q243=2 Q224=+0 Q200=2 Q203=-1 Q204=5"),
              "1 1 -5, 3 1 -5, 3 4 -5, 1 4 -5");
    const Block named = readProgram(kKlartextStart + "TOOL CALL \"MILL\" Z S1\nTOOL CALL \"DRILL\" Z S1\nL X+9 RL F9")
                            .program.blocks.back();
    EXPECT_EQ(named.tool, 2);
    EXPECT_EQ(named.side, 1);
}

TEST(AptSpline, AQuarterCircleIsFollowedInBothSpellings) {
    const std::string points = "CNTRL/10,10,0,0.70710678\nCNTRL/0,10,0\nGOTO/0,10,5\n";
    for (const std::string knots : {"KNOT/1\n", "KNOT/0,0,0,1,1,1\n", "KNOT/0,0,0,1,1,1\nCNTRL/10,0,0\n"}) {
        const std::vector<Block> blocks = readProgram("GOTO/10,0,0\nNURBS/\n" + knots + points).program.blocks;
        ASSERT_GT(blocks.size(), 50) << knots;
        for (const Block& block : blocks) EXPECT_NEAR(xy(block.from + block.move.to).norm() / 2, 10, 0.0003);
        EXPECT_LT((blocks.back().from - Vec3(0, 10, 0)).norm(), 1e-9);
    }
    EXPECT_THAT([&] { readProgram("GOTO/10,0,0\nNURBS/\nKNOT/1,2,3,4,5\n" + points); }, refuses("knots of a NURBS"));
}

TEST(ToolComments, TheUsualWordsGiveTheCutter) {
    for (const auto& [words, unit, spec] :
         {std::tuple("T3| 1/2 FLAT ENDMILL|H0|XY STOCK TO LEAVE - -.0005", 25.4, "flat:12.7"),
          {" 10. BALL ENDMILL TOOL - 4 DIA. OFF. - 4 LEN. - 4 DIA. - 10.", 1, "ball:10"},
          {R"(1/4" DIA. X .032" RADIUS 2 FLUTE STUBBY BULLNOSE E.M.)", 25.4, "bull:6.35:0.8128"},
          {"1/4\" 2 FLUTE E.M. WITH .020\" X 45\xB0 CHAMFERS", 25.4, "cone:6.35:90:5.334"},
          {"1/4\" X .093\" CORNER ROUNDING E.M.", 25.4, "none"},
          {"#30 DRILL", 25.4, "drill:3.2639"},
          {"LET. B DRILL", 25.4, "drill:6.0452"},
          {"TC: 6mm Ball End", 25.4, "ball:6"},
          {"1 = End Mill {0.25 inch}", 1, "flat:6.35"},
          {"V-Bit (60 deg 0.5\")", 1, "cone:12.7:60"},
          {"TOOL: T1 = 10.0 dia. ENDMILLM1000:REG", 1, "flat:10"}}) {
        const std::optional<Tool> tool = toolInWords(words, unit);
        EXPECT_EQ(tool ? specOf(*tool) : "none", spec) << words;
    }
    EXPECT_FALSE(toolInWords("ROUGH .134 DEEP STEP", 25.4));
    const ProgramReading reading =
        readProgram("G21\n(TC: 5mm Endmill)\nM6 T2\nG0 X0 Y0 Z5\n(6MM BALL LEFT THIS)\nX1\nM6 T3\nX2");
    EXPECT_EQ(reading.cutters.at(2), parseTool("flat:5"));
    EXPECT_FALSE(reading.cutters.contains(3));
    EXPECT_THAT(reading.guesses.at(2), HasSubstr("5mm Endmill"));
}

}  // namespace
}  // namespace burin::test
