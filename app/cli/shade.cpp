#include <fmt/format.h>

#include "app/cli/part_options.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/document/job_file.h"
#include "core/pipeline/shading.h"
#include "core/visibility/area_map.h"

namespace burin::cli {
namespace {

Report sharesOfBands(const Shading& shading, ShadeBy measure, const Surface& part, const Context& context) {
    constexpr std::size_t kPoints = 20000;
    const std::vector<int> bands = shading.bandsAt(AreaSampler(part.mesh()).points(0, kPoints), context);
    const std::span<const double> borders = bandBordersOf(measure);
    Report report;
    for (std::size_t band = 0; band <= borders.size(); ++band) {
        const double share = double(std::ranges::count(bands, int(band))) / kPoints;
        const bool last = band == borders.size();
        report.json["bands"].push_back(
            {{"below", last ? nlohmann::ordered_json() : nlohmann::ordered_json(borders[band])}, {"share", share}});
        report.text +=
            fmt::format("{}{:5.1f}%  {} {}{}", band > 0 ? "\n" : "", 100 * share, last ? "from" : "below",
                        formatNumber(borders[last ? band - 1 : band], 3), measure == ShadeBy::Draft ? "°" : " mm");
    }
    return report;
}

Report shade(const Arguments& arguments, const Context& context) {
    const std::string& by = arguments.text("--by");
    if (by != "draft" && by != "radius" && by != "left")
        throw InputError(fmt::format(R"(--by must be draft, radius or left, not "{}")", by));
    const std::filesystem::path file = arguments.text("PART");
    if (by == "left" && file.extension() != ".burin")
        throw InputError("--by left takes a .burin job in place of the part");
    const Job job = file.extension() == ".burin" ? loadJob(file) : jobForPart(arguments);
    const Workpiece workpiece = loadWorkpiece(job, context.stage(0, 0.1));
    if (!workpiece.surface || !(workpiece.surface->report().area > 0))
        throw InputError(file.string() + ": there is no surface to shade");
    const ShadeBy measure = by == "draft" ? ShadeBy::Draft : by == "radius" ? ShadeBy::Radius : ShadeBy::Left;
    const Shading shading = measure == ShadeBy::Left ? Shading(job, computeJob(job, workpiece, context.stage(0.1, 0.6)),
                                                               context.stage(0.6, 0.6))
                                                     : Shading(measure, *workpiece.surface, context.stage(0.1, 0.6));
    return sharesOfBands(shading, measure, *workpiece.surface, context.stage(0.6, 1));
}

}  // namespace

Command shadeCommand() {
    std::vector<Option> options = partOptions();
    options.push_back({"--by", "draft, radius, or left for a job.", Option::Count::Required});
    return {"shade", "Say how much of a part has what draft, least radius, or scallop after a job.", options, shade};
}

}  // namespace burin::cli
