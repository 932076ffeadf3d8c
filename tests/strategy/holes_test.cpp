#include "core/document/fixture_settings.h"
#include "core/nc/post/description.h"
#include "core/nc/read/program_file.h"
#include "core/verify/verify.h"
#include "tests/support/holed_plate.h"
#include "tests/support/turned_part.h"

namespace burin::test {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::Not;

/// Three washers in a row, as their own stock.
struct HoledJob : TrialJob {
    explicit HoledJob(double hole, int sides = 180)
        : TrialJob(
              together(together(washer(hole, sides), washer(hole, sides, {80, 0})), washer(hole, sides, {40, 0}))) {
        job.stock.parse("shape", "box");
    }

    std::string text() {
        EXPECT_TRUE(compute().proof.safe()) << firstFinding();
        return result.program.text;
    }

    double lowest(int operation = 0) const {
        return std::ranges::min(blocks(MoveKind::Cut, operation), {},
                                [](const Block& block) { return block.move.to.z(); })
            .move.to.z();
    }
};

TEST(HoleCycles, EachControlGetsItsOwnAndAllMakeTheSameHoles) {
    const std::map<std::string, std::array<const char*, 6>> expected{
        {"drill", {"G98 G81", "G1 Z-22.", "G98 G81", "G98 G81", "MCALL CYCLE81(", "CYCL DEF 200"}},
        {"peck", {"G98 G83", "G1 Z-22.", "G98 G83", "G98 G83", ",1,1,3,", "CYCL DEF 200"}},
        {"chip-break", {"G98 G73", "G1 Z-22.", "G98 G73", "G98 G73", ",1,0,3,", "CYCL DEF 203"}}};
    for (const auto& [cycle, words] : expected) {
        for (std::size_t post = 0; post < kBuiltInPosts.size(); ++post) {
            for (const char* const unit : {"mm", "inch"}) {
                SCOPED_TRACE(fmt::format("{} on {} in {}", cycle, kBuiltInPosts[post], unit));
                HoledJob trial(5);
                trial.job.output.parse("post", kBuiltInPosts[post]);
                trial.job.output.parse("nc_units", unit);
                trial.add("holes", "drill:5", {{"cycle", cycle}});
                const std::string text = trial.text();
                EXPECT_TRUE(std::string_view(unit) == "inch" || text.find(words[post]) != std::string::npos) << text;
                EXPECT_NEAR(trial.lowest(), -20 - 0.5 - 2.5 / std::tan(radians(59)), 0.003);
                std::vector<double> order;
                for (const Block& block : trial.blocks(MoveKind::Cut))
                    if (block.move.to.z() < -21.9) order.push_back(std::round(block.move.to.x()));
                EXPECT_EQ(order, (std::vector<double>{0, 40, 80}));
            }
        }
    }
}

TEST(HoleCycles, LikeHolesShareOneAndPlainMovesAreAChoice) {
    HoledJob canned(5), plain(5);
    canned.add("holes", "drill:5");
    plain.add("holes", "drill:5", {{"cycles", "plain"}});
    EXPECT_THAT(canned.text(), HasSubstr("F300.\nX40. Y0.\nX80. Y0.\nG80\n"));
    EXPECT_THAT(plain.text(), Not(HasSubstr("G80")));
    EXPECT_EQ(canned.lowest(), plain.lowest());
}

TEST(HoleCycles, APostWhoseCycleGoesWrongIsRefused) {
    HoledJob trial(5);
    std::string post(builtInPostText("linuxcnc"));
    post.replace(post.find("G98 G81"), 7, "G99 G81");
    trial.job.output.parse("post", "file");
    trial.job.output.set("post_file", trial.scratch.write("own.post", post).string());
    trial.add("holes", "drill:5", {{"cycle", "drill"}});
    EXPECT_THAT([&] { trial.compute(); }, refuses("differs from the toolpath"));
}

TEST(HoleCycles, ADrillIsJudgedAgainstTheTrueCylinder) {
    HoledJob coarse(6, 12);
    coarse.add("holes", "drill:6");
    const ProgramReading reading = readProgram(coarse.text());
    const auto verdictWith = [&](const char* tool) {
        return verify(reading, {.part = &coarse.workpiece.surface->mesh(),
                                .tree = coarse.workpiece.tree.get(),
                                .tools = {{1, parseTool(tool)}}})
            .proof.safe();
    };
    EXPECT_LT(coarse.lowest(), -22);
    EXPECT_TRUE(verdictWith("drill:6"));
    EXPECT_FALSE(verdictWith("drill:6.1"));
    EXPECT_FALSE(verdictWith("cone:6:118"));
}

TEST(HoleCycles, BreakOutOnlyIntoWhatIsThere) {
    HoledJob clamped(5), inVice(5), loose(5);
    appendFixture(clamped.job, "box").parse("box", "90,-5,0,110,5,8");
    appendFixture(inVice.job, "vice");
    for (HoledJob* const trial : {&clamped, &inVice, &loose}) {
        trial->add("holes", "drill:5");
        trial->text();
    }
    EXPECT_NEAR(clamped.lowest(), -20, 1e-3);
    EXPECT_THAT(clamped.result.operations[0].warnings, Contains(HasSubstr("stops short")));
    EXPECT_LT(inVice.lowest(), -22);
    EXPECT_THAT(inVice.result.operations[0].warnings, ::testing::IsEmpty());
    EXPECT_THAT(loose.result.operations[0].warnings, Contains(HasSubstr("below the stock")));
}

TEST(HoleCycles, TappingIsRigidAndFollowsTheDrill) {
    for (const auto& [post, words] : {std::pair("linuxcnc", "G33.1 Z-22.5 K1."),
                                      {"fanuc", "M29 S400\nG98 G84"},
                                      {"haas", "G84"},
                                      {"siemens", "CYCLE84("},
                                      {"heidenhain", "Q239=+1 "}}) {
        HoledJob trial(5);
        trial.job.output.parse("post", post);
        trial.add("holes", "drill:5");
        trial.add("holes", "tap:6:1", {{"speed", "400"}});
        EXPECT_THAT(trial.text(), HasSubstr(words));
        EXPECT_EQ(trial.blocks(MoveKind::Cut, 1).size(), 6U) << post;
        EXPECT_EQ(trial.blocks(MoveKind::Cut, 1).back().move.feed, 400);
    }
    HoledJob solid(5), grbl(5);
    solid.add("holes", "tap:6:1");
    EXPECT_THAT([&] { solid.compute(); }, refuses("drill it first"));
    grbl.job.output.parse("post", "grbl");
    grbl.add("holes", "drill:5");
    grbl.add("holes", "tap:6:1", {{"speed", "400"}});
    EXPECT_THAT([&] { grbl.compute(); }, refuses("cannot tap"));
}

TEST(HoleCycles, AReamerComesOutAtItsFeed) {
    for (const std::string_view post : kBuiltInPosts) {
        HoledJob trial(6);
        trial.job.output.parse("post", post);
        trial.add("holes", "drill:5.8", {{"diameters", "6"}});
        trial.add("holes", "reamer:6");
        trial.text();
        const std::vector<Block> cuts = trial.blocks(MoveKind::Cut, 1);
        ASSERT_EQ(cuts.size(), 6U) << post;
        EXPECT_GT(cuts[1].move.to.z(), 0);
    }
}

TEST(HoleCycles, ACountersinkEndsOnItsCone) {
    TrialJob trial(turnedPart({{2.5, -10}, {15, -10}, {15, 0}, {4.5, 0}, {2.5, -2}}));
    trial.add("holes", "cone:12:90", {{"cycle", "countersink"}});
    ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
    EXPECT_NEAR(trial.blocks(MoveKind::Cut).at(0).move.to.z(), -4.5, 0.012);
}

TEST(Bore, OpensSolidStockGentlyAndEndsAtSize) {
    for (const double diameter : {6.6, 11.0, 22.0}) {
        SCOPED_TRACE(diameter);
        TrialJob trial(holedPlate(holeOutline(diameter, 240), 5, 8));
        trial.job.stock.parse("shape", "box");
        trial.add("bore", "flat:6");
        ASSERT_TRUE(trial.compute().proof.safe()) << trial.firstFinding();
        const AxisInStock met(trial, trial.workpiece.surface->bounds(), 1);
        EXPECT_LE(met.steepest, 3.1);
        for (double radius = 0; radius < diameter / 2 - 0.06; radius += 0.25)
            ASSERT_NEAR(met.field.heightAt({0, radius}), -5, 0.01) << radius;
        double widest = 0;
        for (const Block& block : trial.blocks(MoveKind::Cut)) widest = std::max(widest, xy(block.move.to).norm());
        EXPECT_NEAR(2 * widest + 6, diameter, 0.005);
    }
}

TEST(Bore, AThreadMillClimbsByItsPitch) {
    HoledJob trial(8.5);
    trial.add("holes", "drill:8.5");
    trial.add("bore", "threadmill:8:1.5", {{"diameters", "8.5"}});
    trial.text();
    ASSERT_GT(trial.blocks(MoveKind::Cut, 1).size(), 3U * 26);
    for (const Block& block : trial.blocks(MoveKind::Cut, 1)) {
        EXPECT_EQ(block.move.curve, Curve::Anticlockwise);
        EXPECT_NEAR(block.move.to.z() - block.from.z(), 0.75, 0.0011);
        EXPECT_NEAR(xy(block.move.to - block.move.centre).norm(), 1, 0.002);
    }
}

}  // namespace
}  // namespace burin::test
