#include <fmt/format.h>

#include "app/cli/command.h"
#include "core/base/file.h"
#include "core/document/job_post.h"

namespace burin::cli {
namespace {

Report copyPost(const Arguments& arguments, const Context& /*context*/) {
    Job job;
    choosePost(job.output, arguments.text("POST"));
    postOf(job);  // A file of the user's is checked on the way.
    const std::string text = postTextOf(job);
    if (!arguments.has("--output")) return {.json = {{"text", text}}, .text = text};
    const std::string& path = arguments.text("--output");
    writeFileAtomically(path, text);
    return {.json = {{"file", path}}, .text = fmt::format("{0}: adjust it, then use it with --post {0}", path)};
}

}  // namespace

Command postCommand() {
    return {"post",
            "Write a copy of a post, to adjust for your control.",
            {{"POST", "linuxcnc, grbl, fanuc, haas, siemens or heidenhain.", Option::Count::Required},
             {"-o,--output", "The copy, such as shop.post. Without this it is printed."}},
            copyPost};
}

}  // namespace burin::cli
