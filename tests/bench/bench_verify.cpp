// `burin-cli verify` against nc-audit on a finishing program of at least 200,000 moves. Both run as commands, from the
// files to the verdict, on all cores. Arguments: the part and the stepover, by default the corpus's relief.
#include <fmt/format.h>
#include <unistd.h>

#include <chrono>
#include <filesystem>

#include "core/base/file.h"
#include "core/base/number.h"

namespace {

namespace fs = std::filesystem;

struct Run {
    double seconds;
    std::string output;

    double operator[](const std::string& key) const {
        const std::size_t start = output.find(':', output.find('"' + key + '"')) + 1;
        return burin::parseNumber(output.substr(start, output.find_first_of(",}", start) - start)).value_or(-1);
    }
};

Run run(const std::string& command, const fs::path& folder) {
    const auto start = std::chrono::steady_clock::now();
    if (std::system(fmt::format("{} > '{}'", command, (folder / "out").string()).c_str()) != 0)
        throw std::runtime_error("this failed: " + command);
    const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
    return {taken.count(), burin::readFile(folder / "out")};
}

/// The quickest of three, so that a disturbed run counts against neither side.
Run quickest(const std::string& command, const fs::path& folder) {
    Run best = run(command, folder);
    for (int again = 0; again < 2; ++again)
        if (Run next = run(command, folder); next.seconds < best.seconds) best = std::move(next);
    return best;
}

int compare(const std::string& part, const std::string& stepover, const fs::path& audit, const fs::path& folder) {
    const std::string program = (folder / "finish.nc").string();
    run(fmt::format("'{}' finish '{}' --tool ball:3 --strategy parallel --stepover {} --arcs false -o '{}'", BURIN_CLI,
                    part, stepover, program),
        folder);
    const std::string inputs = fmt::format("'{}' '{}' --tool ball:3", part, program);
    const Run ours = quickest(fmt::format("'{}' verify {} --json", BURIN_CLI, inputs), folder);
    const Run theirs = quickest(fmt::format("'{}' {}", audit.string(), inputs), folder);
    const double ratio = theirs.seconds / ours.seconds;
    fmt::print(
        "{} moves: Burin {:.2f} s, gouge {} mm; nc-audit {:.2f} s, gouge {} mm; {:.1f} times as fast (aim: 10)\n",
        ours["moves"], ours.seconds, ours["gouge_mm"], theirs.seconds, theirs["gouge_mm"], ratio);
    return ours["moves"] >= 200000 && ratio >= 10 ? 0 : 1;
}

}  // namespace

int main(int count, char** words) {
    const fs::path shared = fs::path(BURIN_SOURCE_DIR).parent_path() / "shared";
    if (!fs::exists(shared / "tools/nc-audit")) {
        std::puts("skipped: needs nc-audit and the corpus in ../shared");
        return 0;
    }
    const fs::path folder = fs::temp_directory_path() / fmt::format("burin-bench-verify-{}", ::getpid());
    fs::create_directory(folder);
    int status = 1;
    try {
        status = compare(count > 1 ? words[1] : (shared / "corpus/parts/relief.stl").string(),
                         count > 2 ? words[2] : "0.065", shared / "tools/nc-audit", folder);
    } catch (const std::exception& error) {
        std::puts(error.what());
    }
    fs::remove_all(folder);
    return status;
}
