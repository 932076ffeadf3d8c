#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/file.h"
#include "core/base/number.h"
#include "core/io/json_text.h"
#include "core/io/tools/tool_formats.h"

namespace burin {
namespace {

using UnitFactor = std::pair<std::string_view, double>;

// Both the micro sign and the Greek letter occur.
constexpr std::array<UnitFactor, 13> kFreeCadLengths{{{"", 1},
                                                      {"mm", 1},
                                                      {"cm", 10},
                                                      {"m", 1000},
                                                      {"\u00B5m", 0.001},
                                                      {"\u03BCm", 0.001},
                                                      {"um", 0.001},
                                                      {"in", 25.4},
                                                      {"inch", 25.4},
                                                      {"\"", 25.4},
                                                      {"thou", 0.0254},
                                                      {"mil", 0.0254},
                                                      {"ft", 304.8}}};
constexpr std::array<UnitFactor, 4> kFreeCadAngles{{{"", 1}, {"°", 1}, {"deg", 1}, {"rad", degrees(1)}}};

/// Such as "6,35 mm", "1/4 in", "90 °" or a bare number, in mm or degrees; 0 when there is none.
double quantityOf(const nlohmann::json& object, std::string_view key,
                  std::span<const UnitFactor> units = kFreeCadLengths) {
    const std::string text = lowerCase(textMember(object, key));
    if (text.empty()) return numberMember(object, key);
    const std::size_t end = std::min(text.find_first_not_of("+-.,/0123456789e"), text.size());
    std::string_view name = trim(std::string_view(text).substr(end));
    for (const std::string_view blank : {"\u00A0", "\u202F"})
        if (name.starts_with(blank)) name.remove_prefix(blank.size());
    const auto unit = std::ranges::find(units, name, &UnitFactor::first);
    const std::vector<std::string_view> fraction = split(std::string_view(text).substr(0, end), '/');
    const std::optional<double> above = parseDecimal(fraction[0]),
                                below = fraction.size() == 2 ? parseDecimal(fraction[1]) : 1.0;
    if (unit == units.end() || !above || !below || *below == 0 || fraction.size() > 2)
        throw InputError(fmt::format("its {}, {}, cannot be read", key, excerpt(text)));
    return *above / *below * unit->second;
}

/// "ballend" from "Shape/BallEnd.fcstd", "vbit" from "v-bit".
std::string freeCadShapeOf(const nlohmann::json& bit) {
    std::string shape = textMember(bit, "shape-type");
    // Some libraries call every bit an end mill there.
    if (shape.empty() || (isKeyword(shape, "endmill") && lowerCase(textMember(bit, "shape")).ends_with("drill.fcstd")))
        shape = textMember(bit, "shape");
    if (isKeyword(textMember(memberOf(bit, "attribute"), "ToolType"), "drill")) return "drill";
    shape = lowerCase(shape.substr(shape.find_last_of("/\\") + 1));
    shape = shape.substr(0, shape.find(".fcstd"));
    std::erase_if(shape, [](char c) { return c == '-' || c == '_' || c == ' '; });
    return shape;
}

void shapeFreeCadBit(const std::string& shape, const nlohmann::json& values, LibraryTool& made,
                     std::vector<std::string>& notes) {
    Tool& tool = made.tool;
    const auto has = [&](const char* key) { return !memberOf(values, key).is_null(); };
    const auto angle = [&](const char* key) { return quantityOf(values, key, kFreeCadAngles); };
    if (shape == "endmill" || shape == "ballend") {
        tool.shape = shape == "endmill" ? ToolShape::Flat : ToolShape::Ball;
    } else if (shape == "bullnose" || shape == "torus") {
        if (!has("CornerRadius") && !has("TorusRadius") && !has("FlatRadius"))
            throw InputError("it has no corner radius");
        tool.shape = ToolShape::Bull;
        tool.cornerRadius = has("CornerRadius")  ? quantityOf(values, "CornerRadius")
                            : has("TorusRadius") ? quantityOf(values, "TorusRadius")
                                                 : tool.diameter / 2 - quantityOf(values, "FlatRadius");
    } else if (shape == "vbit" || (shape == "chamfer" && has("CuttingEdgeAngle"))) {
        tool.flatTipDiameter = quantityOf(values, "TipDiameter");
        tool.shape = ToolShape::Cone;
        tool.angle = angle("CuttingEdgeAngle");
        // A V-bit's height is that of the straight piece above the cone. The cone itself surely cuts.
        if (tool.angle > 0)
            tool.fluteLength = (tool.diameter - tool.flatTipDiameter) / 2 / std::tan(radians(tool.angle / 2));
    } else if (shape == "drill") {
        tool.shape = ToolShape::Cone;
        tool.angle = has("TipAngle") ? angle("TipAngle") : toolOfKind("drill").angle;
        if (!has("TipAngle")) notes.push_back(fmt::format("it gives no point, which is taken as {}°", tool.angle));
        made.drill = true;
    } else if (shape == "taperedballnose") {
        makeTaperedBall(tool, tool.diameter, angle("TaperAngle"));
        if (has("TaperDiameter")) tool.diameter = quantityOf(values, "TaperDiameter");
    } else {
        refuseToolShape(shape);
    }
}

/// The library holds a path from the machine that wrote it; only the name is of use.
std::optional<std::filesystem::path> findFreeCadBit(const std::string& stored, const std::filesystem::path& library) {
    std::string name = stored.substr(stored.find_last_of("/\\") + 1);
    if (extensionOf(name) != ".fctb") name += ".fctb";
    std::error_code unreachable;
    for (const char* const folder : {"../Bit", "Bit", ".", "../bit"})
        if (const auto path = library.parent_path() / folder / name;
            std::filesystem::is_regular_file(path, unreachable))
            return path;
    return std::nullopt;
}

}  // namespace

ImportedTool readFreeCadBit(const nlohmann::json& bit, double number) {
    return importedTool(textMember(bit, "name"), number, [&](LibraryTool& made, std::vector<std::string>& notes) {
        const nlohmann::json& values = memberOf(bit, "parameter");
        made.tool.diameter = quantityOf(values, "Diameter");
        made.tool.fluteLength = quantityOf(values, "CuttingEdgeHeight");
        made.tool.shankDiameter = quantityOf(values, "ShankDiameter");
        made.tool.stickout = quantityOf(memberOf(bit, "attribute"), "btl-stickout");
        made.fluteCount = countFrom(numberMember(values, "Flutes"), 99);
        shapeFreeCadBit(freeCadShapeOf(bit), values, made, notes);
        if (isKeyword(textMember(values, "SpindleDirection"), "reverse")) throw InputError("it cuts anticlockwise");
    });
}

std::vector<ImportedTool> readFreeCadLibrary(const nlohmann::json& root, const std::filesystem::path& path) {
    std::vector<ImportedTool> tools;
    for (const nlohmann::json& entry : memberOf(root, "tools")) {
        const std::string stored = textMember(entry, "path");
        if (stored.empty()) throw InputError(fmt::format("tools[{}]: \"path\" is missing", tools.size()));
        const double number = numberMember(entry, "nr");
        try {
            const std::optional<std::filesystem::path> bit = findFreeCadBit(stored, path);
            if (!bit) throw InputError("its file is neither beside the library nor in ../Bit");
            tools.push_back(readFreeCadBit(parseJson(readFile(*bit)), number));
        } catch (const InputError& error) {
            tools.push_back({oneLine(stored), countFrom(number, 9999), std::nullopt, error.what()});
        }
    }
    return tools;
}

}  // namespace burin
