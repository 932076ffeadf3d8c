#include <fmt/format.h>

#include <random>

#include "core/base/file.h"
#include "core/base/number.h"
#include "core/nc/post/description.h"
#include "core/nc/post/readback.h"
#include "core/nc/read/program_file.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

/// Lines, arcs in all planes, helices, pecks and moves of every size down to nothing.
Toolpath wanderingPath(unsigned seed) {
    std::mt19937 random(seed);
    std::uniform_real_distribution<double> unit;
    Toolpath path{Vec3(unit(random), -unit(random), 1) * 80};
    path.moves.push_back({.to = withZ(xy(path.start), 0), .kind = MoveKind::Plunge, .feed = 300});
    for (int i = 0; i < 150; ++i) {
        const Vec3 from = path.end();
        const double size = 3 * std::pow(1e-5, square(unit(random)));
        const Vec3 way = Vec3(unit(random) - 0.5, unit(random) - 0.5, unit(random) - 0.5) * size;
        Move move{.to = from + way,
                  .kind = i % 11 == 0 ? MoveKind::Rapid : MoveKind::Cut,
                  .feed = 700.0 + 5 * std::floor(i / 7.0)};
        if (i % 3 == 0 && move.kind == MoveKind::Cut) {
            move.plane = Plane(i / 3 % 3);
            move.curve = i % 2 == 0 ? Curve::Clockwise : Curve::Anticlockwise;
            const Vec3 normal = Vec3::Unit(axesOf(move.plane).normal);
            move.centre = from + way - normal * way.dot(normal);
            move.to =
                move.centre + Eigen::AngleAxisd(unit(random) * (i % 2 == 0 ? -3 : 3), normal) * (from - move.centre);
            if (i % 4 == 0) move.to += normal * way.dot(normal);
        }
        path.moves.push_back(move);
    }
    path.moves.push_back({.to = withZ(xy(path.end()), 80), .kind = MoveKind::Rapid});
    return path;
}

struct PostTrial {
    PostTrial(std::string_view key, Machine machine, unsigned seed = 1)
        : text(builtInPostText(key)), paths{wanderingPath(seed), wanderingPath(seed + 100), wanderingPath(seed + 200)} {
        settings = {.workOffset = 58, .title = "part.stl", .machine = machine, .turningHeight = 120};
        const auto angles = [&](double tilt, double turn) {
            return machine == Machine::ThreeAxis ? Vec3(0, 0, 0)
                   : machine == Machine::Xyzac   ? Vec3(tilt, 0, turn)
                                                 : Vec3(0, tilt, turn);
        };
        sections = {{"Top", 1, {}, 9000, Coolant::Flood, &paths[0], angles(0, 0)},
                    {"Slope", 1, {}, 7000, Coolant::Off, &paths[1], angles(35.125, 140.5)},
                    {"Back", 12, {}, 7000, Coolant::Flood, &paths[2], angles(-70, 250)}};
    }

    void replace(std::string_view from, std::string_view to) {
        ASSERT_THAT(text, HasSubstr(std::string(from)));
        text.replace(text.find(from), from.size(), to);
    }

    Program run() {
        settings.description = std::make_shared<PostDescription>(readPostDescription(text, "shop.post"));
        return readBack(post(sections, settings), sections, settings);
    }

    std::string text;
    std::array<Toolpath, 3> paths;
    PostSettings settings;
    std::vector<PostSection> sections;
};

double feedLength(std::span<const Block> blocks, int operation) {
    double length = 0;
    for (const Block& block : blocks)
        if (block.operation == operation && block.move.kind != MoveKind::Rapid)
            length += lengthOf(block.from, block.move);
    return length;
}

double feedLength(const Toolpath& path) {
    double length = 0;
    for (std::size_t i = 0; i < path.moves.size(); ++i)
        if (path.moves[i].kind != MoveKind::Rapid) length += lengthOf(path.from(i), path.moves[i]);
    return length;
}

