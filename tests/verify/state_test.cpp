#include "core/nc/read/program_file.h"
#include "core/verify/compensation.h"
#include "core/verify/verify.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Field;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// A 20 mm square block with its top at Z0, and three Ø6 flat cutters.
struct StateBench {
    explicit StateBench(TriangleMesh part = cuboid({-10, -10, -10}, {10, 10, 0})) : mesh(std::move(part)), tree(mesh) {
        for (const int number : {1, 2, 3}) scene.tools[number] = parseTool("flat:6");
    }

    Proof proof(const std::string& text, std::optional<NcLanguage> control = {}) const {
        return verify(readProgram(text, {.control = control}), scene).proof;
    }

    /// Each as its key and line, such as "low-change 7".
    std::vector<std::string> findings(const std::string& text, std::optional<NcLanguage> control = {}) const {
        std::vector<std::string> told;
        for (const Finding& finding : proof(text, control).findings)
            told.push_back(fmt::format("{} {}", keyOf(finding.kind), finding.line));
        return told;
    }

    TriangleMesh mesh;
    HeightTree tree;
    VerifyScene scene{.part = &mesh, .tree = &tree};
};

/// Four lines that skim the block's top and rise.
const std::string kSkim = "G0 X-20. Y0. Z4.\nG1 Z0. F200.\nX20.\nG0 Z4.\n";
const std::string kKlartextSkim = "L X-20 Y+0 Z+4 FMAX\nL Z+0 F200\nL X+20\nL Z+4 FMAX\n";
const std::string kAptSkim = "RAPID\nGOTO/-20,0,4\nGOTO/-20,0,0\nGOTO/20,0,0\nRAPID\nGOTO/20,0,4\n";

TEST(MachineState, ACutNeedsTheSpindleTurningForwardInEachLanguage) {
    const StateBench bench;
    for (const auto& [text, found] : std::initializer_list<std::pair<std::string, std::string>>{
             {"T1 M6\nS900 M4\n" + kSkim, "spindle-reversed 4"},
             {"T1 M6\nS900 M3\n" + kSkim + "T2 M6\n" + kSkim, "spindle-off 9"},
             {"T1 M6\nM3\n" + kSkim, "spindle-off 4"},
             {"G710 T1 M6\nS900 M4\n" + kSkim, "spindle-reversed 4"},
             {"BEGIN PGM A MM\nTOOL CALL 1 Z S900\nM14\n" + kKlartextSkim, "spindle-reversed 5"},
             {"BEGIN PGM A MM\nTOOL CALL 1 Z S900\nM3\nTOOL CALL 2 Z\n" + kKlartextSkim, "spindle-off 6"},
             {"SPINDL/RPM,900,CCLW\n" + kAptSkim, "spindle-reversed 4"},
             {"SPINDL/900,CCLW\nSPINDL/OFF\nSPINDL/ON\n" + kAptSkim, "spindle-reversed 6"},
             {"SPINDL/0\n" + kAptSkim, "spindle-off 4"},
             {"SPINDL/900\n" + kAptSkim + "LOADTL/2\n" + kAptSkim, "spindle-off 11"}})
        EXPECT_THAT(bench.findings(text), ElementsAre(found)) << text;
    for (const std::string& text : {"T1 M6\nS900 M4\nM3\n" + kSkim, kAptSkim + "LOADTL/2\n" + kAptSkim,
                                    "SPINDL/900\n" + kAptSkim + "SPINDL/800\nLOADTL/2\n" + kAptSkim,
                                    "BEGIN PGM A MM\nTOOL CALL 1 Z S900\nM3\n" + kKlartextSkim + "L X+0 F200 M5\n"})
        EXPECT_THAT(bench.findings(text), IsEmpty()) << text;
}

TEST(MachineState, APauseStopsTheSpindleUnlessTheControlIsKnownNotTo) {
    const StateBench bench;
    const std::string text = "T1 M6\nS900 M3\nM0\n" + kSkim;
    EXPECT_THAT(bench.findings(text), ElementsAre("spindle-off 5"));
    EXPECT_THAT(bench.findings(text, NcLanguage::LinuxCnc), IsEmpty());
}

