#include "core/pipeline/forecast.h"

#include <fmt/format.h>

#include "core/base/error.h"
#include "core/operations/registry.h"

namespace burin {
namespace {

constexpr double kLongHours = 8;

/// In millimetres; 0 where it cannot be told.
double pathLengthOf(const OperationSettings& settings, const Tool& tool, const Surface& part, double toRemove) {
    if (settings.boundary || settings.boundaryFile || settings.bottom || settings.restOf || settings.area.hasBorder())
        return 0;
    if (const std::optional<double> section = settings.sectionOfCut(tool)) return toRemove / *section;
    if (const std::optional<double> spacing = settings.spacingAllRound(tool))
        return part.report().area / (part.report().closed ? 2 : 1) / *spacing;
    return 0;
}

}  // namespace

std::optional<std::string> longWaitFor(const Job& job, const Workpiece& workpiece) try {
    if (!workpiece.surface) return std::nullopt;
    const Surface& part = *workpiece.surface;
    const std::optional<Stock> stock = stockOf(job, workpiece);
    const double blank = stock ? stock->box.volume() * (stock->round ? kPi / 4 : 1) : 0;
    double toRemove = part.report().closed ? blank - part.report().volume : blank / 2;
    for (const Operation& operation : job.operations) {
        if (!isEnabled(operation) || operationKind(operation.kind).wholeProgram) continue;
        const auto settings = settingsOf(operation);
        const Tool tool = toolNumbered(job, settings->tool);
        const double length = pathLengthOf(*settings, tool, part, toRemove), hours = length / settings->feeds.cut / 60;
        if (hours > kLongHours)
            return fmt::format(
                "{} would cut for roughly {:.0f} hours, and will take long to compute. Check the part's unit, the "
                "cutter's size and the steps.",
                settings->name.empty() ? operationKind(operation.kind).label : settings->name, hours);
        if (settings->sectionOfCut(tool)) toRemove = 0;  // Later roughing takes only what this leaves.
    }
    return std::nullopt;
} catch (const InputError&) {
    return std::nullopt;  // Computing says what is wrong, and where.
}

}  // namespace burin
