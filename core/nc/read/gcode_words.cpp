#include "core/nc/read/gcode_words.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/vec.h"
#include "core/io/text.h"

namespace burin {
namespace {

struct GcodeOperator {
    std::string_view token;
    int level;  ///< Higher binds tighter.
    double (*apply)(double, double);
};

constexpr double kEqualWithin = 1e-4;  // As LinuxCNC compares.

constexpr std::array<GcodeOperator, 15> kGcodeOperators{{
    {"**", 4, [](double a, double b) { return std::pow(a, b); }},
    {"*", 3, [](double a, double b) { return a * b; }},
    {"/", 3, [](double a, double b) { return a / b; }},
    {"MOD", 3, [](double a, double b) { return a - std::abs(b) * std::floor(a / std::abs(b)); }},
    {"+", 2, [](double a, double b) { return a + b; }},
    {"-", 2, [](double a, double b) { return a - b; }},
    {"EQ", 1, [](double a, double b) { return double(std::abs(a - b) < kEqualWithin); }},
    {"NE", 1, [](double a, double b) { return double(std::abs(a - b) >= kEqualWithin); }},
    {"GT", 1, [](double a, double b) { return double(a > b); }},
    {"GE", 1, [](double a, double b) { return double(a >= b); }},
    {"LT", 1, [](double a, double b) { return double(a < b); }},
    {"LE", 1, [](double a, double b) { return double(a <= b); }},
    {"AND", 0, [](double a, double b) { return double(a != 0 && b != 0); }},
    {"OR", 0, [](double a, double b) { return double(a != 0 || b != 0); }},
    {"XOR", 0, [](double a, double b) { return double((a != 0) != (b != 0)); }},
}};

struct GcodeFunction {
    std::string_view name;
    double (*apply)(double);
};

constexpr std::array<GcodeFunction, 12> kGcodeFunctions{{
    {"ABS", [](double x) { return std::abs(x); }},
    {"ACOS", [](double x) { return degrees(std::acos(x)); }},
    {"ASIN", [](double x) { return degrees(std::asin(x)); }},
    {"COS", [](double x) { return std::cos(radians(x)); }},
    {"EXP", [](double x) { return std::exp(x); }},
    {"FIX", [](double x) { return std::floor(x); }},
    {"FUP", [](double x) { return std::ceil(x); }},
    {"LN", [](double x) { return std::log(x); }},
    {"ROUND", [](double x) { return std::round(x); }},
    {"SIN", [](double x) { return std::sin(radians(x)); }},
    {"SQRT", [](double x) { return std::sqrt(x); }},
    {"TAN", [](double x) { return std::tan(radians(x)); }},
}};

bool isNumeral(char c) { return (c >= '0' && c <= '9') || c == '.'; }

}  // namespace

/// The next character that counts, as a capital; a line feed at the end.
char GcodeScanner::peek() {
    for (; at_ < text_.size(); ++at_) {
        const char c = text_[at_];
        if (c == ' ' || c == '\t' || c == '\r' || c == '\n' || c == '\x1a') continue;
        if (c < 'a' || c > 'z') return c;
        words_.plain = false;
        return char(c - 'a' + 'A');
    }
    return '\n';
}

bool GcodeScanner::take(std::string_view token) {
    const std::size_t start = at_;
    for (const char wanted : token) {
        if (peek() != wanted) {
            at_ = start;
            return false;
        }
        ++at_;
    }
    return true;
}

void GcodeScanner::expect(std::string_view token) {
    if (!take(token)) failHere();
}

void GcodeScanner::failHere() const {
    throw InputError(fmt::format("{} is not understood", excerpt(trim(text_.substr(wordStart_)))));
}

void GcodeScanner::skipComment() {
    const std::size_t first = text_.find(')', at_);
    if (first == std::string_view::npos) throw InputError("a comment is not closed");
    int depth = 0;
    for (std::size_t i = at_; i < text_.size(); ++i) {
        depth += int(text_[i] == '(') - int(text_[i] == ')');
        if (depth > 1) words_.plain = false;
        if (depth > 0) continue;
        at_ = i + 1;
        return;
    }
    at_ = first + 1;
}

double GcodeScanner::number() {
    const std::size_t begin = at_;
    while (at_ < text_.size() && isNumeral(text_[at_])) ++at_;
    const std::string_view digits = text_.substr(begin, at_ - begin);
    const std::optional<double> parsed = parseNumber(digits);
    // "1e-3" would be read by a control as 1 and a word E, which is never what was meant.
    if (!parsed || (at_ < text_.size() && text_[at_] == 'e' && nesting_ == 1)) failHere();
    sawPoint_ = digits.find('.') != std::string_view::npos;
    return *parsed;
}

std::string GcodeScanner::parameterName() {
    if (!take("<")) return formatNumber(value().value_or(0), 0);
    std::string name = "<";
    while (!name.ends_with('>')) {
        if (peek() == '\n') failHere();
        name += peek();
        ++at_;
    }
    return name;
}

GcodeValue GcodeScanner::bracket() {
    expect("[");
    const GcodeValue inside = expression(0, true);
    expect("]");
    return inside;
}

/// As ATAN[1]/[2], ATAN[1,2] or ATAN[0.5]. Fanuc gives a point's angle from 0 to 360.
double GcodeScanner::arcTangent() {
    expect("[");
    const double rise = expression(0, true).value_or(0);
    const bool paired = take(",") || take("]/[");
    const double angle = degrees(std::atan2(rise, paired ? expression(0, true).value_or(0) : 1));
    expect("]");
    return variables_.macroRules && paired && angle < 0 ? angle + 360 : angle;
}

double GcodeScanner::function() {
    if (take("ATAN")) return arcTangent();
    if (take("EXISTS[#")) {
        const bool set = variables_.isSet(parameterName());
        expect("]");
        return double(set);
    }
    for (const GcodeFunction& each : kGcodeFunctions) {
        if (!take(each.name)) continue;
        const double given = bracket().value_or(0);
        const bool bySize = variables_.macroRules && (each.name == "FIX" || each.name == "FUP");
        return bySize ? std::copysign(each.apply(std::abs(given)), given) : each.apply(given);
    }
    failHere();
}

GcodeValue GcodeScanner::value() {
    constexpr int kDeepest = 64;
    if (++nesting_ > kDeepest) throw InputError("an expression is nested too deeply");
    const bool negative = peek() == '-';
    if (negative || peek() == '+') ++at_;
    GcodeValue result;
    if (isNumeral(peek())) {
        result = number();
    } else {
        words_.plain = false;
        if (take("#"))
            result = variables_.get(parameterName());
        else
            result = peek() == '[' ? bracket() : peek() == '-' || peek() == '+' ? value() : function();
        sawPoint_ = true;
    }
    --nesting_;
    if (!std::isfinite(result.value_or(0))) throw InputError("an expression has no finite value");
    return negative && result ? -*result : result;
}

/// Outside brackets, where Fanuc's assignments stand, a letter starts the next word and is no operator.
GcodeValue GcodeScanner::expression(int level, bool bracketed) {
    GcodeValue left = value();
    while (bracketed || peek() < 'A') {
        const std::size_t start = at_;
        const auto* const found =
            std::ranges::find_if(kGcodeOperators, [&](const GcodeOperator& each) { return take(each.token); });
        if (found == kGcodeOperators.end() || found->level < level) {
            at_ = start;
            break;
        }
        const GcodeValue right = expression(found->level + 1, bracketed);
        const bool unlike = left.has_value() != right.has_value() && (found->token == "EQ" || found->token == "NE");
        left = unlike ? found->apply(0, 1) : found->apply(left.value_or(0), right.value_or(0));
    }
    if (!std::isfinite(left.value_or(0))) throw InputError("an expression has no finite value");
    return left;
}

double GcodeScanner::evaluate(std::string_view text) {
    text_ = text;
    at_ = wordStart_ = 0;
    nesting_ = 0;
    const double result = expression(0, true).value_or(0);
    if (peek() != '\n' || std::abs(result) > 1e8) failHere();
    return result;
}

void GcodeScanner::cornerWord() {
    const bool round = take("R");
    if (!round) expect("C");
    words_.corner = {round ? CornerBreak::Kind::Round : CornerBreak::Kind::ChamferByLeg, value().value_or(0)};
    words_.plain = false;
}

void GcodeScanner::word(char letter) {
    const GcodeValue read = value();
    if (!read) return;
    const double given = *read;
    if (std::abs(given) > 1e8) failHere();
    int code = 0;
    if (letter == 'G' || letter == 'M') {
        code = int(std::lround(given * 10));
        if (std::abs(code - given * 10) > 1e-3) failHere();
        std::vector<int>& codes = letter == 'G' ? words_.g : words_.m;
        codes.push_back(code);
    } else if (words_.has(letter)) {
        throw InputError(fmt::format("{} is given twice", letter));
    }
    words_.given |= 1U << (letter - 'A');
    words_.values[letter - 'A'] = given;
    words_.wholeAxis |= letter >= 'X' && !sawPoint_ && given != 0;
    words_.spans.push_back({letter, code, wordStart_, at_});
}

const GcodeWords& GcodeScanner::scan(std::string_view line) {
    text_ = line;
    at_ = line.starts_with("\xEF\xBB\xBF") ? 3 : 0;
    nesting_ = 0;
    words_.given = 0;
    words_.g.clear();
    words_.m.clear();
    words_.spans.clear();
    words_.wholeAxis = false;
    words_.corner.reset();
    words_.optional = take("/");
    words_.plain = !words_.optional;
    std::vector<std::pair<std::string, GcodeValue>> assigned;  // They take effect after the line.
    for (char c = peek(); c != '\n' && c != ';'; c = peek()) {
        wordStart_ = at_;
        if (c == '(') {
            skipComment();
            continue;
        }
        ++at_;
        if (c == '#') {
            words_.plain = false;
            std::string name = parameterName();
            expect("=");
            assigned.emplace_back(std::move(name), expression(0, false));
        } else if (c == 'O' || c == ':') {
            if (isNumeral(peek())) word('O');
            if (!words_.has('O') || (peek() != '\n' && peek() != '(' && peek() != ';')) failHere();
        } else if (c == ',') {
            cornerWord();
        } else if (c >= 'A' && c <= 'Z') {
            word(c);
        } else if (c != '%') {
            failHere();
        }
    }
    for (const auto& [name, number] : assigned) variables_.set(name, number);
    return words_;
}

}  // namespace burin
