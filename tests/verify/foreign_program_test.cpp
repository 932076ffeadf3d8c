#include "core/verify/verify.h"

#include <fmt/format.h>

#include <random>

#include "core/base/file.h"
#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/nc/read/program_file.h"
#include "core/pipeline/imported_program.h"
#include "core/toolpath/drape.h"
#include "core/verify/program_repair.h"
#include "core/visibility/reach_map.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::ElementsAre;
using ::testing::EndsWith;
using ::testing::HasSubstr;
using ::testing::StartsWith;
using enum FindingKind;

/// Six lines that leave the tool over X5 Y15.
const std::string kStart = "G21 G90 G17\nT1 M6\nS9000 M3\nG0 Z5.\nG0 X5. Y15.\nF300.\n";

struct Bench {
    explicit Bench(const std::filesystem::path& path = casePath("open_steps.stl"), const char* tool = "ball:6")
        : mesh(readMesh(path).mesh), tree(mesh), scene{.part = &mesh, .tree = &tree, .tools = {{1, parseTool(tool)}}} {}

    Proof check(const std::string& text) const { return verify(readProgram(text), scene).proof; }

    std::vector<FindingKind> kinds(const std::string& text) const {
        std::vector<FindingKind> found;
        for (const Finding& finding : check(text).findings) found.push_back(finding.kind);
        return found;
    }

    /// The repaired text, which must be safe when it is read afresh, as `text` must not be.
    std::string mended(const std::string& text) const {
        EXPECT_FALSE(check(text).safe());
        std::string result = repair(readProgram(text), scene).reading.program.text;
        const Proof proof = check(result);
        EXPECT_TRUE(proof.safe()) << describe(proof.findings[0]) << '\n' << result.substr(0, 2000);
        return result;
    }

    TriangleMesh mesh;
    HeightTree tree;
    VerifyScene scene;
};

TEST(ForeignProgram, TheThreeCasesGiveKindDepthAndLineAndAreMended) {
    const Bench bench;
    for (const auto& [name, kind, depth] : {std::tuple("gouge_concave.nc", Concave, 1.0),
                                            {"gouge_convex.nc", Convex, 0.879},
                                            {"gouge_side.nc", Side, 0.5}}) {
        SCOPED_TRACE(name);
        const std::string text = readFile(casePath(name));
        const Proof proof = bench.check(text);
        ASSERT_EQ(proof.findings.size(), 1);
        EXPECT_EQ(proof.findings[0].kind, kind);
        EXPECT_EQ(proof.findings[0].line, 8);
        EXPECT_NEAR(proof.findings[0].depth, depth, 0.0005);
        EXPECT_EQ(proof.gouge, proof.findings[0].depth);
        const std::string mended = bench.mended(text);
        EXPECT_THAT(mended, StartsWith(text.substr(0, text.find("G1 Z"))));
        EXPECT_THAT(mended, EndsWith("G0 Z5.\nM5\nM30\n"));
    }
}

TEST(ForeignProgram, NeighbouringPassesShareARegion) {
    const Bench bench;
    const Verdict found =
        verify(readProgram(kStart + "G1 Z-13.7\nX18.\nX10.\nY16.\nX17.5\nX10.\nX5. Y5.\nX17.2\nG0 Z5.\n"), bench.scene);
    ASSERT_EQ(found.proof.findings.size(), 3);
    EXPECT_EQ(found.regions, 2);
    EXPECT_EQ(found.proof.findings[1].region, 0);
    EXPECT_NEAR(found.proof.findings[0].normal.x(), -1, 1e-3);
}