TEST(Posts, EachIsReadBackAsTheToolpath) {
    for (const std::string_view key : kBuiltInPosts) {
        for (unsigned seed = 0; seed < 30; ++seed) {
            PostTrial trial(key, key == "grbl" ? Machine::ThreeAxis : Machine(seed % 3), seed);
            trial.settings.unit = seed % 2 == 0 ? LengthUnit::Inch : LengthUnit::Millimetre;
            trial.settings.home = seed % 4 < 2;
            SCOPED_TRACE(fmt::format("{} {}", key, seed));
            const Program program = trial.run();
            for (int i = 0; i < 3; ++i) EXPECT_NEAR(feedLength(program.blocks, i), feedLength(trial.paths[i]), 0.1);
        }
    }
}

TEST(Posts, VerifyFindsTiltedMovesWhereTheyLieOnThePart) {
    for (const std::string_view key : {"fanuc", "haas", "siemens", "heidenhain"}) {
        for (const Machine machine : {Machine::Xyzac, Machine::Xyzbc}) {
            PostTrial trial(key, machine);
            const std::vector<Block> blocks = readProgram(trial.run().text).program.blocks;
            for (const PostSection& section : trial.sections) {
                const Eigen::Matrix3d toPart = Kinematics::toPart(section.angles);
                EXPECT_TRUE(std::ranges::any_of(
                    blocks,
                    [&](const Block& block) {
                        return (block.move.to - toPart * section.toolpath->moves[0].to).norm() < 0.001 &&
                               (block.move.axis - toPart.col(2)).norm() < 1e-9 && block.tool == section.toolNumber;
                    }))
                    << key << " " << section.name;
            }
        }
    }
}

TEST(Posts, TiltedPlanesAreReadByEachControlsOwnOrderOfTurns) {
    // Worked by hand. A quarter about Z and then about the new X takes x to +Y, y to +Z and z to +X. A quarter about X
    // and then about the new Z takes x to +Z, y to -X and z to -Y.
    const Vec3 zThenX(3, 1, 2), xThenZ(-2, -3, 1);
    const auto siemens = [](std::string_view turn) {
        return fmt::format("G710\nCYCLE800(1,\"T\",0,{},0,0,0,-1,0,1)\nG0 X1 Y2\nZ3\nM30\n", turn);
    };
    const std::vector<std::pair<std::string, Vec3>> cases{
        {"G68.2 X0 Y0 Z0 I90 J90 K0\nG53.1\nG0 X1 Y2\nZ3\n", zThenX},
        {"G68.2 X10 Y0 Z0 I0 J90 K90\nG53.1\nG0 X1 Y2\nZ3\n", xThenZ + Vec3(10, 0, 0)},
        {"G0 A90 C90\nG254\nG0 X1 Y2\nZ3\n", zThenX},
        {siemens("27,0,0,0,90,0,90"), zThenX},
        {siemens("57,0,0,7,90,0,90"), xThenZ + Vec3(0, 0, 7)},
        {"0 BEGIN PGM A MM\n1 PLANE SPATIAL SPA+90 SPB+0 SPC+90 TURN FMAX\n2 L X+1 Y+2 FMAX\n3 L Z+3,0 FMAX\n",
         zThenX}};
    for (const auto& [text, place] : cases)
        EXPECT_LT((readProgram(text).program.blocks.back().move.to - place).norm(), 1e-9) << text;
    EXPECT_THAT([] { readProgram("G68.2 I0 J90 K0\nG0 X1 Y2\nZ3\n"); }, refuses("line 3: it moves before the tool"));
    EXPECT_THAT([] { readProgram("G0 X0 Y0 Z5\nG68.2 I0 J90 K0\nG53.1\n"); }, refuses("line 3: the table turns"));
    EXPECT_THAT([] { readProgram("G0 A30\nG0 X0 Y0 Z5\n"); }, refuses("line 2: it moves with a rotary axis turned"));
}

