#include "core/strategy/finishing/pencil.h"

#include "core/region/border_index.h"
#include "core/strategy/finishing/creases.h"
#include "core/strategy/finishing/finish_linker.h"

namespace burin {

std::vector<Pass> pencilPasses(const Machining& machining, const PencilSettings& settings, const Context& context) {
    std::vector<Pass> passes = creasePasses(machining, settings.angle, context, settings.wanted.zone);
    const double step = machining.tool.diameter / 6;
    const Probe probe = machining.probe();
    if (probe.mayBeHeldOff()) {  // The holder makes creases too, on which the cutter cuts only air.
        Probe cutter = probe.cutterAlone().grown(machining.tolerance * 4);
        passes = Wanted{[&](const Vec3& at) { return cutter.hits(at); }, step}.of(std::move(passes));
    }
    if (machining.boundary) {
        const BorderIndex boundary(*machining.boundary);
        passes = Wanted{[&](const Vec3& at) { return boundary.contains(xy(at)); }, step}.of(std::move(passes));
    }
    return settings.wanted.of(machining.withinArea(std::move(passes)));
}

UnlinkedPasses findPencil(const Machining& machining, const PencilSettings& settings, const Context& context) {
    return [&machining, found = pencilPasses(machining, settings, context)](const Context& linking) mutable {
        FinishLinker linker(machining, machining.tool.diameter / 6);
        linker.cutNearestFirst(std::move(found), linking);
        return StrategyResult{linker.builder().finish()};
    };
}

StrategyResult planPencil(const Machining& machining, const PencilSettings& settings, const Context& context) {
    return findPencil(machining, settings, context.stage(0, 0.9))(context.stage(0.9, 1));
}

}  // namespace burin
