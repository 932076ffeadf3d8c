#include "core/nc/read/apt_records.h"

#include <algorithm>

#include "core/base/number.h"

namespace burin {

bool AptRecord::has(std::string_view word) const { return std::ranges::find(items, word) != items.end(); }

std::vector<double> AptRecord::numbers() const {
    std::vector<double> values;
    for (const std::string& item : items)
        if (const std::optional<double> value = parseNumber(item)) values.push_back(*value);
    return values;
}

std::optional<double> AptRecord::after(std::string_view word) const {
    const auto found = std::ranges::find(items, word);
    return items.end() - found < 2 ? std::nullopt : parseNumber(found[1]);
}

AptRecord takeAptRecord(const std::vector<std::string_view>& lines, std::size_t& next) {
    AptRecord record{.line = int(next) + 1};
    std::string text;
    for (bool goesOn = true; goesOn && next < lines.size();) {
        std::string_view line = trim(lines[next++]);
        if (line.starts_with("\xEF\xBB\xBF")) line.remove_prefix(3);
        if (line.starts_with("$$-> CUTTER")) line.remove_prefix(5);
        const bool continued = line.ends_with('$') && !line.ends_with("$$");
        const std::size_t comment = line.find("$$");
        if (comment != std::string_view::npos) record.comment = line.substr(comment + 2);
        line = trim(line.substr(0, comment));
        if (record.comment.starts_with("->") && text.empty()) {  // Creo continues its comments too.
            goesOn = continued;
            continue;
        }
        goesOn = line.ends_with('$');
        text += line.substr(0, line.size() - (goesOn ? 1 : 0));
    }
    record.lastLine = int(next);
    for (char& c : text)
        if (c >= 'a' && c <= 'z') c = char(c - 'a' + 'A');
    if (text.find_first_of("+-.0123456789") == 0) text.insert(0, "GOTO/");
    const std::size_t end = std::min(text.find_first_of("/ \t"), text.size());
    record.major = text.substr(0, end);
    std::string_view rest = trim(std::string_view(text).substr(end));
    if (rest.starts_with('/')) rest.remove_prefix(1);
    if (!trim(rest).empty())
        for (const std::string_view item : split(rest, ',')) record.items.emplace_back(trim(item));
    return record;
}

}  // namespace burin