TEST(Posts, KlartextAndSiemensAreReadAsOthersWriteThem) {
    const std::vector<Block> blocks = readProgram(R"(0 BEGIN PGM A INCH
1 TOOL CALL 4 Z S2000
2 L X+1 Y+0 Z+1 R0 F MAX M13
3 L IZ-1 F100
4 CC X+0 Y+0
5 CP IPA-450 IZ-0.5 DR-
6 CR X+1 Y+0 R+1 DR+
7 CYCL DEF 200 DRILLING ~
  Q200=0.1 ;SET-UP CLEARANCE ~
  Q201=-2 ;DEPTH ~
  Q206=50 ;FEED ~
  Q203=-1 ;SURFACE ~
  Q204=3 ;2ND CLEARANCE
8 CYCL CALL
9 END PGM A INCH
)")
                                          .program.blocks;
    ASSERT_EQ(blocks.size(), 8U);
    EXPECT_NEAR(blocks[1].move.feed, 254, 1e-9);
    EXPECT_TRUE(blocks[1].spindleOn && blocks[1].tool == 4);
    EXPECT_LT((blocks[3].move.to - Vec3(0, -25.4, -12.7)).norm(), 1e-9);
    EXPECT_NEAR(sweepOf(blocks[4].from, blocks[4].move), kPi / 2, 1e-9);
    EXPECT_NEAR(blocks[6].move.to.z(), -3 * 25.4, 1e-9);
    EXPECT_NEAR(blocks[7].move.to.z(), 2 * 25.4, 1e-9);

    const Block arc =
        readProgram("DEF REAL _F=80\nG710 G0 X5 Y0 Z1\nG4 F2\nG3 X=IC(-10) Y0 I=AC(0) J0 F=_F\n").program.blocks.back();
    EXPECT_EQ(arc.move.to, Vec3(-5, 0, 1));
    EXPECT_EQ(arc.move.centre, Vec3(0, 0, 1));
    EXPECT_EQ(arc.move.feed, 80);
    for (const std::string line : {"TRANS A5", "G0 X=1/0", "G0 X=$AA_IW[X]", "SPLINE(1)", "G58 X1"})
        EXPECT_THAT([&] { readProgram("G710 G0 X0 Y0 Z5\n" + line); }, refuses("line 2: ")) << line;
    for (const std::string line : {"APPR LT X+1", "CALL LBL 1", "CYCL DEF 19.1 A+5", "TOOL CALL 1 X", "FL X+1"})
        EXPECT_THAT([&] { readProgram("0 BEGIN PGM A MM\n1 " + line); }, refuses("line 2: ")) << line;
}

TEST(Posts, ProgramsFromOtherShopsAreRead) {
    BURIN_NEEDS_SHARED();
    const ProgramReading siemens = readProgramFile(sharedPath("corpus/nc/siemens_bottle_opener.mpf"));
    EXPECT_GT(siemens.program.blocks.size(), 2500U);
    EXPECT_THAT(siemens.unchecked, ::testing::Contains(HasSubstr("M27")));

    // The same job as APT and as Klartext, posted by someone else: each end of a cut in the second is one in the first.
    const Program klartext = readProgramFile(sharedPath("corpus/nc/heidenhain_interface_glue.h.txt")).program;
    const Program apt = readProgramFile(sharedPath("corpus/cl/swcam_interface_glue_ball.apt")).program;
    std::size_t cuts = 0;
    for (const Block& block : klartext.blocks) {
        if (block.move.kind == MoveKind::Rapid || block.move.curve != Curve::Line) continue;
        ++cuts;
        ASSERT_TRUE(std::ranges::any_of(apt.blocks, [&](const Block& other) {
            return (other.move.to - block.move.to).squaredNorm() < square(0.002);
        })) << block.line;
    }
    EXPECT_GT(cuts, 6000U);
}

struct PostEdit {
    const char *post, *from, *to, *outcome;
};

