// A program from another CAM system as a job's operation: it is checked, mended, played and exported like any other.
#pragma once
#include "core/operations/imported.h"
#include "core/pipeline/compute.h"
#include "core/verify/verify.h"

namespace burin {

/// The index of the first enabled operation that is a whole program.
std::optional<std::size_t> importedOperation(const Job& job);

GcodeOptions readingOptionsOf(const Job& job, const ImportedOperation& imported);

/// Adds those of the file's cutters whose numbers are free.
void addCutters(Job& job, const ProgramReading& reading);

/// The job with the program at `path` as its only enabled operation, and with the cutters that it describes.
/// A job that then has no tool gets an assumed one. Throws InputError when the file cannot be read.
Job withImported(Job job, const std::filesystem::path& path, const Context& context = {});

/// Whether the entry of `job.tools` is one that Burin made up for a program, and the user has not edited or confirmed.
bool isAssumed(const Job& job, const Parameters& tool);

/// Adds a made-up tool under `number`, for the user to edit. The job must have an imported operation.
void addAssumedTool(Job& job, int number);

/// What the program is checked against. The tool `standIn`, unless it is 0, takes every number that the job lacks.
/// That, and a tool that is not the one the file describes, is added to the reading's warnings. Where the user has
/// not vouched for it, it is an omission too, as is an assumed tool. In a job without an imported operation the
/// stand-in is the user's word.
VerifyScene sceneFor(const Job& job, const Workpiece& workpiece, ProgramReading& reading, int standIn);

/// Adds the triangles of a mesh file, which is in the part's coordinates and units.
void addFixture(VerifyScene& scene, const Workpiece& workpiece, const std::filesystem::path& path,
                const Context& context);

/// The program and proof of a job that has such an operation, mended if it says so; the rest of the result is left.
void computeImported(const Job& job, const Workpiece& workpiece, JobResult& result, const Context& context);

}  // namespace burin
