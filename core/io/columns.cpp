#include "core/io/columns.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/io/mesh/mesh_file.h"
#include "core/io/text.h"

namespace burin {
namespace {

using Cells = std::vector<std::string_view>;

void splitAt(std::string_view line, std::string_view separators, Cells& cells) {
    cells.clear();
    for (std::size_t begin = line.find_first_not_of(separators); begin != std::string_view::npos;) {
        const std::size_t end = line.find_first_of(separators, begin);
        cells.push_back(line.substr(begin, end - begin));
        begin = line.find_first_not_of(separators, end);
    }
}

/// Commas part the columns only where nothing else does, or where blanks or decimal points come with them.
void splitColumns(std::string_view line, Cells& cells) {
    const bool commas = line.find(';') == std::string_view::npos &&
                        (line.find_first_of(" \t") == std::string_view::npos ||
                         line.find('.') != std::string_view::npos || line.find(", ") != std::string_view::npos);
    splitAt(line, commas ? " \t\"," : " \t\";", cells);
}

bool isRowOfNumbers(std::string_view line) {
    return line.find_first_not_of("0123456789+-.,;eE \t\"") == std::string_view::npos &&
           line.find_first_of(",; \t") != std::string_view::npos &&
           line.find_first_of("0123456789") != std::string_view::npos;
}

struct ColumnLayout {
    std::size_t width = 0;
    std::vector<std::size_t> places;  ///< Of x, y and z, and perhaps of i, j and k.
    bool headed = false;
};

/// Nothing unless the line names x, y and z once each. Units in brackets are passed over.
std::optional<ColumnLayout> layoutOfHeadings(std::string_view line) {
    Cells cells;
    splitAt(line, " \t\",;", cells);
    std::vector<std::string> names;
    for (const std::string_view cell : cells)
        if (const std::string_view name = cell.substr(0, cell.find_first_of("([")); !name.empty())
            names.push_back(lowerCase(name));
    ColumnLayout layout{.width = names.size(), .headed = true};
    const auto take = [&](std::array<const char*, 3> triple) {
        if (!std::ranges::all_of(triple, [&](const char* name) { return std::ranges::count(names, name) == 1; }))
            return false;
        for (const char* const name : triple) layout.places.push_back(std::ranges::find(names, name) - names.begin());
        return true;
    };
    if (!take({"x", "y", "z"})) return std::nullopt;
    // Of six columns, the other three are the direction whatever they are called.
    if (!take({"i", "j", "k"}) && !take({"nx", "ny", "nz"}) && names.size() == 6)
        for (std::size_t place = 0; place < 6; ++place)
            if (std::ranges::count(layout.places, place) == 0) layout.places.push_back(place);
    return layout;
}

bool fitsHeadings(const Cells& cells, const ColumnLayout& layout) {
    return cells.size() == layout.width && std::ranges::all_of(layout.places, [&](std::size_t place) {
               const auto isLetter = [](char c) { return (c | 32) >= 'a' && (c | 32) <= 'z' && (c | 32) != 'e'; };
               return cells[place].find_first_of("0123456789") != std::string_view::npos &&
                      std::ranges::none_of(cells[place], isLetter);
           });
}

/// Moves the reader past the title and the headings, to the first row. In APT, such a row would continue a record.
std::optional<ColumnLayout> findFirstRow(TextReader& reader) {
    std::optional<ColumnLayout> headings;
    Cells cells;
    for (int line = 0; line < 6 && reader.nextLine() && !reader.rest().ends_with('$'); ++line) {
        splitColumns(reader.rest(), cells);
        if (headings && fitsHeadings(cells, *headings)) return headings;
        if (isRowOfNumbers(reader.rest())) {
            if (cells.size() == 6) return ColumnLayout{6, {0, 1, 2, 3, 4, 5}};
            return ColumnLayout{3, {0, 1, 2}};
        }
        if (auto named = layoutOfHeadings(reader.rest())) headings = std::move(named);
    }
    return std::nullopt;
}

Contact contactIn(const TextReader& reader, const Cells& cells, const ColumnLayout& layout) {
    if (cells.size() != layout.width)
        reader.fail(layout.headed
                        ? fmt::format("it has {} columns, but there are {} headings", cells.size(), layout.width)
                        : fmt::format("it has {} columns; every line must have x y z, or every line x y z i j k",
                                      cells.size()));
    Contact contact;
    for (std::size_t k = 0; k < layout.places.size(); ++k)
        (k < 3 ? contact.point : contact.normal)[int(k % 3)] = reader.number(cells[layout.places[k]], "a number");
    if (contact.point.norm() > kMaxCoordinate) reader.fail("the point is too far from the origin");
    if (!(contact.normal.norm() > 1e-6 && contact.normal.norm() < kMaxCoordinate))
        reader.fail("the direction i j k has no usable length");
    contact.normal.normalize();
    return contact;
}

}  // namespace

bool hasColumns(std::string_view text) {
    TextReader reader(text, "", '#');
    return findFirstRow(reader).has_value();
}

ColumnData readColumns(std::string_view text, const std::string& name, const Context& context) {
    TextReader reader(text, name, '#');
    const std::optional<ColumnLayout> layout = findFirstRow(reader);
    if (!layout) reader.fail("there are no columns of numbers");
    ColumnData data{.directions = layout->places.size() == 6};
    std::vector<ContactRun>& runs = data.runs;
    Cells cells;
    std::size_t rows = 0, lastLine = 0;
    do {
        if (++rows % 4096 == 0) context.report(reader.shareRead());
        splitColumns(reader.rest(), cells);
        if (cells.empty()) continue;
        if (runs.empty() || (reader.lineNumber() > lastLine + 1 && runs.back().size() > 1)) runs.emplace_back();
        lastLine = reader.lineNumber();
        runs.back().push_back(contactIn(reader, cells, *layout));
    } while (reader.nextLine());
    // In a file with a blank line after every row, blank lines mean nothing.
    if (std::ranges::all_of(runs, [](const ContactRun& run) { return run.size() <= 2; })) {
        for (std::size_t i = 1; i < runs.size(); ++i) runs[0].insert(runs[0].end(), runs[i].begin(), runs[i].end());
        runs.resize(1);
    }
    return data;
}

}  // namespace burin
