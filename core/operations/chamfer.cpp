#include "core/operations/feature_settings.h"
#include "core/operations/pass_settings.h"
#include "core/strategy/finishing/chamfers.h"

namespace burin {
namespace {

struct ChamferOperation : OperationSettings {
    bool deburrs = false, climb = true;
    double width = 0;

    void declare(Form& form) override {
        declareHead(form);
        form.choice(deburrs, {false, true}, "edges", "Edges",
                    "chamfers=The part's chamfers|sharp=Sharp edges, to deburr",
                    "The chamfers that have the cone's angle, or the sharp edges at the top of walls.")
            .length(width, "edge_break", "Edge break", 0.2, 0.01, 5,
                    "How much of the edge is taken off, seen from above.")
            .when("edges", "sharp");
        declareDirection(form, climb);
        declareLimits(form);
        declareLinking(form);
        declareLead(form);
        declareFeeds(form);
        allowance = deburrs ? -width : 0;
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const Workpiece& workpiece = inputs.place.workpiece;
        if (!deburrs) {
            const auto suits = [&](const Face& face) { return suitsChamfer(machining.tool, face.slope); };
            return planChamfers(machining, facesOfKind(workpiece, FaceKind::Chamfer, context.stage(0, 0), suits),
                                finishedBefore(inputs), climb, context);
        }
        std::vector<Stroke> edges;
        for (const SharpEdge& edge : sharpEdges(partOf(workpiece), context.stage(0, 0)))
            edges.push_back({edge.from, edge.to});
        return planDeburring(machining, edges, width, climb, context);
    }
};

}  // namespace

OperationKind chamferKind() {
    return declaredBy<ChamferOperation>({.key = "chamfer",
                                         .label = "Chamfer",
                                         .help = "Cuts the part's chamfers with a cone, or breaks its sharp edges.",
                                         .usualTool = ToolShape::Cone,
                                         .finishesFaces = true});
}

}  // namespace burin
