// The one way in which JSON is read. It brings in the JSON library, so only .cpp files include it.
#pragma once
#include <nlohmann/json.hpp>

#include "core/base/error.h"
#include "core/io/text.h"

namespace burin {

inline constexpr int kDeepestJson = 16;
inline constexpr int kMostJsonKeys = 1000;  ///< Of one object.

/// Throws InputError, with the line, when lists and objects lie more than `kDeepestJson` deep, or an object has too
/// many keys.
void checkJsonNesting(std::string_view text);

/// The JSON library's message, without its code, and cut to a length that can be shown.
std::string jsonComplaint(const std::exception& error);

/// The value of a file's bytes, in any encoding and with any comments. Throws InputError with the place and the cause.
template <class Json = nlohmann::json>
Json parseJson(std::string bytes) {
    const bool unicode = isUnicode(bytes);
    const std::string text = decodeText(std::move(bytes));
    if (text.empty()) throw InputError("the file is empty");
    checkJsonNesting(text);
    try {
        return Json::parse(text, nullptr, true, true);
    } catch (const nlohmann::json::exception& error) {
        throw InputError(jsonComplaint(error) + (unicode ? "" : ". The file is in an old code page; save it as UTF-8"));
    }
}

}  // namespace burin
