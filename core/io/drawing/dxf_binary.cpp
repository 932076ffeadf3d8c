#include "core/io/drawing/dxf_binary.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstring>

#include "core/base/error.h"

namespace burin {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kDxfSentinel = "AutoCAD Binary DXF\r\n\x1a\0"sv;

bool isInRanges(int code, std::initializer_list<std::pair<int, int>> ranges) {
    return std::ranges::any_of(ranges, [&](const auto& range) { return code >= range.first && code <= range.second; });
}

class BinaryDxfReader {
public:
    explicit BinaryDxfReader(std::string_view bytes) : bytes_(bytes) {}

    std::string text() {
        const bool shortCodes = bytes_.substr(at_, 2) != "\0\0"sv;  // Up to release 12.
        std::string text;
        while (at_ < bytes_.size()) {
            int code = shortCodes ? number<std::uint8_t>() : number<std::uint16_t>();
            if (shortCodes && code == 255) code = number<std::uint16_t>();
            const std::string value = valueOf(code);
            text += fmt::format("{}\n{}\n", code, value);
            if (code == 0 && value == "EOF") break;
        }
        return text;
    }

private:
    std::string_view take(std::size_t count) {
        if (count > bytes_.size() - at_) throw InputError(fmt::format("byte {}: the file is cut short", at_));
        at_ += count;
        return bytes_.substr(at_ - count, count);
    }

    template <class Number>
    Number number() {
        Number value{};
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }

    std::string valueOf(int code) {
        if (isInRanges(code, {{10, 59}, {110, 149}, {210, 239}, {460, 469}, {1010, 1059}}))
            return fmt::format("{}", number<double>());
        if (isInRanges(code, {{60, 79}, {170, 179}, {270, 289}, {370, 389}, {400, 409}, {1060, 1070}}))
            return std::to_string(number<std::int16_t>());
        if (isInRanges(code, {{90, 99}, {420, 429}, {440, 459}, {1071, 1071}}))
            return std::to_string(number<std::int32_t>());
        if (isInRanges(code, {{160, 169}})) return std::to_string(number<std::int64_t>());
        if (isInRanges(code, {{290, 299}})) return std::to_string(number<std::uint8_t>());
        if (isInRanges(code, {{310, 319}, {1004, 1004}})) return std::to_string(take(number<std::uint8_t>()).size());
        std::string words(take(bytes_.find('\0', at_) - at_));
        take(1);
        std::ranges::replace_if(words, [](char c) { return c == '\n' || c == '\r'; }, ' ');
        return words;
    }

    std::string_view bytes_;
    std::size_t at_ = kDxfSentinel.size();
};

}  // namespace

bool isBinaryDxf(std::string_view bytes) { return bytes.starts_with(kDxfSentinel); }

std::string binaryDxfAsText(std::string_view bytes) { return BinaryDxfReader(bytes).text(); }

}  // namespace burin
