#include "core/io/cad/step_entities.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

/// Past the string or the comment that starts at `at`; else `at` itself.
std::size_t pastAside(std::string_view text, std::size_t at) {
    if (text[at] == '\'') return std::min(text.find('\'', at + 1), text.size() - 1) + 1;
    if (text.substr(at).starts_with("/*")) return std::min(text.find("*/", at + 2), text.size() - 2) + 2;
    return at;
}

/// From the name of that type on; empty when the entity has no such part.
std::string_view partOf(std::string_view body, std::string_view type) {
    for (std::size_t at = body.find(type); at != std::string_view::npos; at = body.find(type, at + 1)) {
        const bool begins = at == 0 || body[at - 1] <= ')';
        if (begins && trim(body.substr(at + type.size())).starts_with('(')) return body.substr(at);
    }
    return {};
}

}  // namespace

StepEntities::StepEntities(std::string_view text) {
    for (std::size_t at = 0, start = 0; at < text.size();) {
        if (const std::size_t past = pastAside(text, at); past != at) {
            if (text[at] == '/' && trim(text.substr(start, at - start)).empty()) start = past;
            at = past;
        } else if (text[at++] == ';') {
            const std::string_view record = trim(text.substr(start, at - 1 - start));
            start = at;
            const std::size_t equals = record.find('=');
            if (record.starts_with('#') && equals != std::string_view::npos)
                bodies_[order_.emplace_back(trim(record.substr(0, equals)))] = trim(record.substr(equals + 1));
        }
    }
}

std::string_view StepEntities::operator[](std::string_view reference) const {
    const auto found = bodies_.find(reference);
    if (found == bodies_.end()) throw InputError(fmt::format("the entity {} is missing", excerpt(reference)));
    return found->second;
}

std::vector<std::string_view> StepEntities::ofType(std::string_view type) const {
    std::vector<std::string_view> references;
    for (const std::string_view reference : order_)
        if (const std::string_view body = bodies_.at(reference);
            (body.starts_with('(') || body.starts_with(type)) && !partOf(body, type).empty())
            references.push_back(reference);
    return references;
}

std::string_view StepEntities::lengthUnitOf(std::string_view context) const {
    for (const std::string_view list : stepList(partOf((*this)[context], "GLOBAL_UNIT_ASSIGNED_CONTEXT")))
        for (const std::string_view unit : stepList(list))
            if (!partOf((*this)[unit], "LENGTH_UNIT").empty()) return unit;
    return {};
}

double StepEntities::unitOf(std::string_view context) const {
    const std::string_view reference = lengthUnitOf(context);
    if (reference.empty()) return 1;
    const std::string body = upperCase((*this)[reference]);
    constexpr std::array<std::pair<std::string_view, double>, 7> kUnits{{{"'INCH", 25.4},
                                                                         {"'FOOT", 304.8},
                                                                         {"MILLI", 1},
                                                                         {"CENTI", 10},
                                                                         {"DECI", 100},
                                                                         {"MICRO", 0.001},
                                                                         {"METRE", 1000}}};
    for (const auto& [word, millimetres] : kUnits)
        if (body.find(word) != std::string::npos) return millimetres;
    throw InputError(fmt::format("the unit of length {} is not known", reference));
}

std::vector<std::string_view> stepList(std::string_view text) {
    std::vector<std::string_view> items;
    int depth = 0;
    for (std::size_t at = 0, start = 0; at < text.size(); ++at) {
        if (const std::size_t past = pastAside(text, at); past != at) {
            at = past - 1;
        } else if (text[at] == '(' && depth++ == 0) {
            start = at + 1;
        } else if ((text[at] == ',' && depth == 1) || (text[at] == ')' && --depth == 0)) {
            if (const std::string_view item = trim(text.substr(start, at - start)); !item.empty())
                items.push_back(item);
            if (depth == 0) break;
            start = at + 1;
        }
    }
    return items;
}

std::string withStepUnit(const std::string& text, LengthUnit unit) {
    const StepEntities entities(text);
    std::map<const char*, std::size_t, std::greater<>> stated;  // The last first, so that the others stay in place.
    for (const std::string_view context : entities.ofType("GLOBAL_UNIT_ASSIGNED_CONTEXT"))
        if (const std::string_view reference = entities.lengthUnitOf(context); !reference.empty())
            stated[entities[reference].data()] = entities[reference].size();
    if (stated.empty()) throw InputError("the file states no unit that could be put right");
    std::string changed = text;
    int spare = 2'000'000'000;
    for (const auto& [start, length] : stated) {
        const std::string metric =
            fmt::format("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT({},.METRE.))", unit == LengthUnit::Metre ? "$" : ".MILLI.");
        const std::string inch = fmt::format(
            "(CONVERSION_BASED_UNIT('INCH',#{0})LENGTH_UNIT()NAMED_UNIT(#{1}));"
            "#{0}=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#{2});#{1}=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);"
            "#{2}={3}",
            spare, spare + 1, spare + 2, metric);
        spare += 3;
        changed.replace(std::size_t(start - text.data()), length, unit == LengthUnit::Inch ? inch : metric);
    }
    return changed;
}

}  // namespace burin