TEST(MachineState, TappingIsNoFault) {
    const StateBench bench;
    const std::string over = "T1 M6\nG0 X30. Y0. Z4.\n", hole = " Z-5. R2. F300.\nG80\n";
    for (const std::string& text :
         {over + "S300 M4\nG74" + hole, over + "M29 S300\nG84" + hole, over + "S300\nG84" + hole,
          over + "S300 M3\nG1 Z-5. F300.\nM4\nZ2.\n",
          std::string("SPINDL/300,CCLW\nCYCLE/TAP,FEDTO,5,RAPTO,2,MMPM,300\nGOTO/30,0,0\nCYCLE/OFF\n")})
        EXPECT_THAT(bench.findings(text), IsEmpty()) << text;
    EXPECT_THAT(bench.findings(over + "S300\nG84" + hole, NcLanguage::Fanuc), ElementsAre("spindle-off 4"));
    EXPECT_THAT(bench.findings(over + "S300 M4\nG81" + hole), ElementsAre("spindle-reversed 4"));
}

TEST(MachineState, TheLengthOffsetMustBeTheToolsOwn) {
    const StateBench bench;
    const std::string first = "T1 M6\nG43 H1 S900 M3\n" + kSkim, second = "T2 M6\nS900 M3\n";
    const std::string siemens = "G710 T1 M6\nD1 S900 M3\n" + kSkim;
    for (const std::string& text :
         {first + second + "G43 H1\n" + kSkim, first + "G49\n" + second + kSkim, first + second + "\n" + kSkim,
          first + second + "G43 H0\n" + kSkim, first + second + "G43\n" + kSkim, first + "\n\nH2\n" + kSkim,
          siemens + "SUPA G0 Z0 D0\n" + second + kSkim, siemens + "\n\nD0\n" + kSkim})
        EXPECT_THAT(bench.findings(text), ElementsAre("length-offset 10")) << text;
    EXPECT_THAT(bench.findings("T1 M6\nS900 M3\n" + kSkim + second + "G43 H2\n" + kSkim),
                ElementsAre("length-offset 3"));
    EXPECT_THAT(bench.findings("LOAD/TOOL,2,ADJUST,1\n" + kAptSkim), ElementsAre("length-offset 3"));

    for (const std::string& text :
         {"G49\nT1 M6\nS900 M3\n" + kSkim + second + kSkim, first + second + "G0 X0. Y0.\nG43 H2 Z4.\n" + kSkim,
          first + "G49\nG91 G28 Z0.\n", "T1 G43 M6\nS900 M3\n" + kSkim + "T2 M6 G43\nM3\n" + kSkim,
          "G710 SUPA G0 Z0 D0\n" + second + kSkim, siemens + second + kSkim, "LOAD/TOOL,2,ADJUST,2\n" + kAptSkim})
        EXPECT_THAT(bench.findings(text), IsEmpty()) << text;
    EXPECT_THAT(bench.findings(first + second + "G43\n" + kSkim, NcLanguage::LinuxCnc), IsEmpty());
}

