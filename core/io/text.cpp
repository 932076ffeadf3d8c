#include "core/io/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/number.h"

namespace burin {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kUtf8Mark = "\xEF\xBB\xBF";
constexpr char32_t kReplacement = 0xFFFD;

struct Encoding {
    std::size_t unitBytes = 1;
    bool bigEndian = false;
};

char32_t unitAt(std::string_view bytes, std::size_t at, Encoding encoding) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unitBytes; ++i)
        unit = unit << 8 | std::uint8_t(bytes[at + (encoding.bigEndian ? i : encoding.unitBytes - 1 - i)]);
    return unit;
}

/// Without a mark, wide text gives itself away: our formats are mostly ASCII, and only one reading finds that.
Encoding encodingOf(std::string_view bytes) {
    constexpr std::array<Encoding, 4> kWide = {{{4, false}, {4, true}, {2, false}, {2, true}}};
    for (const Encoding encoding : kWide)
        if (bytes.size() >= encoding.unitBytes && unitAt(bytes, 0, encoding) == 0xFEFF) return encoding;
    for (const Encoding encoding : kWide) {
        const std::size_t units = std::min<std::size_t>(bytes.size() / encoding.unitBytes, 2048);
        std::size_t ascii = 0;
        for (std::size_t i = 0; i < units; ++i) {
            const char32_t unit = unitAt(bytes, i * encoding.unitBytes, encoding);
            ascii += unit >= '\t' && unit < 127;
        }
        if (units >= 2 && 3 * ascii > units) return encoding;
    }
    return {};
}

void appendUtf8(std::string& text, char32_t code) {
    if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = kReplacement;
    const int trailing = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    constexpr std::array<char32_t, 4> kLead = {0, 0xC0, 0xE0, 0xF0};
    text += char(kLead[trailing] | code >> 6 * trailing);
    for (int i = trailing - 1; i >= 0; --i) text += char(0x80 | (code >> 6 * i & 0x3F));
}

std::string fromWide(std::string_view bytes, Encoding encoding) {
    std::string text;
    text.reserve(bytes.size() / encoding.unitBytes);
    for (std::size_t at = 0; at + encoding.unitBytes <= bytes.size(); at += encoding.unitBytes) {
        char32_t code = unitAt(bytes, at, encoding);
        if (encoding.unitBytes == 2 && code >> 10 == 0x36 && at + 4 <= bytes.size()) {
            if (const char32_t low = unitAt(bytes, at + 2, encoding); low >> 10 == 0x37) {
                code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
                at += 2;
            }
        }
        appendUtf8(text, code);
    }
    // Half a character is a sign of a cut, which a parser must get to see.
    if (bytes.size() % encoding.unitBytes != 0 && !text.ends_with('\n')) appendUtf8(text, kReplacement);
    return text;
}

/// The length of the well-formed multi-byte sequence that begins `bytes`, or 0.
std::size_t sequenceLength(std::string_view bytes) {
    const auto lead = std::uint8_t(bytes[0]);
    const std::size_t length = lead < 0xC2 || lead > 0xF4 ? 0 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if (length == 0 || bytes.size() < length) return 0;
    for (std::size_t i = 1; i < length; ++i)
        if (std::uint8_t(bytes[i]) >> 6 != 2) return 0;
    const auto second = std::uint8_t(bytes[1]);
    const bool overlong = (lead == 0xE0 && second < 0xA0) || (lead == 0xF0 && second < 0x90);
    const bool noCharacter = (lead == 0xED && second >= 0xA0) || (lead == 0xF4 && second >= 0x90);
    return overlong || noCharacter ? 0 : length;
}

/// Also drops marks, which joined files carry in the middle.
std::string withValidUtf8(std::string_view bytes) {
    constexpr std::u32string_view kWindows1252 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
    std::string text;
    text.reserve(bytes.size());
    while (!bytes.empty()) {
        const auto lead = std::uint8_t(bytes[0]);
        std::size_t length = std::ranges::find_if(bytes, [](char c) { return std::uint8_t(c) > 127; }) - bytes.begin();
        if (length == 0) length = sequenceLength(bytes);
        if (length == 0)
            appendUtf8(text, lead < 0xA0 ? kWindows1252[lead - 0x80] : char32_t(lead));
        else if (!bytes.starts_with(kUtf8Mark))
            text += bytes.substr(0, length);
        bytes.remove_prefix(std::max<std::size_t>(length, 1));
    }
    return text;
}

void unifyLineEnds(std::string& text) {
    std::size_t size = text.find('\r');
    if (size == std::string::npos) return;
    for (std::size_t at = size; at < text.size(); ++at) {
        if (text[at] != '\r') {
            text[size++] = text[at];
            continue;
        }
        const std::string_view after = std::string_view(text).substr(at + 1);
        if (!after.starts_with('\n') && !after.starts_with("\r\n")) text[size++] = '\n';  // CR CR LF is one end too.
    }
    text.resize(size);
}

constexpr bool separatesWords(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

}  // namespace

