// The plain text in which posts and machines are kept: "key = value" lines, then any [sections] of free lines.
// A line that starts with # is a remark, unless a digit or < follows, as in a control's own variables.
#pragma once
#include <string>
#include <string_view>
#include <vector>

namespace burin {

struct DataLine {
    std::string key;  ///< In lower case; empty inside a section.
    std::string text;
    int number = 0;
};

struct DataSection {
    DataLine heading;             ///< Its key is the name between the brackets.
    std::vector<DataLine> lines;  ///< Without the empty ones. Each keeps its indent.
};

struct DataFile {
    std::string name;  ///< For messages.
    std::vector<DataLine> settings;
    std::vector<DataSection> sections;

    /// Throws InputError as "NAME: line N: CAUSE".
    [[noreturn]] void fail(const DataLine& line, std::string_view cause) const;

    /// The setting's value, with a decimal point or comma. "1,200" could be read two ways, and fails.
    double number(const DataLine& setting) const;
};

/// From a file's bytes, in any encoding. Throws InputError for a line that is no setting, and for what is given twice.
DataFile readDataFile(std::string bytes, std::string name);

}  // namespace burin