TEST(ForeignProgram, HolderFixtureStockAndDoglegAreToldApartAndMended) {
    const std::string pass = kStart + "G1 Z-13.7\nX15.\nG0 Z5.\n";
    EXPECT_THAT(Bench().kinds(pass), ElementsAre());
    const Bench held(casePath("open_steps.stl"), "ball:6,stickout=5,holder=14");
    EXPECT_THAT(held.kinds(pass), ElementsAre(Holder));
    held.mended(pass);

    Bench clamped;
    addBox(clamped.scene.fixtures, Box3(Vec3(10, 17, -14), Vec3(11, 20, -2)));
    EXPECT_THAT(clamped.kinds(pass), ElementsAre(Fixture));
    EXPECT_EQ(clamped.check(pass).gouge, Bench().check(pass).gouge);
    clamped.mended(pass);

    Bench stocked;
    stocked.scene.stock = Stock{stocked.mesh.bounds()};
    const std::string rushed = kStart + "G0 Z-2.\nX12.\nZ5.\n";
    EXPECT_THAT(stocked.kinds(rushed), ElementsAre(RapidInStock, RapidInStock));
    stocked.mended(rushed);

    Bench any;
    const std::string slanted = kStart + "G1 Z-13.7\nG0 X24. Z40.\n";
    EXPECT_THAT(any.kinds(slanted), ElementsAre(Dogleg));
    EXPECT_LT(any.check(slanted).gouge, 0.001);
    any.mended(slanted);
    any.scene.straightRapids = true;
    EXPECT_THAT(any.kinds(slanted), ElementsAre());
    EXPECT_THAT(any.kinds(kStart + "G1 Z-13.\nG28\n"), ElementsAre(Unplaced));
}

TEST(ForeignProgram, AFixedTiltIsCheckedInItsFrameAndATurningAxisIsSwept) {
    const Bench bench;
    // Lying along -X, with its tip toward the wall at X20.
    const std::string lying = "GOTO/-20,15,-10.6,-1,0,0\nGOTO/{},15,-10.6\n";
    EXPECT_TRUE(bench.check(fmt::format(fmt::runtime(lying), 20)).safe());
    const Proof proof = bench.check(fmt::format(fmt::runtime(lying), 20.4));
    ASSERT_EQ(proof.findings.size(), 1);
    EXPECT_NEAR(proof.gouge, 0.4, 0.0002);
    EXPECT_LT((proof.findings[0].position - Vec3(20.4, 15, -10.6)).norm(), 0.001);
    EXPECT_TRUE(bench.check("GOTO/0,0,50\nGOTO/1,0,50,0,0.6,0.8\n").safe());
    EXPECT_GT(bench.check("GOTO/10,15,50\nGOTO/10,15,-25,0,0.6,0.8\n").gouge, 1);
}

TEST(Repair, PushesAPassOffAWallAndKeepsItsDepth) {
    const Bench bench;
    const std::string text = readFile(casePath("gouge_side.nc"));
    const std::vector<Block> old = readProgram(text).program.blocks;
    const auto cut = std::ranges::find(old, 8, &Block::line);
    double length = 0;
    for (const Block& block : readProgram(bench.mended(text)).program.blocks) {
        if (block.from.z() != cut->move.to.z() || block.move.to.z() != cut->move.to.z()) continue;
        length += lengthOf(block.from, block.move);
        EXPECT_LT(distanceToSegment(block.move.to, cut->from, cut->move.to), 0.51);
    }
    EXPECT_GE(length, 0.99 * lengthOf(cut->from, cut->move));
}

TEST(Repair, MendsSiemensAndKlartextInTheirOwnWords) {
    const Bench bench;
    EXPECT_THAT(
        bench.mended(
            "G710 G90 G17\nT1 M6\nS9000 M3\nG0 X5 Y15\nZ5\nR1=-15\nN7 G1 Z=R1 F300 ;in\nG2 X9 CR=2\nG0 Z5\nM30\n"),
        ::testing::AllOf(HasSubstr("R1=-15\nN7 G1 Z-13.7"), HasSubstr(" F300 ;in\n"),
                         ::testing::Not(HasSubstr("CR="))));
    const std::string klartext = bench.mended(
        "0 BEGIN PGM A MM\n1 TOOL CALL 1 Z S9000\n2 L X+5 Y+15 R0 FMAX M3\n3 L Z+5 FMAX\n4 L Z-15 F300 M8 ;in\n5 CR "
        "X+9 R+2 DR-\n"
        "6 L Z+5 FMAX\n7 END PGM A MM\n");
    EXPECT_THAT(klartext, ::testing::AllOf(HasSubstr("\n4 L X+5 Y+15 Z-13.7"), HasSubstr(" F300 M8 ;in\n")));
    EXPECT_THAT(klartext, EndsWith(fmt::format("\n{} END PGM A MM\n", std::ranges::count(klartext, '\n') - 1)));
}

