#include "core/nc/post/post.h"

#include <random>

#include "core/base/number.h"
#include "core/nc/read/gcode_reader.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

Toolpath arcPath(const Vec3& from, const Vec3& centre, double turn) {
    const Vec3 to = centre + Eigen::AngleAxisd(turn, Vec3::UnitZ()) * (from - centre);
    return {from, {{.to = to, .curve = Curve::Anticlockwise, .feed = 254, .centre = centre}}};
}

std::string posted(const Toolpath& path, const PostSettings& settings = {}, const std::string& name = "") {
    const PostSection section{name, 1, {}, 9000, Coolant::Off, &path};
    return post({&section, 1}, settings).text;
}

TEST(Post, ArcsAreReadBackAsThemselvesInBothUnits) {
    std::mt19937 random(3);
    std::uniform_real_distribution<double> unit;
    int arcs = 0;
    for (int i = 0; i < 2000; ++i) {
        const double radius = 1e-3 * std::pow(1e7, unit(random));
        const double turn = std::min(3.0, 50 / radius) * std::pow(1e-4, unit(random));
        const Vec3 from = Vec3(1, 0.37, 0) * unit(random);
        const Toolpath path = arcPath(from, from + Vec3(0.6, 0.8, 0) * radius, turn);
        const Program program =
            readGcode(posted(path, {.unit = i % 2 == 0 ? LengthUnit::Inch : LengthUnit::Millimetre}));
        double length = 0;
        for (const Block& block : program.blocks) {
            if (!block.located) continue;
            length += lengthOf(block.from, block.move);
            EXPECT_NEAR((pointAlong(block.from, block.move, 0.5) - path.moves[0].centre).norm(), radius, 0.002);
            if (block.move.curve == Curve::Line) continue;
            ++arcs;
            EXPECT_LE((block.from - block.move.centre).norm(), 2000);
        }
        EXPECT_NEAR(length, lengthOf(path.start, path.moves[0]), 0.01) << "no tiny arc becomes a full circle";
    }
    EXPECT_GT(arcs, 400);
}

TEST(Post, CentreWordsAreWrittenEvenWhenZeroAndNumbersHaveAPoint) {
    const Toolpath path = arcPath({25.4, 0, 0}, {0, 0, 0}, kPi / 2);
    EXPECT_THAT(posted(path), HasSubstr("G3 X0. Y25.4 I-25.4 J0. F254.\n"));
    EXPECT_THAT(posted(path, {.unit = LengthUnit::Inch}), HasSubstr("G3 X0. Y1. I-1. J0. F10.\n"));
}

TEST(Post, NamesCannotBecomeCommands) {
    const std::string name = "PY,x)\nM3 (!?~;%Ä–" + std::string(300, 'a');
    const std::string text = posted(arcPath({1, 0, 0}, {0, 0, 0}, 1), {.control = Control::Grbl, .title = name}, name);
    for (const std::string_view line : split(text, '\n')) {
        EXPECT_LE(line.size(), 79U);
        EXPECT_EQ(line.find_first_of("!?~;%"), std::string_view::npos);
        EXPECT_TRUE(std::ranges::all_of(line, [](char c) { return c >= ' ' && c <= '~'; }));
        EXPECT_LE(std::ranges::count(line, '('), 1);
    }
    EXPECT_THAT(text, HasSubstr("(Operation: PY,x_M3 _aaa"));
}

TEST(Post, GrblChangesToolsByAPauseAndGetsNoCodeThatItRefuses) {
    const Toolpath path = arcPath({1, 0, 5}, {0, 0, 5}, 1);
    const std::array<PostSection, 2> sections{
        {{"A", 1, {}, 9000, Coolant::Flood, &path}, {"B", 2, {}, 9000, Coolant::Off, &path}}};
    const std::string grbl = post(sections, {.control = Control::Grbl}).text;
    for (const char* const code : {"M6", "G43", "G64", "%"}) EXPECT_THAT(grbl, Not(HasSubstr(code)));
    EXPECT_THAT(grbl, HasSubstr("M9\nM5\nT2\n"));
    EXPECT_THAT(grbl, HasSubstr("M0\nS9000 M3\n"));
    EXPECT_EQ(readGcode(grbl).blocks.back().tool, 2);
    EXPECT_THAT(post(sections, {.home = true}).text, HasSubstr("M5\nG53 G0 Z0\nT2 M6\nG43 H2\nS9000 M3\nG0 Z5.\n"));
}

}  // namespace
}  // namespace burin::test
