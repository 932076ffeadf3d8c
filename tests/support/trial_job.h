// A job on a part in a scratch folder, with its parameters given as flags would give them.
#pragma once
#include "core/base/file.h"
#include "core/io/mesh/mesh_file.h"
#include "core/pipeline/compute.h"
#include "core/stock/stock_field.h"
#include "core/toolpath/pass.h"
#include "tests/support/files.h"
#include "tests/support/solids.h"
#include "tests/support/test_meshes.h"

namespace burin::test {

using Settings = std::map<std::string, std::string>;

struct TrialJob {
    TrialJob() = default;
    explicit TrialJob(const std::filesystem::path& part) { job.part.set("file", part.string()); }
    explicit TrialJob(const TriangleMesh& mesh) {
        writeStl(mesh, scratch / "part.stl");
        job.part.set("file", (scratch / "part.stl").string());
    }

    Parameters& add(std::string_view kind, std::string_view tool, const Settings& settings = {}) {
        Parameters& parameters = addOperation(job, kind, addTool(job, parseTool(tool))).parameters;
        for (const auto& [key, text] : settings) parameters.parse(key, text);
        return parameters;
    }

    const JobResult& compute() {
        workpiece = loadWorkpiece(job);
        result = computeJob(job, workpiece);
        return result;
    }

    /// The blocks of one kind, in all operations or in one.
    std::vector<Block> blocks(MoveKind kind, int operation = -1) const {
        std::vector<Block> found;
        for (const Block& block : result.program.blocks)
            if (block.located && block.move.kind == kind && (operation < 0 || block.operation == operation))
                found.push_back(block);
        return found;
    }

    std::string firstFinding() const { return result.proof.safe() ? "" : describe(result.proof.findings[0]); }

    Scratch scratch;
    Job job;
    Workpiece workpiece;
    JobResult result;
};

}  // namespace burin::test
