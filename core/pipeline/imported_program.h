// A program from another CAM system as a job's operation: it is checked, mended, played and exported like any other.
#pragma once
#include "core/operations/imported.h"
#include "core/pipeline/compute.h"
#include "core/verify/verify.h"

namespace burin {

/// The index of the first enabled operation that is a whole program.
std::optional<std::size_t> importedOperation(const Job& job);

/// Adds those of the file's cutters whose numbers are free.
void addCutters(Job& job, const ProgramReading& reading);

/// The job with the program at `path` as its only enabled operation, and with the cutters that it describes.
/// Throws InputError when the file cannot be read.
Job withImported(Job job, const std::filesystem::path& path, const Context& context = {});

/// What the program is checked against. The tool `standIn`, unless it is 0, takes every number that the job lacks.
/// That, and a tool that is not the one the file describes, is added to the reading's warnings.
VerifyScene sceneFor(const Job& job, const Workpiece& workpiece, ProgramReading& reading, int standIn);

/// Adds the triangles of a mesh file, which is in the part's coordinates and units.
void addFixture(VerifyScene& scene, const Workpiece& workpiece, const std::filesystem::path& path,
                const Context& context);

/// The program and proof of a job that has such an operation, mended if it says so; the rest of the result is left.
void computeImported(const Job& job, const Workpiece& workpiece, JobResult& result, const Context& context);

}  // namespace burin
