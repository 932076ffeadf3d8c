// From a proven program to its files.
#include <fmt/format.h>

#include "core/document/job_inputs.h"
#include "core/pipeline/apt_export.h"
#include "core/pipeline/imported_program.h"

namespace burin {
namespace {

std::span<const Block> blocksOfFile(const JobResult& result, std::size_t file) {
    const std::vector<Block>& blocks = result.program.blocks;
    const auto firstOf = [&](std::size_t each) {
        if (each >= result.fileStarts.size()) return each == 0 ? blocks.begin() : blocks.end();
        const std::string_view before = std::string_view(result.program.text).substr(0, result.fileStarts[each]);
        return std::ranges::upper_bound(blocks, int(std::ranges::count(before, '\n')), {}, &Block::line);
    };
    return {firstOf(file), firstOf(file + 1)};
}

}  // namespace

std::vector<std::filesystem::path> programFiles(const JobResult& result, const std::filesystem::path& path) {
    if (result.fileStarts.size() <= 1) return {path};
    std::vector<std::filesystem::path> files(result.fileStarts.size(), path);
    for (std::size_t i = 0; i < files.size(); ++i)
        files[i].replace_filename(fmt::format("{}-{}{}", path.stem().string(), i + 1, path.extension().string()));
    return files;
}

void exportProgram(const Job& job, const JobResult& result, const std::filesystem::path& path,
                   std::span<const FileToWrite> along, const Context& context) {
    if (result.key != programKey(job) || result.program.blocks.empty())
        throw InputError("the toolpaths are stale: compute them again before posting");
    if (!result.proof.safe())
        throw UnsafeProgram(
            fmt::format("the program is unsafe and was not written. {}", describe(result.proof.findings[0])));
    const std::vector<std::filesystem::path> paths = programFiles(result, path);
    std::vector<std::string> texts;
    if (importedOperation(job)) {  // It stays in its own language, and under its own name.
        texts.push_back(result.program.text);
    } else if (const ExportForm form = exportFormOf(path); form != ExportForm::Gcode) {
        for (std::size_t i = 0; i < paths.size(); ++i) {
            const Context stage = context.stage(double(i) / double(paths.size()), double(i + 1) / double(paths.size()));
            texts.push_back(aptOfBlocks(job, result, blocksOfFile(result, i), form, stage));
        }
    } else {
        const std::string_view text = result.program.text;
        for (std::size_t i = 0; i < paths.size(); ++i) {
            const std::size_t begin = i > 0 ? result.fileStarts[i] : 0;
            const std::size_t end = i + 1 < paths.size() ? result.fileStarts[i + 1] : text.size();
            texts.push_back(withProgramName(text.substr(begin, end - begin), paths[i].stem().string()));
        }
    }
    std::vector<FileToWrite> files(along.begin(), along.end());
    for (std::size_t i = 0; i < paths.size(); ++i) files.push_back({paths[i], texts[i]});
    for (const FileToWrite& file : files) refuseOverwritingInputs(job, file.path, "the program");
    context.checkpoint();
    writeFilesAtomically(files);
}

}  // namespace burin
