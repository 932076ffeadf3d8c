// What only the control knows, as far as the user has told it.
#pragma once
#include <map>
#include <string>

#include "core/base/vec.h"

namespace burin {

struct ControlValues {
    /// Where each work origin lies in the part's work coordinates, in mm. The key is 54 to 59.3, or 1000 and its P.
    std::map<double, Vec3> origins;
    std::map<int, double> radii;              ///< By the register's number, in mm.
    std::map<std::string, double> variables;  ///< By their names in capitals: 500, <DEPTH>, R1 or Q5.
};

/// Reads a list such as "G55=120,0,0; G54.1 P2=0,80,0; D3=0.02; #500=4; Q1=2". Throws InputError for any other text.
ControlValues parseControlValues(std::string_view text);

/// G55, or G54.1 P2.
std::string workOffsetName(double offset);

}  // namespace burin