TEST(Posts, AnAdjustmentThatChangesTheMotionIsRefused) {
    for (const PostEdit& edit : std::initializer_list<PostEdit>{
             {"linuxcnc", "G1 X{x} Y{y}", "G1 X{y} Y{x}", "its program "},
             {"linuxcnc", "G1 X{x}", "G0 X{x}", "it runs at a rapid instead"},
             {"linuxcnc", "G2 X", "G3 X", "takes another way"},
             {"linuxcnc", "G43 H{tool}", "G43 H1", "without the length offset of T12"},
             {"linuxcnc", "G64 P{blending} Q0", "", "how far corners may be rounded"},
             {"linuxcnc", "{unit} G90", "G90", "stated its unit"},
             {"linuxcnc", "{offset}", "G54", "another work offset"},
             {"linuxcnc", "S{speed} M3", "S{speed} M4", "the spindle turns at -9000"},
             {"linuxcnc", "[end]\n", "[end]\nG0 X0 Y0 Z-5\n", "must be a rapid at the safe height"},
             {"linuxcnc", "[end]\nM30", "[end]\nM5", "does not end with M30"},
             {"linuxcnc", "A{a} B{b} C{c}", "A{a} B{b}", "does not stand as the set-up needs"},
             {"linuxcnc", "G43 H{tool}", "G43 H{tool}\nG0 A0", "at a height that the program has not given"},
             {"linuxcnc", "[flood on]\nM8", "[flood on]\nM9", "the coolant should be on"},
             {"grbl", "M0", "M6", "Grbl does not take M6"},
             {"fanuc", "capitals = yes", "trailing_point = no", "no decimal point"},
             {"fanuc", "G91 G28 Z0.", "G28 Z0.", "goes home by way of a point"},
             {"fanuc", "Z0.\nG90", "Z0.", "cannot be read back"},
             {"fanuc", "I{euler_1} J{euler_2} K{euler_3}", "I{euler_3} J{euler_2} K{euler_1}", "not the set-up's"},
             {"fanuc", "G49\nG69", "G49", "while a tilted plane is in force"},
             {"fanuc", "M30\n%", "M30", "needs % on the last line"},
             {"fanuc", "T{tool} M6", "T{tool} M6\nM98 P9000", "subprogram"},
             {"fanuc", "[level]\nG0 A{a} B{b} C{c}", "[level]\n(LEVEL)", "the table has not been set"},
             {"haas", "G53 G0 Z0.", "G53 G0 X0.", "before it has risen"},
             {"haas", "G254", "G68.2", "G68.2 is not understood for Haas"},
             {"haas", "T{tool} M6", "T1 M6", "length offset of T1"},
             {"siemens", ",27,", ",57,", "not the set-up's"},
             {"siemens", "[come in]\nD1", "[come in]", "without the length offset"},
             {"siemens", "{side},0,1)", "0,0,1)", "square to the tilted plane"},
             {"siemens", "[end]", "[plane]\nG{plane}\n[end]", "also turn the tool's length offset"},
             {"heidenhain", "inch_feed_factor = 10", "", "it runs at a feed of 30.48 mm/min instead of a feed of 300"},
             {"heidenhain", "helices = no", "", "differs from the toolpath"},
             {"heidenhain", "TURN FMAX SEQ", "STAY SEQ", "square to the tilted plane"},
             {"heidenhain", "line_numbers = plain", "", "numbers its blocks"},
             {"heidenhain", "M3\n", "M3 M21\n", "M21 is not understood (the line is \""},
             {"haas", "{speed}", "{sped}", "there is no field \"{sped}\""},
             {"haas", "[home]", "[house]", "there is no section \"house\""},
             {"haas", "retract = home", "retract = 5", "line 8: retract must be one of height, home"}}) {
        PostTrial trial(edit.post, std::string_view(edit.post) == "grbl" ? Machine::ThreeAxis : Machine::Xyzac);
        if (std::string_view(edit.post) == "heidenhain") trial.settings.unit = LengthUnit::Inch;
        trial.replace(edit.from, edit.to);
        EXPECT_THAT([&] { trial.run(); }, ::testing::AllOf(refuses("shop.post: "), refuses(edit.outcome))) << edit.from;
    }
}

