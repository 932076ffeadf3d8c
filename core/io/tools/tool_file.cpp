#include "core/io/tools/tool_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "core/base/number.h"
#include "core/io/json_text.h"
#include "core/io/tools/tool_formats.h"

namespace burin {
namespace {

constexpr std::string_view kToolsFormat = "burin-tools";
constexpr int kToolsVersion = 1;

struct ToolRate {
    const char* key;
    double LibraryTool::* value;
    double most;
};
constexpr std::array<ToolRate, 3> kToolRates{{{"feed", &LibraryTool::feed, 100'000},
                                              {"plunge_feed", &LibraryTool::plungeFeed, 100'000},
                                              {"speed", &LibraryTool::speed, 200'000}}};

struct ToolCount {
    const char* key;
    int LibraryTool::* value;
    int most;
};
constexpr std::array<ToolCount, 3> kToolCounts{{{"flute_count", &LibraryTool::fluteCount, 99},
                                                {"number", &LibraryTool::number, 9999},
                                                {"length_offset", &LibraryTool::lengthOffset, 9999}}};

std::string nameFromDimensions(const Tool& tool) {
    if (!tool.mills()) {
        constexpr std::array kUses{"", "Drill", "Reamer", "Tap", "Thread mill"};
        return fmt::format("{} {}{}", kUses[std::size_t(tool.use)], formatNumber(tool.diameter, 3),
                           tool.threads() ? " × " + formatNumber(tool.pitch, 3) : "");
    }
    constexpr std::array kShapes{"Ball", "Flat", "Bull-nose", "Cone", "Tapered ball"};
    std::string name = fmt::format("{} {}", kShapes[std::size_t(tool.shape)],
                                   formatNumber(tool.shape == ToolShape::Taper ? tool.tipDiameter : tool.diameter, 3));
    if (tool.shape == ToolShape::Bull) name += " R" + formatNumber(tool.cornerRadius, 3);
    if (tool.shape == ToolShape::Cone || tool.shape == ToolShape::Taper)
        name += " " + formatNumber(tool.angle, 1) + "°";
    if (tool.shape == ToolShape::Cone && tool.flatTipDiameter > 0)
        name += " tip " + formatNumber(tool.flatTipDiameter, 3);
    return name;
}

LibraryTool readOwnTool(const nlohmann::json& entry) {
    if (!entry.is_object() || !entry.contains("tool")) throw InputError(R"(expected an object with a "tool")");
    LibraryTool tool;
    for (const auto& [name, json] : entry.items()) {
        const std::string& key = name;
        const auto* const rate = std::ranges::find_if(kToolRates, [&](const ToolRate& r) { return key == r.key; });
        const auto* const count = std::ranges::find_if(kToolCounts, [&](const ToolCount& c) { return key == c.key; });
        if (key == "name" && json.is_string())
            tool.name = json.get<std::string>();
        else if (key == "tool" && json.is_string())
            tool.tool = parseTool(json.get<std::string>());
        else if (key == "drill" && json.is_boolean())
            tool.drill = json.get<bool>();
        else if (rate != kToolRates.end() && json.is_number())
            tool.*rate->value = json.get<double>();
        else if (count != kToolCounts.end() && json.is_number() && json == std::floor(json.get<double>()))
            tool.*count->value = int(std::clamp(json.get<double>(), -1.0, 1e6));
        else
            throw InputError(fmt::format("{} is unknown, or has the wrong kind of value", excerpt(key)));
    }
    return tidied(std::move(tool));
}

void requireFewTools(std::size_t count) {
    if (count > kMostLibraryTools) throw InputError(fmt::format("a library holds {} tools at most", kMostLibraryTools));
}

}  // namespace

std::vector<LibraryTool> readOwnTools(const nlohmann::json& root) {
    if (!root.is_object() || root.value("format", nlohmann::json()) != kToolsFormat)
        throw InputError(fmt::format(R"(not a Burin tool library: it lacks "format": "{}")", kToolsFormat));
    if (const nlohmann::json version = root.value("version", nlohmann::json()); version != kToolsVersion)
        throw InputError(fmt::format("its format version is {}; this Burin reads version {}", oneLine(version.dump()),
                                     kToolsVersion));
    if (!root.contains("tools") || !root["tools"].is_array()) throw InputError("tools: expected a list");
    requireFewTools(root["tools"].size());
    std::vector<LibraryTool> tools;
    for (const nlohmann::json& entry : root["tools"]) {
        try {
            tools.push_back(readOwnTool(entry));
        } catch (const InputError& error) {
            throw InputError(fmt::format("tools[{}]: {}", tools.size(), error.what()));
        }
    }
    return tools;
}

LibraryTool tidied(LibraryTool tool) {
    validate(tool.tool);
    // A job gives no length finer than this.
    for (double* length : {&tool.tool.tipDiameter, &tool.tool.fluteLength, &tool.tool.shankDiameter,
                           &tool.tool.stickout, &tool.tool.holderDiameter, &tool.tool.flatTipDiameter,
                           &tool.tool.shoulderDiameter, &tool.tool.shoulderLength})
        if (*length > 0) *length = std::max(*length, 0.001);
    tool.tool = parseTool(specOf(tool.tool));
    for (const ToolRate& rate : kToolRates) {
        double& value = tool.*rate.value;
        if (value != 0 && !(value >= 1 && value <= rate.most))
            throw InputError(fmt::format("{} must be from 1 to {}", rate.key, rate.most));
        value = std::round(value * 10) / 10;
    }
    for (const ToolCount& count : kToolCounts)
        if (tool.*count.value < 0 || tool.*count.value > count.most)
            throw InputError(fmt::format("{} must be from 1 to {}", count.key, count.most));
    tool.name = oneLine(tool.name);
    if (tool.name.empty()) tool.name = nameFromDimensions(tool.tool);
    if (tool.tool.use == ToolUse::Drill) {
        tool.drill = true;
        tool.tool.use = ToolUse::Mill;
    }
    return tool;
}

std::vector<LibraryTool> parseOwnTools(std::string bytes, const std::filesystem::path& path) {
    try {
        return readOwnTools(parseJson(std::move(bytes)));
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path.string(), error.what()));
    }
}

std::string ownToolsText(std::span<const LibraryTool> tools) {
    requireFewTools(tools.size());
    std::string text =
        fmt::format("{{\n  \"format\": \"{}\",\n  \"version\": {},\n  \"tools\": [", kToolsFormat, kToolsVersion);
    for (const LibraryTool& tool : tools) {
        text += fmt::format("{}\n    {{\"name\": {}, \"tool\": \"{}\"", &tool == tools.data() ? "" : ",",
                            nlohmann::json(oneLine(tool.name)).dump(), specOf(tool.tool));
        for (const ToolCount& count : kToolCounts)
            if (tool.*count.value > 0) text += fmt::format(", \"{}\": {}", count.key, tool.*count.value);
        for (const ToolRate& rate : kToolRates)
            if (tool.*rate.value > 0) text += fmt::format(", \"{}\": {}", rate.key, formatNumber(tool.*rate.value));
        text += tool.drill ? ", \"drill\": true}" : "}";
    }
    return text + "\n  ]\n}\n";
}

}  // namespace burin
