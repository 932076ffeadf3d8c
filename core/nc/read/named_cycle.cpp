#include "core/nc/read/named_cycle.h"

#include "core/nc/read/dialect.h"

namespace burin {

void runCycle(const NamedCycle& cycle, GcodeMachine& machine) {
    const auto rapidTo = [&](double z) {
        if (const std::optional<double> here = machine.position(2); !here || std::abs(*here - z) > 1e-9)
            machine.execute(wordsOf({{'G', 0}, {'Z', z}}));
    };
    const bool pecks = cycle.code == 73 || cycle.code == 83;
    const bool once = cycle.peck <= 0 || cycle.peck >= cycle.retract - cycle.bottom;
    const bool plain = cycle.code == 81 || (pecks && once);
    GcodeWords words = plain ? wordsOf({{'G', 1}, {'Z', cycle.bottom}})
                             : wordsOf({{'G', 99}, {'G', cycle.code}, {'R', cycle.retract}, {'Z', cycle.bottom}});
    if (pecks && !once) put(words, 'Q', cycle.peck);
    if (cycle.feed) put(words, 'F', *cycle.feed);
    const std::size_t first = machine.blockCount();
    rapidTo(cycle.retract);
    machine.execute(words);
    machine.execute(wordsOf({{'G', 0}}));
    rapidTo(std::max(cycle.clear, cycle.retract));
    machine.markDerived(first);
}

}  // namespace burin
