// Numbers as text, whatever the locale.
#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace burin {

/// The finite number that is the whole of `text`, blanks around it and a leading plus aside.
std::optional<double> parseNumber(std::string_view text);

/// Numbers between separators, as in "1,-2.5,3". Nothing when one of them is not a number.
std::optional<std::vector<double>> parseNumbers(std::string_view text, char separator = ',');

/// `value` rounded to `decimals` places, without trailing zeros, exponent or negative zero.
std::string formatNumber(double value, int decimals = 6);

/// The pieces of `text` between separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

/// `text` without the white space around it.
std::string_view trim(std::string_view text);

}  // namespace burin
