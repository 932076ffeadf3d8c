#include "core/blend/blend_passes.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/base/error.h"
#include "core/base/number.h"

namespace burin {
namespace {

int passCount(double needed) {
    if (!(needed < 1e6)) throw InputError("this would take over a million passes; check the units and the scallop");
    return std::max(1, int(std::ceil(needed)));
}

/// The scallop between two passes grows with the step of the contact times that of the ball's centre, whichever way
/// the surface curves. So neither may exceed the stepover of a plane.
double stepBetween(const Contact& a, const Contact& b, double cutterRadius) {
    return std::max((a.point - b.point).norm(), (tipAt(a, cutterRadius) - tipAt(b, cutterRadius)).norm());
}

void addSections(const Blend& blend, const BlendPassSettings& settings, std::vector<ContactRun>& passes) {
    const std::vector<BlendSection>& sections = blend.sections;
    std::vector<double> reached{0};
    for (std::size_t i = 1; i < sections.size(); ++i) {
        double widest = 0;
        for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0})
            widest = std::max(widest, stepBetween(blend.at(sections[i - 1], share), blend.at(sections[i], share),
                                                  settings.cutterRadius));
        reached.push_back(reached.back() + widest);
    }
    const int count = passCount(reached.back() / settings.stepover());
    const int parts = arcParts(blend, settings.chord(), settings.cutterRadius);
    std::size_t end = 1;
    for (int pass = 0; pass < (blend.closed ? count : count + 1); ++pass) {
        const double at = reached.back() * pass / count;
        while (end + 1 < sections.size() && reached[end] < at) ++end;
        const double share = (at - reached[end - 1]) / std::max(reached[end] - reached[end - 1], 1e-300);
        const BlendSection section = between(sections[end - 1], sections[end], share);
        ContactRun& points = passes.emplace_back();
        for (int k = 0; k <= parts; ++k) points.push_back(blend.at(section, double(k) / parts));
        if (pass % 2 == 1) std::ranges::reverse(points);
    }
}

/// From the higher side down. A cutter of the blend's own radius takes it in one pass.
void addSweeps(const Blend& blend, const BlendPassSettings& settings, bool single, std::vector<ContactRun>& passes) {
    double widest = 0, rise = 0;
    for (const BlendSection& section : blend.sections) {
        widest = std::max(widest, section.angle());
        rise += blend.at(section, 1).point.z() - blend.at(section, 0).point.z();
    }
    const double meanRadius = std::sqrt(std::abs(blend.offset * (blend.offset - settings.cutterRadius)));
    const int count = single ? 0 : passCount(std::max(widest * meanRadius / settings.stepover(), widest / radians(30)));
    for (int pass = 0; pass <= count; ++pass) {
        const double share = single ? 0.5 : double(rise > 0 ? count - pass : pass) / count;
        ContactRun& points = passes.emplace_back();
        for (std::size_t i = 0; i < blend.sections.size(); ++i) {
            const Contact next = blend.at(blend.sections[i], share);
            if (i > 0) {
                const double turn = (next.normal - points.back().normal).norm();
                const double sag = turn * stepBetween(points.back(), next, settings.cutterRadius) / 8;
                const int parts = int(std::min(100.0, std::ceil(std::sqrt(sag / settings.chord()))));
                for (int k = 1; k < parts; ++k)
                    points.push_back(
                        blend.at(between(blend.sections[i - 1], blend.sections[i], 1.0 * k / parts), share));
            }
            points.push_back(next);
        }
        if (pass % 2 == 1 && !blend.closed) std::ranges::reverse(points);
    }
}

}  // namespace

double BlendPassSettings::stepover() const {
    const double height = std::min(scallop, cutterRadius);
    return 2 * std::sqrt(height * (2 * cutterRadius - height));
}

BlendPasses blendPasses(std::span<const Blend> blends, const std::array<const Sheet*, 2>& sheets,
                        const BlendPassSettings& settings, const Context& context) {
    double offset = blends[0].offset;  // The smallest.
    for (const Blend& blend : blends)
        for (const BlendSection& section : blend.sections)
            offset =
                std::ranges::min({offset, blend.offsetAt(section)}, {}, [](double each) { return std::abs(each); });
    const bool even = offset == blends[0].offset;
    if (settings.path == BlendPath::Cartesian && (!even || blends.back().corner))
        throw InputError("passes on planes need one radius and two surfaces; go across the blend, or along it");
    if (offset > 0 && settings.cutterRadius > offset + 1e-9)
        throw InputError(
            fmt::format("the cutter's radius of {} mm is larger than the concave radius of {} mm; use a "
                        "ball of diameter {} or less",
                        formatNumber(settings.cutterRadius, 4), formatNumber(offset, 4), formatNumber(2 * offset, 4)));
    const bool single = even && offset > 0 && offset - settings.cutterRadius < settings.chord();
    if (settings.path == BlendPath::Cartesian && !single) return cartesianPasses(blends, sheets, settings, context);
    BlendPasses passes;
    if (single && settings.path != BlendPath::Sweep)
        passes.warnings.emplace_back("The cutter has the blend's own radius, so one pass along the blend cuts it all.");
    for (const Blend& blend : blends) {
        context.checkpoint();
        if (single && blend.corner) continue;  // The passes along the edges end in it.
        if (single || settings.path == BlendPath::Sweep)
            addSweeps(blend, settings, single, passes.list);
        else
            addSections(blend, settings, passes.list);
    }
    return passes;
}

}  // namespace burin
