#include "core/io/tools/tool_import.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/tools/tool_file.h"
#include "tests/io/saved_forms.h"
#include "tests/support/files.h"

namespace burin::test {
namespace {

using ::testing::HasSubstr;

const std::string kFusionTools = R"({"data": [
{"type": "bull nose end mill", "unit": "inches", "description": " Quarter\n bull ", "post-process": {"number": "7"},
 "geometry": {"DC": 0.25, "RE": 0.03125, "LCF": 0.75, "LB": 1, "SFDM": 0.25, "NOF": 3},
 "holder": {"unit": "millimeters", "segments": [{"lower-diameter": 20, "upper-diameter": "28"}]},
 "start-values": {"presets": [{"n": 9000, "v_f": 40, "v_f_plunge": 10}]}},
{"type": "tapered mill", "unit": "millimeters", "geometry": {"DC": 2, "RE": 1, "TA": 5, "LCF": 21}},
{"type": "chamfer mill", "unit": "millimeters", "geometry": {"DC": 8, "TA": 30, "LCF": 9, "LB": 8}},
{"type": "lollipop mill", "unit": "millimeters", "geometry": {"DC": 8}},
{"type": "flat end mill", "geometry": {"DC": 8}},
{"type": "flat end mill", "unit": "millimeters", "geometry": {"DC": -8}}
]}
)";
const std::string kToolTable = ";mill\nT1 P1 Z0.511 D0.125 ;eighth\nt2 p4 d+0.25\nT3 P3 Z1\nT4 P2 D1 Q2 ;turning\n";
constexpr ToolTableFacts kBallsInInches{ToolShape::Ball, LengthUnit::Inch};

std::string specOrReason(const ImportedTool& entry) { return entry.tool ? specOf(entry.tool->tool) : entry.note; }

std::string bitOf(std::string_view shape, std::string_view values) {
    return specOrReason(
        parseTools(fmt::format(R"({{"shape": "{}", "parameter": {{{}}}}})", shape, values), "a.fctb").at(0));
}

TEST(ToolImport, KeepsAShoulderThatIsWiderThanCutterAndShank) {
    const auto imported = [](double diameter, double length) {
        const std::string geometry =
            fmt::format(R"("DC": 3, "LCF": 6, "LB": 30, "SFDM": 4, "shoulder-diameter": {}, "shoulder-length": {})",
                        diameter, length);
        const std::string record =
            R"({"type": "flat end mill", "unit": "millimeters", "geometry": {)" + geometry + "}}";
        return specOrReason(parseTools(R"({"data": [)" + record + "]}", "a.json").at(0));
    };
    EXPECT_EQ(imported(5, 20), "flat:3,stickout=30,flutes=6,shank=4,shoulder=5@20");
    EXPECT_EQ(imported(5, 40), "flat:3,stickout=30,flutes=6,shank=4,shoulder=5@30");
    EXPECT_EQ(imported(5, 6), "flat:3,stickout=30,flutes=6,shank=4");
    EXPECT_EQ(imported(3, 20), "flat:3,stickout=30,flutes=6,shank=4");
}

TEST(ToolImport, ReadsFusionInEachRecordsOwnUnit) {
    for (const std::string& bytes : {kFusionTools, zipped({{"tools.json", kFusionTools}})}) {
        const std::vector<ImportedTool> tools = parseTools(bytes, "a.tools");
        ASSERT_EQ(tools.size(), 6);
        EXPECT_EQ(tools[0].tool,
                  (LibraryTool{"Quarter bull", parseTool("bull:6.35:0.79375,flutes=19.05,stickout=25.4,holder=28"), 3,
                               7, 1016, 254, 9000}));
        // 20 mm above the ball's centre, each flank has gone out by 20 tan 5° from 1 / cos 5°.
        EXPECT_EQ(specOrReason(tools[1]), "taper:2:10:5.507186,flutes=21");
        EXPECT_EQ(specOrReason(tools[2]), "cone:8:60,stickout=8,flutes=8");
        EXPECT_THAT(tools[2].note, HasSubstr("shortened"));
        EXPECT_THAT(specOrReason(tools[3]), HasSubstr("no cutter of its shape (lollipop mill)"));
        EXPECT_EQ(specOrReason(tools[4]), "it has no unit");
        EXPECT_THAT(specOrReason(tools[5]), HasSubstr("diameter must be"));
    }
}

