#include "core/io/mesh/mesh_file.h"

#include <fmt/format.h>

#include <bit>

#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/mesh/surface.h"
#include "tests/io/saved_forms.h"
#include "tests/support/files.h"
#include "tests/support/test_meshes.h"

namespace burin::test {
namespace {

using namespace std::string_literals;

// One square, 2.5 by 1, in each format.
const std::string kSquareStl =
    "solid a b\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2.5 0 0\nvertex 2.5 1 0\nendloop\nendfacet\n"
    "facet normal nan nan nan\nouter loop\nvertex 0 0 0\nvertex 2.5 1 0\nvertex 0 1 0\nendloop\nendfacet\nendsolid\n";
const std::string kSquareObj = "# a\nv 0 0 0\nv 2.5 0 0\nv 2.5 1 0\nv 0 1 0\nvn 0 0 1\nf 1//1 2//1 \\\n -2 -1\n";
const std::string kSquareOff = "OFF\n4 1 0\n0 0 0\n2.5 0 0\n2.5 1 0\n0 1 0\n4 0 1 2 3\n";

std::string plyHeading(std::string_view format) {
    return fmt::format(
        "ply\nformat {} 1.0\ncomment not the end_header\nelement vertex 4\nproperty float x\nproperty float y\n"
        "property short z\nelement face 1\nproperty list uchar int vertex_indices\nend_header\n",
        format);
}

const std::string kSquarePly = plyHeading("ascii") + "0 0 0\n2.5 0 0\n2.5 1 0\n0 1 0\n4 0 1 2 3\n";

std::string binarySquarePly(bool bigEndian) {
    std::string bytes = plyHeading(bigEndian ? "binary_big_endian" : "binary_little_endian");
    const auto put = [&](std::uint32_t bits, int size) {
        for (int i = 0; i < size; ++i) bytes += char(bits >> 8 * (bigEndian ? size - 1 - i : i));
    };
    for (const Vec2& corner : {Vec2(0, 0), Vec2(2.5, 0), Vec2(2.5, 1), Vec2(0, 1)}) {
        for (const double coordinate : corner) put(std::bit_cast<std::uint32_t>(float(coordinate)), 4);
        put(0xFFFD, 2);
    }
    put(4, 1);
    for (int i = 0; i < 4; ++i) put(i, 4);
    return bytes;
}

std::string binaryCubeStl() {
    const Scratch scratch;
    writeStl(cuboid({0, 0, 0}, {1, 2, 3}), scratch / "a.stl");
    return readFile(scratch / "a.stl");
}

TEST(StlExport, LeavesTheOldFileWhenItIsCancelled) {
    const Scratch scratch;
    const auto path = scratch.write("stock.stl", "old");
    const Context context([&context](double, std::string_view) { context.cancel(); });
    EXPECT_THROW(writeStl(cuboid({0, 0, 0}, {1, 2, 3}), path, context), Cancelled);
    EXPECT_EQ(readFile(path), "old");
    EXPECT_TRUE(filesIn(scratch.path(), ".tmp").empty());
}

void expectSquare(const std::string& bytes, const char* name, double z = 0) {
    const MeshFile file = parseMesh(bytes, name);
    EXPECT_EQ(file.mesh.triangles.size(), 2) << name;
    EXPECT_TRUE(file.mesh.bounds().isApprox(Box3(Vec3(0, 0, z), Vec3(2.5, 1, z)))) << name;
    EXPECT_EQ(Surface(file.mesh).report().area, 2.5) << name;
    EXPECT_TRUE(file.warnings.empty()) << name;
}

void expectRefusal(const std::string& bytes, const char* name, const std::string& words) {
    EXPECT_THAT([&] { parseMesh(bytes, name); }, refuses(words));
}

TEST(Text, DecodesToUtf8WithLineFeeds) {
    EXPECT_EQ(decodeText("\xEF\xBB\xBFx\r\ny\rz\r\r\n\r\r\x1A"), "x\ny\nz\n\n\n");
    EXPECT_EQ(decodeText("\xFF\xFE\x5C\xD5\x3D\xD8\x00\xDE"s), "한😀");
    EXPECT_EQ(decodeText("gr\xFC\xDF \x80 한"), "grüß € 한");
    EXPECT_EQ(decodeText(""), "");
}

TEST(MeshFile, ReadsTextHoweverItWasSaved) {
    for (const auto& [text, name] : {std::pair(kSquareStl, "a.stl"), std::pair(kSquareObj, "a.OBJ"),
                                     std::pair(kSquareOff, "a.off"), std::pair(kSquarePly, "a.ply")}) {
        std::string upper = text;
        for (char& c : upper) c = char(std::toupper(c));
        for (const std::string& bytes :
             {text, upper, "\xEF\xBB\xBF" + text, "\xFF\xFE" + widened(text, 2, false), widened(text, 2, false),
              widened(text, 2, true), widened(text, 4, true), swapped(text, "\n", "\r\n"), swapped(text, "\n", "\r"),
              swapped(text, "\n", " \n\n"), swapped(text, " ", "\t"), swapped(text, "2.5", "2,5"),
              swapped(text, "2.5", "+25E-1"), "Geh\xE4use\n" + text, text.substr(0, text.size() - 1)})
            expectSquare(bytes, name);
    }
    expectSquare(swapped(kSquareStl, "\n", " "), "one line.stl");
    expectSquare(swapped(kSquareOff, "OFF\n", "OFF"), "joined.off");
    expectSquare(swapped(swapped(kSquarePly, "face", "tristrips"), "4 0 1 2 3", "5 0 1 3 2 -1"), "strip.ply");
}

TEST(MeshFile, ReadsBinaryPlyInBothByteOrders) {
    expectSquare(binarySquarePly(false), "little.ply", -3);
    expectSquare(binarySquarePly(true), "big.ply", -3);
}

TEST(MeshFile, ReadsBackTheStlThatItWrites) {
    std::string bytes = binaryCubeStl();
    EXPECT_DOUBLE_EQ(Surface(parseMesh(bytes, "a.stl").mesh).report().volume, 6);
    EXPECT_EQ(parseMesh(bytes.replace(0, 6, "solid\n") + "\r\n", "a.stl").mesh.triangles.size(), 12);
    bytes[80] = 0;
    const MeshFile uncounted = parseMesh(bytes, "a.stl");
    EXPECT_EQ(uncounted.mesh.triangles.size(), 12);
    EXPECT_EQ(uncounted.warnings.size(), 1);
}

TEST(MeshFile, RefusesAFileCutAnywhere) {
    for (const auto& [bytes, name] :
         {std::pair(kSquareStl, "a.stl"), std::pair(kSquareOff, "a.off"), std::pair(kSquarePly, "a.ply"),
          std::pair(binarySquarePly(true) + "\n", "b.ply"), std::pair(binaryCubeStl() + "\n", "b.stl")})
        for (std::size_t size = 0; size + 1 < bytes.size(); ++size) expectRefusal(bytes.substr(0, size), name, name);
    EXPECT_EQ(parseMesh(swapped(kSquareObj, " -1\n", ""), "cut.obj").warnings.size(), 1);
}

TEST(MeshFile, NamesThePlaceAndTheCause) {
    expectRefusal("", "a.stl", "a.stl: the file is empty");
    expectRefusal("solid\nendsolid\n", "a.stl", "no triangles");
    expectRefusal("<html></html>", "a.stl", "not an STL");
    expectRefusal("PK\x03\x04", "a.3mf", "a.3mf: the zip archive is cut off");
    expectRefusal("x", "a.doc", "unknown kind of file");
    expectRefusal(swapped(kSquareStl, "2.5", "nan"), "a.stl", "a.stl: line 5: expected a coordinate, found \"nan\"");
    expectRefusal(swapped(kSquareStl, "2.5", "1e30"), "a.stl", "too far");
    expectRefusal(binaryCubeStl().replace(80, 4, "\xFF\xFF\xFF\xFF"), "a.stl", "announces 4294967295 triangles");
    expectRefusal(binaryCubeStl().replace(80, 1, "\x05"), "a.stl", "350 more bytes");
    expectRefusal(binaryCubeStl().replace(96, 4, "\xFF\xFF\xFF\x7F"), "a.stl", "not a finite number");
    expectRefusal(swapped(kSquareObj, "-1", "9"), "a.obj", "line 8: a face uses vertex 9, but the file has 4");
    expectRefusal(swapped(kSquareObj, "-1", "0"), "a.obj", "vertex 0");
    expectRefusal("v 0 0 0\n", "a.obj", "points but no faces");
    expectRefusal(swapped(kSquareOff, "4 1 0", "4 99999999999 0"), "a.off", "cannot hold");
    expectRefusal(swapped(kSquareOff, "2 3\n", "2 4\n"), "a.off", "line 7: a face uses vertex 4");
    expectRefusal(kSquareOff + "3 0 1 2\n", "a.off", "more data");
    expectRefusal(swapped(kSquarePly, "vertex 4", "vertex 4000000000"), "a.ply", "cannot hold");
    expectRefusal(swapped(kSquarePly, "2 3\n", "2 -1\n"), "a.ply", "uses vertex -1");
    expectRefusal(swapped(kSquarePly, "short z", "short w"), "a.ply", "x, y and z");
}

TEST(MeshFile, ReadsOrRefusesRandomDamage) {
    std::mt19937 random(1);
    int refused = 0, tried = 0;
    for (const auto& [whole, name] :
         {std::pair(kSquareStl, "a.stl"), std::pair(kSquareObj, "a.obj"), std::pair(kSquareOff, "a.off"),
          std::pair(kSquarePly, "a.ply"), std::pair(binarySquarePly(false), "b.ply"),
          std::pair(binaryCubeStl(), "b.stl")}) {
        for (int round = 0; round < campaignSize(1000); ++round, ++tried) {
            std::string bytes = whole;
            for (int k = 0; k <= round % 3; ++k)
                bytes.replace(random() % bytes.size(), random() % 3, 1,
                              round % 2 ? char(random()) : "019- \n"[random() % 6]);
            try {
                ASSERT_FALSE(Surface(parseMesh(bytes, name).mesh).bounds().isEmpty());
            } catch (const InputError&) {
                ++refused;
            }
        }
    }
    EXPECT_GT(refused, tried / 4);
    EXPECT_LT(refused, tried);
}

/// The numbers after `key` in a note of the manifest, up to `end`.
std::vector<double> noted(std::string_view note, std::string_view key, std::string_view end, char separator = ',') {
    note.remove_prefix(note.find(key) + key.size());
    return parseNumbers(note.substr(0, note.find(end)), separator).value();
}

TEST(MeshFile, ReadsTheCorpusAsItsManifestSays) {
    BURIN_NEEDS_SHARED();
    const std::string manifest = readText(sharedPath("corpus/MANIFEST.tsv"));
    int files = 0;
    for (const std::string_view line : split(manifest, '\n')) {
        const std::filesystem::path path = sharedPath("corpus") / split(line, '\t')[0];
        const bool isPart = line.starts_with("parts/");
        if (!isPart && !line.starts_with("mesh/") && !line.starts_with("formats/")) continue;
        SCOPED_TRACE(path.string());
        ++files;
        const MeshFile file = readMesh(path);
        EXPECT_TRUE(file.warnings.empty());
        const Surface surface(file.mesh);
        const double unit =
            line.find("unit=inch") != std::string::npos ? 25.4 : 1;  // The notes are in the file's unit.
        const Box3 box(surface.bounds().min() / unit, surface.bounds().max() / unit);
        if (isPart) {
            EXPECT_NE(line.find(fmt::format("; {} triangles", surface.mesh().triangles.size())), std::string::npos);
            const std::vector<double> size = noted(line, "; size ", " mm", 'x');
            EXPECT_LT((box.sizes() - Vec3(size.data())).cwiseAbs().maxCoeff(), 0.0501);  // Given to one decimal.
            continue;
        }
        EXPECT_EQ(surface.mesh().triangles.size(), noted(line, "tris=", ";")[0]);
        const double digits = 1e-5 * (box.min().norm() + box.max().norm());
        EXPECT_LT((box.min() - Vec3(noted(line, "bbox=(", ")").data())).norm(), digits);
        EXPECT_LT((box.max() - Vec3(noted(line, ")..(", ")").data())).norm(), digits);
        const auto says = [&](std::string_view words) { return line.find(words) != std::string::npos; };
        EXPECT_TRUE(surface.report().closed || !(says("; closed;") || says("grid=0")));
        EXPECT_TRUE(surface.report().flippedTriangles > 0 || !says("inside-out"));
        if (says("concave face")) {
            EXPECT_EQ(surface.report().flippedTriangles, 0);
            EXPECT_LT(surface.report().area, 0.3);  // A thin ring; a fan would cover its hole several times.
        }
    }
    EXPECT_GE(files, 44);
}

}  // namespace
}  // namespace burin::test
