// The parts of a machine that a tool or the work could meet.
#pragma once
#include "core/document/job_machine.h"
#include "core/mesh/triangle_mesh.h"

namespace burin {

/// In work coordinates, with the table level. Either may be empty.
struct TableBodies {
    TriangleMesh table, trunnion;
};

/// All three throw InputError for a text or a file that cannot be read.
TableBodies tableBodiesOf(const Job& job);

/// From the middle of the holder's face.
TriangleMesh headBodyOf(const Job& job);

/// The job's tool, with the spindle head as a further step of its holder. One without a holder comes back as it is.
Tool toolOnMachine(const Job& job, int number);

}  // namespace burin
