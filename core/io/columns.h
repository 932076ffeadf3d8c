// Points, with or without directions, as the columns of a table.
#pragma once
#include <string>
#include <string_view>

#include "core/base/context.h"
#include "core/blend/machining_data.h"

namespace burin {

struct ColumnData {
    std::vector<ContactRun> runs;  ///< A blank line ends one.
    bool directions = false;
};

/// Whether decoded text is such a table, rather than a program.
bool hasColumns(std::string_view text);

/// The columns are x y z [i j k], unless headings name them otherwise. Throws InputError with `name` and the line.
ColumnData readColumns(std::string_view text, const std::string& name, const Context& context = {});

}  // namespace burin
