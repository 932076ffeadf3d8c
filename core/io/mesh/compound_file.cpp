#include "core/io/mesh/compound_file.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>
#include <set>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/io/json_text.h"

namespace burin {
namespace {

constexpr std::string_view kCompoundFormat = "burin-compound";

/// A value of the file, with its place for messages.
struct CompoundEntry {
    nlohmann::json json;
    std::string place;

    [[noreturn]] void fail(std::string_view cause) const {
        throw InputError(place.empty() ? std::string(cause) : fmt::format("{}: {}", place, cause));
    }

    /// Removes the key, so that `finish` finds those that nobody asked for.
    CompoundEntry take(const std::string& key) {
        if (!json.is_object()) fail("expected an object");
        if (!json.contains(key)) fail(fmt::format("\"{}\" is missing", key));
        CompoundEntry entry{std::move(json[key]), place.empty() ? key : place + "." + key};
        json.erase(key);
        return entry;
    }

    void finish() const {
        if (!json.empty()) fail(fmt::format("\"{}\" does not belong here", json.begin().key()));
    }

    double number() const {
        if (!json.is_number()) fail("expected a number");
        return json.get<double>();
    }

    std::vector<CompoundEntry> items() const {
        if (!json.is_array()) fail("expected a list");
        std::vector<CompoundEntry> all;
        for (const nlohmann::json& item : json) all.push_back({item, fmt::format("{}[{}]", place, all.size())});
        return all;
    }

    Vec3 point(std::size_t size) const {
        const std::vector<CompoundEntry> all = items();
        if (all.size() != size) fail(fmt::format("expected {} numbers", size));
        return {all[0].number(), all[1].number(), size == 3 ? all[2].number() : 0};
    }
};

Solid readSolid(CompoundEntry& entry) {
    Solid solid;
    const CompoundEntry action = entry.take("action"), shape = entry.take("shape");
    if (action.json != "add" && action.json != "remove") action.fail(R"(expected "add" or "remove")");
    solid.removed = action.json == "remove";
    const auto* const kind =
        std::ranges::find_if(kSolidKinds, [&](SolidKind each) { return shape.json == std::string(nameOf(each)); });
    if (kind == kSolidKinds.end()) shape.fail("expected box, cylinder, cone, sphere or prism");
    solid.kind = *kind;
    solid.at = entry.take("at").point(3);
    for (const SolidSize& size : sizesOf(solid.kind))
        if (const std::string key(size.key); !size.angle || entry.json.contains(key))
            solid.*size.value = entry.take(key).number();
    if (solid.kind == SolidKind::Prism)
        for (const CompoundEntry& corner : entry.take("outline").items()) solid.outline.push_back(xy(corner.point(2)));
    entry.finish();
    return solid;
}

CompoundSurface readSurface(CompoundEntry root) {
    if (!root.json.contains("format") || root.take("format").json != std::string(kCompoundFormat))
        root.fail(fmt::format(R"(not a compound surface: it lacks "format": "{}")", kCompoundFormat));
    const CompoundEntry version = root.take("version");
    if (!version.json.is_number_integer() || version.number() < 1) version.fail("expected a whole number from 1");
    if (version.number() > kCompoundFormatVersion)
        root.fail(fmt::format("saved by a newer Burin, in format version {}; this one reads up to version {}",
                              version.number(), kCompoundFormatVersion));
    CompoundSurface surface;
    if (root.json.contains("tolerance")) surface.tolerance = root.take("tolerance").number();
    if (root.json.contains("thickness")) surface.thickness = root.take("thickness").number();
    for (const CompoundEntry& row : root.take("base").items()) {
        surface.base.emplace_back();
        for (const CompoundEntry& point : row.items()) surface.base.back().push_back(point.point(3));
    }
    for (CompoundEntry& entry : root.take("solids").items()) surface.solids.push_back(readSolid(entry));
    root.finish();
    validate(surface);
    return surface;
}

std::string pointJson(const Vec3& p) { return fmt::format("[{}, {}, {}]", p.x(), p.y(), p.z()); }

std::string solidJson(const Solid& solid) {
    std::string text = fmt::format(R"({{"action": "{}", "shape": "{}", "at": {})", solid.removed ? "remove" : "add",
                                   nameOf(solid.kind), pointJson(solid.at));
    for (const SolidSize& size : sizesOf(solid.kind)) text += fmt::format(R"(, "{}": {})", size.key, solid.*size.value);
    if (solid.kind != SolidKind::Prism) return text + "}";
    text += R"(, "outline": [)";
    for (const Vec2& corner : solid.outline)
        text += fmt::format("{}[{}, {}]", &corner == solid.outline.data() ? "" : ", ", corner.x(), corner.y());
    return text + "]}";
}

}  // namespace

bool isCompoundFile(const std::filesystem::path& path) { return extensionOf(path) == ".compound"; }

CompoundSurface parseCompound(std::string bytes, const std::filesystem::path& path) {
    using Event = nlohmann::json::parse_event_t;
    std::vector<std::set<std::string>> keys;
    const auto check = [&](int /*depth*/, Event event, nlohmann::json& json) {
        if (event == Event::object_start) keys.emplace_back();
        if (event == Event::object_end) keys.pop_back();
        if (event == Event::key && !keys.back().insert(json.get<std::string>()).second)
            throw InputError(fmt::format("\"{}\" is given twice in one object", json.get<std::string>()));
        return true;
    };
    try {
        const std::string text = decodeText(std::move(bytes));
        checkJsonNesting(text);
        return readSurface({nlohmann::json::parse(text, check, true, true), ""});
    } catch (const InputError& error) {
        throw InputError(fmt::format("{}: {}", path.string(), error.what()));
    } catch (const nlohmann::json::exception& error) {
        throw InputError(fmt::format("{}: {}", path.string(), jsonComplaint(error)));
    }
}

CompoundSurface readCompound(const std::filesystem::path& path) { return parseCompound(readFile(path), path); }

std::string compoundText(const CompoundSurface& surface) {
    validate(surface);
    std::string text = fmt::format(
        "{{\n  \"format\": \"{}\",\n  \"version\": {},\n  \"tolerance\": {},\n  \"thickness\": {},\n  \"base\": [",
        kCompoundFormat, kCompoundFormatVersion, surface.tolerance, surface.thickness);
    for (const std::vector<Vec3>& row : surface.base) {
        text += &row == surface.base.data() ? "\n    [" : ",\n    [";
        for (const Vec3& point : row) text += (&point == row.data() ? "" : ", ") + pointJson(point);
        text += "]";
    }
    text += "\n  ],\n  \"solids\": [";
    for (const Solid& solid : surface.solids)
        text += (&solid == surface.solids.data() ? "\n    " : ",\n    ") + solidJson(solid);
    return text + "\n  ]\n}\n";
}

void writeCompound(const CompoundSurface& surface, const std::filesystem::path& path) {
    writeFileAtomically(path, compoundText(surface));
}

}  // namespace burin
