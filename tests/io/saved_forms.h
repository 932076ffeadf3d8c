// Text as people and programs save it.
#pragma once
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace burin::test {

/// With every `from` made `to`.
std::string swapped(std::string text, std::string_view from, std::string_view to);

/// ASCII as UTF-16 or UTF-32, without a mark.
std::string widened(std::string_view ascii, std::size_t width, bool bigEndian);

/// ASCII text in each encoding and with each line end that every format must read.
std::vector<std::string> savedForms(const std::string& text);

/// A zip archive of names and their bytes.
std::string zipped(const std::vector<std::pair<std::string, std::string>>& entries);

}  // namespace burin::test
