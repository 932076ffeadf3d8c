#include "core/document/job.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/schema.h"

namespace burin {
namespace {

struct ToolField {
    std::string_view key;
    double Tool::* dimension;
};
constexpr std::array<ToolField, 13> kToolFields{{{"diameter", &Tool::diameter},
                                                 {"corner_radius", &Tool::cornerRadius},
                                                 {"angle", &Tool::angle},
                                                 {"tip_diameter", &Tool::tipDiameter},
                                                 {"neck_diameter", &Tool::neckDiameter},
                                                 {"flute_length", &Tool::fluteLength},
                                                 {"shank_diameter", &Tool::shankDiameter},
                                                 {"stickout", &Tool::stickout},
                                                 {"holder_diameter", &Tool::holderDiameter},
                                                 {"flat_tip_diameter", &Tool::flatTipDiameter},
                                                 {"shoulder_diameter", &Tool::shoulderDiameter},
                                                 {"shoulder_length", &Tool::shoulderLength},
                                                 {"pitch", &Tool::pitch}}};

int toolsNumbered(const Job& job, int number) {
    return int(std::ranges::count_if(job.tools, [&](const Parameters& t) { return t.number("number") == number; }));
}

}  // namespace

Job::Job()
    : part(schema::part()),
      setup(schema::setup()),
      stock(schema::stock()),
      output(schema::output()),
      plan(schema::plan()) {}

Parameters toolEntry(int number, const Tool& tool) {
    Parameters entry(schema::tool());
    entry.set("number", double(number));
    entry.set("shape", std::string(kindOf(tool)));
    for (const auto& [key, dimension] : kToolFields)
        if (entry.applies(entry.spec(key)) && (tool.*dimension > 0 || entry.isSet(key)))
            entry.set(key, tool.*dimension);
    if (!tool.holderOutline.empty()) entry.set("holder_outline", holderOutlineText(tool));
    return entry;
}

Tool toolOf(const Parameters& entry) {
    Tool tool = toolOfKind(entry.text("shape"));
    for (const auto& [key, dimension] : kToolFields)
        if (entry.applies(entry.spec(key))) tool.*dimension = entry.numberOr(key, 0);
    try {
        if (const std::string outline = textOf(entry.get("holder_outline")); !trim(outline).empty())
            setHolderOutline(tool, outline);
        if (tool.neckDiameter > 0 && tool.fluteLength == 0) tool.fluteLength = tool.diameter;
        validate(tool);
    } catch (const InputError& error) {
        throw InputError(fmt::format("T{}: {}", entry.number("number"), error.what()));
    }
    return tool;
}

int addTool(Job& job, const Tool& tool) {
    int number = 1;
    while (toolsNumbered(job, number) > 0) ++number;
    job.tools.push_back(toolEntry(number, tool));
    return number;
}

Tool toolNumbered(const Job& job, int number) {
    if (toolsNumbered(job, number) > 1) throw InputError(fmt::format("two tools have the number T{}", number));
    for (const Parameters& entry : job.tools)
        if (entry.number("number") == number) return toolOf(entry);
    throw InputError(fmt::format("the job has no tool T{}", number));
}

}  // namespace burin