TEST(Repair, TiltsALeaningBallClearAboutItsCentre) {
    const Bench bench(casePath("open_steps.stl"), "ball:6,stickout=4.5,holder=8");
    // Along the floor at Z-13.7 beside the wall at X20, leaning by so many degrees away from it.
    const auto apt = [](double y, double lean, double rise = 0) {
        const Vec3 axis(-std::sin(radians(lean)), 0, std::cos(radians(lean)));
        const Vec3 tip = Vec3(16.5, y, -10.7 + rise) - 3 * axis;
        return fmt::format("GOTO/{:.6f},{:.6f}\n", fmt::join(tip, ","), fmt::join(axis, ","));
    };
    const auto iso = [](double y, double lean, double rise = 0) {
        const Vec3 tip = Vec3(16.5, y, -10.7 + rise) - 3 * Vec3(-std::sin(radians(lean)), 0, std::cos(radians(lean)));
        return fmt::format("G1 X{:.4f} Y{:.4f} Z{:.4f} B{} F100.\n", tip.x(), tip.y(), tip.z(), -lean);
    };
    const auto pass = [](const auto& at) {
        return at(5, 45, 30) + at(5, 45) + at(8, 45) + at(12, 45) + at(15, 5) + at(18, 45) + at(22, 45) + at(25, 45);
    };
    for (const std::string& text : {pass(apt), "G21 G90 T1 M6\nS900 M3\nG43.4 H1\n" + pass(iso)}) {
        for (const Block& block : readProgram(bench.mended(text)).program.blocks) {
            const Vec3 centre = Kinematics::toPart(block.rotaryTo) * (block.move.to + 3 * block.move.axis);
            EXPECT_NEAR(centre.x(), 16.5, 0.001);
        }
    }
}

TEST(ForeignProgram, AnUnknownRegisterIsTakenAsWhatFitsThePart) {
    const Bench bench(casePath("open_steps.stl"), "flat:6");
    const auto along = [&](double x, const GcodeOptions& options = {}) {
        const std::string moves = fmt::format("G1 Z-10.\nG41 D1 X{0} Y16.\nY25.\nG40 X5.\nG0 Z5.\n", x);
        return verify(readProgram("O1\n" + kStart + moves, options), bench.scene);
    };
    EXPECT_TRUE(along(17).proof.safe());
    EXPECT_THAT(along(17).warnings, ::testing::Contains(HasSubstr("It is taken as zero, which fits the part")));
    EXPECT_TRUE(along(20).proof.safe());
    EXPECT_THAT(along(20).warnings, ::testing::Contains(HasSubstr("the whole radius, 3 mm, which fits")));
    EXPECT_NEAR(along(17.4).proof.gouge, 0.4, 0.001) << "a centre path that gouges is not excused by the radius";
    EXPECT_NEAR(along(20.3).proof.gouge, 0.3, 0.001);
    EXPECT_NEAR(along(17, {.values = {.radii = {{1, -0.2}}}}).proof.gouge, 0.2, 0.001);
}

