#include <fmt/format.h>
#include <sys/wait.h>

#include "core/base/file.h"
#include "core/base/parallel.h"
#include "core/io/mesh/bodies.h"
#include "core/mesh/patch_refinement.h"
#include "core/mesh/surface.h"
#include "tests/io/saved_forms.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

using TrueDistance = std::function<double(const Vec3&)>;

constexpr MeshOptions kCoarse{.deviation = 0.1};

double fromBall(const Vec3& p) { return p.norm() - 10; }
double fromRing(const Vec3& p) { return std::hypot(std::hypot(p.x() - 40, p.y()) - 12, p.z()) - 3; }
double fromPin(const Vec3& p) { return std::max(xy(p).norm() - 4, std::abs(p.z() - 10) - 10); }

/// Over 66 points of every triangle, which are not those that the mesher looks at.
double worstDistance(const TriangleMesh& mesh, const TrueDistance& distance) {
    double worst = 0;
    for (std::size_t t = 0; t < mesh.triangles.size(); ++t) {
        const auto [a, b, c] = mesh.corners(t);
        for (int i = 0; i <= 10; ++i)
            for (int j = 0; i + j <= 10; ++j)
                worst = std::max(worst, std::abs(distance(a + (b - a) * (i / 10.0) + (c - a) * (j / 10.0))));
    }
    return worst;
}

void expectTrueWithin(const MeshFile& file, std::size_t body, const TrueDistance& distance, double deviation) {
    const TriangleMesh mesh = withBodies(file, {body}).mesh;
    const double worst = worstDistance(mesh, distance);
    fmt::print("{}: {} triangles, {:.5f} mm of {}\n", file.bodies[body].name, mesh.triangles.size(), worst, deviation);
    EXPECT_LE(worst, deviation);
    EXPECT_GT(worst, deviation / 3);  // Or it has more triangles than it needs.
    EXPECT_NEAR(file.bodies[body].deviation, worst, deviation / 8);
    const SurfaceReport report = Surface(mesh).report();
    EXPECT_TRUE(report.closed);
    EXPECT_EQ(report.nonManifoldEdges, 0);
}

std::vector<std::string> bodyNames(const MeshFile& file) {
    std::vector<std::string> names;
    for (const MeshBody& body : file.bodies) names.push_back(body.name);
    return names;
}

TEST(CadFile, MeshesAnAssemblyWithinTheDeviation) {
    for (const double deviation : {0.0025, 0.05}) {
        const MeshFile file = readMesh(casePath("cad/assembly.step"), {}, {deviation});
        ASSERT_THAT(bodyNames(file), ElementsAre("Ball", "Ring", "Pin", "Pin"));
        EXPECT_THAT(file.warnings, IsEmpty());
        EXPECT_EQ(Surface(file.mesh).report().flippedTriangles, 0);
        expectTrueWithin(file, 0, fromBall, deviation);
        expectTrueWithin(file, 1, fromRing, deviation);
        expectTrueWithin(file, 2, [](const Vec3& p) { return fromPin(p - Vec3(0, 30, 0)); }, deviation);
        expectTrueWithin(file, 3, [](const Vec3& p) { return fromPin({p.z(), p.y() - 30, p.x() - 20}); }, deviation);
    }
}

TEST(CadFile, MeshesSplinesInInchesWithinTheDeviation) {
    const MeshFile step = readMesh(casePath("cad/splines_inch.step"));
    ASSERT_EQ(step.bodies.size(), 3);
    expectTrueWithin(step, 0, fromBall, 0.0025);
    expectTrueWithin(step, 1, fromRing, 0.0025);
    EXPECT_TRUE(withBodies(step, {2}).mesh.bounds().isApprox(Box3(Vec3(0, 20, 0), Vec3(25.4, 32.7, 5)), 1e-9));

    const MeshFile iges = readMesh(casePath("cad/faces_inch.igs"));
    ASSERT_EQ(iges.bodies.size(), 2);  // Sewn from nine loose faces.
    EXPECT_THAT(iges.warnings, IsEmpty());
    expectTrueWithin(iges, 0, fromPin, 0.0025);
    EXPECT_NEAR(Surface(withBodies(iges, {1}).mesh).report().volume, 25.4 * 12.7 * 5, 1e-3);
}

