#include "core/nc/post/description.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/io/data_file.h"
#include "core/io/text.h"

namespace burin {
namespace {

// clang-format off
constexpr std::array<std::string_view, std::size_t(PostField::None)> kFieldNames{
    "x", "y", "z", "i", "j", "k", "centre_x", "centre_y", "feed", "plane",
    "tool", "next_tool", "speed", "offset", "unit", "number", "name", "blending",
    "a", "b", "c", "about_x", "about_y", "about_z", "euler_1", "euler_2", "euler_3", "side", "sign",
    "low_x", "low_y", "low_z", "high_x", "high_y", "high_z",
    "title", "notes", "tool_note", "seconds",
    "retract", "bottom", "clear", "peck", "pitch", "surface", "gap", "depth", "lift", "length_offset"};

constexpr std::array<std::string_view, std::size_t(PostEvent::None)> kEventNames{
    "start", "end", "home", "first tool", "tool change", "spindle on", "new speed", "spindle off",
    "flood on", "flood off", "mist on", "mist off",
    "come in", "rapid", "feed", "clockwise", "anticlockwise", "plane", "turn", "level", "cancel plane", "dwell",
    "smoothing", "rough smoothing",
    "drill", "peck", "break chip", "ream", "tap", "next hole", "cycle off", "wear left", "wear right", "wear off",
    "turning rapid", "turning feed", "inverse time", "per minute", "tip control on", "tip control off"};

/// The files of resources/posts, in the order of kBuiltInPosts.
constexpr std::array<std::string_view, kBuiltInPosts.size()> kBuiltInTexts{
#include "built_in_posts.inc"
};
// clang-format on

std::size_t indexAmong(std::span<const std::string_view> names, std::string_view word) {
    return std::ranges::find_if(names, [&](std::string_view name) { return isKeyword(word, name); }) - names.begin();
}

PostLine postLineOf(const DataFile& file, const DataLine& line) {
    PostLine words;
    const std::string_view text = line.text;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char c = text[at];
        if (at == 0 || (c == ' ' && text[at - 1] != ' ')) words.emplace_back(1);
        if (words.back().back().field != PostField::None) words.back().emplace_back();
        if (c == '}') file.fail(line, "a } has no { before it");
        if (c != '{') {
            words.back().back().text += c;
            continue;
        }
        const std::size_t end = text.find('}', at);
        if (end == std::string_view::npos) file.fail(line, "a { is not closed");
        const auto field = PostField(indexAmong(kFieldNames, text.substr(at + 1, end - at - 1)));
        if (field == PostField::None) file.fail(line, "there is no field " + excerpt(text.substr(at, end + 1 - at)));
        if (field == PostField::Notes && end + 1 - at != text.size())
            file.fail(line, "{notes} needs a line of its own");
        words.back().back().field = field;
        at = end;
    }
    return words;
}

/// One setting, as each of the kinds of value.
struct PostSetting {
    const DataFile& file;
    const DataLine& line;

