// The lines of G-code that steer the program: LinuxCNC's O-words, and the macro statements of Fanuc and Haas.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace burin {

/// The line in capitals, without blanks and comments.
std::string bareCode(std::string_view line);

/// Nothing in it is worked out yet.
struct GcodeStatement {
    /// An O-word's, such as WHILE; or PROGRAM, GOTO, THEN for a macro's IF, or PRINT. Empty for a line of words. A
    /// macro's WHILE, DO and END come out as WHILE and ENDWHILE.
    std::string_view keyword;
    std::string label;     ///< Without leading zeros.
    std::string rest;      ///< What follows the keyword.
    std::string sequence;  ///< The number after N, likewise.
};

/// False, and quickly, for nearly every line of plain words.
bool mayBeStatement(std::string_view line);

GcodeStatement statementOf(std::string_view line);

/// The length of the bracket at the start of `text`, with all that it holds.
std::size_t bracketLength(std::string_view text);

/// How a LineWalk finds the line: "WHILE101", "PROGRAM1002", "PROGRAM", "N40".
std::vector<std::string> labelsOfGcode(std::string_view line);

}  // namespace burin
