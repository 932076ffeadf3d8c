#include "core/nc/read/program_file.h"

#include <fmt/format.h>

#include "core/base/file.h"
#include "core/base/number.h"
#include "tests/nc/rs274.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

const std::string kLeadIn = "G21 G90 G17\nT1 M6\nS1000 M3\nG0 Z5.\nG0 X0 Y0\nF100\n";

std::vector<Block> blocksAfterLeadIn(const std::string& text) {
    const std::vector<Block> blocks = readProgram(kLeadIn + text).program.blocks;
    return {blocks.begin() + 2, blocks.end()};
}

void expectAt(const Vec3& found, const Vec3& wanted, double within = 1e-9) {
    EXPECT_LE((found - wanted).norm(), within) << found.transpose() << " is not " << wanted.transpose();
}

TEST(GcodeReader, AgreesWithLinuxCncOnArcsCyclesAndExpressions) {
    if (!hasRs274()) GTEST_SKIP() << "needs rs274, of linuxcnc-uspace";
    expectSameAsRs274(kLeadIn + R"(G2 X10 Y10 R10
G3 X0 Y0 R-10
G18 G2 X6 Z1 R5
G3 X10 Z1 I2 K0
G19 G3 Y4 Z5 R4
G2 Y8 Z5 X12 J2 K0
G17 G2 I3
G90.1 G3 X8 Y8 I10 J8
G91.1 G91 G1 X1 Y-2
G2 X4 R2
g90 g20 g1 x 1 y -.5 z+0.3
G21 G0 Z10
G98 G81 X1 Y1 Z-3 R2
X5
G99 G83 X9 Z-4 R1 Q2
Y7
G73 X3 Z-4 R3 Q1.5
G80
G0 Z8
G98 G85 X4 Z-1 R1
G80
G91 G99 G82 X2 Z-3 R-5 P1 L3
G90 G80
#1 = 2 #<a b> = [3 * 4 ** 0.5 - 1]
#2 = 1
#1 = 7 G1 X#1 Y-#<AB> Z##2
X[ATAN[1]/[1] MOD 7] Y[SIN[30] + FIX[-1.5] * ABS[-2]] Z[[1 LT 2] AND [#1 EQ 7]]
M2
)");
}

TEST(GcodeReader, AgreesWithLinuxCncOnTheCorpus) {
    BURIN_NEEDS_SHARED();
    if (!hasRs274()) GTEST_SKIP() << "needs rs274, of linuxcnc-uspace";
    for (const char* name : {"cameo_relief.nc", "fusion_grbl_sheep_tile.nc", "injection_mould_inch.nc",
                             "linuxcnc_3D_Chips.ngc", "vectric_terrain_breckenridge.cnc"}) {
        SCOPED_TRACE(name);
        const std::filesystem::path path = sharedPath("corpus/nc") / name;
        EXPECT_GT(readProgramFile(path).program.blocks.size(), 4000);
        std::string text = readFile(path);
        // Two things at which rs274 would stop: a feed move before any F, and G50.
        if (const std::size_t at = text.find("G1 X77.219 Y29.85\n"); at != std::string::npos) text.insert(at, "F1 ");
        if (const std::size_t at = text.find(" G50 "); at != std::string::npos) text.erase(at, 4);
        expectSameAsRs274(text, {.homes = true});
    }
}

TEST(GcodeReader, SkipsTheLeaderAndTakesAnyLineEnd) {
    for (const std::string end : {"\n", "\r\n", "\r"}) {
        const ProgramReading reading = readProgram(fmt::format(
            "Mould insert, rev. B{0}%{0}O0012 (A (B)){0}G0 X1. Y2.{0}G43 H1 Z3.;{0}G4 X2.{0}G1 X4 F9.{0}M30{0}X9.{0}%",
            end));
        ASSERT_EQ(reading.program.blocks.size(), 2);
        EXPECT_TRUE(reading.sources[0].approach);
        expectAt(reading.program.blocks[0].from, {1, 2, 3});
        EXPECT_EQ(reading.program.blocks[1].line, 7);
        EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr("Line 7: a coordinate has no decimal point")));
    }
}

TEST(GcodeReader, HomingPassesItsPointAndForgetsThePlace) {
    const std::vector<Block> blocks = blocksAfterLeadIn("G28 Z-1.\nG0 X7. Y8.\nZ2.\nG53 X0\n");
    ASSERT_EQ(blocks.size(), 3);
    expectAt(blocks[0].move.to, {0, 0, -1});
    expectAt(blocks[1].from, {7, 8, 2});
    EXPECT_FALSE(blocks[2].located);
    EXPECT_EQ(blocks[2].move.to.z(), 2);
}

TEST(GcodeReader, HelixOfSeveralTurnsKeepsItsPitch) {
    const std::vector<Block> blocks = blocksAfterLeadIn("G3 X4 Z0 I2 P3\n");
    ASSERT_EQ(blocks.size(), 3);
    expectAt(blocks[0].move.to, {0, 0, 3});
    expectAt(blocks[1].move.to, {0, 0, 1});
}

