#include "core/io/json_text.h"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

namespace burin {

void checkJsonNesting(std::string_view text) {
    std::vector<int> keys;  // Of each list or object that is open.
    for (std::size_t at = 0; at < text.size(); ++at) {
        const auto fail = [&](const std::string& cause) {
            throw InputError(fmt::format("line {}: {}", std::ranges::count(text.substr(0, at), '\n') + 1, cause));
        };
        const std::string_view rest = text.substr(at);
        if (rest[0] == '"') {
            for (++at; at < text.size() && text[at] != '"'; ++at) at += text[at] == '\\' ? 1 : 0;
        } else if (rest.starts_with("//")) {
            at = std::min(text.find('\n', at), text.size());
        } else if (rest.starts_with("/*")) {
            at = std::min(text.find("*/", at + 2), text.size()) + 1;
        } else if (rest[0] == '[' || rest[0] == '{') {
            keys.push_back(0);
            if (keys.size() > kDeepestJson) fail(fmt::format("nested more than {} deep", kDeepestJson));
        } else if (!keys.empty() && (rest[0] == ']' || rest[0] == '}')) {
            keys.pop_back();
        } else if (!keys.empty() && rest[0] == ':' && ++keys.back() > kMostJsonKeys) {
            fail(fmt::format("an object has more than {} keys", kMostJsonKeys));
        }
    }
}

std::string jsonComplaint(const std::exception& error) {
    const std::string_view message = error.what();
    const std::size_t code = message.find("] ");
    return decodeText(std::string(message.substr(code == std::string_view::npos ? 0 : code + 2, 240)));
}

}  // namespace burin
