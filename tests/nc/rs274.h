// LinuxCNC's own interpreter, as the judge of how G-code is read.
#pragma once
#include <map>
#include <string>

namespace burin::test {

bool hasRs274();

struct Rs274Trial {
    bool homes = false;                   ///< The program goes to places that only the machine knows.
    std::map<int, double> inchDiameters;  ///< The tool table; a tool that it lacks is an eighth of an inch.
};

/// Our located blocks, shifted by the cutter's radius where the program says so, are rs274's moves in order. It has
/// more only where the tool's place is not known, or is kept.
void expectSameAsRs274(const std::string& text, const Rs274Trial& trial = {});

}  // namespace burin::test
