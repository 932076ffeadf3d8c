#include "core/strategy/finishing/walls.h"

#include "core/document/materials.h"
#include "core/feature/floors.h"
#include "core/operations/feature_settings.h"
#include "core/operations/pass_settings.h"

namespace burin {
namespace {

struct WallsOperation : OperationSettings {
    std::optional<double> stepdown;
    double mostBend = 0, roughAllowance = 0;
    WallSettings walls;
    bool wearOffset = false;

    void declare(Form& form) override {
        using enum ParameterType;
        declareHead(form);
        form.length(stepdown, "stepdown", "Stepdown", 0, 0.001, 1000, "No pass is deeper than this.")
            .unset("From flutes and bending")
            .length(mostBend, "most_bend", "Most bending", 0.03, 0.001, 1,
                    "Without a stepdown, passes are as deep as keeps the tool's tip within this.")
            .length(roughAllowance, "rough_allowance", "Stock on the walls", 0.3, 0.001, 100,
                    "What roughing has left, from which the bending is estimated.")
            .add(walls.filletsOnly, Flag, "fillets_only", "Floor fillets only", false,
                 "Cuts only where a wall ends in a fillet that a bull-nose cutter's corner fits.")
            .add(walls.springPass, Flag, "spring_pass", "Spring pass", false,
                 "Runs each pass twice, to take what the tool's bending has left.")
            .add(wearOffset, Flag, "wear_compensation", "Wear compensation", false,
                 "Writes G41 or G42 round each pass. The path stays the cutter's centre, so the control's radius must "
                 "hold only the wear.");
        declareDirection(form, walls.climb);
        declareAllowance(form, 0);
        declareLimits(form);
        declareLinking(form);
        declareLead(form, 2);
        declareFeeds(form);
    }

    double deepestCut(const Job& job, const Tool& cutter) const {
        const auto entry = std::ranges::find(job.tools, tool, numberOf);
        const LoadModel model(cutter, int(entry->numberOr("flute_count", usualTeethOf(cutter))), cuttingForceOf(job));
        return deepestWallCut(cutter, model, {roughAllowance, feeds.cut, speed.value_or(1), mostBend});
    }

    StrategyResult plan(const Machining& machining, const OperationInputs& inputs,
                        const Context& context) const override {
        const Workpiece& workpiece = inputs.place.workpiece;
        const std::vector<TriangleMesh> faces = facesOfKind(workpiece, FaceKind::Wall, context.stage(0, 0));
        WallSettings settings = walls;
        settings.stepdown = stepdown ? *stepdown : deepestCut(inputs.place.job, machining.tool);
        if (machining.tool.fluteLength > 0 && settings.stepdown > machining.tool.fluteLength)
            throw InputError("the stepdown is more than the tool's flute length");
        for (const FloorLevel& floor : floorLevels(*workpiece.surface)) settings.floors.push_back(floor.z);
        Machining compensated = machining;
        compensated.linking.wearOffset = wearOffset;
        return planWalls(compensated, faces, settings, finishedBefore(inputs), context);
    }
};

}  // namespace

OperationKind wallsKind() {
    return declaredBy<WallsOperation>(
        {.key = "walls",
         .label = "Finish walls",
         .help = "Finishes upright walls with the side of a flat cutter, where earlier operations have not.",
         .finishes = true,
         .usualTool = ToolShape::Flat,
         .finishesFaces = true});
}

}  // namespace burin
