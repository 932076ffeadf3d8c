#include "core/planner/kit.h"

#include <fmt/format.h>

#include <algorithm>

#include <set>
#include "core/base/error.h"
#include "core/document/tool_library.h"

namespace burin {
namespace {

/// In diameters.
constexpr double kLongestStickout = 12;

/// The nuts of ER11, ER16, ER20, ER25, ER32 and ER40 chucks, by the widest shank that each takes.
double colletNutFor(double shank) {
    for (const auto& [widest, nut] : {std::pair(7, 19), {10, 28}, {13, 34}, {16, 42}, {20, 50}, {26, 63}})
        if (shank <= widest) return nut;
    return std::max(63.0, shank);  // An arbor.
}

std::vector<KitTool*> ofShape(std::vector<KitTool>& kit, std::initializer_list<ToolShape> shapes) {
    return toolsWhere(kit, [&](const Tool& tool) {
        return tool.mills() && !isFaceMill(tool) && std::ranges::count(shapes, tool.shape) > 0;
    });
}

/// A library may keep its end mills in both metric and inch sizes. A metric program then takes the metric ones.
void keepMetricMills(std::vector<LibraryTool>& library) {
    constexpr int kEnoughSizes = 5;
    const auto isFlat = [](const LibraryTool& each) { return each.tool.mills() && each.tool.shape == ToolShape::Flat; };
    const auto isMetric = [&](const LibraryTool& each) {
        return isFlat(each) && std::abs(std::remainder(each.tool.diameter, 0.5)) < 1e-6;
    };
    if (std::ranges::count_if(library, isMetric) >= kEnoughSizes)
        std::erase_if(library, [&](const LibraryTool& each) { return isFlat(each) && !isMetric(each); });
}

/// Each under its usual number if that is free, and the others under the lowest that are.
std::vector<Parameters> entriesOf(std::span<const LibraryTool> library) {
    std::vector<Parameters> entries;
    std::set<int> taken;
    int lowest = 1;
    for (const LibraryTool& tool : library) {
        Job alone;
        addLibraryTool(alone, tool);
        while (taken.contains(lowest)) ++lowest;
        const int number = tool.number > 0 && !taken.contains(tool.number) ? tool.number : lowest;
        taken.insert(number);
        entries.emplace_back(std::move(alone.tools[0])).set("number", double(std::min(number, 9999)));
    }
    return entries;
}

}  // namespace

/// Under a load at the tip, each stretch of a rod adds to the bending as the cube of its distance from the tip, and
/// inversely as the fourth power of its diameter.
double longestStickout(const Tool& tool) {
    const double plain = kLongestStickout * tool.diameter, thin = std::max(tool.fluteLength, tool.shoulderLength);
    double longest = plain;
    if (tool.shankDiameter > tool.diameter && thin < plain) {
        const double carried =
            (std::pow(plain, 3) - std::pow(thin, 3)) * std::pow(tool.shankDiameter / tool.diameter, 4);
        longest = std::min(kLongestStickout * tool.shankDiameter, std::cbrt(std::pow(thin, 3) + carried));
    }
    return std::max(std::floor(longest * 10 + 1e-6) / 10, thin);
}

Assembly KitTool::holderBodies(double margin) const {
    Assembly bodies;
    const Assembly all = assemblyOf(longest);
    for (Profile body : std::span(all).subspan(1)) {
        if (body.base < longest.stickout - 1e-9) continue;
        body.base -= longest.stickout;
        body.radius += margin;
        body.flat += margin;
        bodies.push_back(body);
    }
    if (bodies.empty()) bodies.push_back({.radius = holder / 2 + margin, .flat = holder / 2 + margin});
    return bodies;
}

std::string KitTool::label() const {
    const std::string& name = entry.text("name");
    return fmt::format("T{} {}", number(), name.empty() ? specOf(bareCutterOf(longest)) : name);
}

Parameters KitTool::fitted() const {
    Parameters own = entry;
    if (fixed || needed == 0) return own;
    const double least =
        std::max({longest.fluteLength + 2, longest.shoulderLength, (isFaceMill(longest) ? 0.4 : 2) * longest.diameter});
    own.set("stickout", std::min(longest.stickout, std::ceil(std::max(needed, least))));
    own.set("holder_diameter", holder);
    return own;
}

std::vector<KitTool> kitOf(const Job& job, const Parameters& material) {
    const bool fromLibrary = job.plan.text("tools") == "library";
    std::vector<LibraryTool> library = fromLibrary ? libraryTools() : std::vector<LibraryTool>();
    if (job.output.text("nc_units") == "mm") keepMetricMills(library);
    std::ranges::stable_partition(library, [](const LibraryTool& tool) { return tool.number > 0; });

    std::vector<KitTool> kit;
    for (const Parameters& entry : fromLibrary ? entriesOf(library) : job.tools) {
        KitTool each{entry, fromLibrary ? toolOf(entry) : toolNumbered(job, int(entry.number("number")))};
        each.ownNumber = !fromLibrary || library[kit.size()].number == each.number();
        const double shank = std::max(each.longest.diameter, each.longest.shankDiameter);
        each.holder = each.longest.holderDiameter > 0 ? each.longest.holderDiameter : colletNutFor(shank);
        each.fixed = !fromLibrary && each.longest.stickout > 0;
        if (!each.fixed) {
            // The library's stick-out is all that is known of the tool's length.
            const double known = each.longest.stickout > 0 ? each.longest.stickout : entry.spec("stickout").most;
            each.longest.stickout = std::min(known, std::max(longestStickout(each.longest),
                                                             each.longest.mills() ? 0 : each.longest.fluteLength + 5));
            each.longest.holderDiameter = each.holder;
        }

        each.data = cuttingDataFor(material, entry, machineLimitsOf(job));
        kit.push_back(std::move(each));
    }
    if (finishersOf(kit).empty())
        throw InputError(fromLibrary   ? "the tool library has no milling cutter"
                         : kit.empty() ? "the job has no tool"
                                       : "the job has no end mill");
    std::ranges::stable_sort(kit, std::greater(), [](const KitTool& each) { return each.longest.diameter; });
    return kit;
}

std::vector<KitTool*> toolsWhere(std::vector<KitTool>& kit, const std::function<bool(const Tool&)>& wanted) {
    std::vector<KitTool*> some;
    for (KitTool& each : kit)
        if (wanted(each.longest)) some.push_back(&each);
    return some;
}

std::vector<KitTool*> sideMillsOf(std::vector<KitTool>& kit) {
    const std::vector<KitTool*> flats = ofShape(kit, {ToolShape::Flat});
    return flats.empty() ? ofShape(kit, {ToolShape::Bull}) : flats;
}

std::vector<KitTool*> finishersOf(std::vector<KitTool>& kit) {
    using enum ToolShape;
    for (const ToolShape shape : {Ball, Taper, Bull, Flat})
        if (std::vector<KitTool*> some = ofShape(kit, {shape}); !some.empty()) return some;
    return ofShape(kit, {Cone});
}

bool roughsAdaptively(const Tool& tool) {
    return tool.shape == ToolShape::Flat || (tool.shape == ToolShape::Bull && tool.cornerRadius <= tool.diameter / 6);
}

std::vector<KitTool*> roughersOf(std::vector<KitTool>& kit) {
    std::vector<KitTool*> some = ofShape(kit, {ToolShape::Flat, ToolShape::Bull});
    const double smallest = some.empty() ? kInfinity : some.back()->longest.diameter;
    for (KitTool* const ball : ofShape(kit, {ToolShape::Ball}))
        if (kRougherPerFinisher * ball->longest.diameter < smallest) some.push_back(ball);
    return some.empty() ? finishersOf(kit) : some;
}

}  // namespace burin
