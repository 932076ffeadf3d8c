// Figures and names as a set-up sheet words them.
#pragma once
#include "core/base/units.h"
#include "core/document/job.h"
#include "core/operations/registry.h"
#include "core/verify/proof.h"

namespace burin::sheet {

/// For those who work in inches.
inline constexpr double kNewtonsPerPound = 4.448222, kKilowattsPerHorsepower = 0.7457, kMegapascalsPerKsi = 6.894757;

/// Valid UTF-8 on one line, whatever the user typed or a file is called.
std::string printable(std::string_view text);

std::string durationText(double minutes);

/// Such as "1 tool" or "3 tools".
std::string countText(std::size_t count, std::string_view noun);

/// Such as "1 warning · 2 unchecked"; empty when the proof has none of these, and nothing was accepted.
std::string reservationsOf(const Proof& proof);

/// The label of the choice that `key` holds.
std::string chosenLabel(const Parameters& parameters, std::string_view key);

/// Such as "Ø6 bull-nose, R1".
std::string cutterText(const Tool& tool, LengthUnit unit);

/// A length without its unit.
std::string lengthText(double millimetres, LengthUnit unit);
std::string feedText(double feed, LengthUnit unit);

/// Such as "+Z", or three numbers.
std::string directionText(const Vec3& direction);

}  // namespace burin::sheet