std::string decodeText(std::string bytes) {
    if (const Encoding encoding = encodingOf(bytes); encoding.unitBytes > 1) bytes = fromWide(bytes, encoding);
    std::uint8_t bits = 0;
    for (const char c : bytes) bits |= std::uint8_t(c);
    if (bits > 127) bytes = withValidUtf8(bytes);
    unifyLineEnds(bytes);
    bytes.erase(bytes.find_last_not_of("\0\x1A"sv) + 1);  // Padding, and the end-of-file mark of DOS.
    return bytes;
}

std::string readText(const std::filesystem::path& path) { return decodeText(readFile(path)); }

bool isUnicode(std::string_view bytes) {
    if (encodingOf(bytes).unitBytes > 1) return true;
    for (std::size_t length = 0; !bytes.empty(); bytes.remove_prefix(length)) {
        length = std::uint8_t(bytes[0]) < 128 ? 1 : sequenceLength(bytes);
        if (length == 0) return false;
    }
    return true;
}

bool looksLikeText(std::string_view bytes) {
    const std::string head = decodeText(std::string(bytes.substr(0, 4096)));
    return !head.empty() && std::ranges::none_of(head, [](char c) { return std::uint8_t(c) < '\t'; });
}

bool isKeyword(std::string_view word, std::string_view keyword) {
    return std::ranges::equal(word, keyword, [](char a, char b) { return (a >= 'A' && a <= 'Z' ? a + 32 : a) == b; });
}

std::optional<double> parseDecimal(std::string_view word) {
    if (const std::optional<double> value = parseNumber(word)) return value;
    std::string pointed(word);
    std::ranges::replace(pointed, ',', '.');
    return parseNumber(pointed);
}

std::string upperCase(std::string_view text) {
    std::string upper(text);
    for (char& c : upper) c = c >= 'a' && c <= 'z' ? char(c - 'a' + 'A') : c;
    return upper;
}

std::string lowerCase(std::string_view text) {
    std::string lower(text);
    for (char& c : lower) c = c >= 'A' && c <= 'Z' ? char(c + 32) : c;
    return lower;
}

std::string oneLine(std::string_view name) {
    constexpr std::size_t kLongest = 196;  // Leaves room to finish a character.
    std::string line;
    for (const char c : withValidUtf8(name)) {
        if (line.size() >= kLongest && std::uint8_t(c) >> 6 != 2) break;
        if (std::uint8_t(c) > ' ' && c != 127)
            line += c;
        else if (!line.empty() && line.back() != ' ')
            line += ' ';
    }
    return std::string(trim(line));
}

std::string excerpt(std::string_view text) {
    std::size_t size = std::min<std::size_t>(text.size(), 40);
    while (size > 0 && size < text.size() && std::uint8_t(text[size]) >> 6 == 2) --size;
    std::string shown = withValidUtf8(text.substr(0, size));
    std::ranges::replace_if(shown, [](char c) { return std::uint8_t(c) < ' ' || c == 127; }, '?');
    return fmt::format("\"{}{}\"", shown, size < text.size() ? "..." : "");
}

TextReader::TextReader(std::string_view text, std::string fileName, char comment)
    : ahead_(text), size_(text.size()), fileName_(std::move(fileName)), comment_(comment) {}

bool TextReader::nextLine() {
    rest_ = {};
    while (rest_.empty() && !ahead_.empty()) {
        const std::string_view line = ahead_.substr(0, ahead_.find('\n'));
        ahead_.remove_prefix(std::min(line.size() + 1, ahead_.size()));
        ++lineNumber_;
        rest_ = trim(comment_ != '\0' ? line.substr(0, line.find(comment_)) : line);
    }
    return !rest_.empty();
}

std::string_view TextReader::word() {
    std::size_t end = 0;
    while (end < rest_.size() && !separatesWords(rest_[end])) ++end;
    const std::string_view taken = rest_.substr(0, end);
    while (end < rest_.size() && separatesWords(rest_[end])) ++end;
    rest_.remove_prefix(end);
    return taken;
}

std::string_view TextReader::wordOnAnyLine() {
    if (rest_.empty()) nextLine();
    return word();
}

double TextReader::number(std::string_view word, std::string_view what) const {
    if (const std::optional<double> value = parseDecimal(word)) return *value;
    failExpecting(what, word);
}

std::int64_t TextReader::integer(std::string_view word, std::string_view what) const {
    const std::string_view digits = word.starts_with('+') ? word.substr(1) : word;
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc() || end != digits.data() + digits.size()) failExpecting(what, word);
    return value;
}

void TextReader::fail(std::string_view cause) const {
    throw InputError(fmt::format("{}: line {}: {}", fileName_, std::max<std::size_t>(lineNumber_, 1), cause));
}

void TextReader::failExpecting(std::string_view what, std::string_view found) const {
    if (!found.empty()) fail(fmt::format("expected {}, found {}", what, excerpt(found)));
    fail(fmt::format("expected {}, but {}", what, ahead_.empty() ? "the file is cut off" : "the line ends"));
}

}  // namespace burin
