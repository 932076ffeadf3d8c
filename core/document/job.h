// The document: everything that the user has said. Toolpaths are derived from it and never stored.
#pragma once
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "core/contact/tool.h"
#include "core/document/parameter.h"

namespace burin {

/// A strategy that a job can use. Every kind declares "name", "tool" (a tool's number) and "enabled".
struct OperationKind {
    std::string key;  ///< "parallel", …
    std::string label;
    std::string help;
    std::vector<ParameterSpec> parameters;
    bool startsFromStock = false;  ///< It clears solid stock, rather than finishing what is already roughed.
};

/// In the order in which a menu should offer them.
std::span<const OperationKind> operationKinds();

/// Throws InputError for an unknown key.
const OperationKind& operationKind(std::string_view key);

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

/// Appends an operation with default parameters and a name of its own. Throws InputError for an unknown kind.
Operation& addOperation(Job& job, std::string_view kind, int toolNumber);

/// Throws InputError when the job has no tool of that number.
Tool toolNumbered(const Job& job, int number);

}  // namespace burin