    std::size_t choice(std::initializer_list<std::string_view> among) const {
        const std::size_t index = indexAmong({among.begin(), among.size()}, line.text);
        if (index == among.size())
            file.fail(line, fmt::format("{} must be one of {}, not {}", line.key, fmt::join(among, ", "),
                                        excerpt(line.text)));
        return index;
    }
    bool flag() const { return choice({"no", "yes"}) == 1; }
    int whole(int least, int most) const {
        const double value = file.number(line);
        if (value != std::round(value) || value < least || value > most)
            file.fail(line, fmt::format("{} must be a whole number from {} to {}", line.key, least, most));
        return int(value);
    }
    std::string within(std::string_view allowed, std::string_view what) const {
        if (line.text.find_first_not_of(allowed) != std::string::npos)
            file.fail(line, fmt::format("{} may hold only {}", line.key, what));
        return line.text;
    }
};

bool applyNumberSetting(const PostSetting& given, PostDescription& post) {
    std::string_view key = given.line.key;
    const bool inches = key.starts_with("inch_");
    if (!inches && !key.starts_with("mm_")) return false;
    PostDescription::Numbers& numbers = inches ? post.inches : post.millimetres;
    key.remove_prefix(key.find('_') + 1);
    if (key == "word")
        numbers.word = given.line.text;
    else if (key == "most_decimals")
        numbers.mostDecimals = given.whole(inches ? 4 : 3, 9);
    else if (key == "feed_decimals")
        numbers.feedDecimals = given.whole(0, 4);
    else if (key == "feed_factor")
        numbers.feedFactor = given.whole(1, 1000);
    else
        return false;
    return true;
}

bool applyListSetting(const PostSetting& given, PostDescription& post) {
    if (given.line.key == "work_offsets") {
        post.workOffsets.clear();
        for (const std::string_view each : split(given.line.text, ',')) post.workOffsets.emplace_back(trim(each));
        if (post.workOffsets.size() != 6) given.file.fail(given.line, "work_offsets must be six, between commas");
        return true;
    }
    if (given.line.key != "other_m_codes") return false;
    std::string codes = given.within("0123456789Mm, ", "M codes, such as M21 M22");
    std::ranges::replace_if(codes, [](char c) { return c < '0' || c > '9'; }, ' ');
    for (const std::string_view each : split(codes, ' '))
        if (const std::optional<double> code = parseNumber(each))
            post.control.otherMCodes.push_back(int(std::min(*code, 1e6)));
    return true;
}

void applySetting(const PostSetting& given, PostDescription& post) {
    const std::string& key = given.line.key;
    if (key == "name")
        post.name = given.line.text;
    else if (key == "language")
        post.control.language =
            NcLanguage(given.choice({"linuxcnc", "grbl", "fanuc", "haas", "siemens", "heidenhain"}));
    else if (key == "extension")
        post.extension =
            (given.line.text.starts_with('.') ? "" : ".") +
            given.within(".abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", "letters and digits");
    else if (key == "line_ends")
        post.crlf = given.choice({"lf", "crlf"}) == 1;
    else if (key == "line_numbers")
        post.numbering = PostDescription::Numbering(given.choice({"none", "n", "plain"}));
    else if (key == "number_digits")
        post.numberDigits = given.whole(1, 8);
    else if (key == "comments")
        post.semicolonComments = given.choice({"brackets", "semicolon"}) == 1;
    else if (key == "comment_marks")
        post.commentMarks = given.within(".,:=+-_/ ", "some of . , : = + - _ /");
    else if (key == "capitals")
        post.capitals = given.flag();
    else if (key == "trailing_point")
        post.trailingPoint = given.flag();
    else if (key == "plus_signs")
        post.plusSigns = given.flag();
    else if (key == "decimal_mark")
        post.decimalComma = given.choice({"point", "comma"}) == 1;
    else if (key == "helices")
        post.helices = given.flag();
    else if (key == "retract")
        post.homes = given.choice({"height", "home"}) == 1;
    else if (key == "highest_tool")
        post.highestTool = given.whole(1, 99999);
    else if (!applyNumberSetting(given, post) && !applyListSetting(given, post))
        given.file.fail(given.line, "there is no setting " + excerpt(key));
}

void requireWhole(const PostDescription& post) {
    using enum PostEvent;
    const auto need = [&](PostEvent event, bool wanted) {
        if (wanted && !post.has(event))
            throw InputError(
                fmt::format("{}: the section [{}] is missing or empty", post.source, kEventNames[std::size_t(event)]));
    };
    for (const PostEvent event : {Start, End, Home, ToolChange, SpindleOn, SpindleOff, Rapid, Feed}) need(event, true);
    need(ComeIn, post.homes);
    need(Smoothing, post.has(RoughSmoothing));
    need(WearOff, post.has(WearLeft) || post.has(WearRight));
    for (const PostEvent event : {TurningRapid, InverseTime, PerMinute})
        need(event, post.has(TurningFeed) && !post.has(TipControlOn));
    for (const PostEvent event : {TurningFeed, TipControlOff}) need(event, post.has(TipControlOn));
    if (post.has(TipControlOn) && !post.homes)
        throw InputError(post.source + ": [tip control on] needs retract = home");
    need(FloodOff, post.has(FloodOn));
    need(MistOff, post.has(MistOn));
}

std::size_t builtInIndex(std::string_view key) {
    const std::size_t index = indexAmong(kBuiltInPosts, key);
    if (index == kBuiltInPosts.size())
        throw InputError(
            fmt::format("there is no post {}; there are {}", excerpt(key), fmt::join(kBuiltInPosts, ", ")));
    return index;
}

}  // namespace

bool PostDescription::uses(PostField field) const {
    for (const std::vector<PostLine>& event : events)
        for (const PostLine& line : event)
            for (const PostWord& word : line)
                if (std::ranges::count(word, field, &PostPiece::field) > 0) return true;
    return false;
}

PostDescription readPostDescription(std::string bytes, const std::string& source) {
    const DataFile file = readDataFile(std::move(bytes), source);
    if (std::ranges::count(file.settings, "language", &DataLine::key) == 0)
        throw InputError(source + ": not a post: it lacks the setting \"language\"");
    PostDescription post{.source = source, .name = "This post"};
    for (const DataLine& setting : file.settings) applySetting({file, setting}, post);
    for (const DataSection& section : file.sections) {
        const std::size_t event = indexAmong(kEventNames, section.heading.key);
        if (event == kEventNames.size())
            file.fail(section.heading, "there is no section " + excerpt(section.heading.key));
        for (const DataLine& line : section.lines) post.events[event].push_back(postLineOf(file, line));
    }
    requireWhole(post);
    return post;
}

std::string_view builtInPostText(std::string_view key) { return kBuiltInTexts[builtInIndex(key)]; }

const PostDescription& builtInPost(std::string_view key) {
    static const std::vector<PostDescription> all = [] {
        std::vector<PostDescription> posts;
        posts.reserve(kBuiltInPosts.size());
        for (const std::string_view each : kBuiltInPosts)
            posts.push_back(readPostDescription(std::string(builtInPostText(each)), fmt::format("the post {}", each)));
        return posts;
    }();
    return all[builtInIndex(key)];
}

}  // namespace burin
