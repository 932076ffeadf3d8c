// A parameter is declared once; its editor, flag, validation and file form follow from the declaration.
#pragma once
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "core/base/vec.h"

namespace burin {

/// What a parameter holds. The first six hold a double, Flag a bool, the next three a string, and the rest a list.
enum class ParameterType {
    Length,     ///< mm
    Angle,      ///< degrees
    Feed,       ///< mm/min
    Speed,      ///< rev/min
    Number,     ///< no unit
    Integer,    ///< a whole number
    Flag,       ///< on or off
    Choice,     ///< one of `choices`
    Text,       ///< free text
    Path,       ///< a file; absolute in memory, relative to the job on disk
    Point,      ///< x, y, z in mm
    Direction,  ///< x, y, z, not all zero; flags also take "+x" … "-z"
    Rectangle,  ///< x0, y0, x1, y1 in mm
    Box,        ///< x0, y0, z0, x1, y1, z1 in mm
};

/// std::monostate is "not set": allowed where the default is, and then `ParameterSpec::unset` says what happens.
using Value = std::variant<std::monostate, bool, double, std::string, std::vector<double>>;

struct Choice {
    std::string key;
    std::string label;
};

/// Holds when the Choice parameter `key` is one of `among`. An empty key always holds.
struct Condition {
    std::string key;
    std::vector<std::string> among;
};

struct ParameterSpec {
    std::string key;  ///< As in the job file; the flag is the same with dashes for underscores.
    std::string label;
    std::string group;  ///< The heading that an editor shows it under.
    ParameterType type = ParameterType::Number;
    Value initial;
    std::string help;
    double least = -1e6;
    double most = 1e6;
    std::string unset;  ///< A word or two for "not set", such as "From scallop".
    std::vector<Choice> choices;
    Condition shownWhen;
    bool rewritable = false;  ///< A file that the job may write over.
};

/// A value for each parameter of a declared set. The values are always valid, each by itself.
class Parameters {
public:
    /// `specs` must outlive this and its copies.
    explicit Parameters(std::span<const ParameterSpec> specs);

    std::span<const ParameterSpec> specs() const { return specs_; }
    /// Throws InputError for a key that is not declared, as do `get` and `set`.
    const ParameterSpec& spec(std::string_view key) const;
    bool declares(std::string_view key) const;
    /// Whether the parameter means anything, given the others.
    bool applies(const ParameterSpec& spec) const;

    const Value& get(std::string_view key) const;
    /// Throws InputError, and changes nothing, when the value is of the wrong type or out of range.
    void set(std::string_view key, Value value);
    /// As `set`, from the text of a flag.
    void parse(std::string_view key, std::string_view text);

    bool isSet(std::string_view key) const { return !std::holds_alternative<std::monostate>(get(key)); }
    double number(std::string_view key) const { return std::get<double>(get(key)); }
    double numberOr(std::string_view key, double fallback) const { return isSet(key) ? number(key) : fallback; }
    bool flag(std::string_view key) const { return std::get<bool>(get(key)); }
    const std::string& text(std::string_view key) const { return std::get<std::string>(get(key)); }
    const std::vector<double>& list(std::string_view key) const { return std::get<std::vector<double>>(get(key)); }
    Vec3 vector(std::string_view key) const { return Vec3(list(key).data()); }
    Box3 box(std::string_view key) const { return {vector(key), Vec3(list(key).data() + 3)}; }

    bool operator==(const Parameters& other) const { return values_ == other.values_; }

private:
    std::span<const ParameterSpec> specs_;
    std::vector<Value> values_;
};

/// The value as a flag would give it; empty when not set.
std::string textOf(const Value& value);

}  // namespace burin
