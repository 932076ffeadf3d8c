#include <fmt/format.h>

#include "core/io/mesh/bodies.h"
#include "core/mesh/surface.h"
#include "tests/io/saved_forms.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

/// A corner of 1 by 2 by 3, with the id 1.
const std::string kCornerObject = R"(<object id="1" name="corner"><mesh><vertices>
<vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="0" y="2" z="0"/><vertex x="0" y="0" z="3.0"/>
</vertices><triangles><triangle v1="0" v2="2" v3="1"/><triangle v1="0" v2="1" v3="3"/>
<triangle v1="1" v2="2" v3="3"/><triangle v1="0" v2="3" v3="2"/></triangles></mesh></object>)";

std::string modelOf(std::string_view objects, std::string_view items = R"(<item objectid="1"/>)",
                    std::string_view unit = "millimeter") {
    return fmt::format("<model unit=\"{}\">\n<resources>{}</resources>\n<build>{}</build></model>\n", unit, objects,
                       items);
}

MeshFile readModel(const std::string& model) { return parseMesh(zipped({{"3D/3dmodel.model", model}}), "a.3mf"); }

TEST(ThreeMf, AppliesUnitsComponentsAndTransforms) {
    // The component turns a quarter about Z; the first item then shifts, and the second mirrors.
    const MeshFile file = readModel(modelOf(
        kCornerObject +
            R"(<object id="2"><components><component objectid="1" transform="0 1 0 -1 0 0 0 0 1 0 0 1"/></components></object>)",
        R"(<item objectid="2" transform="1 0 0 0 1 0 0 0 1 5 0 0"/><item objectid="1" transform="-1 0 0 0 1 0 0 0 1 0 0 0"/>)",
        "centimeter"));
    ASSERT_EQ(file.bodies.size(), 2);
    EXPECT_TRUE(file.statesUnit);
    EXPECT_EQ(file.bodies[0].name, "corner");
    EXPECT_TRUE(withBodies(file, {0}).mesh.bounds().isApprox(Box3(Vec3(30, 0, 10), Vec3(50, 10, 40))));
    EXPECT_TRUE(withBodies(file, {1}).mesh.bounds().isApprox(Box3(Vec3(-10, 0, 0), Vec3(0, 20, 30))));
    EXPECT_EQ(Surface(file.mesh).report().flippedTriangles, 0);
}

TEST(ThreeMf, FollowsTheRelationsAndObjectsInOtherFiles) {
    const MeshFile file = parseMesh(
        zipped({{"_rels/.rels",
                 R"(<Relationships><Relationship Target="/3D/top.model" Type="x/3dmodel"/></Relationships>)"},
                {"3D/Top.model", modelOf(R"(<object id="1"><components><component p:path="/3D/o.model" objectid="1"/>
                                            <component objectid="7"/></components></object><object id="7" type="support"/>)")},
                {"3D/o.model", modelOf(kCornerObject, "", "inch")}}),
        "a.3mf");
    EXPECT_DOUBLE_EQ(file.mesh.bounds().max().z(), 76.2);
    EXPECT_THAT(file.warnings, ::testing::ElementsAre(::testing::HasSubstr("Supports")));
}

TEST(ThreeMf, ReadsTextHoweverItWasSaved) {
    std::vector<std::string> forms = savedForms(modelOf(kCornerObject));
    forms.push_back(swapped(forms[0], "3.0", "3,0"));
    for (const std::string& form : forms) EXPECT_EQ(readModel(form).mesh.bounds().max(), Vec3(1, 2, 3));
}

TEST(ThreeMf, RefusesAnExtensionThatItLacks) {
    EXPECT_THAT([] { readModel(R"(<model requiredextensions="b" xmlns:b="urn:beamlattice"/>)"); },
                refuses("requires the extension urn:beamlattice"));
}

TEST(ThreeMf, RefusesABrokenFile) {
    const std::string model = modelOf(kCornerObject);
    const auto expectRefused = [](const std::string& text, const char* words) {
        EXPECT_THAT([&] { readModel(text); }, refuses(words));
    };
    expectRefused(model.substr(0, 200), "a.3mf: 3D/3dmodel.model: byte ");
    expectRefused(swapped(model, "3.0", "NaN"), "expected a number for z");
    expectRefused(swapped(model, "3.0", "1e30"), "too far");
    expectRefused(swapped(model, "v3=\"3\"", "v3=\"4\""), "uses vertex 4, but the mesh has 4");
    expectRefused(swapped(model, "millimeter", "furlong"), "unknown unit");
    expectRefused(modelOf(kCornerObject, ""), "holds no mesh");
    expectRefused(modelOf(""), "no object \"1\"");
    expectRefused(modelOf(kCornerObject, R"(<item objectid="1" transform="1 0 0"/>)"), "the transform");
    expectRefused(modelOf(R"(<object id="1"><components><component objectid="1"/></components></object>)"),
                  "hold themselves");
    EXPECT_THAT([] { parseMesh(zipped({{"a.txt", "a"}}), "a.3mf"); }, refuses("lacks \"3D/3dmodel.model\""));
    const std::string whole = zipped({{"3D/3dmodel.model", model}});
    for (std::size_t size = 0; size < whole.size(); ++size)
        EXPECT_THAT([&] { parseMesh(whole.substr(0, size), "a.3mf"); }, refuses("a.3mf: "));
}

TEST(ThreeMf, RefusesWhatWouldNotFitInMemory) {
    std::string doubling = kCornerObject;
    for (int id = 2; id <= 30; ++id)
        doubling += fmt::format(
            R"(<object id="{0}"><components><component objectid="{1}"/><component objectid="{1}"/></components></object>)",
            id, id - 1);
    EXPECT_THAT([&] { readModel(modelOf(doubling, R"(<item objectid="30"/>)")); }, refuses("over the limit"));

    std::string bytes = zipped({{"3D/3dmodel.model", modelOf(kCornerObject)}});
    const std::size_t announced = bytes.find("PK\x01\x02") + 24;
    EXPECT_THAT([&] { parseMesh(bytes.replace(announced, 4, "\x01\x01\x01\x7F"), "a.3mf"); },
                refuses("unpacks to 2130 MB"));
    EXPECT_THAT([&] { parseMesh(bytes.replace(announced, 4, std::string("\x10\0\0\0", 4)), "a.3mf"); },
                refuses("damaged"));
}

}  // namespace
}  // namespace burin::test
