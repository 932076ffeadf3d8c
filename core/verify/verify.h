// The one check of a program, Burin's own or another's.
#pragma once
#include "core/nc/read/program_reading.h"
#include "core/verify/proof.h"
#include "core/verify/scene.h"

namespace burin {

struct Verdict {
    /// The gouge is that of the path as it is written: rapids straight, and corners not rounded. There is a finding
    /// for each unbroken stretch of a fault, told by its deepest place, in the coordinates of its block.
    Proof proof;
    std::vector<Finding> faults;  ///< One for each unsafe block and kind, in the program's order.
    std::size_t regions = 0;      ///< The findings' regions are numbered from the deepest.
    std::vector<std::string> warnings;
};

/// Sweeps cutter, shank and holder along every block, against the part, the fixtures and the stock still standing.
///
/// A depth is the thickest layer that can be taken off the tool while it still touches. The rounding of corners that
/// each block allows counts against the tolerance, unless it is as much. A rapid on several axes must be clear in the
/// whole box that it spans. Where the table is indexed, the whole tool must be above all that turns. Cuts on which
/// the tool's axis turns are swept as the machine moves. The spindle, the length offset and the room at tool changes
/// are checked too. Throws InputError when a block's tool is not in the scene, or does not fit where the control must
/// shift it by its radius.
Verdict verify(const Program& program, const VerifyScene& scene, const Context& context = {});

/// What `verify` will most likely list as unchecked, as far as the scene alone tells.
std::vector<Omission> foreseenOmissions(const VerifyScene& scene);

/// With what the reader had to assume among the warnings. APT has no doglegs.
Verdict verify(const ProgramReading& reading, VerifyScene scene, const Context& context = {});

}  // namespace burin