TEST(Posts, AShopsUsualAdjustmentsPass) {
    for (const PostEdit& edit : std::initializer_list<PostEdit>{
             {"fanuc", "line_numbers = none", "Line_Numbers = N\r\nline_ends = crlf", "\r\nN1 G21\r\n"},
             {"fanuc", "T{tool} M6\n", "M1\nT{tool} M6\nT{next_tool}\nG5.1 Q1\n", "T1 M6\nT12\nG5.1 Q1\n"},
             {"fanuc", "[end]\n", "[end]\nG91 G28 Y0.\nG90\n", "G28 Y0.\n"},
             {"fanuc", "[level]\nG0 A{a} B{b} C{c}\n", "", "G68.2 X0. Y0. Z0. I0. J0. K0.\n"},
             {"haas", "[flood on]\nM8\n\n[flood off]\nM9", "[flood on]\nM88\n[flood off]\nM89", "M88\n"},
             {"haas", "\n[start]\n%\n", "other_m_codes = M21, M22\n[start]\n%\nM21\n", "M21\n"},
             {"siemens", "[tool change]\nT{tool}", "[tool change]\nT=\"{tool}\"", "T=\"12\"\n"},
             {"siemens", "{side},0,1)", "{side},0)", "G505"},
             {"heidenhain", "decimal_mark = point", "decimal_mark = comma", "SPA+35,125 SPB+0 SPC+140,5"}}) {
        PostTrial trial(edit.post, Machine::Xyzac);
        trial.replace(edit.from, edit.to);
        EXPECT_THAT(trial.run().text, HasSubstr(edit.outcome));
    }
}

TEST(Posts, ADamagedPostIsRefusedOrStillCutsTheToolpath) {
    constexpr std::string_view kStray = "0123456789XYZIJKGMF-+.,{}()[]=~;\"% \n";
    std::mt19937 random(5);
    int refused = 0;
    for (int round = 0; round < 600; ++round) {
        const std::string_view key = kBuiltInPosts[round % 6];
        PostTrial trial(key, key == "grbl" ? Machine::ThreeAxis : Machine::Xyzbc);
        const std::size_t first = trial.text.find("[start]");
        const std::size_t at = first + random() % (trial.text.size() - first);
        trial.text.replace(at, random() % 3, random() % 2, kStray[random() % kStray.size()]);
        try {
            const Program program = trial.run();
            EXPECT_NEAR(feedLength(program.blocks, 2), feedLength(trial.paths[2]), 0.1) << trial.text;
        } catch (const InputError&) {
            ++refused;
        }
    }
    EXPECT_GT(refused, 200);
    EXPECT_LT(refused, 550);
}

TEST(Posts, NamesStayTextInEveryDialect) {
    for (const std::string_view key : kBuiltInPosts) {
        PostTrial plain(key, Machine::ThreeAxis), odd(key, Machine::ThreeAxis);
        odd.settings.title = odd.sections[0].name = "MSG,x)\nG0 Z-9 {x} (!?;%\"$Ä금형" + std::string(300, 'a');
        odd.sections[1].name = "END PGM x~";
        const Program program = odd.run();
        EXPECT_EQ(program.blocks.size(), plain.run().blocks.size());
        EXPECT_THAT(program.text, Not(HasSubstr("x~")));
        for (const std::string_view line : split(program.text, '\n')) {
            EXPECT_LE(line.size(), 80U) << key;
            EXPECT_EQ(line.find_first_of("!?\"${"), std::string_view::npos) << line;
            EXPECT_TRUE(std::ranges::all_of(line, [](char c) { return c >= ' ' && c <= '~'; })) << line;
        }
    }
    const std::string named = withProgramName(PostTrial("heidenhain", Machine::ThreeAxis).run().text, "lid 2~");
    EXPECT_TRUE(named.starts_with("0 BEGIN PGM lid_2_ MM\n") && named.ends_with(" END PGM lid_2_ MM\n"));
}

}  // namespace
}  // namespace burin::test
