#include "core/planner/kit.h"

#include <fmt/format.h>

#include <algorithm>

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
    return 2.5 * shank;
}

std::vector<KitTool*> ofShape(std::vector<KitTool>& kit, std::initializer_list<ToolShape> shapes) {
    std::vector<KitTool*> some;
    for (KitTool& each : kit)
        if (std::ranges::find(shapes, each.longest.shape) != shapes.end()) some.push_back(&each);
    return some;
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
    const double least = std::max({longest.fluteLength + 2, longest.shoulderLength, 2 * longest.diameter});
    own.set("stickout", std::min(longest.stickout, std::ceil(std::max(needed, least))));
    own.set("holder_diameter", holder);
    return own;
}

std::vector<KitTool> kitOf(const Job& job, const Parameters& material) {
    const bool fromLibrary = job.plan.text("tools") == "library";
    Job offered;
    if (!fromLibrary) offered.tools = job.tools;
    std::vector<LibraryTool> library = fromLibrary ? libraryTools() : std::vector<LibraryTool>();
    std::erase_if(library, [](const LibraryTool& tool) { return tool.drill; });
    std::ranges::stable_partition(library, [](const LibraryTool& tool) { return tool.number > 0; });
    for (const LibraryTool& tool : library) addLibraryTool(offered, tool);

    std::vector<KitTool> kit;
    for (const Parameters& entry : offered.tools) {
        KitTool each{entry, toolNumbered(offered, int(entry.number("number")))};
        each.ownNumber = !fromLibrary || library[kit.size()].number == each.number();
        const double shank = std::max(each.longest.diameter, each.longest.shankDiameter);
        each.holder = each.longest.holderDiameter > 0 ? each.longest.holderDiameter : colletNutFor(shank);
        each.fixed = !fromLibrary && each.longest.stickout > 0;
        if (!each.fixed) {
            // The library's stick-out is all that is known of the tool's length.
            const double known = each.longest.stickout > 0 ? each.longest.stickout : entry.spec("stickout").most;
            each.longest.stickout = std::min(known, longestStickout(each.longest));
            each.longest.holderDiameter = each.holder;
        }

        each.data = cuttingDataFor(material, entry, machineLimitsOf(job));
        kit.push_back(std::move(each));
    }
    if (kit.empty()) throw InputError(fromLibrary ? "the tool library has no milling cutter" : "the job has no tool");
    std::ranges::stable_sort(kit, std::greater(), [](const KitTool& each) { return each.longest.diameter; });
    return kit;
}

std::vector<KitTool*> finishersOf(std::vector<KitTool>& kit) {
    using enum ToolShape;
    for (const ToolShape shape : {Ball, Taper, Bull, Flat})
        if (std::vector<KitTool*> some = ofShape(kit, {shape}); !some.empty()) return some;
    return ofShape(kit, {Cone});
}

std::vector<KitTool*> roughersOf(std::vector<KitTool>& kit) {
    std::vector<KitTool*> some = ofShape(kit, {ToolShape::Flat, ToolShape::Bull});
    const double smallest = some.empty() ? kInfinity : some.back()->longest.diameter;
    for (KitTool* const ball : ofShape(kit, {ToolShape::Ball}))
        if (kRougherPerFinisher * ball->longest.diameter < smallest) some.push_back(ball);
    return some.empty() ? finishersOf(kit) : some;
}

}  // namespace burin
