#include "core/document/materials.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"
#include "core/base/user_folder.h"
#include "core/document/job_settings.h"
#include "core/document/schema.h"
#include "core/document/tool_library.h"
#include "core/io/text.h"
#include "core/stock/load.h"
#include "core/strategy/roughing/clearing.h"

namespace burin {
namespace {

constexpr std::size_t kMostMaterials = 10000;
/// A table may leave out the columns of force, which follow these.
constexpr std::size_t kColumnsOfFeeds = 6;

/// Stick-out, in diameters, up to which a tool takes the table's full load.
constexpr double kStiffLength = 6;

constexpr std::string_view kDefaultTable = R"(Aluminium; 450; 0.9; 50; 45; flood; 800; 0.25
Brass; 200; 0.7; 50; 45; off; 700; 0.27
Mild steel; 120; 0.5; 30; 40; flood; 1350; 0.21
Tool steel; 80; 0.35; 20; 35; flood; 2450; 0.23
Stainless steel; 70; 0.35; 20; 35; flood; 2150; 0.2
Cast iron; 100; 0.55; 30; 40; off; 1150; 0.2
Titanium; 45; 0.3; 15; 30; flood; 2110; 0.22
Plastic; 300; 1.2; 60; 45; off; 200; 0.25
Wood; 450; 1.5; 60; 45; off; 52.5; 0.5
Tooling board; 450; 2; 100; 60; off; 31.25; 0.5
)";

/// The chip grows with the diameter only up to this one.
constexpr double kWidestForChip = 16;

/// The table is for solid carbide end mills. These take it to other tools.
struct UseFactors {
    double speed;
    double chips;  ///< For each turn.
};

UseFactors factorsFor(const Tool& tool, double teeth, double spared) {
    if (isFaceMill(tool)) return {2, teeth};
    if (tool.use == ToolUse::Drill) return {0.22, 2.5};
    if (tool.use == ToolUse::Reamer) return {0.09, 4};
    if (tool.use == ToolUse::Tap) return {0.04, 1};
    return {1, teeth * spared * (tool.use == ToolUse::ThreadMill ? 0.4 : 1)};
}

std::string spellingOf(std::string_view name) {
    std::string plain = lowerCase(trim(name));
    std::ranges::replace(plain, '-', ' ');
    return plain;
}

void requireOwnNames(std::span<const Parameters> materials) {
    std::vector<std::string> names;
    for (const Parameters& material : materials) names.push_back(spellingOf(material.text("name")));
    std::ranges::sort(names);
    if (names.empty() || names[0].empty()) throw InputError("the table needs a material, and each needs a name");
    if (const auto twice = std::ranges::adjacent_find(names); twice != names.end())
        throw InputError(fmt::format("two materials are named {}", excerpt(*twice)));
}

Parameters materialOfRow(TextReader& reader, const std::vector<std::string_view>& cells) {
    const std::span<const ParameterSpec> columns = materialColumns();
    if (cells.size() != columns.size() && cells.size() != kColumnsOfFeeds)
        reader.fail(fmt::format("expected {} values, or {} with the cutting force, and found {}", kColumnsOfFeeds,
                                columns.size(), cells.size()));
    Parameters material(columns);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const std::string_view cell = cells[i];
        const Value value = columns[i].type == ParameterType::Text     ? Value(oneLine(cell))
                            : columns[i].type == ParameterType::Choice ? Value(lowerCase(cell))
                                                                       : Value(reader.number(cell, columns[i].label));
        try {
            material.set(columns[i].key, value);
        } catch (const InputError& error) {
            reader.fail(fmt::format("{}: {}", columns[i].label, error.what()));
        }
    }
    return material;
}

