#include "core/nc/read/tool_comments.h"

#include <regex>
#include <set>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/text.h"

namespace burin {
namespace {

constexpr double kInch = 25.4;
constexpr std::size_t kLongestDescription = 200, kLinesBeforeTool = 40, kMostCommentsRead = 2000;

/// Drills by number from 1, and by letter from A, in ten-thousandths of an inch (ASME B94.11M).
constexpr std::array<short, 60> kNumberDrills{2280, 2210, 2130, 2090, 2055, 2040, 2010, 1990, 1960, 1935, 1910, 1890,
                                              1850, 1820, 1800, 1770, 1730, 1695, 1660, 1610, 1590, 1570, 1540, 1520,
                                              1495, 1470, 1440, 1405, 1360, 1285, 1200, 1160, 1130, 1110, 1100, 1065,
                                              1040, 1015, 995,  980,  960,  935,  890,  860,  820,  810,  785,  760,
                                              730,  700,  670,  635,  595,  550,  520,  465,  430,  420,  410,  400};
constexpr std::array<short, 26> kLetterDrills{2340, 2380, 2420, 2460, 2500, 2570, 2610, 2660, 2720,
                                              2770, 2810, 2900, 2950, 3020, 3160, 3230, 3320, 3390,
                                              3480, 3580, 3680, 3770, 3860, 3970, 4040, 4130};

/// Three groups: the number or the numerator, the denominator, and the unit.
const std::string kSize = R"((\d+\.?\d*|\.\d+)(?:/(\d+))?\s*(MM|INCH(?:ES)?|IN\b|")?)";

double sizeIn(const std::smatch& match, double unit) {
    const double below = match[2].matched ? parseNumber(match.str(2)).value_or(1) : 1;
    const double scale = match.str(3) == "MM" ? 1 : match[3].matched || match[2].matched ? kInch : unit;
    return parseNumber(match.str(1)).value_or(0) / below * scale;
}

/// Finds the pattern and takes it out of the text.
template <class Read>
std::optional<double> takeOut(std::string& text, const std::regex& pattern, Read read) {
    std::smatch match;
    if (!std::regex_search(text, match, pattern)) return std::nullopt;
    const double value = read(match);
    text = match.prefix().str() + ' ' + match.suffix().str();
    return value;
}

double firstNumberIn(const std::smatch& match) { return parseNumber(match.str(1)).value_or(0); }

std::optional<double> takeToolNumber(std::string& text) {
    static const std::regex kNumber(
        R"((?:\bT|\bTOOL(?: NO\.?| NUMBER)?\s*[-:#=]?\s*|^\s*(?=\d+\s*=))(\d+)(?![\d./"]|\s*MM))");
    return takeOut(text, kNumber, firstNumberIn);
}

std::optional<double> takeDiameter(std::string& text, double unit, bool drills) {
    static const std::regex kStated(R"((?:\bDIA(?:METER)?\.?\s*[-=:]|\bD\s*=?)\s*)" + kSize),
        kAny("(?:^|[^A-Z0-9.])" + kSize);
    static const std::regex kByNumber(R"((?:#|\bNO\.?)\s*(\d+))"), kByLetter(R"(\b(?:LET|LTR|LETTER)\.?\s*([A-Z])\b)");
    const auto size = [&](const std::smatch& match) { return sizeIn(match, unit); };
    if (const auto stated = takeOut(text, kStated, size)) return stated;
    if (const auto number = drills ? takeOut(text, kByNumber, firstNumberIn) : std::nullopt)
        return *number >= 1 && *number <= kNumberDrills.size() ? kNumberDrills[std::size_t(*number) - 1] * kInch / 1e4
                                                               : 0;
    const auto byLetter = [](const std::smatch& match) { return kLetterDrills[match.str(1)[0] - 'A'] * kInch / 1e4; };
    if (const auto lettered = drills ? takeOut(text, kByLetter, byLetter) : std::nullopt) return lettered;
    return takeOut(text, kAny, size);
}

std::string inCapitals(std::string_view words) {
    std::string text = upperCase(words.substr(0, kLongestDescription));
    if (const std::size_t sign = text.find('\xB0'); sign != std::string::npos) text.replace(sign, 1, "DEG");
    std::ranges::replace_if(text, [](char c) { return c == '_' || c < ' ' || c > '~'; }, ' ');
    return text;
}

/// "(T3  D=0.25 CR=0.02 - ZMIN=-0.5 - bullnose end mill)".
bool noteFusionCutter(std::string_view line, double unit, std::map<int, Tool>& cutters) {
    const std::string text = inCapitals(line);
    const auto after = [&](std::string_view key) -> std::optional<double> {
        const std::size_t found = text.find(key);
        if (found == std::string::npos) return std::nullopt;
        const std::string rest = text.substr(found + key.size());
        return parseNumber(rest.substr(0, rest.find_first_not_of("0123456789.")));
    };
    const double number = after("(T").value_or(0);
    const double diameter = after(" D=").value_or(0) * unit;
    const double corner = after(" CR=").value_or(-1) * unit;
    const double angle = after(" TAPER=").value_or(0);
    if (number < 1 || number > 1e6 || diameter <= 0 || corner < 0) return false;
    if (corner > 0.501 * diameter || angle >= 180) return true;
    if (angle > 0 && text.find("DRILL") != std::string::npos)
        cutters[int(number)] = {.shape = ToolShape::Cone, .diameter = diameter, .angle = angle};
    else if (angle == 0 && (text.find("END MILL") != std::string::npos || text.find("FACE MILL") != std::string::npos))
        cutters[int(number)] = endMill(diameter, corner);
    return true;
}

