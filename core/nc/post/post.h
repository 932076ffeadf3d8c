// Toolpaths as NC text.
#pragma once
#include <memory>
#include <span>
#include <string>

#include <map>
#include "core/base/context.h"
#include "core/base/units.h"
#include "core/contact/tool.h"
#include "core/machine/kinematics.h"
#include "core/machine/table.h"
#include "core/toolpath/move.h"

namespace burin {

struct PostDescription;

enum class Control { LinuxCnc, Grbl, Fanuc, Haas, Siemens, Heidenhain };
enum class Coolant { Off, Flood, Mist };

struct PostSettings {
    Control control = Control::LinuxCnc;
    LengthUnit unit = LengthUnit::Millimetre;
    double tolerance = 0.01;  ///< The finest of the job; it sets the decimals and the control's blending.
    int workOffset = 54;      ///< G54 to G59.
    bool home = false;        ///< Rise to the machine's Z0 before a tool change and at the end.
    std::string title;
    std::string clamping;  ///< How the part lies, if that needs saying.
    Machine machine = Machine::ThreeAxis;
    double turningHeight = 0;                            ///< The table turns only with the tip this high.
    std::shared_ptr<const PostDescription> description;  ///< In place of the one that comes with `control`.
    int number = 1001;                                   ///< The program's, where the control wants one.
    Box3 blank;                                          ///< For the control's own picture; may be empty.
    std::vector<std::string> remarks;                    ///< Sentences for the program's header.
    TableConventions table;
    double longestTool = 0;            ///< The greatest stick-out, for which each tool change leaves room.
    std::map<int, int> lengthOffsets;  ///< By T number, where the H number is another.
    bool arcs = true;                  ///< Without them, arcs and helices are written as chords.
};

const PostDescription& descriptionOf(const PostSettings& settings);

/// One operation of a program, or as much of it as one tool cuts: see `toolRunsOf`.
struct PostSection {
    std::string name;
    int toolNumber = 1;
    Tool tool;
    double spindleSpeed = 0;
    Coolant coolant = Coolant::Off;
    const Toolpath* toolpath = nullptr;
    Vec3 angles = Vec3::Zero();  ///< Of the axes A, B and C, by ISO 841.
    double smoothing = 0;        ///< How far the control may round its corners; zero for the program's own.
    bool rough = false;          ///< The control may prefer speed to finish.
};

/// From a turning path's X, Y and Z, as the post writes them, to the tip on the part.
Linkage linkageFor(const PostSection& section, const PostSettings& settings);

/// What the text alone does not say about a line.
struct LineNote {
    MoveKind kind = MoveKind::Rapid;
    int section = 0;
    bool onPath = false;  ///< It is written for a move of the toolpath.
};

struct PostedText {
    std::string text;
    std::vector<LineNote> notes;  ///< One for each line.
};

/// Arcs that the rounding would spoil are written as straight moves. Names are reduced to harmless characters.
PostedText post(std::span<const PostSection> sections, const PostSettings& settings, const Context& context = {});

/// A remark in lines that are broken between words, so that no control's limit on a line cuts it short.
std::vector<std::string_view> remarkLines(std::string_view remark);

/// Klartext under another name, as it should have its file's. Other languages come back as they are.
std::string withProgramName(std::string_view text, std::string_view name);

}  // namespace burin