TEST(ToolImport, ReadsFreeCadQuantitiesAndShapes) {
    EXPECT_EQ(bitOf("BallEnd.fcstd", R"("Diameter": "1/4 in", "CuttingEdgeHeight": "1,2 cm")"), "ball:6.35,flutes=12");
    EXPECT_EQ(bitOf("bullnose.fcstd", R"("Diameter": 5, "FlatRadius": "1500 µm")"), "bull:5:1");
    EXPECT_EQ(bitOf("v-bit.fcstd", R"("Diameter": "10 mm", "CuttingEdgeAngle": "90.0 °", "TipDiameter": "0 mm")"),
              "cone:10:90,flutes=5");
    EXPECT_THAT(bitOf("v-bit.fcstd", R"("Diameter": 10, "CuttingEdgeAngle": 90, "TipDiameter": 1)"),
                HasSubstr("cone:10:90:1,"));
    EXPECT_THAT(bitOf("bullnose.fcstd", R"("Diameter": 5)"), HasSubstr("no corner radius"));
    EXPECT_THAT(bitOf("endmill.fcstd", R"("Diameter": "5 cubits")"), HasSubstr("cannot be read"));
    EXPECT_THAT(bitOf("dovetail.fcstd", R"("Diameter": 5)"), HasSubstr("dovetail"));

    const Scratch scratch;
    for (const char* folder : {"Bit", "Library"}) std::filesystem::create_directory(scratch / folder);
    scratch.write("Bit/날 5.fctb", R"({"name": "Five", "shape": "endmill.fcstd", "parameter": {"Diameter": 5}})");
    const std::vector<ImportedTool> tools = importTools(scratch.write(
        "Library/a.fctl", R"({"tools": [{"nr": 4, "path": "C:\\Bit\\날 5.fctb"}, {"nr": 5, "path": "gone.fctb"}]})"));
    EXPECT_EQ(tools.at(0).tool, (LibraryTool{"Five", parseTool("flat:5"), 0, 4}));
    EXPECT_THAT(specOrReason(tools.at(1)), HasSubstr("../Bit"));
}

TEST(ToolImport, GuessesNothingThatAToolTableOmits) {
    EXPECT_EQ(specOrReason(parseTools(kToolTable, "a.tbl").at(0)), "the table does not give its shape or unit");
    EXPECT_EQ(specOrReason(parseTools(kToolTable, "a.tbl", {ToolShape::Flat}).at(0)),
              "the table does not give its unit");
    const std::vector<ImportedTool> tools = parseTools(kToolTable, "a.tbl", kBallsInInches);
    ASSERT_EQ(tools.size(), 4);
    EXPECT_EQ(tools[0].tool, (LibraryTool{"T1 eighth", parseTool("ball:3.175"), 0, 1}));
    EXPECT_EQ(specOrReason(tools[1]), "ball:6.35");
    EXPECT_EQ(specOrReason(tools[2]), "it has no diameter");
    EXPECT_EQ(specOrReason(tools[3]), "it is a lathe tool");
}

TEST(ToolImport, ReadsTextHoweverItWasSaved) {
    const std::string own = ownToolsText(std::array{*parseTools(kFusionTools, "a.json").at(0).tool});
    EXPECT_EQ(parseOwnTools(own, "a.json").at(0), parseTools(kFusionTools, "a.json").at(0).tool);
    for (const auto& [text, name] :
         {std::pair(kFusionTools, "a.json"), std::pair(kToolTable, "a.TBL"), std::pair(own, "b.json")})
        for (const std::string& bytes : savedForms(text))
            EXPECT_EQ(parseTools(bytes, name, kBallsInInches).at(0).tool,
                      parseTools(text, name, kBallsInInches).at(0).tool);
    EXPECT_EQ(specOrReason(parseTools("Tools of the mill\nT 1 D0,5", "a.tbl", kBallsInInches).at(0)), "ball:12.7");
    EXPECT_THAT(parseTools("T1 D1 ;\xBA\xBC", "a.tbl", kBallsInInches).at(0).note, HasSubstr("may be garbled"));
}

