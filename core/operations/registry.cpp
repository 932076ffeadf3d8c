#include "core/operations/registry.h"

#include <fmt/format.h>

#include "core/document/job_file.h"
#include "core/document/materials.h"
#include "core/document/setups.h"

namespace burin {

// One line for each kind, naming the function of its file that declares it.
// clang-format off
#define BURIN_OPERATION_KINDS(KIND) \
    KIND(roughKind)                 \
    KIND(autoKind)                  \
    KIND(scallopKind)               \
    KIND(spiralKind)                \
    KIND(morphKind)                 \
    KIND(waterlineKind)             \
    KIND(parallelKind)              \
    KIND(pencilKind)                \
    KIND(compoundKind)              \
    KIND(pocketKind)                \
    KIND(drillKind)                 \
    KIND(blendKind)                 \
    KIND(floorsKind)                \
    KIND(faceKind)                  \
    KIND(wallsKind)                 \
    KIND(chamferKind)               \
    KIND(holesKind)                 \
    KIND(boreKind)                  \
    KIND(contourKind)               \
    KIND(importedProgramKind)
// clang-format on

#define BURIN_DECLARE_KIND(function) OperationKind function();
BURIN_OPERATION_KINDS(BURIN_DECLARE_KIND)

namespace {

/// Whole programs come last.
const std::vector<OperationKind>& allKinds() {
    static const std::vector<OperationKind> kinds = [] {
#define BURIN_CALL_KIND(function) (function)(),
        std::vector<OperationKind> all{BURIN_OPERATION_KINDS(BURIN_CALL_KIND)};
        std::ranges::stable_sort(all, {}, &OperationKind::wholeProgram);
        return all;
    }();
    return kinds;
}

Operation blankOperation(std::string_view key) {
    const OperationKind& kind = operationKind(key);
    Operation operation{kind.key, Parameters(kind.parameters)};
    operation.parameters.set("name", kind.label);
    return operation;
}

}  // namespace

std::span<const OperationKind> operationKinds() {
    return {allKinds().begin(), std::ranges::find_if(allKinds(), &OperationKind::wholeProgram)};
}

const OperationKind& operationKind(std::string_view key) {
    const auto found = std::ranges::find(allKinds(), key, &OperationKind::key);
    if (found == allKinds().end()) throw InputError(fmt::format("there is no operation of the kind \"{}\"", key));
    return *found;
}

std::unique_ptr<const OperationSettings> settingsOf(const Operation& operation) {
    return operationKind(operation.kind).read(operation.parameters);
}

bool joinsThePart(const Operation& operation) {
    return operationKind(operation.kind).mayAddToPart && isEnabled(operation) && settingsOf(operation)->addsToPart();
}

Operation& addOperation(Job& job, std::string_view kind, int toolNumber) {
    const OperationKind& declared = operationKind(kind);
    const auto taken = [&](const std::string& name) {
        return std::ranges::any_of(job.operations,
                                   [&](const Operation& o) { return o.parameters.text("name") == name; });
    };
    std::string name = declared.label;
    for (int serial = 2; taken(name); ++serial) name = fmt::format("{} {}", declared.label, serial);
    Operation operation{declared.key, Parameters(declared.parameters)};
    operation.parameters.set("name", name);
    operation.parameters.set("tool", double(toolNumber));
    takeFeeds(job, operation.parameters);
    return job.operations.emplace_back(std::move(operation));
}

std::size_t addSetups(Job& job, std::span<const Vec3> directions, std::span<const std::string> kinds, int toolNumber) {
    const std::size_t first = job.operations.size();
    for (const Vec3& direction : directions) {
        const int number = addSetup(job, direction);
        for (const std::string& kind : kinds)
            addOperation(job, kind, toolNumber).parameters.set("setup", double(number));
    }
    return first;
}

Job loadJob(const std::filesystem::path& path) { return readJobFile(path, blankOperation); }

}  // namespace burin
