// The syntax of G-code: words, comments, variables and expressions.
#pragma once
#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>
#include "core/nc/read/gcode_variables.h"

namespace burin {

constexpr std::uint32_t letterMask(std::string_view letters) {
    std::uint32_t mask = 0;
    for (const char letter : letters) mask |= 1U << (letter - 'A');
    return mask;
}

/// The number of a G or M code as a program writes it, such as 91.1, for comparing with those that were read.
struct WrittenCode {
    // NOLINTNEXTLINE(google-explicit-constructor, bugprone-incorrect-roundings): lists read as a manual's do.
    consteval WrittenCode(double number) : tenths(int(number * 10 + 0.5)) {}

    int tenths;
};

/// `code` is in tenths, as in GcodeWords.
constexpr bool isCode(int code, WrittenCode written) { return code == written.tenths; }
constexpr bool isAmong(int code, std::initializer_list<WrittenCode> written) {
    return std::ranges::find(written, code, &WrittenCode::tenths) != written.end();
}

/// How the corner at a move's end is broken.
struct CornerBreak {
    enum class Kind { Round, ChamferByLeg, ChamferByFace };
    Kind kind = Kind::Round;
    double size = 0;
};

/// The words of one line.
struct GcodeWords {
    /// Where a word stands in the line.
    struct Span {
        char letter;
        int code;  ///< Of G and M.
        std::size_t begin, end;
    };

    bool has(char letter) const { return ((given >> (letter - 'A')) & 1U) != 0; }
    bool hasAny(std::string_view letters) const { return (given & letterMask(letters)) != 0; }
    bool hasG(WrittenCode code) const { return std::ranges::find(g, code.tenths) != g.end(); }
    bool hasM(WrittenCode code) const { return std::ranges::find(m, code.tenths) != m.end(); }
    double operator[](char letter) const { return has(letter) ? values[letter - 'A'] : 0; }

    std::uint32_t given = 0;
    std::array<double, 26> values{};
    std::vector<int> g, m;  ///< In tenths, so that G91.1 is 911.
    std::vector<Span> spans;
    bool plain = true;       ///< Capitals and numbers, and nothing that only some controls take.
    bool optional = false;   ///< It starts with a slash.
    bool wholeAxis = false;  ///< X, Y or Z has a number other than zero without a decimal point.
    std::optional<CornerBreak> corner;
};

/// Splits lines into words, and keeps the parameters that they set. Throws InputError with the cause alone.
class GcodeScanner {
public:
    /// The result holds until the next call.
    const GcodeWords& scan(std::string_view line);

    /// Of an expression that is all of `text`.
    double evaluate(std::string_view text);

    GcodeVariables& variables() { return variables_; }

private:
    char peek();
    bool take(std::string_view token);
    void expect(std::string_view token);
    [[noreturn]] void failHere() const;
    void skipComment();
    void word(char letter);
    void cornerWord();
    std::string parameterName();
    double number();
    GcodeValue value();
    double arcTangent();
    double function();
    GcodeValue expression(int level, bool bracketed);
    GcodeValue bracket();

    std::string_view text_;
    std::size_t at_ = 0, wordStart_ = 0;
    int nesting_ = 0;
    bool sawPoint_ = false;
    GcodeWords words_;
    GcodeVariables variables_;
};

}  // namespace burin
