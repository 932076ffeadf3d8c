#include "core/io/data_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

constexpr std::size_t kLargestDataFile = 1 << 20;

std::string keyFrom(std::string_view text) {
    std::string key(trim(text));
    for (char& c : key) c = c >= 'A' && c <= 'Z' ? char(c - 'A' + 'a') : c;
    return key;
}

bool isRemark(std::string_view line) { return line.starts_with('#') && line.find_first_of("0123456789<") != 1; }

}  // namespace

void DataFile::fail(const DataLine& line, std::string_view cause) const {
    throw InputError(fmt::format("{}: line {}: {}", name, line.number, cause));
}

double DataFile::number(const DataLine& setting) const {
    std::string text = setting.text;
    if (const std::size_t comma = text.find(','); comma != std::string::npos) {
        if (text.size() - comma == 4 && parseNumber(text.substr(0, comma)).value_or(0) != 0)
            fail(setting, fmt::format("{} can be read two ways; write it without a comma", excerpt(text)));
        text[comma] = '.';
    }
    const std::optional<double> value = parseNumber(text);
    if (!value) fail(setting, fmt::format("{} must be a number, not {}", setting.key, excerpt(setting.text)));
    return *value;
}

DataFile readDataFile(std::string bytes, std::string name) {
    if (bytes.size() > kLargestDataFile || !looksLikeText(bytes))
        throw InputError(name + ": this is not a short text of settings");
    DataFile file{std::move(name)};
    const std::string text = decodeText(std::move(bytes));
    std::set<std::string> seen;
    int number = 0;
    for (const std::string_view whole : split(text, '\n')) {
        DataLine line{.number = ++number};
        const std::string_view bare = trim(whole);
        if (bare.empty() || isRemark(bare)) continue;
        if (bare.starts_with('[') && bare.ends_with(']')) {
            line.key = keyFrom(bare.substr(1, bare.size() - 2));
            if (!seen.insert('[' + line.key).second) file.fail(line, excerpt(bare) + " is given twice");
            file.sections.push_back({line});
        } else if (!file.sections.empty()) {
            line.text.assign(whole.data(), bare.data() + bare.size());
            file.sections.back().lines.push_back(line);
        } else {
            const std::size_t equals = bare.find('=');
            if (equals == std::string_view::npos) file.fail(line, "expected key = value, found " + excerpt(bare));
            line.key = keyFrom(bare.substr(0, equals));
            line.text = trim(bare.substr(equals + 1));
            if (!seen.insert(line.key).second) file.fail(line, excerpt(line.key) + " is given twice");
            file.settings.push_back(line);
        }
    }
    return file;
}

}  // namespace burin
