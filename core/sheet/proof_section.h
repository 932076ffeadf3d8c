#pragma once

#include "core/sheet/content.h"

namespace burin::sheet {

/// The job's material with its load factor, or that it is not stated.
std::string materialText(const Job& job);

/// Each tool's peak load, and all that the proof found, warns of, let pass and could not check. `numbers` are those
/// that the job's operations have on the sheet.
Section proofSection(const Job& job, const Workpiece& workpiece, const JobResult& result,
                     const std::map<std::size_t, std::size_t>& numbers);

}  // namespace burin::sheet
