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
    std::vector<double> speeds;  ///< Of the spindle, for each operation whose blocks have none.

    /// For CC data: what the cutter touches with its tip at a point of a block, if anything. Arcs then become chords.
    std::function<std::optional<Contact>(const Block&, const Vec3& tip)> contactOf;
    double chordDeviation = 0.0002;
    bool withAxes = false;  ///< Each record goes on with the tool's axis, as those with a contact do.

    double speedOf(const Block& block) const { return block.speed > 0 ? block.speed : speeds.at(block.operation); }
};

/// Of the moves that bring a tool in, only the last has a whole place, and so a record.
inline bool hasPlace(std::span<const Block> blocks, std::size_t i) {
    return blocks[i].located || i + 1 == blocks.size() || blocks[i + 1].located;
}

/// APT in millimetres. A record is GOTO/x,y,z for the tip; one with a contact goes on with the tool axis, the contact
/// point and the normal.
std::string aptText(std::span<const Block> blocks, const AptSettings& settings, const Context& context = {});

/// Puts remarks into the header of such a text, and returns how many lines they take.
int addAptRemarks(std::string& text, std::span<const std::string> remarks);

}  // namespace burin
