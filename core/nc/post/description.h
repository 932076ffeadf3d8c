// A post as data: how numbers and comments are spelt, and the lines to write at each event. See
// docs/reference/posts.md.
#pragma once
#include <array>
#include <span>
#include <string>
#include <vector>

#include "core/base/units.h"
#include "core/nc/read/control_reader.h"

namespace burin {

/// What a line of a post can ask for between braces. In the order of their names in description.cpp.
// clang-format off
enum class PostField {
    X, Y, Z, I, J, K, CentreX, CentreY, Feed, Plane,
    Tool, NextTool, Speed, Offset, Unit, Number, Name, Blending,
    A, B, C, AboutX, AboutY, AboutZ, Euler1, Euler2, Euler3, Side, Sign,
    LowX, LowY, LowZ, HighX, HighY, HighZ,
    Title, Notes, ToolNote, Seconds,
    Retract, Bottom, Clear, Peck, Pitch, Surface, Gap, Depth, Lift, LengthOffset, None
};

/// The sections of a post, likewise.
enum class PostEvent {
    Start, End, Home, FirstTool, ToolChange, SpindleOn, NewSpeed, SpindleOff, FloodOn, FloodOff, MistOn, MistOff,
    ComeIn, Rapid, Feed, Clockwise, Anticlockwise, Plane, Turn, Level, CancelPlane, Dwell,
    Smoothing, RoughSmoothing,
    Drill, Peck, BreakChip, Ream, Tap, NextHole, CycleOff, WearLeft, WearRight, WearOff,
    TurningRapid, TurningFeed, InverseTime, PerMinute, TipControlOn, TipControlOff, None
};
// clang-format on

/// Text, and then a field or none.
struct PostPiece {
    std::string text;
    PostField field = PostField::None;
};

/// A word, with the blanks before it, is left out when one of its fields is empty; a line, when all of its fields are.
using PostWord = std::vector<PostPiece>;
using PostLine = std::vector<PostWord>;

struct PostDescription {
    enum class Numbering { None, N, Plain };

    /// For programs in one unit.
    struct Numbers {
        std::string word;
        int mostDecimals = 9;
        int feedDecimals = 1;
        double feedFactor = 1;
    };

    std::string source;  ///< The file, for messages.
    std::string name;
    std::string extension = ".nc";
    ControlOptions control;
    Numbers millimetres{"G21"}, inches{"G20", 9, 3};
    bool trailingPoint = true, plusSigns = false, decimalComma = false, crlf = false;
    bool semicolonComments = false, capitals = false;
    std::string commentMarks = ".,:=+-_";
    Numbering numbering = Numbering::None;
    int numberDigits = 4;
    int highestTool = 9999;
    bool helices = true;
    bool homes = false;  ///< The tool goes to the top of its travel for each tool change and turn of the table.
    std::vector<std::string> workOffsets{"G54", "G55", "G56", "G57", "G58", "G59"};
    std::array<std::vector<PostLine>, std::size_t(PostEvent::None)> events;

    const Numbers& numbersIn(LengthUnit unit) const { return unit == LengthUnit::Inch ? inches : millimetres; }
    const std::vector<PostLine>& lines(PostEvent event) const { return events.at(std::size_t(event)); }
    bool has(PostEvent event) const { return !lines(event).empty(); }
    bool uses(PostField field) const;
};

/// Throws InputError with `source`, the line and the cause.
PostDescription readPostDescription(std::string bytes, const std::string& source);

/// The keys of the posts that come with Burin, in the order of `Control`.
inline constexpr std::array<std::string_view, 6> kBuiltInPosts{"linuxcnc", "grbl",    "fanuc",
                                                               "haas",     "siemens", "heidenhain"};

/// These two throw InputError for another key.
std::string_view builtInPostText(std::string_view key);
const PostDescription& builtInPost(std::string_view key);

}  // namespace burin
