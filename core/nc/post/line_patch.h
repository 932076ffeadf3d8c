// What the patching of each language shares. For this folder alone.
#pragma once
#include "core/nc/read/gcode_words.h"
#include "core/nc/read/program_reading.h"

namespace burin {

/// The patches of one line as one.
struct LinePatch {
    const Block* block;  ///< The last.
    BlockSource source;
    Vec3 from;
    std::vector<Move> moves;
};

/// With its point, without which a Fanuc counts thousandths.
std::string pointedNumber(double value, int decimals);

inline std::string_view endingOf(std::string_view line) { return line.substr(line.find_last_not_of("\r\n") + 1); }

/// In mm/min. Throws InputError when no block has one.
double firstFeedOf(const Program& program);

/// Finds where the words of a line of G-code or Siemens stand. Siemens's CR counts as R, and TURN as P.
class WordFinder {
public:
    explicit WordFinder(ProgramFormat format);

    /// Null for a line that is not one of words. The result holds until the next call.
    const GcodeWords* wordsIn(std::string_view line);

private:
    bool siemens_;
    GcodeScanner scanner_;
    GcodeWords words_;
};

/// The blocks are numbered afresh.
std::string patchedKlartext(const ProgramReading& reading, const std::map<int, LinePatch>& patches);

}  // namespace burin