/// Between semicolons, or else tabs, or else commas; without quotes, and without the empty ones at the end.
std::vector<std::string_view> cellsOfRow(std::string_view line) {
    const auto has = [&](char mark) { return line.find(mark) != std::string_view::npos; };
    std::vector<std::string_view> cells = split(line, has(';') ? ';' : has('\t') ? '\t' : ',');
    for (std::string_view& cell : cells) {
        cell = trim(cell);
        if (cell.size() >= 2 && cell.starts_with('"') && cell.ends_with('"')) cell = cell.substr(1, cell.size() - 2);
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    return cells;
}

/// Lines above the first that has a number after its name are a title and headings.
std::vector<Parameters> parseMaterials(std::string_view text, const std::string& fileName) {
    std::vector<Parameters> materials;
    for (TextReader reader(text, fileName); reader.nextLine();) {
        const std::vector<std::string_view> cells = cellsOfRow(reader.rest());
        const auto isNumber = [](std::string_view cell) { return cell.find_first_of("0123456789") == 0; };
        if (cells.empty() || (materials.empty() && std::none_of(cells.begin() + 1, cells.end(), isNumber))) continue;
        if (materials.size() == kMostMaterials) reader.fail(fmt::format("more than {} materials", kMostMaterials));
        materials.push_back(materialOfRow(reader, cells));
    }
    try {
        requireOwnNames(materials);
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", fileName, error.what()));
    }
    return materials;
}

}  // namespace

std::span<const ParameterSpec> materialColumns() {
    using enum ParameterType;
    static const schema::Specs specs =
        schema::Declare()
            .add(Text, "name", "Material", std::string(), "What you call it.")
            .number(Number, "cutting_speed", "Speed, m/min", 100, 1, 5000, "The speed of the cutting edge.")
            .number(Number, "chip", "Feed per tooth, % of diameter", 0.5, 0.01, 20, "The feed for each flute and turn.")
            .number(Number, "stepdown", "Stepdown, %", 30, 1, 300, "The depth of a roughing cut, by the diameter.")
            .number(Number, "stepover", "Stepover, %", 40, 1, 95, "The width of a roughing cut, by the diameter.")
            .choice("coolant", "Coolant", "off=Off|flood=Flood|mist=Mist", "For every operation.")
            .number(Number, "specific_force", "kc1.1, N/mm²", 0, 0, 20000,
                    "The force that cuts a chip 1 mm thick and 1 mm wide; 0 when it is not known.")
            .number(Number, "force_exponent", "mc", 0.25, 0, 0.9,
                    "How much harder a thin chip is to cut, for its size.")
            .done();
    return specs;
}

std::vector<Parameters> defaultMaterials() { return parseMaterials(kDefaultTable, "the built-in table"); }

std::filesystem::path materialsPath() { return userDataFolder() / "materials.csv"; }

std::vector<Parameters> loadMaterials(const std::filesystem::path& path) {
    std::vector<Parameters> materials = parseMaterials(readText(path), path.string());
    for (const Parameters& known : defaultMaterials()) {
        for (Parameters& material : materials) {
            if (material.number("specific_force") > 0 ||
                spellingOf(material.text("name")) != spellingOf(known.text("name")))
                continue;
            for (const char* const key : {"specific_force", "force_exponent"}) material.set(key, known.get(key));
        }
    }
    return materials;
}

void saveMaterials(std::span<const Parameters> materials, const std::filesystem::path& path) {
    requireOwnNames(materials);
    std::string text;
    for (const ParameterSpec& column : materialColumns()) text += (text.empty() ? "" : ";") + column.label;
    for (const Parameters& material : materials) {
        if (material.text("name").find(';') != std::string::npos)
            throw InputError(
                fmt::format("{}: a material's name cannot hold a semicolon", excerpt(material.text("name"))));
        text += '\n' + oneLine(material.text("name"));
        for (const ParameterSpec& column : materialColumns().subspan(1)) text += ';' + textOf(material.get(column.key));
    }
    std::error_code failsAgainBelow;
    std::filesystem::create_directories(path.parent_path(), failsAgainBelow);
    writeFileAtomically(path, text + '\n');
}

std::vector<Parameters> userMaterials() {
    std::error_code unreachable;
    return std::filesystem::exists(materialsPath(), unreachable) ? loadMaterials(materialsPath()) : defaultMaterials();
}

const Parameters& materialNamed(std::span<const Parameters> materials, std::string_view name) {
    std::string names;
    for (const Parameters& material : materials) {
        if (spellingOf(material.text("name")) == spellingOf(name)) return material;
        names += (names.empty() ? "" : ", ") + material.text("name");
    }
    throw InputError(fmt::format("there is no material {}. The table has: {}", excerpt(name), names));
}

std::optional<Parameters> statedMaterialOf(const Job& job) {
    const std::optional<std::string> name = outputSettingsOf(job).load.material;
    if (!name) return std::nullopt;
    for (const Parameters& row : userMaterials())
        if (spellingOf(row.text("name")) == spellingOf(*name)) return row;
    return std::nullopt;
}

