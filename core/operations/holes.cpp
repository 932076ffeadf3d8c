#include "core/operations/feature_settings.h"
#include "core/strategy/holes/cycles.h"

namespace burin {
namespace {

/// Whether a vice is all that holds the work, so that there is air under it. Without any fixture it is not known.
bool mayBreakOut(const Job& job) {
    return std::ranges::none_of(job.fixtures, [](const Parameters& fixture) {
        return fixture.flag("enabled") && fixture.text("shape") != "vice" && fixture.text("shape") != "base";
    });
}

struct HolesOperation : OperationSettings {
    CycleSettings cycle;
    std::optional<std::string> diameters, places;

    void declare(Form& form) override {
        using enum ParameterType;
        using enum HoleWork;
        declareHead(form);
        form.group("Holes")
            .choice(cycle.work, {std::nullopt, Spot, Drill, Peck, BreakChip, Ream, Countersink, Tap}, "cycle", "Cycle",
                    "auto=As the tool and depth ask|spot=Spot|drill=Drill|peck=Peck|chip-break=Chip "
                    "break|ream=Ream|countersink=Countersink|tap=Tap",
                    "A drill goes in one stroke to three diameters, breaks its chips to five, and pecks below that.")
            .add(diameters, Text, "diameters", "Hole diameters", {},
                 "The part's holes to make, by their diameters in mm, between commas.")
            .unset("Those that suit the tool")
            .add(places, Text, "places", "Through the stock at", {},
                 "Holes that the part does not have, as for dowel pins: x,y in mm, with semicolons between them.")
            .unset("None")
            .length(cycle.peck, "peck", "Peck", 0, 0.01, 1000,
                    "The depth of each stroke, when the drill pecks or breaks its chips.")
            .unset("The diameter")
            .length(cycle.breakout, "breakout", "Break through by", 0.5, 0, 100,
                    "How far the tool's full diameter goes past the end of a through hole.")
            .choice(cycle.canned, {true, false}, "cycles", "Written as", "canned=Canned cycles|plain=Plain moves",
                    "A control without such a cycle gets plain moves either way.");
        declareLimits(form);
        declareLinking(form);
        declareFeeds(form, false);
    }

    std::optional<HoleWork> workFor(const Tool& cutter) const {
        if (cycle.work) return cycle.work;
        if (cutter.use == ToolUse::Reamer) return HoleWork::Ream;
        if (cutter.use == ToolUse::Tap) return HoleWork::Tap;
        return cutter.angle <= 100 ? std::optional(HoleWork::Spot) : std::nullopt;
    }

    static bool suits(const Hole& hole, const Tool& cutter, const std::optional<HoleWork>& work, double oversize) {
        constexpr double kLargestSpotted = 14;
        if (work == HoleWork::Spot) return hole.diameter <= kLargestSpotted;
        if (work == HoleWork::Countersink)
            return std::abs(hole.sinkAngle - cutter.angle) < 1 && hole.sinkDiameter <= cutter.diameter + 1e-3;
        return hole.diameter >= cutter.bodyDiameter() - oversize && hole.diameter <= cutter.diameter + kDrillUndersize;
    }

    OperationShape shapeIn(const OperationPlace& place, const TriangleMesh& added,
                           const Context& context) const override {
        const Surface& part = partOf(place.workpiece);
        std::vector<Hole> holes = findHoles(part, context.stage(0, 0));
        TriangleMesh mesh = withTrueHoles(part, holes);
        mesh.append(added);
        return {.tree = std::make_shared<HeightTree>(mesh, context.stage(0, 0)), .own = std::move(holes)};
    }

    std::vector<HolePlace> chosen(const Machining& machining, const OperationInputs& inputs,
                                  const std::optional<HoleWork>& work) const {
        std::vector<HolePlace> all;
        if (places && machining.stock == nullptr) throw InputError("holes through the stock need stock");
        for (const Vec2& at : placesIn(places.value_or(""), "places")) {
            const Box3& stock = machining.stock->stock().box;
            all.push_back({at, machining.tool.diameter, stock.max().z(), stock.min().z()});
        }
        if (places && !diameters) return all;
        const std::vector<double> listed = numbersIn(diameters.value_or(""), "diameters");
        const FinishedFaces finished = finishedBefore(inputs);
        const bool opens = work != HoleWork::Countersink && work != HoleWork::Tap && work != HoleWork::Ream;
        for (const Hole& hole :
             holesFromAbove(std::any_cast<std::vector<Hole>>(inputs.shape.own), machining.boundary)) {
            const HolePlace place = placeOf(hole);
            if (!(diameters ? hasDiameterAmong(hole, listed)
                            : suits(hole, machining.tool, work, drillOversizeIn(inputs.place.job))) ||
                (work == HoleWork::Countersink && place.sinkDiameter == 0) || (opens && isFinished(place, finished)))
                continue;
            // One stroke makes holes that lie above each other, and one spot starts them.
            const auto above =
                std::ranges::find_if(all, [&](const HolePlace& other) { return (other.at - place.at).norm() < 0.01; });
            if (above == all.end() || work == HoleWork::Countersink) {
                all.push_back(place);
            } else {
                above->top = std::max(above->top, place.top);
                above->bottom = std::min(above->bottom, place.bottom);
            }
        }
        return all;
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        CycleSettings settings = cycle;
        settings.work = workFor(machining.tool);
        settings.speed = speed.value_or(0);
        Machining deep = machining;
        if (!bottom && mayBreakOut(inputs.place.job))
            deep.bottom = -kInfinity;
        else if (!bottom && machining.stock != nullptr)
            deep.bottom = machining.stock->stock().box.min().z();
        return planCycles(deep, chosen(machining, inputs, settings.work), settings, context);
    }
};

}  // namespace

OperationKind holesKind() {
    return declaredBy<HolesOperation>({.key = "holes",
                                       .label = "Drill holes",
                                       .help = "Spots, drills, reams, countersinks or taps the part's round holes. The "
                                               "tool goes down at the plunge feed.",
                                       .usualTool = ToolShape::Cone,
                                       .finishesFaces = true,
                                       .usualUse = ToolUse::Drill});
}

}  // namespace burin
