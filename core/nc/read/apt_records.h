// The syntax of APT: records, comments and continued lines.
#pragma once
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace burin {

/// `MAJOR / item, item …`, in capitals.
struct AptRecord {
    std::string major;
    std::vector<std::string> items;
    std::string comment;  ///< What follows $$.
    int line = 0, lastLine = 0;

    bool has(std::string_view word) const;

    /// The items that are numbers.
    std::vector<double> numbers() const;

    /// The number that follows `word`.
    std::optional<double> after(std::string_view word) const;
};

/// The record that starts at `lines[next]`; `next` moves past it. A line of bare numbers goes on with a GOTO, and comes
/// out as one. Of Creo's `$$->` comments the cutter is a record.
AptRecord takeAptRecord(const std::vector<std::string_view>& lines, std::size_t& next);

}  // namespace burin
