#pragma once
#include <functional>
#include <map>
#include <optional>
#include <span>

#include "core/blend/machining_data.h"
#include "core/contact/tool.h"
#include "core/toolpath/program.h"

namespace burin {

struct AptSettings {
    std::string title;
    std::map<int, Tool> tools;   ///< By number.
    std::vector<double> speeds;  ///< Of the spindle, for each operation.

    /// For CC data: what the cutter touches with its tip at a point of a block, if anything. Arcs then become chords.
    std::function<std::optional<Contact>(const Block&, const Vec3& tip)> contactOf;
    double chordDeviation = 0.0002;
};

/// APT in millimetres. A record is GOTO/x,y,z for the tip; one with a contact goes on with the tool axis, the contact
/// point and the normal.
std::string aptText(std::span<const Block> blocks, const AptSettings& settings, const Context& context = {});

}  // namespace burin
