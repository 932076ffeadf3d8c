// Reads a program as one particular control would, to check what a post has written. It knows nothing of the posts.
#pragma once
#include "core/nc/read/gcode_reader.h"

namespace burin {

struct ControlOptions {
    NcLanguage language = NcLanguage::LinuxCnc;
    bool rotary = false;           ///< Whether the machine has a table that turns.
    std::vector<int> otherMCodes;  ///< The machine's own, which the user says move nothing.
    TableConventions table;
    std::map<int, int> lengthOffsets;  ///< As in GcodeOptions.
};

/// What the control has been told, from one block on.
struct ControlState {
    std::size_t firstBlock = 0;
    Transform toPart = Transform::Identity();  ///< Where the blocks' coordinates lie on the part.
    bool inPlane = false;                      ///< A tilted plane is in force.
    bool tableSet = false;                     ///< The program has said where the table stands.
    double speed = 0;                          ///< Negative when anticlockwise, and zero when stopped.
    std::optional<bool> coolant;               ///< Not known once one of the machine's own M codes has run.
    double workOffset = 54;                    ///< 54 to 59 for the first six, in any language.
    double unit = 1;                           ///< The millimetres in one unit of the numbers.
    bool clamped = true;                       ///< Each rotary axis that has a clamp is held by it.
};

struct ControlReading {
    Program program;  ///< Coordinates are as written, in mm. Feed moves come out as cuts, in operation 0.
    std::vector<ControlState> states;
};

/// Refuses, by an InputError that names the line, whatever that control would stop at or this reader cannot follow, and
/// whatever depends on the state in which an earlier program left the control. A move of Z alone in machine coordinates
/// is taken to end above everything.
ControlReading readAsControl(std::string text, const ControlOptions& control, const Context& context = {});

/// As `readAnyGcode`, for Siemens's or Heidenhain's language.
ProgramReading readDialect(std::string text, NcLanguage language, const GcodeOptions& options = {},
                           const Context& context = {});

}  // namespace burin
