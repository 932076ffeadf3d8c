// What reading a program from another CAM system gives, in whichever language.
#pragma once
#include <map>
#include <optional>

#include "core/contact/tool.h"
#include "core/toolpath/program.h"

namespace burin {

enum class ProgramFormat { Gcode, Apt, Siemens, Klartext };

/// How a block was written.
struct BlockSource {
    double unit = 1;   ///< The millimetres in one unit of its numbers.
    int lastLine = 0;  ///< APT takes several lines for an arc or a long record.
    bool incremental = false;
    /// The tool comes down its own axis from far away. The block then has no length: `from` is `move.to`.
    bool approach = false;
    /// False when plain moves cannot take its place: in a cycle, on the way home, under inverse-time feed.
    bool plain = true;
    /// It is the one straight move of its line, in absolute and unshifted coordinates, so its end can be given anew.
    bool restatable = false;
    bool onPart = false;  ///< Its X, Y and Z are the tip's place on the part, however the table stands.
};

/// Where the cutter touches the surface at a block's end, as far as the file tells.
struct ContactData {
    std::optional<Vec3> point, normal;
};

struct ProgramReading {
    ProgramFormat format = ProgramFormat::Gcode;
    Program program;
    std::vector<BlockSource> sources;    ///< One for each block.
    std::vector<ContactData> contacts;   ///< One for each block, or none at all.
    std::map<int, Tool> cutters;         ///< Those that the file describes, by number.
    std::vector<std::string> warnings;   ///< What had to be assumed, each with its line.
    std::vector<std::string> unchecked;  ///< What depends on the control, and has no worse reading to judge.
    bool straightRapids = false;         ///< The control is known to keep a rapid on its line.
    std::map<int, std::string> guesses;  ///< For each cutter that is made out from free words, those words.
};

/// For a program that is written in the axes of a machine with this linkage. `tools` holds each that it uses.
void intoTableAxes(ProgramReading& reading, const Linkage& linkage, const std::map<int, Tool>& tools);

/// A flat, bull-nosed or ball end mill, by its corner's radius.
Tool endMill(double diameter, double corner);

/// The lines of `text`, each with its own end: LF, CR LF or CR.
std::vector<std::string_view> linesOf(std::string_view text);

}  // namespace burin
