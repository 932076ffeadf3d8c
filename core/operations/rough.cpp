#include "core/feature/cavities.h"
#include "core/operations/feature_settings.h"
#include "core/operations/pass_settings.h"

namespace burin {
namespace {

/// The strategy knows the places where the tool fits but cannot ramp; these are where it does not fit at all.
std::vector<Vec3> untouchedCavities(const Machining& machining, const Workpiece& workpiece, double leastDepth,
                                    const Context& context) {
    Probe probe = machining.probe();
    std::vector<Vec3> untouched;
    for (const Cavity& cavity : findCavities(Slicer(workpiece.surface, {}, context), leastDepth, context)) {
        const double rim = cavity.lowest.z() + cavity.depth;
        const bool inside = !machining.boundary || contains(*machining.boundary, xy(cavity.lowest));
        if (inside && rim > machining.bottom && machining.stock->heightAt(xy(cavity.lowest)) > rim &&
            probe.drop(xy(cavity.lowest), machining.bottom) > rim)
            untouched.push_back(cavity.lowest);
    }
    return untouched;
}

/// A fan of triangles over the hole's upper end.
void addLid(TriangleMesh& mesh, const HolePlace& hole) {
    constexpr int kSides = 24;
    const auto rim = [&](int i) {
        return withZ(hole.at + hole.diameter / 2 * Vec2(std::cos(2 * kPi * i / kSides), std::sin(2 * kPi * i / kSides)),
                     hole.top);
    };
    for (int i = 0; i < kSides; ++i) mesh.add(withZ(hole.at, hole.top), rim(i), rim(i + 1));
}

struct RoughOperation : ClearingOperation {
    std::optional<std::string> drilledLater;
    double leastRest = 0;

    void declare(Form& form) override {
        declareHead(form);
        declareRings(form);
        declareAllowance(form, 0.3);
        form.length(leastRest, "least_rest", "Ignore stock under", 0, 0, 100,
                    "After other roughing, stock that is thinner than this gets no pass.")
            .when("strategy", "rings");
        declareLimits(form);
        form.add(drilledLater, ParameterType::Text, "skip_holes", "Keep out of holes", {},
                 "The diameters in mm, between commas, of holes that are drilled later.")
            .unset("None");
        declareEntry(form);
    }

    std::optional<double> sectionOfCut(const Tool& cutter) const override {
        return stepoverOf(cutter) * stepdownOf(cutter);
    }

    OperationShape shapeIn(const OperationPlace& place, const TriangleMesh& added,
                           const Context& context) const override {
        if (!drilledLater) return {};
        const std::vector<double> diameters = numbersIn(*drilledLater, "skip_holes");
        TriangleMesh mesh = partOf(place.workpiece).mesh();
        std::vector<HolePlace> covered;
        for (const Hole& hole : holesFromAbove(findHoles(*place.workpiece.surface, context.stage(0, 0)), std::nullopt))
            if (hasDiameterAmong(hole, diameters)) addLid(mesh, covered.emplace_back(placeOf(hole)));
        mesh.append(added);
        return {.tree = std::make_shared<HeightTree>(mesh, context.stage(0, 0)), .own = std::move(covered)};
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        ClearingSettings settings = clearingWith(machining.tool, inputs);
        settings.leastRest = leastRest;
        StrategyResult planned = planRough(machining, settings, context.stage(0, 0.97));
        std::vector<Vec3> untouched = untouchedCavities(machining, inputs.place.workpiece, settings.stepdown, context);
        if (const auto* const covered = std::any_cast<std::vector<HolePlace>>(&inputs.shape.own))
            for (const HolePlace& hole : *covered)
                std::erase_if(untouched,
                              [&](const Vec3& at) { return (xy(at) - hole.at).norm() < 0.51 * hole.diameter; });
        if (!untouched.empty()) planned.warnings.push_back(tooSmallWarning(untouched));
        return planned;
    }
};

}  // namespace

OperationKind roughKind() {
    return declaredBy<RoughOperation>(
        {.key = "rough",
         .label = "Rough",
         .help =
             "Clears the stock down to the part, level by level. After a larger tool, it cuts only what that one left.",
         .startsFromStock = true,
         .usualTool = ToolShape::Flat});
}

}  // namespace burin