TEST(MachineState, NoToolIsChangedInTheWork) {
    const StateBench bench;
    const std::string down = "T1 M6\nS900 M3\nG0 X13. Y0. Z4.\nG1 Z-2. F200.\n";
    const std::string klartext = "BEGIN PGM A MM\nTOOL CALL 1 Z S900\nL X+13 Y+0 Z+4 FMAX M3\nL Z-2 F200\n";
    const std::string apt = "LOADTL/1\nRAPID\nGOTO/13,0,4\nGOTO/13,0,-2\n";
    for (const std::string& text :
         {down + "T2 M6\nG0 Z4.\n", down + "T0 M6\n", "T1" + down.substr(5) + "T2\nM0\nG0 Z4.\n",
          "G710 " + down + "T2 M6\n", klartext + "TOOL CALL 2 Z\n", apt + "LOADTL/2\n"}) {
        const Proof proof = bench.proof(text);
        ASSERT_EQ(proof.findings.size(), 1U) << text;
        EXPECT_EQ(proof.findings[0].kind, FindingKind::LowChange);
        EXPECT_GE(proof.findings[0].line, 5);
        EXPECT_EQ(proof.findings[0].depth, 2);
    }
    for (const std::string& text :
         {down + "T2\nG91 G28 Z0. M6\n", down + "G53 G0 Z0.\nT2 M6\n", down + "T1 M6\n", down + "X60.\nT2 M6\n",
          klartext + "L Z-1 FMAX M91\nTOOL CALL 2 Z\n", klartext + "TOOL CALL 1 Z S500\n", apt + "GOHOME\nLOADTL/2\n"})
        EXPECT_THAT(bench.findings(text), IsEmpty()) << text;
    EXPECT_THAT(bench.findings(down + "T2 M6\nG0 Z4.\n", NcLanguage::Haas), IsEmpty());
}

TEST(MachineState, AChangeLeavesRoomForTheLongestTool) {
    StateBench bench;
    const auto changingAt = [](double height) {
        return fmt::format("T1 M6\nS900 M3\n{0}G0 Z{1}\nT2 M6\nM3\n{0}", kSkim, height);
    };
    EXPECT_THAT(bench.proof(changingAt(20)).unchecked,
                Contains(Field(&Omission::text, HasSubstr("T1 has no stick-out"))));
    bench.scene.tools = {{1, parseTool("flat:6,stickout=20,holder=25")},
                         {2, parseTool("flat:6,stickout=45,holder=25")}};
    EXPECT_THAT(bench.findings(changingAt(20)), ElementsAre("low-change 8"));
    EXPECT_EQ(bench.proof(changingAt(20)).findings.at(0).depth, 5);
    EXPECT_THAT(bench.findings(changingAt(26)), IsEmpty());
    bench.scene.fixtures = cuboid({30, 30, 0}, {40, 40, 3});
    EXPECT_THAT(bench.findings(changingAt(26)), ElementsAre("low-change 8"));
}

TEST(ControlDefaults, KIsNoRepeatCountOnAHaas) {
    const StateBench bench;
    const auto drilling = [](std::string_view words) {
        return fmt::format("T1 M6\nS900 M3\nG0 X0. Y0. Z9.\nG98 {} Z-2. R1. F100.\nG80\n", words);
    };
    for (const char* const words : {"G73 Q0.5 K0.8", "G73 Q0.5 K0", "G83 I1. J0.2 K0.4"}) {
        EXPECT_NEAR(bench.proof(drilling(words)).gouge, 2, 1e-3) << words;
        EXPECT_NEAR(bench.proof(drilling(words), NcLanguage::Haas).gouge, 2, 1e-3) << words;
    }
    EXPECT_TRUE(bench.proof(drilling("G73 Q0.5 K0"), NcLanguage::Fanuc).safe());
    EXPECT_THAT([&] { bench.proof(drilling("G73 Q0.5 K0.8"), NcLanguage::Fanuc); }, refuses("number of repeats"));

    const std::string row = "T1 M6\nS900 M3\nG0 X30. Y0. Z9.\nG91 G98 G73 X5. Z-2. R-1. Q1. K3 F100.\n";
    EXPECT_EQ(readProgram(row, {.control = NcLanguage::Fanuc}).program.blocks.back().move.to.x(), 45);
    EXPECT_EQ(readProgram(row, {.control = NcLanguage::Haas}).program.blocks.back().move.to.x(), 35);
    EXPECT_EQ(bench.proof(row).unchecked.at(0).kind, Omission::Kind::Control);
}

