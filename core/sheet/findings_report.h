// What the check of a program found, with pictures, to be sent to whoever wrote it. It is made without a display.
#pragma once
#include "core/sheet/sheet.h"

namespace burin {

/// The blocks and the findings are in the part's coordinates.
struct CheckedProgram {
    const TriangleMesh& part;
    const Program& program;
    const Proof& proof;
    std::map<int, Tool> tools;
    std::vector<std::string> warnings;
    LengthUnit unit = LengthUnit::Millimetre;
};

/// The bytes of the report's file. The worst finding of each region has its pictures and its line.
std::string findingsReport(const CheckedProgram& checked, const SheetSettings& settings, const Context& context = {});

}  // namespace burin
