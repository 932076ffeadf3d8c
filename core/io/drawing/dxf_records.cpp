#include "core/io/drawing/dxf_records.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {

double DxfGroup::number() const {
    if (const std::optional<double> parsed = parseNumber(value)) return *parsed;
    std::string pointed(value);
    std::ranges::replace(pointed, ',', '.');
    if (const std::optional<double> parsed = parseNumber(pointed)) return *parsed;
    throw InputError(fmt::format("line {}: group {} needs a number, not {}", line, code, excerpt(value)));
}

const DxfGroup* DxfRecord::find(int code) const {
    const auto found = std::ranges::find(groups, code, &DxfGroup::code);
    return found == groups.end() ? nullptr : &*found;
}

std::string_view DxfRecord::text(int code) const { return find(code) ? find(code)->value : std::string_view(); }

double DxfRecord::number(int code, double otherwise) const { return find(code) ? find(code)->number() : otherwise; }

double DxfRecord::number(int code) const {
    if (!find(code)) fail(fmt::format("lacks its group {}", code));
    return find(code)->number();
}

int DxfRecord::integer(int code, int otherwise) const {
    return static_cast<int>(std::clamp(number(code, otherwise), -1e9, 1e9));
}

std::vector<double> DxfRecord::numbers(int code) const {
    std::vector<double> values;
    for (const DxfGroup& group : groups) {
        if (group.code == code) values.push_back(group.number());
    }
    return values;
}

Vec3 DxfRecord::point(int code) const { return Vec3{number(code), number(code + 10), number(code + 20, 0)}; }

Vec3 DxfRecord::point(int code, const Vec3& otherwise) const {
    return Vec3{number(code, otherwise.x()), number(code + 10, otherwise.y()), number(code + 20, otherwise.z())};
}

std::vector<Vec3> DxfRecord::points(int code) const {
    const std::vector<double> x = numbers(code);
    const std::vector<double> y = numbers(code + 10);
    const std::vector<double> z = numbers(code + 20);
    if (x.size() != y.size()) fail(fmt::format("has {} X coordinates but {} Y coordinates", x.size(), y.size()));
    std::vector<Vec3> result;
    for (std::size_t i = 0; i < x.size(); ++i) result.emplace_back(x[i], y[i], z.size() == x.size() ? z[i] : 0);
    return result;
}

void DxfRecord::fail(std::string_view cause) const {
    throw InputError(fmt::format("line {}: {} {}", line, type, cause));
}

std::vector<DxfRecord> parseDxfRecords(std::string_view text, const Context& context) {
    if (text.starts_with("AutoCAD Binary DXF")) throw InputError("this binary DXF was damaged by a change of encoding");
    if (text.starts_with("AC10")) throw InputError("this is a DWG file; save it as DXF");
    std::size_t line = 0;
    const auto nextLine = [&] {
        const std::string_view taken = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(taken.size() + 1, text.size()));
        ++line;
        return trim(taken);
    };
    std::vector<DxfRecord> records;
    bool inSection = false;
    while (!text.empty()) {
        const std::string_view word = nextLine();
        if (word.empty()) continue;
        int code = 0;
        const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), code);
        if (error != std::errc() || end != word.data() + word.size()) {
            throw InputError(fmt::format("line {}: expected a DXF group code, found {}", line, excerpt(word)));
        }
        const std::string_view value = nextLine();
        if (code != 0) {
            if (!records.empty()) records.back().groups.push_back({code, value, line});
            continue;
        }
        context.checkpoint();
        std::string type = upperCase(value);
        if (type == "EOF") return records;
        if (type == "SECTION" || type == "ENDSEC") inSection = type == "SECTION";
        records.push_back({std::move(type), line});
    }
    if (records.empty()) throw InputError("the file holds no DXF records");
    if (inSection) throw InputError(fmt::format("line {}: the file is cut short, inside a section", line));
    return records;
}

}  // namespace burin
