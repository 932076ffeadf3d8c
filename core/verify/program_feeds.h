// Feeds by load for a program from elsewhere.
#pragma once

#include "core/nc/read/gcode_reader.h"
#include "core/verify/verify.h"

namespace burin {

/// The program with new F words, read back. The feed at which a tool cuts furthest gives its thickest chip. Cycles,
/// plunges and moves that the control shifts keep their feeds. Throws InputError when the scene has no stock, when the
/// tool tilts, or when the feeds are not per minute in ISO code.
ProgramReading withFeedsByLoad(const ProgramReading& reading, const VerifyScene& scene, double topFeed,
                               const GcodeOptions& options = {}, const Context& context = {});

}  // namespace burin
