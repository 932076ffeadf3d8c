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
    std::vector<int> gCodes;  ///< In tenths, beyond those that all four have.
    std::size_t longestLine;
};

const IsoRules& rulesOf(NcLanguage language) {
    static const std::array<IsoRules, 4> all{{
        {"LinuxCNC", "ABCFGHIJKMNPQSTXYZ", {300, 430, 610, 611, 640, 911, 970, 980, 990}, 252},
        {"Grbl", "FGIJKMNPSTXYZ", {300, 610, 911}, 79},
        {"Fanuc", "ABCFGHIJKMNOPQRSTXYZ", {50, 51, 80, 90, 150, 300, 430, 500, 531, 610, 640, 682, 690, 980, 990}, 252},
        {"Haas", "ABCEFGHIJKMNOPSTXYZ", {90, 430, 610, 640, 980, 990, 1030, 1540, 1870, 2540, 2550}, 252},
    }};
    return all.at(std::size_t(language));
}

constexpr std::array kCommonGCodes{0,   10,  20,  30,  40,  170, 180, 190, 200, 210, 280, 400,
                                   490, 530, 540, 550, 560, 570, 580, 590, 800, 900, 910, 940};
constexpr std::array kGrblMCodes{0, 10, 20, 30, 40, 50, 80, 90, 300};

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
        (first ? opened_ : closed_) = true;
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
            if (std::ranges::count(kCommonGCodes, code) + std::ranges::count(rules_.gCodes, code) == 0 &&
                (code != 541 || !taped_))
                throw InputError(fmt::format("G{} is not understood for {}", formatNumber(code / 10.0), rules_.name));
        for (const int code : words.m)
            if (grbl_ &&
                std::ranges::count(kGrblMCodes, code) + std::ranges::count(control_.otherMCodes, code / 10) == 0)
                refuse(fmt::format("does not take M{}", formatNumber(code / 10.0)));
        if (grbl_ && words['T'] > 255) refuse("takes tool numbers up to 255");
        if (taped_ && words.m.size() > 1) refuse("takes one M code a line");
    }

    /// A dimension without a point counts the control's smallest steps, and a count must have none.
    void checkNumbers(std::string_view line, const GcodeWords& words) const {
        const bool dwell = std::ranges::count(words.g, 40) > 0;
        for (const GcodeWords::Span& span : words.spans) {
            const std::string_view word = line.substr(span.begin, span.end - span.begin);
            const bool pointed = word.find('.') != std::string_view::npos;
            const std::uint32_t letter = 1U << (span.letter - 'A');
            if ((letter & letterMask("ABCEFIJKXYZ")) != 0 && !pointed && words[span.letter] != 0 && !dwell)
                refuse(fmt::format("may read {} in thousandths, as it has no decimal point", excerpt(word)));
            if ((letter & letterMask("HMNOST")) != 0 && pointed)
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