TEST(ControlDefaults, ACycleThatStatesNoReturnTakesTheLowerUnlessTheControlIsKnown) {
    const StateBench bench;
    const std::string text = "T1 M6\nS900 M3\nG0 X-30. Y0. Z20.\nG81 Z-8. R-4. F100.\nX30.\nG80\n";
    for (const std::optional<NcLanguage> control : {std::optional<NcLanguage>(), std::optional(NcLanguage::LinuxCnc)})
        EXPECT_EQ(bench.proof(text, control).findings.at(0).line, 5);
    EXPECT_THAT(bench.findings(text, NcLanguage::Fanuc), IsEmpty());
    EXPECT_THAT(bench.findings(text, NcLanguage::Haas), IsEmpty());
    EXPECT_THAT(bench.findings("G98 " + text), IsEmpty());
}

TEST(ControlDefaults, D0IsTheLoadedToolOnLinuxCnc) {
    const StateBench bench;
    const auto alongTheWall = [](std::string_view code, double y) {
        return fmt::format("T1 M6\nS900 M3\nG0 X-40 Y{} Z5\nZ-3\n{}\nG1 X-20 F200\nX20\nG40\nX40\n", y, code);
    };
    // The cutter's centre, which LinuxCNC shifts into the wall.
    EXPECT_NEAR(bench.proof(alongTheWall("G41 D0", -14)).gouge, 2, 1e-3);
    EXPECT_EQ(bench.proof(alongTheWall("G41 D0", -14)).findings.at(0).line, 7);
    EXPECT_TRUE(bench.proof(alongTheWall("G41 D0", -14), NcLanguage::Haas).safe());
    EXPECT_TRUE(bench.proof(alongTheWall("G42 D0", -14)).safe());
    // The wall itself, which the others leave unshifted.
    EXPECT_FALSE(bench.proof(alongTheWall("G42 D0", -10)).safe());
    for (const char* const code : {"G42 D0", "G42", "G42 D1"})
        EXPECT_TRUE(bench.proof(alongTheWall(code, -10), NcLanguage::LinuxCnc).safe()) << code;
    EXPECT_TRUE(bench.proof(alongTheWall("G42 D2", -10), NcLanguage::LinuxCnc).safe()) << "the radius fits";
}

TEST(ControlDefaults, AShiftedPathRoundsOuterCornersAndStopsAtInnerOnes) {
    const auto endsOf = [](const std::string& moves) {
        const Program program =
            readProgram("T1 M6\nG0 X-10 Y0 Z0\nG41 F100\n" + moves, {.control = NcLanguage::LinuxCnc}).program;
        std::vector<std::string> ends;
        for (const Block& block : compensated(program, {{1, parseTool("flat:6")}}).program.blocks)
            ends.push_back(fmt::format("{:.3g},{:.3g}", block.move.to.x(), block.move.to.y()));
        return ends;
    };
    EXPECT_THAT(endsOf("G1 X10\nY20\nX30\nG40\nX50\n"), ElementsAre("-10,0", "7,3", "7,20", "10,23", "30,23", "50,20"));
    // The line Y3 meets the circle of radius 5 about X2 Y0 at X6.
    EXPECT_THAT(endsOf("G1 X10\nG3 X2 Y8 I-8 J0\n"), ElementsAre("-10,0", "6,3", "2,5"));
    EXPECT_THAT([&] { endsOf("G1 X10\nG3 X12 Y2 I0 J2\n"); }, refuses("line 5: under cutter compensation, an arc"));
    EXPECT_THAT([&] { endsOf("G1 X10\nY4\nX0\n"); }, refuses("line 5: under cutter compensation, the cutter does not"));
}

TEST(ControlDefaults, NxTurnsClockwiseAboutACirclesAxis) {
    const StateBench bench;
    // A half circle that passes the block on the side of +X, or through it.
    const std::string arc = "RAPID\nGOTO/20,-20,5\nGOTO/20,-20,-2\nCIRCLE/20,0,-2,0,0,1,20{}\nGOTO/20,20,-2\n";
    EXPECT_TRUE(bench.proof(fmt::format(fmt::runtime(arc), "")).safe());
    EXPECT_FALSE(bench.proof("TOOL PATH/SIDE,TOOL,D6\n" + fmt::format(fmt::runtime(arc), "")).safe());
    EXPECT_FALSE(bench.proof(fmt::format(fmt::runtime(arc), ",0.06,0.5,6,0")).safe());
}

