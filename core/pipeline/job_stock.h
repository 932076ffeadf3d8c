// The stock that a job starts from.
#pragma once
#include "core/document/workpiece.h"

namespace burin {

/// Whether the job starts from stock, rather than from a part that is already roughed.
bool hasStock(const Job& job);

/// A sentence that says where, and by how much, the part stands out of the stock; nothing when it fits.
std::optional<std::string> shortfallOf(const Job& job, const Workpiece& workpiece);

/// In work coordinates; nothing when the part counts as already roughed.
std::optional<Stock> stockOf(const Job& job, const Workpiece& workpiece);

}  // namespace burin