TEST(GcodeReader, WhatCouldMoveTheToolUnseenIsRefusedWithItsLine) {
    for (const std::string line :
         {"G0 A10",   "G0 U1",         "G5.1 X1 I1 J1", "o100 sub", "G68 I1 R9", "G51 P0",      "G10 L2 P12",
          "G6.2 X1",  "G1 X[1/0]",     "G1 X1 R2",      "G2 X9 R1", "G2 X9 I1",  "G1 X1 (open", "G1 X1 X2",
          "G0 G1 X1", "G83 Z-9 R1 Q0", "G1 X1e3",       "G1 X1,5",  "G1 X1.2.3", "GOTO 10"})
        EXPECT_THAT([&] { readProgram(kLeadIn + line + "\nM2\n"); }, refuses("line 7: ")) << line;
    EXPECT_THAT([&] { readProgram("G91 G0 X5\n"); }, refuses("line 1: X moves by an increment"));
    EXPECT_THAT([&] { readProgram(kLeadIn + "G1 X" + std::string(5000, '[')); }, refuses("nested too deeply"));
    EXPECT_THAT([&] { readProgram(""); }, refuses("nothing in it moves"));
    EXPECT_EQ(readProgram(kLeadIn + "G41 D1 G1 X1", {.zeroCompensation = true}).warnings.size(), 1);
}

TEST(GcodeReader, OwnProgramsAreHeldToLess) {
    for (const std::string line : {"g1 x1", "G91 X1", "G1 X[1]", "G2 X2 R1", "G28", "G64", "/G1 X1", "G0 A0", "M4"})
        EXPECT_THAT([&] { readGcode(kLeadIn + line); }, refuses("line 7: ")) << line;
    const Program turned = readGcode(kLeadIn + "G0 A30 C-90\nG1 X1\n", {.rotary = true});
    expectAt(turned.blocks[2].rotaryFrom, Vec3::Zero());
    expectAt(turned.blocks[2].rotaryTo, {30, 0, -90});
    expectAt(turned.blocks[3].rotaryFrom, {30, 0, -90});
}

TEST(AptReader, ReadsCirclesAxesCuttersAndContacts) {
    const ProgramReading reading = readProgram(R"(UNITS / INCHES
CUTTER/0.5,0.25
LOADTL/4
RAPID
GOTO / 1, 0, $
  0
FEDRAT/10,IPM
CIRCLE/0,0,0,0,0,-1,1
GOTO/0,1,0 $$ 0,1.25,0.25
goto/0,1,1,0,3,4
GOTO/0,2,1
)");
    const std::vector<Block>& blocks = reading.program.blocks;
    ASSERT_EQ(blocks.size(), 4);
    EXPECT_EQ(reading.cutters.at(4), parseTool("ball:12.7"));
    EXPECT_EQ(blocks[0].move.kind, MoveKind::Rapid);
    EXPECT_EQ(blocks[1].line, 8);
    EXPECT_EQ(blocks[1].move.feed, 254);
    EXPECT_NEAR(sweepOf(blocks[1].from, blocks[1].move), -1.5 * kPi, 1e-9);
    expectAt(reading.contacts[1].point.value(), Vec3(0, 1.25, 0.25) * 25.4);
    expectAt(blocks[3].move.axis, {0, 0.6, 0.8});
}

TEST(AptReader, TiltedCircleStaysOnItsCircle) {
    const std::vector<Block> blocks = readProgram("GOTO/5,0,0\nCIRCLE/0,0,0,0,0.6,0.8\nGOTO/-5,0,0\n").program.blocks;
    ASSERT_GT(blocks.size(), 50);
    for (const Block& block : blocks) {
        EXPECT_NEAR(block.move.to.norm(), 5, 1e-9);
        EXPECT_NEAR(block.move.to.dot(Vec3(0, 0.6, 0.8)), 0, 1e-9);
        EXPECT_GT(block.move.to.y(), -1e-9);
    }
}

TEST(AptReader, DrillsAndBringsSystemsTogether) {
    const std::vector<Block> blocks = readProgram(R"(MSYS/0,0,0,1,0,0,0,1,0
GOTO/0,0,20
CYCLE/DRILL,FEDTO,-7,RAPTO,2,MMPM,50
GOTO/3,0,1
CYCLE/OFF
MSYS/10,0,0,0,1,0,0,0,1
GOTO/1,2,3
)")
                                          .program.blocks;
    ASSERT_EQ(blocks.size(), 6);
    expectAt(blocks[3].from, {3, 0, 3});
    expectAt(blocks[3].move.to, {3, 0, -6});
    expectAt(blocks[5].move.to, {13, 1, 2});
    expectAt(blocks[5].move.axis, {1, 0, 0});
}

TEST(AptReader, WhatCouldMoveTheToolUnseenIsRefusedWithItsLine) {
    for (const std::string record : {"ROTABL/90", "TRANS/1,0,0", "GOTO/1,2", "GOTO/P1", "INSERT/G0 Z-5", "CYCLE/THREAD",
                                     "CIRCLE/1,0,0,0,0,1", "GOTO/0,0,0,0,0,0", "TRNTYP/LOCAL"})
        EXPECT_THAT([&] { readProgram("GOTO/0,0,0\n" + record + "\n"); }, refuses("line 2: ")) << record;
}

TEST(ProgramFile, ReadsAllOfTheCorpus) {
    BURIN_NEEDS_SHARED();
    for (const auto& entry : std::filesystem::directory_iterator(sharedPath("corpus/cl"))) {
        const ProgramReading reading = readProgramFile(entry.path());
        EXPECT_GT(reading.program.blocks.size(), 300) << entry.path();
        for (const Block& block : reading.program.blocks) ASSERT_TRUE(reading.cutters.contains(block.tool));
    }
    for (const auto& entry : std::filesystem::directory_iterator(sharedPath("corpus/nc")))
        EXPECT_GT(readProgramFile(entry.path()).program.blocks.size(), 300) << entry.path();
    EXPECT_EQ(readProgramFile(sharedPath("corpus/nc/injection_mould_inch.nc")).cutters.at(8), parseTool("ball:3.175"));
}

}  // namespace
}  // namespace burin::test
