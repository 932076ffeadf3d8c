#include "core/strategy/holes/cycles.h"

#include "core/base/error.h"

namespace burin {
namespace {

constexpr double kAboveMouth = 1;
/// The share of the tolerance by which a tool's radius may exceed its hole's.
constexpr double kWiderThanHole = 0.72;

class CyclePlanner {
public:
    CyclePlanner(const Machining& machining, const CycleSettings& settings)
        : machining_(machining),
          settings_(settings),
          tool_(machining.tool),
          cutter_(assemblyOf(tool_)[0]),
          probe_(machining.probe().grown(-kWiderThanHole * machining.tolerance)),
          alone_(probe_.cutterAlone()) {}

    std::optional<HoleCycle> cycleFor(const HolePlace& hole) {
        const double mouth = mouthOf(hole), wanted = tipFor(hole, mouth);
        const double ofPart = alone_.drop(hole.at, wanted);
        double bottom = std::max(probe_.drop(hole.at, wanted), machining_.bottom);
        if (tool_.fluteLength > 0) bottom = std::max(bottom, mouth - tool_.fluteLength);
        // A tap or a reamer must not bottom, and the probe is smaller than the tool.
        if (ofPart > wanted)
            bottom =
                std::max(bottom, ofPart + (cutter_.hasFlank() ? kWiderThanHole * machining_.tolerance / cutter_.cosFlank
                                                              : std::max(0.5, tool_.pitch)));
        const bool shallow = settings_.work == HoleWork::Spot || settings_.work == HoleWork::Countersink;
        if (bottom >= (shallow ? mouth : hole.top - cutter_.rise(cutter_.radius) / 2)) {
            barred_.push_back(hole.at);
            return std::nullopt;
        }
        if (!shallow && bottom > std::max(ofPart + (cutter_.hasFlank() ? 0.05 : 0.6 + tool_.pitch),
                                          hole.bottom - cutter_.rise(cutter_.radius)))
            short_.push_back(hole.at);
        lowest_ = std::min(lowest_, bottom);
        // Heights are rounded so that like holes share a cycle.
        const double retract =
            std::ceil(10 * (firstTouch(hole, mouth) + (tool_.use == ToolUse::Tap ? 3 : 1) * kAboveMouth) - 0.1) / 10;
        HoleCycle cycle{
            hole.at, retract, retract, std::ceil(bottom * 1000 - 1e-3) / 1000, 1, machining_.linking.feeds.plunge};
        cycle.canned = settings_.canned;
        chooseStrokes(mouth - bottom, cycle);
        return cycle;
    }

    std::vector<std::string> warnings() const {
        std::vector<std::string> all;
        if (!barred_.empty()) all.push_back(aboutHoles(barred_, "this tool does not get in, so nothing is cut"));
        if (!short_.empty())
            all.push_back(
                aboutHoles(short_, "the tool stops short, for its flutes, its holder, a fixture or the bottom"));
        if (machining_.fixtures == nullptr && machining_.stock != nullptr &&
            lowest_ < machining_.stock->stock().box.min().z())
            all.push_back(
                fmt::format("The tip goes {:.1f} mm below the stock. Hold it clear of the table, or on a spoilboard.",
                            machining_.stock->stock().box.min().z() - lowest_));
        return all;
    }

private:
    /// The highest that the part or the stock stands round the hole.
    double mouthOf(const HolePlace& hole) const {
        const double sunk = hole.top + (settings_.work == HoleWork::Countersink
                                            ? cutter_.tanFlank() * std::max(0.0, hole.sinkDiameter - hole.diameter) / 2
                                            : 0);
        if (machining_.stock == nullptr) return sunk + (hole.sinkDiameter - std::min(hole.sinkDiameter, hole.diameter));
        const double radius =
            std::max(hole.diameter, settings_.work == HoleWork::Countersink ? hole.sinkDiameter : 0) / 2 -
            3 * machining_.tolerance;
        return machining_.stock->clearOver({.radius = radius, .flat = radius}, Box2(hole.at), sunk);
    }

    /// A spot drill or a countersink is wider than its hole, and may meet the stock on a counterbore's wall first.
    double firstTouch(const HolePlace& hole, double mouth) const {
        if (machining_.stock == nullptr || tool_.diameter <= hole.diameter + 6 * machining_.tolerance) return mouth;
        return machining_.stock->clearOver(cutter_.grown(-machining_.tolerance), Box2(hole.at), mouth);
    }

