// Tilting the moves of a five-axis program until the shank and the holder are clear. For this folder alone.
#pragma once
#include <span>

#include "core/nc/read/program_reading.h"
#include "core/verify/scene.h"

namespace burin {

struct Tilts {
    std::map<std::size_t, Block> ends;  ///< By index: blocks with a new end, and the one after each stretch.
    std::size_t stretches = 0;
};

/// Each faulty stretch of a ball gets the least tilt that clears all of it. The ball's centre stays on its path.
Tilts tiltsClearing(const ProgramReading& reading, std::span<const Finding> faults, const VerifyScene& scene,
                    const Context& context);

}  // namespace burin