TEST(Repair, KeepsNumbersCommentsModesAndLineEnds) {
    const Bench bench;
    const std::string head = "%\r\nN1 G20 T1 M6 S1 M3\r\nN2 G0 X0.2 Y0.6\r\nN3 Z0.2\r\nN4 G91 G1 Z-0.7 F10.\r\n";
    const std::string tail = "N7 Y0.1\r\nN8 G90 G0 Z0.2\r\nM30\r\n%\r\n";
    const std::string text = head + "N5 X0.5 F20. (in) M8\r\nN6 X-0.5\r\n" + tail;
    const std::string mended = bench.mended(text);
    EXPECT_THAT(mended, StartsWith(head + "N5 G1 X"));
    EXPECT_THAT(mended, HasSubstr(" F20. (in) M8\r\n"));
    EXPECT_THAT(mended, EndsWith(tail));
    EXPECT_EQ(std::ranges::count(mended, '\r'), std::ranges::count(mended, '\n'));
    const std::vector<Block> before = readProgram(text).program.blocks;
    const std::vector<Block> after = readProgram(mended).program.blocks;
    EXPECT_LT((before.end()[-2].move.to - after.end()[-2].move.to).norm(), 1e-6);

    const std::string arcs = bench.mended(kStart + "G1 Z-13.7\nX14.\nG2 Y7. J-4.\nN9 X12. Y9. J2.\nG0 Z5.\n");
    EXPECT_THAT(arcs, EndsWith("\nN9 G2 X12. Y9. J2.\nG0 Z5.\n"));
}

TEST(Repair, MendsAptAndLeavesADeepHoleAFinding) {
    const Bench bench;
    const std::string mended = bench.mended(
        "GOTO/14,15,-13.7\nCIRCLE/14,11,-13.7,$\n0,0,-1\nFEDRAT/50\nGOTO/14,7,-13.7\nRAPID\nGOTO/30,7,-13\nFINI\n");
    EXPECT_THAT(mended, StartsWith("GOTO/14,15,-13.7\nFEDRAT/50\nGOTO/"));
    EXPECT_THAT(mended, EndsWith("FINI\n"));
    EXPECT_FALSE(repair(readProgram(kStart + "G81 Z-15. R1.\n"), bench.scene).inspection.proof.safe());
}

TEST(ImportedProgram, IsKeptInTheJobAndExportedOnlyOnceMended) {
    const Scratch scratch;
    Job job;
    job.part.set("file", casePath("open_steps.stl").string());
    saveJob(withImported(job, casePath("gouge_convex.nc")), scratch / "job.burin");
    job = loadJob(scratch / "job.burin");
    const Workpiece workpiece = loadWorkpiece(job);
    EXPECT_THROW(exportProgram(job, computeJob(job, workpiece), scratch / "out.nc"), UnsafeProgram);
    job.operations[0].parameters.set("repair", true);
    exportProgram(job, computeJob(job, workpiece), scratch / "out.nc");
    EXPECT_TRUE(Bench().check(readFile(scratch / "out.nc")).safe());
    addOperation(job, "parallel", 1);
    EXPECT_THAT([&] { computeJob(job, workpiece); }, refuses("is a whole program"));
}

TEST(Reach, InAWellTheLargestBallIsAsWideAsTwiceTheWayToTheWall) {
    const Bench well(casePath("well.stl"));
    const auto onFloor = [&](const char* tool) {
        std::vector<UnreachedPatch> patches = reachMap(well.mesh, well.tree, parseTool(tool), 0.01).patches;
        std::erase_if(patches, [](const UnreachedPatch& patch) {
            return std::ranges::any_of(patch.corners, [](const Vec3& corner) { return corner.z() > -29.999; });
        });
        return patches;
    };
    const std::vector<UnreachedPatch> patches = onFloor("ball:6");
    ASSERT_GT(patches.size(), 100);
    for (const auto& [corners, largestBall] : patches)
        ASSERT_NEAR(largestBall, 2 * (15 - xy(corners[0] + corners[1] + corners[2]).norm() / 3), 0.06);
    EXPECT_LT(onFloor("flat:6").size(), patches.size() / 20);
}