    double tipFor(const HolePlace& hole, double mouth) const {
        if (settings_.work == HoleWork::Spot)
            return mouth - cutter_.rise(0.8 * std::min(cutter_.radius, hole.diameter / 2));
        if (settings_.work == HoleWork::Countersink)
            return hole.top - cutter_.rise(std::min(cutter_.radius, hole.diameter / 2));
        return hole.bottom - cutter_.rise(cutter_.radius) - settings_.breakout - 2 * tool_.pitch;
    }

    void chooseStrokes(double depth, HoleCycle& cycle) const {
        const double diameters = depth / tool_.diameter;
        const HoleWork work = settings_.work.value_or(diameters > 5   ? HoleWork::Peck
                                                      : diameters > 3 ? HoleWork::BreakChip
                                                                      : HoleWork::Drill);
        if (work == HoleWork::Peck || work == HoleWork::BreakChip)
            cycle.pecks = checkedCount((cycle.retract - cycle.bottom) / settings_.peck.value_or(tool_.diameter),
                                       "pecks", "the peck");
        if (work == HoleWork::BreakChip) cycle.kind = CycleKind::BreakChip;
        if (work == HoleWork::Ream) cycle.kind = CycleKind::Ream;
        if (work != HoleWork::Tap) return;
        cycle.kind = CycleKind::Tap;
        cycle.pitch = tool_.pitch;
        cycle.feed = std::round(settings_.speed) * tool_.pitch;
    }

    const Machining& machining_;
    const CycleSettings& settings_;
    const Tool& tool_;
    Profile cutter_;
    Probe probe_, alone_;
    std::vector<Vec2> barred_, short_;
    double lowest_ = kInfinity;
};

void requireSuitableTool(const Tool& tool, const std::optional<HoleWork>& work) {
    if ((work == HoleWork::Tap) != (tool.use == ToolUse::Tap))
        throw InputError("tapping takes a tap, and a tap can do nothing else");
    if ((work == HoleWork::Ream) != (tool.use == ToolUse::Reamer))
        throw InputError("reaming takes a reamer, and a reamer can do nothing else");
    if (work != HoleWork::Tap && work != HoleWork::Ream && tool.shape != ToolShape::Cone)
        throw InputError("this takes a drill or a cone; an end mill makes a hole by boring it");
}

/// A tap or a reamer only follows a hole that is there.
void requireDrilled(const Machining& machining, const HoleCycle& cycle, const HolePlace& hole) {
    if (machining.stock == nullptr || machining.tool.shape == ToolShape::Cone) return;
    const double core = 0.35 * machining.tool.bodyDiameter();
    if (machining.stock->touches({.radius = core, .flat = core},
                                 withZ(cycle.at, std::max(cycle.bottom, hole.bottom) + core)))
        throw InputError(aboutHoles({cycle.at}, "stock still stands; drill it first"));
}

}  // namespace

StrategyResult planCycles(const Machining& machining, std::vector<HolePlace> holes, const CycleSettings& settings,
                          const Context& context) {
    requireSuitableTool(machining.tool, settings.work);
    CyclePlanner planner(machining, settings);
    std::vector<HoleCycle> cycles;
    for (const HolePlace& hole : inShortOrder(std::move(holes), xy(machining.part->bounds().min()))) {
        context.checkpoint();
        const std::optional<HoleCycle> cycle = planner.cycleFor(hole);
        if (!cycle) continue;
        requireDrilled(machining, *cycle, hole);
        cycles.push_back(*cycle);
    }
    // One height clears the whole way, as a canned cycle has only one.
    PathBuilder builder = machining.builder();
    double clear = -kInfinity;
    for (std::size_t i = 0; i < cycles.size(); ++i) {
        const Box2 way = Box2(cycles[i].at).extend(cycles[i > 0 ? i - 1 : 0].at);
        clear = builder.rapidHeight(way, std::max(clear, cycles[i].retract + kAboveMouth));
    }
    clear = machining.linking.localRapids ? std::min(std::ceil(clear * 10 - 1e-6) / 10, machining.linking.safeHeight)
                                          : machining.linking.safeHeight;
    for (HoleCycle& cycle : cycles) {
        cycle.clear = clear;
        cycle.retract = cycle.top = std::min(cycle.retract, clear);
        builder.add(cycle);
    }
    return {builder.finish(), planner.warnings()};
}

}  // namespace burin
