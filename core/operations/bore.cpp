#include "core/strategy/holes/bore.h"

#include "core/operations/feature_settings.h"
#include "core/operations/pass_settings.h"

namespace burin {
namespace {

struct BoreOperation : OperationSettings {
    std::optional<std::string> diameters;
    std::optional<double> stepdown, threadDiameter;
    BoreSettings bore;

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        form.add(diameters, Text, "diameters", "Hole diameters", {},
                 "The part's holes to make, by their diameters in mm, between commas.")
            .unset("All that the tool fits in")
            .length(stepdown, "stepdown", "Stepdown", 0, 0.001, 1000,
                    "For each turn of the helix that finishes the wall.")
            .unset("Half the diameter")
            .number(bore.rampAngle, Angle, "ramp_angle", "Ramp angle", 3, 0.1, 45,
                    "No descent into stock is steeper than this.")
            .length(threadDiameter, "thread_diameter", "Thread diameter", 0, 0.1, 1000,
                    "For a thread mill, the thread's outer diameter.")
            .unset("The hole and a pitch");
        declareDirection(form, bore.climb);
        declareAllowance(form, 0);
        declareLimits(form);
        declareLinking(form);
        declareFeeds(form);
    }

    OperationShape shapeIn(const OperationPlace& place, const TriangleMesh& added,
                           const Context& context) const override {
        const Surface& part = partOf(place.workpiece);
        std::vector<Hole> holes = findHoles(part, context.stage(0, 0));
        if (toolNumbered(place.job, tool).mills()) return {.own = std::move(holes)};
        TriangleMesh mesh = withTrueHoles(part, holes);
        mesh.append(added);
        return {.tree = std::make_shared<HeightTree>(mesh, context.stage(0, 0)), .own = std::move(holes)};
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const Tool& cutter = machining.tool;
        const bool threads = cutter.use == ToolUse::ThreadMill;
        const std::vector<double> listed = numbersIn(diameters.value_or(""), "diameters");
        const FinishedFaces finished = finishedBefore(inputs);
        std::vector<HolePlace> places;
        for (const Hole& hole :
             holesFromAbove(std::any_cast<std::vector<Hole>>(inputs.shape.own), machining.boundary)) {
            HolePlace place = placeOf(hole);
            if (!threads) place.diameter = hole.clearDiameter;  // A mill is judged against the facets.
            const bool wanted =
                diameters ? hasDiameterAmong(hole, listed) : place.diameter >= kSmallestBore * cutter.diameter;
            if (wanted && (threads || !isFinished(place, finished))) places.push_back(place);
        }
        if (threads) return planThreads(machining, std::move(places), threadDiameter, context);
        BoreSettings settings = bore;
        settings.stepdown = stepdown.value_or(cutter.diameter / 2);
        if (cutter.fluteLength > 0) settings.stepdown = std::min(settings.stepdown, cutter.fluteLength / 2);
        return planBores(machining, std::move(places), settings, context);
    }
};

}  // namespace

OperationKind boreKind() {
    return declaredBy<BoreOperation>(
        {.key = "bore",
         .label = "Bore holes",
         .help = "Mills the part's round holes on a helix. With a thread mill, it threads them.",
         .usualTool = ToolShape::Flat,
         .finishesFaces = true});
}

}  // namespace burin
