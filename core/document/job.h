// The document: everything that the user has said. Toolpaths are derived from it and never stored.
#pragma once
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/contact/tool.h"
#include "core/document/parameter.h"

namespace burin {

/// core/operations has the kinds, and the parameters of each.
struct Operation {
    std::string kind;
    Parameters parameters;

    bool operator==(const Operation&) const = default;
};

struct Job {
    Job();

    Parameters part;                 ///< "file", "units", "scale"
    Parameters setup;                ///< "up", "turn", "origin", "origin_point", "safe_height", "clearance"
    Parameters stock;                ///< "shape", and its sizes
    std::vector<Parameters> tools;   ///< "number", "name", "shape", and the dimensions of a Tool
    std::vector<Parameters> setups;  ///< Further ones: "number", "name", "direction", "area". See setups.h.
    std::vector<Operation> operations;
    Parameters output;                 ///< "post", "nc_units", "tolerance", …
    std::vector<Parameters> fixtures;  ///< "name", "shape", and its sizes. See fixtures.h.
    Parameters plan;                   ///< What automatic planning is asked for. No toolpath depends on it.

    bool operator==(const Job&) const = default;
};

/// The entry for `job.tools` that describes `tool`.
Parameters toolEntry(int number, const Tool& tool);

/// The tool that an entry of `job.tools` describes. Throws InputError when its dimensions contradict each other.
Tool toolOf(const Parameters& entry);

/// Appends `tool` under the lowest free number, and returns that number.
int addTool(Job& job, const Tool& tool);

/// Throws InputError when the job has no tool of that number.
Tool toolNumbered(const Job& job, int number);

}  // namespace burin