TEST(ToolImport, NamesAndSkipsADamagedLineOfATable) {
    const std::vector<ImportedTool> tools = parseTools("T1 P1 D1\nT2 P2 D1x?\nT3 P3 D0.5\n", "a.tbl", kBallsInInches);
    ASSERT_EQ(tools.size(), 3);
    EXPECT_THAT(specOrReason(tools[1]), HasSubstr("a.tbl: line 2"));
    EXPECT_EQ(specOrReason(tools[2]), "ball:12.7");
}

TEST(ToolImport, KeepsAHoldersOutline) {
    EXPECT_THAT(
        specOrReason(
            parseTools(R"({"data": [{"type": "flat end mill", "unit": "millimeters", "geometry": {"DC": 6, "LB": 30},
        "holder": {"segments": [{"lower-diameter": 20, "upper-diameter": 28, "height": 10},
                                {"lower-diameter": 40, "upper-diameter": 40, "height": 5}]}}]})",
                       "a.json")
                .at(0)),
        HasSubstr("holder=20@0/28@10/40@10"));
}

TEST(ToolImport, RefusesABrokenFile) {
    EXPECT_THAT([] { parseTools(kFusionTools.substr(0, 200), "a.json"); }, refuses("a.json: parse error at line 3"));
    EXPECT_THAT([] { parseTools(std::string(100000, '['), "a.json"); }, refuses("line 1: nested more than 16 deep"));
    EXPECT_THAT([] { parseTools("{}", "a.json"); }, refuses("not a tool library"));
    EXPECT_THAT([] { parseTools("T2 Dnan", "a.tbl"); }, refuses("a.tbl: line 1: expected a number"));
    EXPECT_THAT([] { parseTools("", "a.tbl"); }, refuses("holds no tools"));
    EXPECT_THAT([] { parseOwnTools(R"({"format": "burin-tools", "version": 2})", "a"); }, refuses("version"));
}

TEST(ToolImport, ReadsTheCorpus) {
    BURIN_NEEDS_SHARED();
    for (const auto& [name, all, usable] :
         {std::tuple("freecad/Library/Default.fctl", 15, 9), std::tuple("fusion/jamwaffles_tools.json", 7, 7),
          std::tuple("fusion/jamwaffles_non-ferrous.tools", 14, 12), std::tuple("fusion/makera_holders.tools", 2, 0),
          std::tuple("linuxcnc/gmoccapy_tool.tbl", 17, 17), std::tuple("linuxcnc/sim_mm.tbl", 24, 24)}) {
        const std::vector<ImportedTool> tools =
            importTools(sharedPath("corpus/tools") / name, {ToolShape::Flat, LengthUnit::Millimetre});
        EXPECT_EQ(tools.size(), all) << name;
        EXPECT_EQ(std::ranges::count_if(tools, [](const ImportedTool& entry) { return entry.tool.has_value(); }),
                  usable)
            << name;
    }
    EXPECT_THAT(specOrReason(importTools(sharedPath("corpus/tools/fusion/jamwaffles_non-ferrous.tools")).at(4)),
                ::testing::StartsWith("bull:3:0.5,stickout=21,holder=38.1@0/50.038@3.7592/"));
    EXPECT_EQ(specOrReason(importTools(sharedPath("corpus/tools/freecad/Library/Default.fctl")).at(4)),
              "flat:1,stickout=10,flutes=7,shank=3.175");
}

}  // namespace
}  // namespace burin::test
