#include "core/sheet/sheet.h"

#include "core/base/error.h"
#include "core/base/file.h"
#include "core/sheet/content.h"

namespace burin {

SheetForm sheetFormOf(const std::filesystem::path& path) {
    const std::string extension = extensionOf(path);
    if (extension == ".pdf") return SheetForm::Pdf;
    if (extension == ".html" || extension == ".htm") return SheetForm::Html;
    throw InputError(path.string() + ": a set-up sheet is written as .pdf or .html");
}

std::string setupSheet(const Job& job, const Workpiece& workpiece, const JobResult& result,
                       const SheetSettings& settings, const Context& context) {
    if (result.key != programKey(job) || result.program.blocks.empty() || !isCurrent(workpiece, job))
        throw InputError("the toolpaths are stale: compute them again before making a set-up sheet");
    const sheet::Content content = sheet::contentOf(job, workpiece, result, settings, context.stage(0, 0.7));
    const Context writing = context.stage(0.7, 1);
    return settings.form == SheetForm::Pdf ? sheet::asPdf(content, writing) : sheet::asHtml(content, writing);
}

}  // namespace burin