/// Some safe passes across the part, with one fault: a sunken point, points left out, a shifted point, or an arc.
std::string damagedProgram(const Bench& bench, unsigned seed) {
    std::mt19937 random(seed);
    const auto between = [&](double least, double most) { return std::uniform_real_distribution(least, most)(random); };
    const Box3 box = bench.mesh.bounds();
    const auto anywhere = [&] {
        const double x = between(0.2, 0.8);
        return Vec2(xy(box.min()) + xy(box.sizes()).cwiseProduct(Vec2(x, between(0.2, 0.8))));
    };
    Draper draper(Probe(bench.tree, assemblyOf(bench.scene.tools.at(1))), 0.003);
    const Vec2 start = anywhere();
    const Vec2 corner = anywhere();
    Pass pass = draper.over(start, corner, box.min().z());
    const Pass more = draper.over(corner, anywhere(), box.min().z());
    pass.insert(pass.end(), more.begin() + 1, more.end());
    const std::size_t at = 1 + random() % (pass.size() - 2);
    if (seed % 4 == 0) pass[at].z() -= between(0.05, 1);
    if (seed % 4 == 1) pass.erase(pass.begin() + long(at), pass.begin() + long(std::min(at + 12, pass.size() - 1)));
    if (seed % 4 == 2) pass[at] += Vec3(between(-1, 1), 0.7, 0);
    std::string text = fmt::format("G21 G90 G17\nT1 M6\nS9000 M3\nG0 Z{:.4f}\nG0 X{:.4f} Y{:.4f}\nF500.\n",
                                   box.max().z() + 5, start.x(), start.y());
    for (std::size_t i = 0; i < pass.size(); ++i) {
        text += fmt::format("G1 X{:.4f} Y{:.4f} Z{:.4f}\n", pass[i].x(), pass[i].y(), pass[i].z());
        if (seed % 4 == 3 && i == at) text += fmt::format("G3 X{:.4f} I{:.4f} J0\n", pass[i].x(), between(0.3, 1.5));
    }
    return text + fmt::format("G0 Z{:.4f}\nM30\n", box.max().z() + 5);
}

double gougeByAudit(const std::filesystem::path& part, const std::string& text, const char* tool) {
    const Scratch scratch;
    const std::string command =
        fmt::format("'{}' '{}' '{}' --tool {} > '{}'", sharedPath("tools/nc-audit").string(), part.string(),
                    scratch.write("in.nc", text).string(), tool, (scratch / "out").string());
    EXPECT_LT(WEXITSTATUS(std::system(command.c_str())), 2) << text.substr(0, 2000);
    const std::string output = readFile(scratch / "out");
    const std::size_t start = output.find(':', output.find("\"gouge_mm\"")) + 1;
    return parseNumber(output.substr(start, output.find(',', start) - start)).value();
}

/// BURIN_DAMAGED sets the number of programs for each part.
TEST(Repair, DamagedProgramsAgreeWithTheAuditAndPassItOnceMended) {
    BURIN_NEEDS_SHARED();
    if (std::system("command -v rs274 >/dev/null") != 0) GTEST_SKIP() << "needs rs274, of linuxcnc-uspace";
    const char* const wanted = std::getenv("BURIN_DAMAGED");
    const int count = wanted != nullptr ? int(parseNumber(wanted).value_or(1)) : 1;
    unsigned seed = 0;
    int unsafe = 0;
    double furthest = 0;
    for (const std::filesystem::path& part : filesIn(sharedPath("corpus/parts"), ".stl")) {
        Bench bench(part);
        for (int i = 0; i < count; ++i, ++seed) {
            const char* const tool = std::array{"ball:6", "flat:5", "bull:8:1"}[seed % 3];
            SCOPED_TRACE(fmt::format("{} {} seed {}", part.filename().string(), tool, seed));
            bench.scene.tools[1] = parseTool(tool);
            const std::string text = damagedProgram(bench, seed);
            const Proof proof = bench.check(text);
            const double audited = gougeByAudit(part, text, tool);
            EXPECT_NEAR(proof.gouge, audited, 0.002);
            furthest = std::max(furthest, std::abs(proof.gouge - audited));
            if (proof.safe()) continue;
            ++unsafe;
            EXPECT_LE(gougeByAudit(part, bench.mended(text), tool), 0.01);
        }
    }
    EXPECT_GT(unsafe, seed / 3);
    fmt::print("{} programs, {} unsafe; depths differ by at most {:.5f} mm\n", seed, unsafe, furthest);
}

}  // namespace
}  // namespace burin::test