TEST(CadFile, RefiningFindsABumpThatNoEdgeCrosses) {
    const auto height = [](const Vec2& p) { return 0.2 * std::exp(-(p - Vec2(61, 17)).squaredNorm()); };
    const auto surface = [&](const Vec2& p) {
        const Vec2 slope = -2 * height(p) * (p - Vec2(61, 17));
        return SurfaceSample{withZ(p, height(p)), {1, 0, slope.x()}, {0, 1, slope.y()}};
    };
    ParametricMesh patch{{{}, {{0, 1, 2}, {0, 2, 3}}}, {{0, 0}, {100, 0}, {100, 100}, {0, 100}}};
    for (const Vec2& uv : patch.uv) patch.mesh.vertices.push_back(withZ(uv, 0));
    RefinementSettings settings;
    for (int i = 1; i < 200; ++i) settings.uLines.push_back(i / 2.0);
    settings.vLines = settings.uLines;
    EXPECT_LE(refinePatch(patch, surface, settings).deviation, 0.0025);
    EXPECT_NEAR(patch.mesh.bounds().max().z(), 0.2, 0.0025);
    EXPECT_LE(worstDistance(patch.mesh, [&](const Vec3& p) { return p.z() - height(xy(p)); }), 0.003);
}

TEST(CadFile, KnowsTheFaceOfEachTriangle) {
    const MeshFile pin = withBodies(readMesh(casePath("cad/assembly.step"), {}, kCoarse), {2});
    ASSERT_EQ(pin.cadFaceOfTriangle.size(), pin.mesh.triangles.size());
    for (std::size_t t = 0; t < pin.mesh.triangles.size(); ++t) {
        const auto [a, b, c] = pin.mesh.corners(t);
        const bool level = a.z() == b.z() && b.z() == c.z();
        const CadFace& face = pin.cadFaces[pin.cadFaceOfTriangle[t]];
        EXPECT_EQ(face.kind, level ? CadFace::Kind::Plane : CadFace::Kind::Cylinder);
        EXPECT_EQ(face.radius, level ? 0 : 4);
    }
}

TEST(CadFile, GivesTheSameMeshOnAnyNumberOfThreads) {
    limitThreads(1);
    const MeshFile one = readMesh(casePath("cad/assembly.step"), {}, {0.02});
    limitThreads(0);
    const MeshFile many = readMesh(casePath("cad/assembly.step"), {}, {0.02});
    EXPECT_TRUE(one.mesh.vertices == many.mesh.vertices && one.mesh.triangles == many.mesh.triangles);
}

TEST(CadFile, ChoosesBodiesByNumberRangeAndName) {
    const MeshFile file = readMesh(casePath("cad/assembly.step"), {}, kCoarse);
    EXPECT_THAT(bodiesNamed(file, ""), ElementsAre(0, 1, 2, 3));
    EXPECT_THAT(bodiesNamed(file, "4, 1-2"), ElementsAre(0, 1, 3));
    EXPECT_THAT(bodiesNamed(file, "pin,Ball"), ElementsAre(0, 2, 3));
    EXPECT_EQ(choiceOfBodies({0, 2, 3, 4, 6}), "1,3-5,7");
    for (const char* choice : {"0", "5", "2-9", "1.5", "3-1", "Pins", "1,"})
        EXPECT_THAT([&] { bodiesNamed(file, choice); }, refuses("bodies 1 to 4")) << choice;
}

TEST(CadFile, ReportsAFaceThatItCannotMeshOrRead) {
    const MeshFile broken = readMesh(casePath("cad/broken_ball.igs"));
    ASSERT_EQ(broken.bodies.size(), 2);
    EXPECT_THAT(broken.warnings, ElementsAre(HasSubstr("could not be meshed")));
    EXPECT_THAT(withBodies(broken, {0}).warnings, IsEmpty());  // The block.

    const std::string text = readFile(casePath("cad/assembly.step"));
    const MeshFile faceless = parseMesh(swapped(text, "(#159),#162", "(#159),#9999"), "a.step", {}, kCoarse);
    EXPECT_THAT(faceless.warnings, ::testing::Contains(HasSubstr("#158")));
}

