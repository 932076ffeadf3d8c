// From a job to a proven program.
#pragma once
#include <filesystem>
#include <memory>

#include "core/base/file_set.h"
#include "core/document/workpiece.h"
#include "core/operations/registry.h"
#include "core/pipeline/job_stock.h"
#include "core/pipeline/staleness.h"
#include "core/toolpath/program.h"
#include "core/verify/proof.h"

namespace burin {

struct OperationResult {
    std::string key;                           ///< `inputKey` when it was computed.
    std::shared_ptr<const Toolpath> toolpath;  ///< In the machine's coordinates. Null for one that is not enabled.
    std::vector<std::string> warnings;         ///< What it left undone, and why.
    std::vector<double> levels;                ///< The heights it cuts at, top first; empty unless it works by levels.
    std::size_t firstBlock = 0, endBlock = 0;  ///< Its stretch of the program's blocks.
    double minutes = 0;
    double cutLength = 0;
    bool safe = true;
};

/// Operations that run while the work is held one way.
struct Clamping {
    std::size_t firstOperation = 0, endOperation = 0;
    Transform placement = Transform::Identity();  ///< From the part file's points, in mm, to the program's.
    std::optional<double> jaws;                   ///< The vice's opening.
    Vec3 origin = Vec3::Zero();  ///< The program's, from the job's work origin, along the machine's axes.
};

struct JobResult {
    std::string key;                          ///< `programKey` when it was computed.
    std::vector<OperationResult> operations;  ///< One for each of the job's, in order.
    Program program;  ///< Its blocks are in work coordinates on the part, each with its tool axis.
    /// Where each file begins in the program's text. There are several when the part is clamped anew in between.
    std::vector<std::size_t> fileStarts;
    Proof proof;  ///< Of the program's text.
    double minutes = 0;
    std::vector<Clamping> clampings;       ///< Those in which something is cut.
    std::vector<std::string> warnings;     ///< About the program as a whole.
    std::vector<double> seconds;           ///< For each block, as `blockSeconds` gives them.
    std::optional<double> minutesAsGiven;  ///< Of an imported program, before its feeds were set by load.
    std::vector<Vec3> angles;              ///< A, B and C at the end of each block; empty on three axes.
};

/// Computes the enabled operations, writes the program, reads its text back and proves that. Toolpaths of `previous`
/// that are not stale are used again. An unsafe program is a result; a job that cannot be computed throws InputError.
JobResult computeJob(const Job& job, const Workpiece& workpiece, const Context& context = {},
                     const JobResult* previous = nullptr);

/// Thrown by `exportProgram`; the message describes the worst finding.
class UnsafeProgram : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The files that `exportProgram` writes: `path` itself, or NAME-1.EXT, NAME-2.EXT, … for several clampings.
std::vector<std::filesystem::path> programFiles(const JobResult& result, const std::filesystem::path& path);

/// The only way to a program file. Atomic. Throws UnsafeProgram unless the proof passed, and InputError when `result`
/// is stale for `job`. The extension chooses G-code, CL data or CC data: see `exportFormOf`. The program's
/// files and `along`, such as its set-up sheet, are written all or none.
void exportProgram(const Job& job, const JobResult& result, const std::filesystem::path& path,
                   std::span<const FileToWrite> along = {}, const Context& context = {});

}  // namespace burin
