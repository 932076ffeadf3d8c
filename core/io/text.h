// The one way in which every format's text is read.
#pragma once
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

namespace burin {

/// Valid UTF-8 with LF line ends and no byte-order marks, from UTF-8, UTF-16 or UTF-32 with or without a mark.
/// Other bytes above 127 are taken as Windows-1252: that can garble a name, but never a keyword or a number.
std::string decodeText(std::string bytes);

/// `decodeText` of a file. Throws InputError with the path and the cause.
std::string readText(const std::filesystem::path& path);

/// False when `decodeText` has to take some of the bytes as Windows-1252.
bool isUnicode(std::string_view bytes);

/// Whether the first bytes decode to text without control characters.
bool looksLikeText(std::string_view bytes);

/// Whether `word` is `keyword`, which must be in lower case, in any letter case.
bool isKeyword(std::string_view word, std::string_view keyword);

/// The finite number that is the whole of `word`, with a decimal point or comma.
std::optional<double> parseDecimal(std::string_view word);

/// With the letters A to Z made small.
std::string lowerCase(std::string_view text);
std::string upperCase(std::string_view text);

/// A name from a file fit for a list: valid UTF-8 of 200 bytes at most, with one space for each run of blanks and
/// control characters, and none at its ends.
std::string oneLine(std::string_view name);

/// A piece of a file fit for a message: in quotes, short and printable.
std::string excerpt(std::string_view text);

/// Walks decoded text by lines, and each line by words between blanks. Its errors name the file and the line.
class TextReader {
public:
    /// `text` must outlive the reader. From `comment` on, the rest of a line is skipped.
    TextReader(std::string_view text, std::string fileName, char comment = '\0');

    /// Moves to the next line that holds something. False at the end of the text.
    bool nextLine();

    /// What is left of the line, without blanks around it.
    std::string_view rest() const { return rest_; }
    void skipRest() { rest_ = {}; }

    /// Takes the line's next word; empty at the end of the line.
    std::string_view word();

    /// As `word`, but goes on to further lines; empty at the end of the text.
    std::string_view wordOnAnyLine();

    /// `word` as a finite number, with a decimal point or comma. Else fails, saying that `what` was expected.
    double number(std::string_view word, std::string_view what) const;
    std::int64_t integer(std::string_view word, std::string_view what) const;

    std::size_t lineNumber() const { return lineNumber_; }
    std::size_t bytesLeft() const { return ahead_.size() + rest_.size(); }
    double shareRead() const { return size_ > 0 ? 1 - double(bytesLeft()) / double(size_) : 1; }

    /// Throws InputError as "FILE: line N: CAUSE".
    [[noreturn]] void fail(std::string_view cause) const;
    [[noreturn]] void failExpecting(std::string_view what, std::string_view found) const;

private:
    std::string_view ahead_;
    std::string_view rest_;
    std::size_t size_;
    std::string fileName_;
    char comment_;
    std::size_t lineNumber_ = 0;
};

}  // namespace burin