CuttingForce cuttingForceOf(const Job& job) {
    const LoadSettings given = outputSettingsOf(job).load;
    CuttingForce force;
    if (const auto row = statedMaterialOf(job); row && row->number("specific_force") > 0)
        force = {row->number("specific_force"), row->number("force_exponent")};
    return {given.specificForce.value_or(force.specific) * given.scale, given.forceExponent.value_or(force.exponent)};
}

bool isFaceMill(const Tool& tool) {
    return tool.mills() && tool.diameter >= 25 && tool.fluteLength > 0 && tool.fluteLength <= tool.diameter / 4 &&
           (tool.shape == ToolShape::Flat || tool.shape == ToolShape::Bull);
}

CuttingData cuttingDataFor(const Parameters& material, const Parameters& toolEntry, const MachineLimits& limits) {
    const Tool tool = toolOf(toolEntry);
    const double thickest = std::max(tool.diameter, tool.shankDiameter);
    const double spared = std::clamp(std::sqrt(kStiffLength * thickest / std::max(tool.stickout, 1e-9)), 0.4, 1.0);
    const double cutting = tool.shape == ToolShape::Taper ? tool.tipDiameter : tool.diameter;
    const UseFactors factors = factorsFor(tool, toolEntry.numberOr("flute_count", usualTeethOf(tool)), spared);
    CuttingData data;
    data.speed = toolEntry.numberOr("speed", 1000 * factors.speed * material.number("cutting_speed") / (kPi * cutting));
    data.feed = toolEntry.numberOr(
        "feed", data.speed * factors.chips * std::min(cutting, kWidestForChip) * material.number("chip") / 100);
    const double share = std::min({1.0, limits.topSpeed / data.speed, limits.topFeed / data.feed});
    const auto rounded = [](double value, double step) {
        return std::max(1.0, step * std::floor(value / step + 1e-9));
    };
    data.fullFeed = rounded(std::min(limits.topFeed, data.feed * share / (toolEntry.isSet("feed") ? 1 : spared)),
                            data.feed * share < 200 ? 1 : 10);
    data.plungeFeed =
        rounded(std::min(data.feed, toolEntry.numberOr("plunge_feed", data.feed / (tool.mills() ? 3 : 1))) * share, 1);
    data.speed = rounded(data.speed * share, data.speed * share < 1000 ? 1 : 10);
    data.feed = rounded(data.feed * share, data.feed * share < 200 ? 1 : 10);
    if (tool.use == ToolUse::Tap) {  // In hundreds, so that the feed is a whole number.
        data.speed = std::max(100.0, rounded(std::min(data.speed, limits.topFeed / tool.pitch), 100));
        data.feed = data.plungeFeed = data.speed * tool.pitch;
    }
    data.stepdown = (isFaceMill(tool) ? tool.fluteLength : cutting) * material.number("stepdown") / 100 * spared;
    if (tool.fluteLength > 0) data.stepdown = std::min(data.stepdown, tool.fluteLength / 2);
    data.stepdown = std::max(0.01, std::round(data.stepdown * 100) / 100);
    data.stepover = tool.diameter * (isFaceMill(tool) ? 75 : material.number("stepover")) / 100;
    if (tool.shape != ToolShape::Flat) data.stepover = std::min(data.stepover, clearingStepover(tool, data.stepdown));
    return data;
}

void takeFeeds(const Job& job, Parameters& operation) {
    const auto tool = std::ranges::find(job.tools, int(operation.number("tool")), numberOf);
    if (tool == job.tools.end()) return;
    const auto take = [&](const char* key, const Value& value) {
        if (operation.declares(key)) operation.set(key, value);
    };
    if (const std::optional<Parameters> material = statedMaterialOf(job)) {
        const CuttingData data = cuttingDataFor(*material, *tool, machineLimitsOf(job));
        take("feed", data.feed);
        take("plunge_feed", data.plungeFeed);
        take("speed", data.speed);
        take("coolant", material->get("coolant"));
        return;
    }
    for (const char* const key : {"feed", "plunge_feed", "speed"})
        if (tool->isSet(key)) take(key, tool->get(key));
}

}  // namespace burin
