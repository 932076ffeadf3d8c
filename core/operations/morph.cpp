#include "core/operations/feature_settings.h"
#include "core/operations/surface_finish.h"
#include "core/region/boolean.h"

namespace burin {
namespace {

Region regionBetween(Polyline2 first, Polyline2 second) {
    if ((first.front() == first.back()) != (second.front() == second.back()))
        throw InputError("the two curves must both be open, or both closed");
    if (first.front() == first.back()) return fillLoops(std::array{first, second}, FillRule::EvenOdd);
    if ((first.back() - second.back()).norm() + (first.front() - second.front()).norm() <
        (first.back() - second.front()).norm() + (first.front() - second.back()).norm())
        std::ranges::reverse(second);
    first.insert(first.end(), second.begin(), second.end());
    return fillLoops(std::array{first}, FillRule::NonZero);
}

struct MorphOperation : SurfaceFinishOperation {
    std::string first, second;
    CutDirection direction = CutDirection::BothWays;

    void declarePattern(Form& form) override {
        using enum CutDirection;
        form.add(first, ParameterType::Text, "first_curve", "First curve", std::string(),
                 "Its points in plan, as x,y; x,y. A closed one ends with its first point.")
            .add(second, ParameterType::Text, "second_curve", "Second curve", std::string(), "As the first.")
            .choice(direction, {BothWays, Climb, Conventional}, "direction", "Direction",
                    "both=Both ways|climb=Climb|conventional=Conventional",
                    "Which way the tool goes along the material, with the spindle turning clockwise.");
    }

    StrategyResult finish(const Machining& machining, const OperationInputs& /*inputs*/, const TriangleMesh& faces,
                          const FinishSettings& settings, const Context& context) const override {
        const std::array curves{placesIn(first, "The first curve"), placesIn(second, "The second curve")};
        if (curves[0].size() < 2 || curves[1].size() < 2)
            throw InputError("draw both curves, each with two points at least");
        Machining between = machining;
        const Region band = regionBetween(curves[0], curves[1]);
        between.boundary = machining.boundary ? intersect(*machining.boundary, band) : band;
        return planScallop(between, faces, {settings, SurfacePattern::Morph, direction, curves}, context);
    }
};

}  // namespace

OperationKind morphKind() {
    return declaredBy<MorphOperation>(
        {.key = "morph",
         .label = "Morph finish",
         .help = "Finishes between two curves, in passes that change from the one to the other.",
         .finishes = true});
}

}  // namespace burin
