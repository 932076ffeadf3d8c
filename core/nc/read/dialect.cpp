#include "core/nc/read/dialect.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

char capitalOf(char c) { return c >= 'a' && c <= 'z' ? char(c - 'a' + 'A') : c; }

}  // namespace

bool DialectScanner::done() {
    while (!rest_.empty() && (rest_[0] == ' ' || rest_[0] == '\t' || rest_[0] == '\x1a')) rest_.remove_prefix(1);
    return rest_.empty();
}

char DialectScanner::peek() { return done() ? '\0' : capitalOf(rest_[0]); }

bool DialectScanner::take(std::string_view token) {
    done();
    const std::string_view start = rest_;
    for (const char wanted : token) {
        if (wanted == ' ') {
            done();
        } else if (!rest_.empty() && capitalOf(rest_[0]) == wanted) {
            rest_.remove_prefix(1);
        } else {
            rest_ = start;
            return false;
        }
    }
    return true;
}

std::string DialectScanner::run(bool digitsToo) {
    done();
    word_ = rest_;
    std::string taken;
    for (; !rest_.empty(); rest_.remove_prefix(1)) {
        const char c = capitalOf(rest_[0]);
        if ((c < 'A' || c > 'Z') && c != '_' && (!digitsToo || c < '0' || c > '9')) break;
        taken += c;
    }
    if (taken.empty()) fail();
    return taken;
}

std::string DialectScanner::letters() { return run(false); }

std::string DialectScanner::name() { return run(true); }

std::string DialectScanner::quoted() {
    if (!take("\"") || rest_.find('"') == std::string_view::npos) fail();
    std::string text(rest_.substr(0, rest_.find('"')));
    rest_.remove_prefix(text.size() + 1);
    return text;
}

std::optional<double> DialectScanner::maybeNumber(bool commaIsPoint) {
    if (done()) return std::nullopt;
    const std::size_t sign = rest_[0] == '+' || rest_[0] == '-' ? 1 : 0;
    std::string digits(rest_.substr(0, rest_.find_first_not_of(commaIsPoint ? "0123456789.," : "0123456789.", sign)));
    if (digits.size() == sign) return std::nullopt;
    std::ranges::replace(digits, ',', '.');
    const std::optional<double> value = parseNumber(digits);
    if (!value || std::abs(*value) > 1e8) fail();
    rest_.remove_prefix(digits.size());
    return value;
}

double DialectScanner::number(bool commaIsPoint) {
    const std::optional<double> value = maybeNumber(commaIsPoint);
    if (!value) fail();
    return *value;
}

void DialectScanner::fail() const { throw InputError(fmt::format("{} is not understood", excerpt(trim(word_)))); }

double ToolNames::numberOf(const std::string& name, GcodeMachine& machine) {
    if (const std::optional<double> number = parseNumber(name); number && *number >= 1 && *number <= 9999)
        return *number;
    if (machine.exact()) throw InputError("a tool is called by a name that is not its number");
    machine.warnOnce("tools that are called by name are taken as T1, T2, … in the order of their first use.");
    if (std::ranges::count(names_, name) == 0) names_.push_back(name);
    return double(std::ranges::find(names_, name) - names_.begin() + 1);
}

void put(GcodeWords& words, char letter, double value) {
    if (letter == 'G' || letter == 'M')
        (letter == 'G' ? words.g : words.m).push_back(int(std::lround(value * 10)));
    else if (words.has(letter))
        throw InputError(fmt::format("{} is given twice", letter));
    words.given |= 1U << (letter - 'A');
    words.values[letter - 'A'] = value;
}

GcodeWords wordsOf(std::initializer_list<std::pair<char, double>> pairs) {
    GcodeWords words;
    for (const auto& [letter, value] : pairs) put(words, letter, value);
    return words;
}

}  // namespace burin
