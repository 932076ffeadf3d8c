// The check of a program that was made elsewhere.
#pragma once
#include "core/mesh/triangle_mesh.h"
#include "core/nc/read/program_reading.h"
#include "core/verify/prove.h"

namespace burin {

struct InspectionScene {
    const TriangleMesh* part = nullptr;
    const HeightTree* tree = nullptr;  ///< Over the part.
    TriangleMesh fixtures;
    std::map<int, Tool> tools;  ///< By number.
    std::optional<Stock> stock;
    double tolerance = 0.01;
    bool straightRapids = false;  ///< Whether the machine is known to keep a rapid on its straight line.
};

struct Inspection {
    /// The gouge is that of the path as it is written: rapids straight, and corners not rounded. There is a finding
    /// for each unbroken stretch of a fault, told by its deepest place.
    Proof proof;
    std::vector<Finding> faults;  ///< One for each unsafe block and kind, in the program's order.
    std::size_t regions = 0;      ///< The findings' regions are numbered from the deepest.
    std::vector<std::string> warnings;
};

/// Sweeps cutter, shank and holder along every block, against the part, the fixtures and the stock still standing.
/// A block with a tilted axis is checked in that axis's frame. One whose axis turns on the way is a finding, Unchecked.
/// Throws InputError when a block's tool is not in the scene, or it turns a rotary axis.
Inspection inspect(const ProgramReading& reading, const InspectionScene& scene, const Context& context = {});

}  // namespace burin
