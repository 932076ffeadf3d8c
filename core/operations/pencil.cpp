#include "core/strategy/finishing/pencil.h"
#include "core/operations/operation_kind.h"

namespace burin {
namespace {

struct PencilOperation : OperationSettings {
    double creaseAngle = 0;

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        form.number(creaseAngle, Angle, "crease_angle", "Least crease angle", 25, 15, 170,
                    "Gentler creases are left out.");
        declareAllowance(form, 0);
        declareLimits(form);
        declareTop(form);
        declareLinking(form);
        declareLead(form);
        declareFeeds(form);
    }

    StrategyResult plan(const Machining& machining, const OperationInputs&, const Context& context) const override {
        return planPencil(machining, {creaseAngle}, context);
    }
};

}  // namespace

OperationKind pencilKind() {
    return declaredBy<PencilOperation>({.key = "pencil",
                                        .label = "Pencil finish",
                                        .help = "Cleans the creases, where the cutter touches the part twice.",
                                        .finishes = true});
}

}  // namespace burin
