// Figures and names as a set-up sheet words them.
#pragma once
#include "core/base/units.h"
#include "core/document/job.h"
#include "core/operations/registry.h"

namespace burin::sheet {

/// Valid UTF-8 on one line, whatever the user typed or a file is called.
std::string printable(std::string_view text);

std::string durationText(double minutes);

/// Such as "1 tool" or "3 tools".
std::string countText(std::size_t count, std::string_view noun);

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
