#include "core/document/parameter.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

using Type = ParameterType;

[[noreturn]] void refuseValue(const ParameterSpec& spec, std::string_view need, std::string_view given) {
    throw InputError(fmt::format("{} must be {}, not \"{}\"", spec.label, need, given));
}

std::size_t listSize(Type type) {
    return type == Type::Box ? 6 : type == Type::Rectangle ? 4 : type == Type::Point || type == Type::Direction ? 3 : 0;
}

bool holdsText(Type type) { return type == Type::Choice || type == Type::Text || type == Type::Path; }

/// What the parameter takes, to follow "must be".
std::string needOf(const ParameterSpec& spec) {
    switch (spec.type) {
        case Type::Flag:
            return "true or false";
        case Type::Choice: {
            std::string keys;
            for (const Choice& choice : spec.choices) keys += (keys.empty() ? "" : ", ") + choice.key;
            return "one of " + keys;
        }
        case Type::Text:
        case Type::Path:
            return "text";
        case Type::Point:
            return "three numbers x,y,z";
        case Type::Direction:
            return "+x, -x, +y, -y, +z, -z or three numbers x,y,z that are not all 0";
        case Type::Rectangle:
            return "x0,y0,x1,y1 with the lower corner first";
        case Type::Box:
            return "x0,y0,z0,x1,y1,z1 with the lower corner first";
        default:
            return fmt::format("a {}number from {} to {}{}", spec.type == Type::Integer ? "whole " : "",
                               formatNumber(spec.least), formatNumber(spec.most),
                               spec.type == Type::Length ? " mm" : "");
    }
}

bool fitsList(Type type, const std::vector<double>& list) {
    if (list.size() != listSize(type) || !std::ranges::all_of(list, [](double v) { return std::abs(v) <= 1e9; }))
        return false;
    if (type == Type::Direction) return Vec3(list.data()).norm() > 1e-9;
    for (std::size_t i = 0; type != Type::Point && i < list.size() / 2; ++i)
        if (list[i] >= list[i + list.size() / 2]) return false;
    return true;
}

bool fits(const ParameterSpec& spec, const Value& value) {
    if (std::holds_alternative<std::monostate>(value)) return std::holds_alternative<std::monostate>(spec.initial);
    if (spec.type == Type::Flag) return std::holds_alternative<bool>(value);
    if (holdsText(spec.type)) {
        const auto* const text = std::get_if<std::string>(&value);
        return text != nullptr && (spec.type != Type::Choice ||
                                   std::ranges::find(spec.choices, *text, &Choice::key) != spec.choices.end());
    }
    if (listSize(spec.type) > 0) {
        const auto* const list = std::get_if<std::vector<double>>(&value);
        return list != nullptr && fitsList(spec.type, *list);
    }
    const auto* const number = std::get_if<double>(&value);
    return number != nullptr && *number >= spec.least && *number <= spec.most &&
           (spec.type != Type::Integer || *number == std::round(*number));
}

std::optional<Value> axisFrom(std::string_view text) {
    const double sign = text.starts_with('-') ? -1 : 1;
    if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
    const std::size_t axis = text.size() == 1 ? std::string_view("xyzXYZ").find(text[0]) : std::string_view::npos;
    if (axis == std::string_view::npos) return std::nullopt;
    std::vector<double> direction(3);
    direction[axis % 3] = sign;
    return direction;
}

std::optional<Value> valueFrom(Type type, std::string_view text) {
    if (holdsText(type)) return std::string(text);
    if (type == Type::Flag) {
        if (text == "true" || text == "on" || text == "yes") return true;
        if (text == "false" || text == "off" || text == "no") return false;
        return std::nullopt;
    }
    if (type == Type::Direction && axisFrom(text)) return axisFrom(text);
    if (listSize(type) > 0) return parseNumbers(text);
    return parseNumber(text);
}

}  // namespace

Parameters::Parameters(std::span<const ParameterSpec> specs) : specs_(specs) {
    for (const ParameterSpec& each : specs) values_.push_back(each.initial);
}

bool Parameters::declares(std::string_view key) const {
    return std::ranges::find(specs_, key, &ParameterSpec::key) != specs_.end();
}

const ParameterSpec& Parameters::spec(std::string_view key) const {
    const auto found = std::ranges::find(specs_, key, &ParameterSpec::key);
    if (found == specs_.end()) throw InputError(fmt::format("there is no parameter \"{}\"", key));
    return *found;
}

bool Parameters::applies(const ParameterSpec& spec) const {
    const Condition& when = spec.shownWhen;
    return when.key.empty() || std::ranges::find(when.among, text(when.key)) != when.among.end();
}

const Value& Parameters::get(std::string_view key) const { return values_[&spec(key) - specs_.data()]; }

void Parameters::set(std::string_view key, Value value) {
    const ParameterSpec& declared = spec(key);
    if (declared.type == Type::Path && value == Value(std::string())) value = declared.initial;
    if (!fits(declared, value)) refuseValue(declared, needOf(declared), textOf(value));
    values_[&declared - specs_.data()] = std::move(value);
}

void Parameters::parse(std::string_view key, std::string_view text) {
    const ParameterSpec& declared = spec(key);
    std::optional<Value> value = valueFrom(declared.type, text);
    if (!value) refuseValue(declared, needOf(declared), text);
    set(key, std::move(*value));
}

std::string textOf(const Value& value) {
    if (const auto* const flag = std::get_if<bool>(&value)) return *flag ? "true" : "false";
    if (const auto* const number = std::get_if<double>(&value)) return fmt::format("{}", *number);
    if (const auto* const text = std::get_if<std::string>(&value)) return *text;
    if (const auto* const list = std::get_if<std::vector<double>>(&value))
        return fmt::format("{}", fmt::join(*list, ","));
    return "";
}

}  // namespace burin
