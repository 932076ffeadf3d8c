// How much of the part a computed job finishes, and what would finish more.
#pragma once
#include "core/pipeline/compute.h"

namespace burin {

struct Coverage {
    /// Of the surface that does not face away from every set-up: what is cut to within 0.1 mm, or is the stock's own.
    double finished = 0;
    std::vector<Vec3> unfinished;  ///< Those of the sampled places that are not.
};

/// From 3,000 places. Nothing for a job without a part, with an imported program, or with five axes at once.
std::optional<Coverage> coverageOf(const Job& job, const Workpiece& workpiece, const JobResult& result,
                                   const Context& context = {});

/// The place that a warning names as "X1 Y2 Z3". Without a Z, that is not a number.
std::optional<Vec3> placeNamedIn(std::string_view warning);

/// Whether the operation's warning is of stock that it left, and later operations have finished the part there.
bool isSettled(std::string_view warning, const Job& job, std::size_t operation, const Coverage& coverage);

inline bool asksForStickout(const std::string& warning) {
    return warning.find("longer stick-out") != std::string::npos;
}

/// The stick-out, in whole millimetres, at which the holder lets the operation's upright cutter reach all that it
/// could alone. Nothing when the tool's own is enough.
std::optional<double> stickoutNeeded(const Job& job, const Workpiece& workpiece, std::size_t operation,
                                     const Context& context = {});

/// The same for the upright moves that the tool of that number makes in the program.
std::optional<double> stickoutNeeded(const Workpiece& workpiece, const Program& program, int number, const Tool& tool,
                                     const Context& context = {});

}  // namespace burin
