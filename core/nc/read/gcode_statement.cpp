#include "core/nc/read/gcode_statement.h"

#include <algorithm>
#include <array>

namespace burin {
namespace {

/// One that begins another comes after it.
constexpr std::array<std::string_view, 15> kOWords{"SUB",   "ENDSUB",   "CALL",      "RETURN", "DO",
                                                   "WHILE", "ENDWHILE", "IF",        "ELSEIF", "ELSE",
                                                   "ENDIF", "REPEAT",   "ENDREPEAT", "BREAK",  "CONTINUE"};

bool isAnyLetter(char c) { return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z'); }

bool skipPrefix(std::string_view& text, std::string_view start) {
    const bool found = text.starts_with(start);
    if (found) text.remove_prefix(start.size());
    return found;
}

std::string takeDigits(std::string_view& text) {
    std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
    text.remove_prefix(digits.size());
    while (digits.size() > 1 && digits[0] == '0') digits.remove_prefix(1);
    return std::string(digits);
}

void readOWord(std::string_view text, GcodeStatement& statement) {
    const std::size_t length = text.starts_with('<') ? text.find('>') + 1 : bracketLength(text);
    statement.label = length > 0 ? std::string(text.substr(0, length)) : takeDigits(text);
    text.remove_prefix(length);
    if (statement.label.empty()) return;
    if (text.empty()) statement.keyword = "PROGRAM";
    const auto* const word =
        std::ranges::find_if(kOWords, [&](std::string_view each) { return skipPrefix(text, each); });
    if (word != kOWords.end()) statement.keyword = *word;
    statement.rest = text;
}

void readMacroStatement(std::string_view text, GcodeStatement& statement) {
    const bool tests = skipPrefix(text, "WHILE");
    const std::string_view condition = tests ? text.substr(0, bracketLength(text)) : "[1]";
    if (tests) text.remove_prefix(condition.size());
    const bool opens = skipPrefix(text, "DO");
    if (opens || (!tests && skipPrefix(text, "END"))) {
        statement.label = "DO" + takeDigits(text);
        statement.rest = condition;
        if (text.empty()) statement.keyword = opens ? "WHILE" : "ENDWHILE";
        return;
    }
    if (skipPrefix(text, "IF"))
        statement.keyword = "THEN";
    else if (skipPrefix(text, "GOTO"))
        statement.keyword = "GOTO";
    else if (text.starts_with("DPRNT[") || text.starts_with("BPRNT[") || text == "POPEN" || text == "PCLOS")
        statement.keyword = "PRINT";
    statement.rest = text;
}

}  // namespace

std::string bareCode(std::string_view line) {
    std::string code;
    int depth = 0;
    for (const char c : line) {
        if (c == ';' && depth == 0) break;
        if (c == '(' || c == ')')
            depth = std::max(0, depth + (c == '(' ? 1 : -1));
        else if (depth == 0 && c > ' ')
            code += c >= 'a' && c <= 'z' ? char(c - 'a' + 'A') : c;
    }
    return code;
}

bool mayBeStatement(std::string_view line) {
    const std::size_t first = line.find_first_not_of(" \t/Nn0123456789\xEF\xBB\xBF");
    if (first == std::string_view::npos || first + 1 == line.size()) return false;
    const char c = line[first];
    return c == 'O' || c == 'o' || c == ':' || c == '(' || (isAnyLetter(c) && isAnyLetter(line[first + 1]));
}

std::size_t bracketLength(std::string_view text) {
    int depth = 0;
    for (std::size_t i = 0; i < text.size() && text[0] == '['; ++i) {
        depth += int(text[i] == '[') - int(text[i] == ']');
        if (depth == 0) return i + 1;
    }
    return 0;
}

GcodeStatement statementOf(std::string_view line) {
    const std::string code = bareCode(line);
    std::string_view text = code;
    GcodeStatement statement;
    skipPrefix(text, "\xEF\xBB\xBF");
    skipPrefix(text, "/");
    if (skipPrefix(text, "N")) statement.sequence = takeDigits(text);
    if (skipPrefix(text, "O") || skipPrefix(text, ":"))
        readOWord(text, statement);
    else
        readMacroStatement(text, statement);
    return statement;
}

std::vector<std::string> labelsOfGcode(std::string_view line) {
    const GcodeStatement statement = statementOf(line);
    std::vector<std::string> labels;
    if (!statement.sequence.empty()) labels.push_back('N' + statement.sequence);
    if (!statement.keyword.empty()) labels.push_back(std::string(statement.keyword) + statement.label);
    if (statement.keyword == "PROGRAM") labels.emplace_back("PROGRAM");
    return labels;
}

}  // namespace burin
