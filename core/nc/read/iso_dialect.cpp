// What LinuxCNC, Grbl, Fanuc and Haas each refuse or misread of the G-code that they have in common.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <utility>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"
#include "core/nc/read/dialect.h"

namespace burin {
namespace {

struct IsoRules {
    std::string_view name;
    std::string_view letters;
    std::vector<WrittenCode> gCodes;  ///< Beyond those that all four have.
    std::size_t longestLine;
};

const IsoRules& rulesOf(NcLanguage language) {
    static const std::array<IsoRules, 4> all{{
        {"LinuxCNC",
         "ABCDEFGHIJKLMNPQRSTXYZ",
         {30, 33.1, 41, 42, 73, 81, 83, 85, 43, 61, 61.1, 64, 91.1, 93, 97, 98, 99},
         252},
        {"Grbl", "FGIJKMNPSTXYZ", {30, 61, 91.1}, 79},
        {"Fanuc",
         "ABCDFGHIJKMNOPQRSTXYZ",
         {41, 42, 73, 81, 83, 84, 85, 5, 5.1, 8, 9, 15, 30, 43, 43.4, 50, 53.1, 54.1, 61, 64, 68.2, 69, 98, 99},
         252},
        {"Haas",
         "ABCDEFGHIJKMNOPQRSTXYZ",
         {41, 42, 73, 81, 83, 84, 85, 9, 43, 54.1, 61, 64, 98, 99, 103, 154, 187, 234, 254, 255},
         252},
    }};
    return all.at(std::size_t(language));
}

constexpr std::initializer_list<WrittenCode> kCommonGCodes{0,  1,  2,  3,  4,  17, 18, 19, 20, 21, 28, 40,
                                                           49, 53, 54, 55, 56, 57, 58, 59, 80, 90, 91, 94};
constexpr std::initializer_list<WrittenCode> kGrblMCodes{0, 1, 2, 3, 4, 5, 8, 9, 30};

class IsoDialect : public Dialect {
public:
    IsoDialect(GcodeMachine& machine, const ControlOptions& control)
        : machine_(machine),
          control_(control),
          rules_(rulesOf(control.language)),
          letters_(letterMask(rules_.letters)),
          grbl_(control.language == NcLanguage::Grbl),
          taped_(control.language == NcLanguage::Fanuc || control.language == NcLanguage::Haas) {}

    void read(std::string_view line) override {
        if (trim(line).empty()) return;
        const bool first = !std::exchange(begun_, true);
        if (trim(line) == "%") return tapeMark(first);
        if (closed_) throw InputError("it comes after the closing %");
        if (first && taped_) refuse("needs % on the first line");
        checkCharacters(line);
        const GcodeWords& words = scanner_.scan(line);
        checkCodes(words);
        if (taped_) checkNumbers(line, words);
        numbered_ |= words.has('O');
        machine_.execute(words);
    }

    void finish() override {
        if (taped_ && !closed_) refuse("needs % on the last line");
        if (taped_ && !numbered_) refuse("needs a program number, O");
    }

private:
    [[noreturn]] void refuse(std::string_view what) const { throw InputError(fmt::format("{} {}", rules_.name, what)); }

    void tapeMark(bool first) {
        if (grbl_) refuse("does not take %");
        if (!first && !opened_) throw InputError("there is no opening % for this one");
        opened_ = true;
        closed_ = !first;
    }

    void checkCharacters(std::string_view line) const {
        if (line.size() > rules_.longestLine) refuse(fmt::format("takes {} characters a line", rules_.longestLine));
        for (const char c : line) {
            if ((c < ' ' && c != '\t') || c > '~') refuse("takes only plain ASCII");
            if (c == '%' || (taped_ && c == ';') || (grbl_ && (c == '!' || c == '?' || c == '~')))
                refuse(fmt::format("acts on {} even in a comment", c));
        }
    }

    void checkCodes(const GcodeWords& words) const {
        if (!words.plain) throw InputError("it is not in plain capitals and numbers");
        if (const std::uint32_t strange = words.given & ~letters_; strange != 0)
            refuse(fmt::format("is not known to take the word {}", char('A' + std::countr_zero(strange))));
        for (const int code : words.g)
            if (!isAmong(code, kCommonGCodes) && std::ranges::count(rules_.gCodes, code, &WrittenCode::tenths) == 0)
                throw InputError(fmt::format("G{} is not understood for {}", formatNumber(code / 10.0), rules_.name));
        for (const int code : words.m)
            if (grbl_ && !isAmong(code, kGrblMCodes) && std::ranges::count(control_.otherMCodes, code / 10) == 0)
                refuse(fmt::format("does not take M{}", formatNumber(code / 10.0)));
        if (grbl_ && words['T'] > 255) refuse("takes tool numbers up to 255");
        if (taped_ && words.m.size() > 1) refuse("takes one M code a line");
    }

    /// A dimension without a point counts the control's smallest steps, and a count must have none.
    void checkNumbers(std::string_view line, const GcodeWords& words) const {
        const bool dwell = words.hasG(4);
        for (const GcodeWords::Span& span : words.spans) {
            const std::string_view word = line.substr(span.begin, span.end - span.begin);
            const bool pointed = word.find('.') != std::string_view::npos;
            const std::uint32_t letter = 1U << (span.letter - 'A');
            const bool length =
                (letter & letterMask(words.hasG(5.1) || words.hasG(5) ? "ABCEFIJKXYZ" : "ABCEFIJKQRXYZ")) != 0;
            if (length && !pointed && words[span.letter] != 0 && !dwell)
                refuse(fmt::format("may read {} in thousandths, as it has no decimal point", excerpt(word)));
            if ((letter & letterMask("DHMNOST")) != 0 && pointed)
                refuse(fmt::format("needs a whole number in {}", excerpt(word)));
        }
    }

    GcodeMachine& machine_;
    const ControlOptions& control_;
    const IsoRules& rules_;
    std::uint32_t letters_;
    bool grbl_, taped_;
    GcodeScanner scanner_;
    bool begun_ = false, opened_ = false, closed_ = false, numbered_ = false;
};

}  // namespace

std::unique_ptr<Dialect> isoDialect(GcodeMachine& machine, const ControlOptions& control) {
    return std::make_unique<IsoDialect>(machine, control);
}

}  // namespace burin
