#pragma once
#include <string>

#include "core/base/context.h"
#include "core/nc/read/program_reading.h"

namespace burin {

/// The motion of APT cutter-location data as NX, Creo and SolidWorks CAM write it, with each move's tool axis, the
/// cutters and any contact data. The first position of each tool and set-up is an approach. A tool without a number
/// is T1. A record that could move the tool and is not understood is refused: an InputError names the line.
ProgramReading readApt(std::string text, const Context& context = {});

}  // namespace burin
