#include "core/strategy/pencil.h"

#include "core/region/border_index.h"
#include "core/strategy/creases.h"
#include "core/strategy/finish_linker.h"

namespace burin {

Planned planPencil(const Machining& machining, const PencilSettings& settings, const Context& context) {
    std::vector<Pass> passes = creasePasses(machining, settings.angle, context.stage(0, 0.9), settings.wanted.zone);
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
    FinishLinker linker(machining, step);
    linker.cutNearestFirst(settings.wanted.of(std::move(passes)), context.stage(0.9, 1));
    return {linker.builder().finish()};
}

}  // namespace burin