TEST(ControlDefaults, AProgramInAnotherLanguageThanTheControlsIsRefused) {
    EXPECT_THAT([] { StateBench().proof("G710\n" + kSkim, NcLanguage::Haas); }, refuses("written for a Siemens"));
}

TEST(Blending, EachBlockCountsItsOwn) {
    const StateBench bench;
    const std::string shallow = "G0 X-20 Y0 Z4\nG1 Z-0.007 F200\nX20\nG0 Z4\n", start = "T1 M6 S900 M3\n";
    EXPECT_TRUE(bench.proof(start + "G64 P0.008\n" + kSkim + "G64 P0.001\n" + shallow).safe());
    EXPECT_FALSE(bench.proof(start + "G64 P0.1\n" + kSkim + "G64 P0.005\n" + shallow).safe());
    EXPECT_FALSE(bench.proof(start + "CYCLE832(0.005,1,1)\n" + shallow).safe());
    EXPECT_TRUE(bench.proof(start + "CYCLE832(0.005,1,1)\nCYCLE832()\n" + shallow).safe());
    EXPECT_THAT(bench.proof(start + "G187 E0.3\n" + kSkim).unchecked,
                Contains(Field(&Omission::text, HasSubstr("by 0.3 mm"))));
}

TEST(SpindleSpeed, IsInRevolutionsAMinuteInEachLanguage) {
    for (const auto& [text, speed] : std::initializer_list<std::pair<std::string, double>>{
             {"S900 M3\nG50 S4000\nM19 S90\nM3\n" + kSkim, 900},
             {"G710 S=1200 M3\nG4 S5\n" + kSkim, 1200},
             {"BEGIN PGM A MM\nTOOL CALL 1 Z S100\nTOOL CALL S700,5\n" + kKlartextSkim, 700.5},
             {"SPINDL/RANGE,2,RPM,800,CLW\n" + kAptSkim, 800},
             {"CUTTER/10,0\nSPINDL/SMM,100,MAXRPM,9000\n" + kAptSkim, 1e4 / kPi},
             {kAptSkim, 0}})
        EXPECT_NEAR(readProgram(text).program.blocks.back().speed, speed, 1e-3) << text;
}

TEST(MachineState, RealProgramsHaveNoFaultOfIt) {
    BURIN_NEEDS_SHARED();
    for (const char* const name :
         {"nc/fusion_grbl_sheep_tile.nc", "nc/heidenhain_interface_glue.h.txt", "nc/injection_mould_inch.nc",
          "nc/linuxcnc_3D_Chips.ngc", "nc/vectric_terrain_breckenridge.cnc", "cl/creo_roughing.ncl",
          "cl/nx_cutcom.clsf", "cl/swcam_interface_glue_ball.apt", "cl/swcam_teste_metrologia_2setups.apt"}) {
        const Program program = readProgramFile(sharedPath("corpus") / name, {.zeroCompensation = true}).program;
        for (const Block& block : program.blocks)
            ASSERT_TRUE((block.move.kind == MoveKind::Rapid || block.spindleOn) && !block.reversed &&
                        (block.lengthOffset == kOwnLength || !program.offsetsLengths))
                << name << ": line " << block.line;
        for (const ChangeInPlace& change : program.changes)
            EXPECT_GT(program.blocks[change.block].move.to.z(), 20) << name << ": line " << change.line;
    }
    for (const Block& block : readProgramFile(sharedPath("corpus/cl/nx_cutcom.clsf")).program.blocks)
        ASSERT_TRUE(block.move.curve == Curve::Line || std::abs(sweepOf(block.from, block.move)) < kPi) << block.line;
}

}  // namespace
}  // namespace burin::test