std::string_view commentOf(std::string_view line) {
    const std::size_t start = line.find_first_of("(;");
    if (start == std::string_view::npos) return {};
    std::string_view comment = trim(line.substr(start + 1));
    if (line[start] == '(' && comment.ends_with(')')) comment.remove_suffix(1);
    return trim(comment);
}

}  // namespace

std::optional<Tool> toolInWords(std::string_view words, double unit) {
    static const std::regex kKind(
        R"(END ?MILL|\bE\.?M\b|BALL|BULL|DRILL|REAMER|FACE ?MILL|V-?BIT|CHAMFER MILL|CHAMFER$)");
    static const std::regex kIdle(
        R"(\d+\s*-?\s*FL(?:UTES?)?\b|(?:OFF|LEN)\.\s*-\s*\d+|STOCK TO LEAVE[^|]*|\|\s*[HD]\d+\s*(?=\||$))");
    static const std::regex kChamfered(R"(WITH\s*)" + kSize);
    static const std::regex kAngle(R"((\d+\.?\d*)\s*-?\s*DEG)");
    static const std::regex kCornerAfter(R"((?:\bC?R|\bRAD(?:IUS)?\.?)\s*[-=:]?\s*(?=[\d.]))" + kSize),
        kCornerBefore(kSize + R"(\s*(?:RAD|C?R\b))");
    std::string text = inCapitals(words);
    if (!std::regex_search(text, kKind)) return std::nullopt;
    takeToolNumber(text);
    text = std::regex_replace(text, kIdle, " ");
    const auto says = [&](std::string_view word) { return text.find(word) != std::string::npos; };
    const auto size = [&](const std::smatch& match) { return sizeIn(match, unit); };
    const std::optional<double> angle = takeOut(text, kAngle, firstNumberIn);
    const std::optional<double> chamfer = says("CHAMFER") ? takeOut(text, kChamfered, size) : std::nullopt;
    std::optional<double> corner = takeOut(text, kCornerAfter, size);
    if (!corner) corner = takeOut(text, kCornerBefore, size);
    const bool pointed = says("SPOT") || says("CHAMFER") || says("V-BIT") || says("VBIT");
    const double diameter = takeDiameter(text, unit, says("DRILL")).value_or(0);
    if (!(diameter > 0.05 && diameter < 400) || says("TAPER") || says("ROUNDING") || says("CENTER DRILL") ||
        (says("BULL") && !corner))
        return std::nullopt;
    Tool tool = endMill(diameter, says("BALL") ? diameter / 2 : corner.value_or(0));
    if (pointed || says("DRILL") || says("REAMER")) {
        tool = toolOfKind(pointed ? "cone" : says("DRILL") ? "drill" : "reamer");
        tool.diameter = diameter;
        if (!says("REAMER")) tool.angle = angle.value_or(pointed ? 90 : tool.angle);
        if (says("CHAMFER") && tool.angle <= 45) tool.angle *= 2;  // It is named by the chamfer that it cuts.
        if (chamfer) tool.flatTipDiameter = std::max(0.0, diameter - 2 * *chamfer);
    }
    return tool.angle < 180 && (tool.angle > 0) == (tool.shape == ToolShape::Cone) ? std::optional(tool) : std::nullopt;
}

void noteCutters(std::span<const std::string_view> lines, ProgramReading& reading) {
    if (reading.sources.empty()) return;
    const double unit = reading.sources[0].unit;
    std::map<std::size_t, int> loads;  // For the lines just before a tool's first move, its number.
    std::set<int> used;
    std::size_t before = 0;
    for (const Block& block : reading.program.blocks) {
        const auto line = std::size_t(block.line);
        if (used.insert(block.tool).second)
            for (std::size_t i = std::max(before, line - std::min(line, kLinesBeforeTool)); i < line; ++i)
                loads[i] = block.tool;
        before = line;
    }
    std::map<int, std::pair<Tool, std::string_view>> numbered, placed;
    for (std::size_t i = 0, read = 0; i < lines.size() && read < kMostCommentsRead; ++i) {
        const std::string_view comment = commentOf(lines[i]);
        if (comment.empty() || (lines[i].starts_with("(T") && noteFusionCutter(lines[i], unit, reading.cutters)))
            continue;
        ++read;
        const std::optional<Tool> tool = toolInWords(comment, unit);
        if (!tool) continue;
        std::string text = inCapitals(comment);
        if (const std::optional<double> number = takeToolNumber(text); number && *number < 1e6)
            numbered.try_emplace(int(*number), *tool, comment);
        else if (loads.contains(i))
            placed.try_emplace(loads[i], *tool, comment);
    }
    numbered.merge(placed);
    for (const auto& [number, found] : numbered)
        if (used.contains(number) && reading.cutters.try_emplace(number, found.first).second)
            reading.guesses[number] = excerpt(found.second);
}

}  // namespace burin
