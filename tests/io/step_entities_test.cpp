#include "core/io/cad/step_entities.h"

#include "tests/support/files.h"

namespace burin::test {
namespace {

double volumeInside(const TriangleMesh& mesh) {
    double volume = 0;
    for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
        const auto [a, b, c] = mesh.corners(i);
        volume += a.dot(b.cross(c)) / 6;
    }
    return volume;
}

TEST(TessellatedStep, StripsFansAndTrianglesMakeOneSolidInItsUnit) {
    const std::filesystem::path path = projectPath("tests/fuzz/seeds/tessellated.step");
    const MeshFile file = readMesh(path);
    EXPECT_EQ(file.mesh.triangles.size(), 6);
    EXPECT_NEAR(volumeInside(file.mesh), 4000, 1e-9);
    EXPECT_EQ(file.bodies.at(0).name, "Pyramid; tall");
    EXPECT_NEAR(readMesh(path, {}, {.stepUnit = LengthUnit::Inch}).mesh.bounds().sizes().x(), 50.8, 1e-9);
}

TEST(TessellatedStep, ARealPartIsClosedAndAWrongUnitIsPutRight) {
    BURIN_NEEDS_SHARED();
    TriangleMesh mesh = readMesh(sharedPath("corpus/step/nist_ftc_08_tessellated.stp")).mesh;
    const double volume = volumeInside(mesh);
    for (Vec3& vertex : mesh.vertices) vertex += Vec3(300, -200, 100);
    EXPECT_GT(volume, 1e5);
    EXPECT_NEAR(volumeInside(mesh), volume, 1e-4 * volume);

    const std::filesystem::path inInches = sharedPath("corpus/step/nist_d2mi_904.stp");
    const auto lengthAs = [&](std::optional<LengthUnit> unit) {
        return readMesh(inInches, {}, {0.05, unit}).mesh.bounds().sizes().maxCoeff();
    };
    EXPECT_NEAR(lengthAs(LengthUnit::Inch) / lengthAs(LengthUnit::Millimetre), 25.4, 0.3);
}

}  // namespace
}  // namespace burin::test