TEST(CadFile, ReadsTextHoweverItWasSaved) {
    for (const char* name : {"cad/assembly.step", "cad/faces_inch.igs"}) {
        const std::string text = readFile(casePath(name));
        const TriangleMesh plain = parseMesh(text, name, {}, kCoarse).mesh;
        std::vector<std::string> forms = savedForms(text);
        forms.push_back("Geh\xE4use\n" + swapped(swapped(text, "CARTESIAN", "cartesian"), "processor", "proz\xE9ssor"));
        for (const std::string& bytes : forms)
            EXPECT_TRUE(parseMesh(bytes, name, {}, kCoarse).mesh.vertices == plain.vertices) << name;
    }
    const std::string named =
        swapped(swapped(readFile(casePath("cad/assembly.step")), "'Ball'", "'\\X2\\ACF5\\X0\\'"), "'Ring'", "'고리'");
    EXPECT_THAT(bodyNames(parseMesh(named, "a.STP", {}, kCoarse)), ElementsAre("공", "고리", "Pin", "Pin"));
}

TEST(CadFile, RefusesABrokenFile) {
    const std::string step = readFile(casePath("cad/assembly.step")), iges = readFile(casePath("cad/faces_inch.igs"));
    EXPECT_THAT([&] { parseMesh(step.substr(0, 5000), "a.step"); }, refuses("cut off"));
    EXPECT_THAT([&] { parseMesh(iges.substr(0, 5000), "a.igs"); }, refuses("a.igs: line 62: the file is cut off"));
    EXPECT_THAT([&] { parseMesh(iges.substr(0, 81 * 20), "a.igs"); }, refuses("cut off"));
    for (const auto& [radius, cause] :
         {std::pair("1.e999", "not finite"), {"$", "#52: "}, {"NaN", "Line "}, {"1.E30", "past the limit"}}) {
        const std::string text = swapped(step, "#53,10.", "#53,"s + radius);
        EXPECT_THAT([&] { parseMesh(text, "a.step"); }, refuses(cause));
    }
    EXPECT_THAT([&] { parseMesh(swapped(iges, "0.787401575", "NaN        "), "a.igs"); }, refuses("not finite"));
    EXPECT_THAT([&] { parseMesh("solid", "a.step"); }, refuses("not a STEP file"));
    EXPECT_THAT([&] { parseMesh("solid", "a.iges"); }, refuses("not an IGES file"));
    EXPECT_THAT([&] { parseMesh(swapped(step, "#53,10.)", "#53,10.,,(("), "a.step"); }, refuses("a.step: "));
    EXPECT_THAT([&] { parseMesh(step.substr(0, step.find("#44 =")) + "ENDSEC;\nEND-ISO-10303-21;", "a.step"); },
                refuses("a.step: "));
}

TEST(CadFile, StopsOpenCascadeWhenCancelled) {
    const Context* cancelling = nullptr;
    const Context context([&](double done, std::string_view) {
        if (done > 0) cancelling->cancel();
    });
    cancelling = &context;
    EXPECT_THROW(readMesh(casePath("cad/assembly.step"), context, {1e-6}), Cancelled);  // Minutes of work.
    EXPECT_EQ(::waitpid(-1, nullptr, WNOHANG), -1) << "a process is left";
}

TEST(CadFile, OpensTheCorpusAtItsSize) {
    BURIN_NEEDS_SHARED();
    for (const auto& [step, twin, unit] : {std::tuple("featuretype_inch.step", "featuretype.stl", 25.4),
                                           std::tuple("propeller.step", "propeller.stl", 1.0)}) {
        const MeshFile file = readMesh(sharedPath("corpus/step") / step);
        const Surface surface(file.mesh), meshed(readMesh(sharedPath("corpus/mesh") / twin).mesh);
        EXPECT_THAT(file.warnings, IsEmpty());
        EXPECT_TRUE(surface.report().closed);
        EXPECT_LE(file.bodies.at(0).deviation, 0.0025);
        EXPECT_LT((surface.bounds().sizes() - unit * meshed.bounds().sizes()).norm(), 0.02);
        EXPECT_NEAR(surface.report().volume / meshed.report().volume / std::pow(unit, 3), 1, 0.01);
    }
    const MeshFile impeller = readMesh(sharedPath("corpus/step/impeller_microturbine.step"));
    EXPECT_THAT(impeller.warnings, ElementsAre(HasSubstr("In body 3 (Body 02), there is only a speck")));
    EXPECT_EQ(impeller.cadFaces.size(), 92);
    ASSERT_EQ(impeller.bodies.size(), 11);
    for (const MeshBody& body : impeller.bodies) EXPECT_LE(body.deviation, 0.0025);
    // The hub's rim is a circle of radius 50.093 in the file.
    EXPECT_NEAR(withBodies(impeller, bodiesNamed(impeller, "Body 01")).mesh.bounds().sizes().x(), 100.186, 0.005);
}

}  // namespace
}  // namespace burin::test
